// Conforming bisection of simplices (Arnold, Mukherjee and Pouly 2000). Each triangle, and each
// face of a tetrahedron, has a peak: the vertex opposite the edge at which it will be halved. In
// the first mesh that is the longest edge, and afterwards the peak is the newest vertex.
import { Arena, closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Ints } from "../memory/pointer";
import { TupleMap } from "../memory/tuples";
import { Mesh } from "./mesh";

// A simplex of the forest is a record of integers. It begins with four vertices (a, b, c, d), and
// is halved at the edge ab.
/** The peaks of the faces acd and bcd. */
const PEAKS = 4;
/** Marks every third generation, whose new face has an old vertex as its peak. */
const FLAG = 6;
const GENERATION = 7;
/** The first of two consecutive records, or `NONE` for a leaf. */
const CHILDREN = 8;
const RECORD = 9;

/** The binary trees that grow from the cells of a mesh. */
@final
export class Forest {
  root: Mesh;
  points: List<f64>;
  private records: List<i32>;
  private midpoints: TupleMap;
  /** For each vertex, the latest round of `close` in which an edge at it was halved. */
  private touched: List<i32>;
  private round: i32;

  static of(arena: Arena, root: Mesh, expected: i32): Forest {
    const forest = arena.create<Forest>();
    const vertices = root.points.length / root.dimension;
    forest.root = root;
    forest.records = createList<i32>(arena, RECORD * 2 * max(root.count, expected));
    forest.midpoints = TupleMap.create(arena, expected / 2);
    forest.points = createList<f64>(arena);
    forest.points.extend(root.points.length);
    forest.points.items.copyFrom(root.points);
    forest.touched = createList<i32>(arena);
    for (let v = 0; v < vertices; v++) forest.touched.push(NONE);
    for (let cell = 0; cell < root.count; cell++) forest.plant(cell);
    return forest;
  }

  /** The first `root.count` simplices are the cells of the first mesh. */
  get size(): i32 {
    return this.records.length / RECORD;
  }

  vertex(simplex: i32, k: i32): i32 {
    return this.records[RECORD * simplex + k];
  }

  generation(simplex: i32): i32 {
    return this.records[RECORD * simplex + GENERATION];
  }

  /** The first of the two children, or `NONE`. */
  children(simplex: i32): i32 {
    return this.records[RECORD * simplex + CHILDREN];
  }

  /** Halves a leaf, and returns its first child. The last vertex of both is the new one. */
  bisect(simplex: i32): i32 {
    const first = this.size;
    const middle = this.midpoint(this.vertex(simplex, 0), this.vertex(simplex, 1));
    this.records[RECORD * simplex + CHILDREN] = first;
    this.addChild(simplex, 0, middle);
    this.addChild(simplex, 1, middle);
    return first;
  }

  /** Halves leaves until none has a vertex in the middle of an edge. */
  close(): void {
    for (let before = 0; before != this.size;) {
      before = this.size;
      const since = this.round++;
      for (let simplex = 0; simplex < this.size; simplex++) {
        if (this.children(simplex) != NONE) continue;
        if (this.hangs(simplex, simplex < before ? since : 0)) this.bisect(simplex);
      }
    }
  }

  private hangs(simplex: i32, since: i32): bool {
    for (let i = 1; i <= this.root.dimension; i++) {
      const a = this.vertex(simplex, i);
      for (let j = 0; j < i && this.touched[a] >= since; j++) {
        const b = this.vertex(simplex, j);
        if (this.touched[b] < since) continue;
        if (this.midpoints.begin().add(a).add(b).find() != NONE) return true;
      }
    }
    return false;
  }

  private midpoint(a: i32, b: i32): i32 {
    const next = this.touched.length;
    const middle = this.midpoints.begin().add(a).add(b).findOrSet(next);
    if (middle != next) return middle;
    const points = this.points;
    const d = this.root.dimension;
    for (let c = 0; c < d; c++) points.push(0.5 * (points[d * a + c] + points[d * b + c]));
    this.touched.push(NONE);
    this.touched[a] = this.round;
    this.touched[b] = this.round;
    return middle;
  }

