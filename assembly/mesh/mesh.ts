import { Arena, closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints } from "../memory/pointer";
import { TupleMap } from "../memory/tuples";
import { BoxTree, cellBoxes } from "../search/box-tree";
import { Shape } from "./shape";

/** In `neighbours`, marks the third cell at one facet. */
export const CROWDED: i32 = -2;

/**
 * Cells of one shape. They fill a part of space, or have one dimension less and form a front.
 * Facet f of a cell, as seen from that cell, has the number `cell shape.facets + f`.
 */
@final
export class Mesh {
  shape: Shape;
  /** That of space. */
  dimension: i32;
  points: Floats;
  cells: Ints;
  count: i32;
  /** Whether every cell is an affine image of the reference cell. */
  isAffine: bool;

  private arena: Arena;
  private across: Ints;
  private boxTree: BoxTree | null;

  static of(arena: Arena, shape: Shape, dimension: i32, points: Floats, cells: Ints): Mesh {
    const mesh = arena.create<Mesh>();
    mesh.arena = arena;
    mesh.shape = shape;
    mesh.dimension = dimension;
    mesh.points = points;
    mesh.cells = cells;
    mesh.count = cells.length / shape.corners;
    mesh.across = arena.ints(0);
    mesh.isAffine = !shape.isBox || mesh.hasOnlyParallelSides();
    return mesh;
  }

  vertex(cell: i32, corner: i32): i32 {
    return this.cells[cell * this.shape.corners + corner];
  }

  /** The address of a vertex's coordinates. */
  point(vertex: i32): usize {
    return this.points.at(this.dimension * vertex);
  }

  /** For each facet, its number as seen from the other side, or `NONE` on the boundary. */
  neighbours(): Ints {
    if (this.across.length == 0) this.across = this.matchFacets();
    return this.across;
  }

  /** The cell beyond a facet, or `NONE`. */
  cellBeyond(cell: i32, facet: i32): i32 {
    const other = this.neighbours()[cell * this.shape.facets + facet];
    return other < 0 ? NONE : other / this.shape.facets;
  }

  tree(): BoxTree {
    if (this.boxTree == null) {
      const scope = openScope();
      const boxes = cellBoxes(scope, this.points, this.dimension, this.cells, this.shape.corners);
      this.boxTree = BoxTree.of(this.arena, boxes, this.count);
      closeScope(scope);
    }
    return this.boxTree!;
  }

  private matchFacets(): Ints {
    const shape = this.shape;
    const across = this.arena.ints(<i64>this.count * shape.facets).fill(NONE);
    const scope = openScope();
    const seen = TupleMap.create(scope, across.length / 2 + across.length / 16);
    for (let cell = 0; cell < this.count; cell++) this.matchFacetsOf(cell, seen, across);
    closeScope(scope);
    return across;
  }

  private matchFacetsOf(cell: i32, seen: TupleMap, across: Ints): void {
    const shape = this.shape;
    for (let f = 0; f < shape.facets; f++) {
      seen.begin();
      for (let k = 0; k < shape.corners; k++) {
        if (shape.isOnFacet(k, f)) seen.add(this.vertex(cell, k));
      }
      const facet = cell * shape.facets + f;
      const first = seen.findOrSet(facet);
      if (first == facet) continue;
      across[facet] = across[first] == NONE ? first : CROWDED;
      if (across[first] == NONE) across[first] = facet;
    }
  }

  private hasOnlyParallelSides(): bool {
    for (let cell = 0; cell < this.count; cell++) {
      if (!this.isParallelogram(cell, 0, 1, 2, 3)) return false;
      if (this.shape.dimension == 2) continue;
      const isPrism =
        this.isParallelogram(cell, 0, 1, 5, 4) &&
        this.isParallelogram(cell, 1, 2, 6, 5) &&
        this.isParallelogram(cell, 2, 3, 7, 6);
      if (!isPrism) return false;
    }
    return true;
  }

  private isParallelogram(cell: i32, a: i32, b: i32, c: i32, d: i32): bool {
    const points = this.points;
    const n = this.dimension;
    for (let axis = 0; axis < n; axis++) {
      const xa = points[n * this.vertex(cell, a) + axis];
      const xb = points[n * this.vertex(cell, b) + axis];
      const xc = points[n * this.vertex(cell, c) + axis];
      const xd = points[n * this.vertex(cell, d) + axis];
      const rounding = 2 * f64.EPSILON * (abs(xa) + abs(xb) + abs(xc) + abs(xd));
      if (abs(xb - xa - (xc - xd)) > rounding) return false;
    }
    return true;
  }
}
