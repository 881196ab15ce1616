import { Arena } from "../memory/arena";
import { Ints } from "../memory/pointer";
import { Mesh } from "../mesh/mesh";
import { Pieces } from "./pieces";

// Where a cell lies. A cell that the interface may cross or touch is `UNSURE` until it is cut.
export const UNSURE = 0;
export const INSIDE = 1;
export const OUTSIDE = 2;
export const BOTH = 3;

/**
 * Splits cells at an interface. What lies exactly on the interface counts as outside, and a part of
 * the interface that lies on a facet belongs to the cell on its inner side.
 */
export abstract class Cutter {
  mesh: Mesh;
  inside: Pieces;
  outside: Pieces;
  surface: Pieces;
  /** Holds what is needed for one cell. */
  work: Arena;

  /** Sets the state of every cell, without cutting any. */
  abstract survey(states: Ints): void;
  /** Adds to `inside` and `outside`. */
  abstract cutCell(cell: i32): void;
  /** Adds to `inside` and `outside`. */
  abstract cutFacet(cell: i32, facet: i32): void;
  /** Adds to `surface`. `states` are those that `cutCells` gave. */
  abstract cutSurface(cell: i32, states: Ints): void;

  prepare(arena: Arena, mesh: Mesh): void {
    this.mesh = mesh;
    this.work = arena.child();
  }

  /** Starts empty pieces. An item that is a list of points will have that many. */
  begin(arena: Arena, pointsPerItem: i32): void {
    this.inside = Pieces.create(arena, this.mesh.dimension, pointsPerItem);
    this.outside = Pieces.create(arena, this.mesh.dimension, pointsPerItem);
    this.surface = Pieces.create(arena, this.mesh.dimension, pointsPerItem);
  }

  /** Settles the listed cells that are `UNSURE`, and keeps the pieces of those that lie in both. */
  cutCells(cells: Ints, states: Ints): void {
    for (let k = 0; k < cells.length; k++) {
      const inner = this.inside.count;
      const outer = this.outside.count;
      this.cutCell(cells[k]);
      this.endCell();
      const state = i32(this.inside.count > inner) | (i32(this.outside.count > outer) << 1);
      if (states[cells[k]] == UNSURE) states[cells[k]] = state;
      if (states[cells[k]] == BOTH) continue;
      this.inside.truncate(inner);
      this.outside.truncate(outer);
    }
  }

  cutFacets(facets: Ints): void {
    const perCell = this.mesh.shape.facets;
    for (let k = 0; k < facets.length; k++) {
      const cell = facets[k] / perCell;
      const facet = facets[k] % perCell;
      this.inside.neighbour = this.mesh.cellBeyond(cell, facet);
      this.outside.neighbour = this.inside.neighbour;
      this.cutFacet(cell, facet);
      this.endCell();
    }
  }

  cutSurfaces(cells: Ints, states: Ints): void {
    for (let k = 0; k < cells.length; k++) {
      this.cutSurface(cells[k], states);
      this.endCell();
    }
  }

  private endCell(): void {
    this.inside.finish();
    this.outside.finish();
    this.surface.finish();
    this.work.clear();
  }
}
