import { item, setItem } from "../dense/small";
import {
  addScaled3,
  combine3,
  dualBasis3,
  length3,
  scale3,
  set3,
  subtract3,
  vectorAt,
} from "../dense/vector3";
import { Arena } from "../memory/arena";
import { Pieces } from "./pieces";
import { Polytope } from "./polytope";

const piece = memory.data(4 * 24, 8);
const edges = memory.data(3 * 24, 8);
const duals = memory.data(3 * 24, 8);
const rises = memory.data(24, 8);

/** A simplex with a place in space, which turns the polytopes within it into pieces. */
@final
export class Simplex {
  dimension: i32;
  /** Four vectors, of which those beyond the last corner are zero. */
  corners: usize;

  static create(arena: Arena, dimension: i32): Simplex {
    const simplex = arena.create<Simplex>();
    simplex.dimension = dimension;
    simplex.corners = arena.floats(12).clear().at(0);
    return simplex;
  }

  corner(k: i32): usize {
    return vectorAt(this.corners, k);
  }

  whole(arena: Arena): Polytope {
    return Polytope.spanning(arena, (2 << this.dimension) - 1);
  }

  /** The facet opposite a corner. */
  facet(arena: Arena, corner: i32): Polytope {
    return Polytope.spanning(arena, ((2 << this.dimension) - 1) ^ (1 << corner));
  }

  position(vertex: usize, out: usize): void {
    combine3(out, this.corners, vertex);
    addScaled3(out, out, item(vertex, 3), this.corner(3));
  }

  /** The direction in which sign f rises, for a simplex of the dimension of its space. */
  unitGradient(f: usize, sign: f64, out: usize): void {
    let largest = 0.0;
    for (let k = 0; k <= this.dimension; k++) largest = max(largest, abs(item(f, k)));
    for (let a = 0; a < 3; a++) {
      const edge = vectorAt(edges, a);
      if (a < this.dimension) subtract3(edge, this.corner(a + 1), this.corners);
      else set3(edge, 0, i32(a == 1), i32(a == 2));
      setItem(rises, a, a < this.dimension ? item(f, a + 1) / largest - item(f, 0) / largest : 0);
    }
    dualBasis3(duals, edges);
    combine3(out, duals, rises);
    scale3(out, sign / length3(out), out);
  }

  /** The direction out of the facet opposite a corner. */
  facetNormal(corner: i32, out: usize): void {
    for (let k = 0; k < 4; k++) setItem(piece, k, i32(k == corner));
    this.unitGradient(piece, -1, out);
  }

  /** Adds simplices that fill a polytope: fans in its loops, and cones from its first vertex. */
  addPieces(polytope: Polytope, pieces: Pieces, cell: i32, normal: usize): void {
    const m = polytope.dimension;
    for (let loop = 0; loop < polytope.loops; loop++) {
      if (m == 3 && polytope.loopHas(loop, polytope.vertex(0))) continue;
      const start = polytope.startOf(loop);
      const end = polytope.startOf(loop + 1);
      this.position(polytope.vertex(start), piece);
      if (m == 3) this.position(polytope.vertex(0), vectorAt(piece, 3));
      if (m == 1) this.position(polytope.vertex(end - 1), vectorAt(piece, 1));
      if (m < 2) pieces.addSpan(cell, piece, m, false, normal);
      for (let k = start + 2; m >= 2 && k < end; k++) {
        this.position(polytope.vertex(k - 1), vectorAt(piece, 1));
        this.position(polytope.vertex(k), vectorAt(piece, 2));
        pieces.addSpan(cell, piece, m, false, normal);
      }
    }
  }
}
