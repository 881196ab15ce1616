// Refines a mesh around a front, as in Section 5.1 of Barrett, Garcke and Nürnberg (2010): the cells
// that the front meets are halved until they are fine enough, and then so are their neighbours.
import { item, setItem } from "../dense/small";
import { copy3, dot3, dualBasis3, set3, subtract3, vectorAt, widen3 } from "../dense/vector3";
import { Arena, closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Ints } from "../memory/pointer";
import { TupleMap } from "../memory/tuples";
import { Forest } from "./bisection";
import { Mesh } from "./mesh";

/** A front that misses a cell by less than this share of it meets it. */
const TOUCH = 1e-9;
/** The bytes of four barycentric coordinates. */
const CORNER = 32;

const origin = memory.data(24, 8);
const tangents = memory.data(3 * 24, 8);
const gradients = memory.data(3 * 24, 8);
const point = memory.data(24, 8);
const low = memory.data(24, 8);
const high = memory.data(24, 8);
const polygons = memory.data(2 * 16 * CORNER, 8);

export function growAround(forest: Forest, front: Mesh, generation: i32): void {
  const scope = openScope();
  const follower = Follower.create(scope, forest, front);
  while (follower.halveNearFront(generation)) {
    forest.close();
    follower.handDown();
  }
  closeScope(scope);
}

@final
class Follower {
  private forest: Forest;
  private front: Mesh;
  /** For each simplex, where the cells of the front that meet it start and end in `met`. */
  private spans: List<i32>;
  private met: List<i32>;

  static create(arena: Arena, forest: Forest, front: Mesh): Follower {
    const self = arena.create<Follower>();
    self.forest = forest;
    self.front = front;
    self.spans = createList<i32>(arena);
    self.met = createList<i32>(arena);
    self.spans.extend(2 * forest.root.count);
    const near = createList<i32>(arena);
    for (let cell = 0; cell < forest.root.count; cell++) {
      self.boundSimplex(cell);
      front.tree().collect(low, high, 0, near);
      self.sift(cell, near, 0, near.length);
    }
    self.handDown();
    return self;
  }

  /** Returns false if there was nothing to halve. */
  halveNearFront(generation: i32): bool {
    const forest = this.forest;
    const size = forest.size;
    const scope = openScope();
    const facets = TupleMap.create(scope, size / 4);
    const isNear = scope.ints(forest.points.length / forest.root.dimension).clear();
    for (let simplex = 0; simplex < size; simplex++) {
      if (forest.children(simplex) != NONE || !this.isMet(simplex)) continue;
      if (forest.generation(simplex) < generation) continue;
      for (let f = 0; f <= forest.root.dimension; f++) {
        isNear[forest.vertex(simplex, f)] = 1;
        this.facet(facets, simplex, f).findOrSet(simplex);
      }
    }
    for (let simplex = 0; simplex < size; simplex++) {
      if (forest.children(simplex) != NONE || forest.generation(simplex) >= generation) continue;
      if (this.isMet(simplex) || this.hasFacetIn(facets, simplex, isNear)) forest.bisect(simplex);
    }
    closeScope(scope);
    return forest.size > size;
  }

  /** A new simplex can only meet what its parent met. Parents come before their children. */
  handDown(): void {
    const forest = this.forest;
    const spans = this.spans;
    const known = spans.length / 2;
    spans.extend(2 * (forest.size - known));
    for (let parent = 0; parent < forest.size; parent++) {
      const first = forest.children(parent);
      if (first < known) continue;
      this.sift(first, this.met, spans[2 * parent], spans[2 * parent + 1]);
      this.sift(first + 1, this.met, spans[2 * parent], spans[2 * parent + 1]);
    }
  }

  private isMet(simplex: i32): bool {
    return this.spans[2 * simplex + 1] > this.spans[2 * simplex];
  }

  private facet(facets: TupleMap, simplex: i32, opposite: i32): TupleMap {
    facets.begin();
    for (let k = 0; k <= this.forest.root.dimension; k++) {
      if (k != opposite) facets.add(this.forest.vertex(simplex, k));
    }
    return facets;
  }