  private addChild(parent: i32, end: i32, middle: i32): void {
    const records = this.records;
    const at = RECORD * parent;
    const kept = records[at + end];
    const c = records[at + 2];
    const d = records[at + 3];
    const generation = records[at + GENERATION] + 1;
    if (c == NONE) return this.add(kept, middle, NONE, NONE, NONE, NONE, false, generation);
    if (d == NONE) return this.add(kept, c, middle, NONE, NONE, NONE, false, generation);

    const peak = records[at + PEAKS + end];
    const isPlanar = records[at + PEAKS] == records[at + PEAKS + 1];
    const isFlagged = records[at + FLAG] != 0;
    // The child is halved at the edge opposite the peak of the face that it inherits.
    const a = peak == kept ? c : kept;
    const b = peak == d ? c : d;
    const newPeak = isPlanar && isFlagged ? peak : middle;
    this.add(a, b, peak, middle, middle, newPeak, isPlanar && !isFlagged, generation);
  }

  private add(
    a: i32,
    b: i32,
    c: i32,
    d: i32,
    peakAtA: i32,
    peakAtB: i32,
    isFlagged: bool,
    generation: i32,
  ): void {
    const record = this.records.extend(RECORD);
    v128.store(record, i32x4(a, b, c, d));
    v128.store(record, i32x4(peakAtA, peakAtB, i32(isFlagged), generation), 16);
    store<i32>(record, NONE, 4 * CHILDREN);
  }

  private plant(cell: i32): void {
    const root = this.root;
    let a = root.vertex(cell, 0);
    let b = root.vertex(cell, 1);
    for (let i = 2; i <= root.dimension; i++) {
      for (let j = 0; j < i; j++) {
        if (!this.isLonger(root.vertex(cell, j), root.vertex(cell, i), a, b)) continue;
        a = root.vertex(cell, j);
        b = root.vertex(cell, i);
      }
    }
    let c = NONE;
    let d = NONE;
    for (let i = 0; i <= root.dimension; i++) {
      const v = root.vertex(cell, i);
      if (v == a || v == b) continue;
      if (c == NONE) c = v;
      else d = v;
    }
    if (d == NONE) this.add(a, b, c, d, NONE, NONE, false, 0);
    else this.add(a, b, c, d, this.peakOf(a, c, d), this.peakOf(b, c, d), false, 0);
  }

  private peakOf(a: i32, b: i32, c: i32): i32 {
    if (this.isLonger(b, c, a, b) && this.isLonger(b, c, a, c)) return a;
    return this.isLonger(a, c, a, b) ? b : c;
  }

  /** A strict order of all edges, so that two cells agree on the peak of their common face. */
  private isLonger(a: i32, b: i32, c: i32, d: i32): bool {
    const excess = this.squaredLength(a, b) - this.squaredLength(c, d);
    if (excess != 0) return excess > 0;
    return max(a, b) != max(c, d) ? max(a, b) > max(c, d) : min(a, b) > min(c, d);
  }

  private squaredLength(a: i32, b: i32): f64 {
    const d = this.root.dimension;
    let sum = 0.0;
    for (let c = 0; c < d; c++) {
      const gap = this.points[d * a + c] - this.points[d * b + c];
      sum += gap * gap;
    }
    return sum;
  }
}

/**
 * Grows the forest to the coarsest conforming mesh in which the place of each present leaf has
 * its `wanted` generation. Leaves are listed depth first, so their `generations` give the trees.
 */
export function regrow(forest: Forest, generations: Ints, wanted: Ints): void {
  const scope = openScope();
  const growth = scope.create<Regrowth>();
  growth.forest = forest;
  growth.generations = generations;
  growth.wanted = wanted;
  growth.demands = createList<i32>(scope, 4 * generations.length);
  for (let cell = 0; cell < forest.root.count; cell++) {
    growth.demands.length = 0;
    growth.survey(0);
    growth.grow(cell, 0);
  }
  forest.close();
  closeScope(scope);
}

@final
class Regrowth {
  forest: Forest;
  generations: Ints;
  wanted: Ints;
  leaf: i32;
  /** For each simplex of a present tree: the highest wish below it, and its second child. */
  demands: List<i32>;

  survey(generation: i32): i32 {
    const demands = this.demands;
    const at = demands.length;
    demands.extend(2);
    if (this.generations[this.leaf] == generation) {
      demands[at] = this.wanted[this.leaf++];
      demands[at + 1] = NONE;
    } else {
      const first = this.survey(generation + 1);
      demands[at + 1] = demands.length;
      const second = this.survey(generation + 1);
      demands[at] = max(first, second);
    }
    return demands[at];
  }

  grow(simplex: i32, at: i32): void {
    if (this.demands[at] <= this.forest.generation(simplex)) return;
    const first = this.forest.bisect(simplex);
    const second = this.demands[at + 1];
    this.grow(first, second == NONE ? at : at + 2);
    this.grow(first + 1, second == NONE ? at : second);
  }
}
