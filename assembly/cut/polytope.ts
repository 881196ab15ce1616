import { item, setItem } from "../dense/small";
import { sumOfLanes } from "../dense/strip";
import { Arena } from "../memory/arena";
import { createList, List } from "../memory/list";

/** A vertex is four barycentric coordinates, and an affine function its four corner values. */
export const VERTEX = 32;
/** A sum that loses this many digits is taken to be zero. */
const CANCELLATION = 4e-15;

// What `signs` is made of.
export const NEGATIVE = 1;
export const POSITIVE = 2;

/**
 * A convex part of a simplex. Barycentric coordinates make functions exact at the simplex's corners
 * and facets, so that neighbours agree on every sign. A point, segment or polygon is one loop of
 * vertices, and a polyhedron has one loop for each face.
 */
@final
export class Polytope {
  dimension: i32;
  private arena: Arena;
  private coordinates: List<f64>;
  private loopEnds: List<i32>;

  static empty(arena: Arena, dimension: i32): Polytope {
    const polytope = arena.create<Polytope>();
    polytope.arena = arena;
    polytope.dimension = dimension;
    polytope.coordinates = createList<f64>(arena, dimension == 3 ? 96 : 24);
    polytope.loopEnds = createList<i32>(arena);
    return polytope;
  }

  /** The simplex on the corners that have a bit in `corners`. */
  static spanning(arena: Arena, corners: i32): Polytope {
    const polytope = Polytope.empty(arena, popcnt(corners) - 1);
    if (polytope.dimension < 3) polytope.addCorners(corners);
    else for (let f = 0; f < 4; f++) polytope.addCorners(corners ^ (1 << f));
    return polytope;
  }

  get size(): i32 {
    return this.coordinates.length >> 2;
  }

  get loops(): i32 {
    return this.loopEnds.length;
  }

  /** The first vertex of a loop, or the end of all for the loop after the last. */
  startOf(loop: i32): i32 {
    return loop == 0 ? 0 : this.loopEnds[loop - 1];
  }

  vertex(k: i32): usize {
    return this.coordinates.at(4 * k);
  }

  /** Which signs a function takes. Values within `tolerance` of zero have none. */
  signs(f: usize, tolerance: f64): i32 {
    let signs = 0;
    for (let k = 0; k < this.size; k++) {
      const value = valueAt(this.vertex(k), f, tolerance);
      signs |= value < 0 ? NEGATIVE : value > 0 ? POSITIVE : 0;
    }
    return signs;
  }

  /** The part where sign f >= 0, for a function that takes both signs. */
  clip(f: usize, tolerance: f64, sign: f64): Polytope {
    const part = this.clipLoops(f, tolerance, sign);
    if (this.dimension == 3) part.addCaps(part, f, tolerance);
    return part;
  }

  /** The part where f = 0, for a function that takes both signs. */
  section(f: usize, tolerance: f64): Polytope {
    const part = this.clipLoops(f, tolerance, -1);
    const section = Polytope.empty(this.arena, this.dimension - 1);
    if (this.dimension == 3) {
      section.addCaps(part, f, tolerance);
      return section;
    }
    for (let k = 0; k < part.size; k++) {
      if (valueAt(part.vertex(k), f, tolerance) == 0) section.add(part.vertex(k));
    }
    section.endLoop();
    return section;
  }

  /** The mean of the vertices. */
  centre(out: usize): void {
    for (let c = 0; c < 4; c++) {
      let sum = 0.0;
      for (let k = 0; k < this.size; k++) sum += item(this.vertex(k), c);
      setItem(out, c, sum / this.size);
    }
  }

  loopHas(loop: i32, vertex: usize): bool {
    for (let k = this.startOf(loop); k < this.loopEnds[loop]; k++) {
      if (isSame(this.vertex(k), vertex)) return true;
    }
    return false;
  }

