import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints } from "../memory/pointer";
import { Forest } from "./bisection";

/**
 * The mesh of a forest's leaves, depth first. The first mesh's vertices keep their numbers, and
 * the others are numbered as they are met, so the result does not depend on how the forest grew.
 */
@final
export class Leaves {
  points: Floats;
  cells: Ints;
  generations: Ints;
  /** For each facet, the facet of the first mesh that holds it, or `NONE`. */
  rootFacets: Ints;

  private forest: Forest;
  private numbers: Ints;
  /** For each vertex of the present tree, a bit for each corner that it is a mean of. */
  private supports: Ints;
  private vertices: i32;
  private count: i32;

  static of(arena: Arena, forest: Forest): Leaves {
    const root = forest.root;
    const d = root.dimension;
    const count = (forest.size + root.count) / 2;
    const leaves = arena.create<Leaves>();
    leaves.forest = forest;
    leaves.points = arena.floats(forest.points.length).copyFrom(root.points);
    leaves.cells = arena.ints(<i64>count * (d + 1));
    leaves.rootFacets = arena.ints(leaves.cells.length);
    leaves.generations = arena.ints(count);
    leaves.numbers = arena.ints(forest.points.length / d).fill(NONE);
    leaves.supports = arena.ints(leaves.numbers.length);
    leaves.vertices = root.points.length / d;
    for (let v = 0; v < leaves.vertices; v++) leaves.numbers[v] = v;
    for (let cell = 0; cell < root.count; cell++) {
      for (let k = 0; k <= d; k++) leaves.supports[root.vertex(cell, k)] = 1 << k;
      leaves.visit(cell, cell);
    }
    return leaves;
  }

  private visit(simplex: i32, rootCell: i32): void {
    const forest = this.forest;
    const d = forest.root.dimension;
    const first = forest.children(simplex);
    if (first == NONE) return this.addLeaf(simplex, rootCell);
    const middle = forest.vertex(first, d);
    const supports = this.supports;
    supports[middle] = supports[forest.vertex(simplex, 0)] | supports[forest.vertex(simplex, 1)];
    if (this.numbers[middle] == NONE) {
      this.points.copyRange(d * this.vertices, forest.points.items, d * middle, d);
      this.numbers[middle] = this.vertices++;
    }
    this.visit(first, rootCell);
    this.visit(first + 1, rootCell);
  }

  private addLeaf(simplex: i32, rootCell: i32): void {
    const forest = this.forest;
    const corners = forest.root.dimension + 1;
    const at = corners * this.count;
    this.generations[this.count++] = forest.generation(simplex);
    for (let f = 0; f < corners; f++) {
      this.cells[at + f] = this.numbers[this.vertexOf(simplex, f)];
      let absent = (1 << corners) - 1;
      for (let k = 0; k < corners; k++) {
        if (k != f) absent &= ~this.supports[this.vertexOf(simplex, k)];
      }
      this.rootFacets[at + f] = absent == 0 ? NONE : corners * rootCell + ctz(absent);
    }
  }

  /** A cell that was never halved keeps the order of its vertices. */
  private vertexOf(simplex: i32, k: i32): i32 {
    const root = this.forest.root;
    return simplex < root.count ? root.vertex(simplex, k) : this.forest.vertex(simplex, k);
  }
}