  private hasFacetIn(facets: TupleMap, simplex: i32, isNear: Ints): bool {
    const d = this.forest.root.dimension;
    let count = 0;
    for (let k = 0; k <= d; k++) count += isNear[this.forest.vertex(simplex, k)];
    for (let f = 0; count >= d && f <= d; f++) {
      if (this.facet(facets, simplex, f).find() != NONE) return true;
    }
    return false;
  }

  private sift(simplex: i32, candidates: List<i32>, from: i32, to: i32): void {
    this.spans[2 * simplex] = this.met.length;
    if (from < to) this.loadSimplex(simplex);
    for (let k = from; k < to; k++) if (this.meets(candidates[k])) this.met.push(candidates[k]);
    this.spans[2 * simplex + 1] = this.met.length;
  }

  private corner(simplex: i32, k: i32, out: usize): void {
    const d = this.forest.root.dimension;
    widen3(out, this.forest.points.at(d * this.forest.vertex(simplex, k)), d);
  }

  private boundSimplex(simplex: i32): void {
    this.corner(simplex, 0, low);
    copy3(high, low);
    for (let k = 1; k <= this.forest.root.dimension; k++) {
      this.corner(simplex, k, point);
      for (let c = 0; c < 3; c++) {
        setItem(low, c, min(item(low, c), item(point, c)));
        setItem(high, c, max(item(high, c), item(point, c)));
      }
    }
  }

  private loadSimplex(simplex: i32): void {
    this.corner(simplex, 0, origin);
    set3(vectorAt(tangents, 2), 0, 0, 1);
    for (let a = 0; a < this.forest.root.dimension; a++) {
      this.corner(simplex, a + 1, point);
      subtract3(vectorAt(tangents, a), point, origin);
    }
    dualBasis3(gradients, tangents);
  }

  /** Whether anything of a front's cell is left when it is clipped to the loaded simplex. */
  private meets(cell: i32): bool {
    const d = this.front.dimension;
    let from = polygons;
    let to = polygons + 16 * CORNER;
    let alwaysBeyond = 15;
    for (let k = 0; k < d; k++) {
      widen3(point, this.front.point(this.front.vertex(cell, k)), d);
      const beyond = setBarycentric(from + k * CORNER);
      if (beyond == 0) return true;
      alwaysBeyond &= beyond;
    }
    if (alwaysBeyond != 0) return false;
    let count = d;
    for (let f = 0; f <= d && count > 0; f++) {
      count = clip(from, count, f, to);
      const next = from;
      from = to;
      to = next;
    }
    return count > 0;
  }
}

/** Those of `point`, each raised by `TOUCH`. Returns a bit for each that is still negative. */
function setBarycentric(out: usize): i32 {
  subtract3(point, point, origin);
  const x = dot3(gradients, point) + TOUCH;
  const y = dot3(vectorAt(gradients, 1), point) + TOUCH;
  const z = dot3(vectorAt(gradients, 2), point) + TOUCH;
  const rest = 1 + 4 * TOUCH - x - y - z;
  setItem(out, 0, rest);
  set3(out + 8, x, y, z);
  return i32(rest < 0) | (i32(x < 0) << 1) | (i32(y < 0) << 2) | (i32(z < 0) << 3);
}

/** Keeps the part of a polygon where coordinate f is not negative, and returns its corners' count. */
function clip(from: usize, count: i32, f: i32, to: usize): i32 {
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const a = from + k * CORNER;
    const b = from + (k + 1 == count ? 0 : k + 1) * CORNER;
    if (item(a, f) >= 0) blend(to + kept++ * CORNER, a, b, 0);
    if (item(a, f) >= 0 == item(b, f) >= 0) continue;
    blend(to + kept++ * CORNER, a, b, item(a, f) / (item(a, f) - item(b, f)));
  }
  return kept;
}

function blend(out: usize, a: usize, b: usize, share: f64): void {
  for (let c = 0; c < 4; c++) setItem(out, c, item(a, c) + share * (item(b, c) - item(a, c)));
}