  private clipLoops(f: usize, tolerance: f64, sign: f64): Polytope {
    const part = Polytope.empty(this.arena, this.dimension);
    for (let loop = 0; loop < this.loops; loop++) {
      const start = this.startOf(loop);
      const end = this.loopEnds[loop];
      let isKept = false;
      for (let k = start; k < end; k++) {
        const a = this.vertex(k);
        const b = this.vertex(k + 1 < end ? k + 1 : start);
        const atA = valueAt(a, f, tolerance);
        const atB = valueAt(b, f, tolerance);
        if (sign * atA >= 0) part.add(a);
        if (sign * atA > 0) isKept = true;
        if (this.dimension == 1 && k > start) break;
        // Both faces at an edge must get the very same point.
        if (atA < 0 && atB > 0) part.addBetween(a, atA, b, atB);
        else if (atA > 0 && atB < 0) part.addBetween(b, atB, a, atA);
      }
      if (isKept) part.endLoop();
      else part.coordinates.length = 4 * part.startOf(part.loops);
    }
    return part;
  }

  /** Chains the edges of `open` on which f vanishes into loops. */
  private addCaps(open: Polytope, f: usize, tolerance: f64): void {
    const edges = open.edgesOn(f, tolerance);
    while (edges.size > 0) {
      this.add(edges.vertex(0));
      for (let k = 0; k < edges.size; k++) {
        if (!isSame(edges.vertex(k), this.vertex(this.size - 1))) continue;
        this.add(edges.vertex(k ^ 1));
        memory.copy(edges.vertex(k & ~1), edges.vertex(edges.size - 2), 2 * VERTEX);
        edges.coordinates.length -= 8;
        k = -1;
      }
      const first = this.vertex(this.startOf(this.loops));
      if (isSame(first, this.vertex(this.size - 1))) this.coordinates.length -= 4;
      this.endLoop();
    }
  }

  /** Two vertices for each edge. */
  private edgesOn(f: usize, tolerance: f64): Polytope {
    const edges = Polytope.empty(this.arena, 3);
    for (let loop = 0; loop < this.loops; loop++) {
      const end = this.loopEnds[loop];
      for (let k = this.startOf(loop), last = end - 1; k < end; last = k++) {
        if (valueAt(this.vertex(k), f, tolerance) != 0) continue;
        if (valueAt(this.vertex(last), f, tolerance) != 0) continue;
        edges.add(this.vertex(last));
        edges.add(this.vertex(k));
      }
    }
    return edges;
  }

  private addCorners(corners: i32): void {
    for (let k = 0; k < 4; k++) {
      if (((corners >> k) & 1) == 0) continue;
      for (let c = 0; c < 4; c++) this.coordinates.push(i32(c == k));
    }
    this.endLoop();
  }

  private add(vertex: usize): void {
    const to = this.coordinates.extend(4);
    v128.store(to, v128.load(vertex));
    v128.store(to, v128.load(vertex, 16), 16);
  }

  private addBetween(a: usize, atA: f64, b: usize, atB: f64): void {
    const ofA = atB / (atB - atA);
    const ofB = atA / (atA - atB);
    for (let c = 0; c < 4; c++) this.coordinates.push(ofA * item(a, c) + ofB * item(b, c));
  }

  /** Drops a loop that rounding has left with too few vertices. */
  private endLoop(): void {
    const start = this.startOf(this.loops);
    if (this.size - start > min(this.dimension, 2)) this.loopEnds.push(this.size);
    else this.coordinates.length = 4 * start;
  }
}

export function valueAt(vertex: usize, f: usize, tolerance: f64): f64 {
  const low = f64x2.mul(v128.load(vertex), v128.load(f));
  const high = f64x2.mul(v128.load(vertex, 16), v128.load(f, 16));
  const value = sumOfLanes(f64x2.add(low, high));
  const magnitude = sumOfLanes(f64x2.add(f64x2.abs(low), f64x2.abs(high)));
  return abs(value) <= tolerance + CANCELLATION * magnitude ? 0 : value;
}

function isSame(a: usize, b: usize): bool {
  const low = f64x2.eq(v128.load(a), v128.load(b));
  return i64x2.all_true(v128.and(low, f64x2.eq(v128.load(a, 16), v128.load(b, 16))));
}
