import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { BlockMatrix } from "../sparse/block-matrix";
import { Pattern } from "../sparse/pattern";

/**
 * Linear elements on a polygon (d = 2) or a triangle surface (d = 3). A cell has d vertices, in the
 * order that makes its normal point outward. The unknowns u hold d + 1 numbers for each vertex:
 * its displacement δ, then its curvature κ.
 */
export abstract class FrontMesh {
  dimension: i32;
  vertices: i32;
  cells: Ints;
  /** Which vertices share a cell. */
  pattern: Pattern;
  /** For corners a and b of a cell, their entry of the pattern is `slot[(cell d + a) d + b]`. */
  slot: Ints;
  diagonal: Ints;

  /** A_ij = ∫ ∇φ_i · ∇φ_j, on the pattern. */
  stiffness: Floats;
  /** m_i = ∫ φ_i */
  mass: Floats;
  /** The length or area of the whole front. */
  measure: f64;

  connect(arena: Arena, d: i32, vertices: i32, cells: Ints): void {
    const scope = openScope();
    const i = scope.ints(<i64>cells.length * d);
    const j = scope.ints(i.length);
    for (let k = 0; k < i.length; k++) {
      i[k] = cells[k / d];
      j[k] = cells[(k / (d * d)) * d + (k % d)];
    }
    this.dimension = d;
    this.vertices = vertices;
    this.cells = cells;
    this.slot = arena.ints(i.length);
    this.pattern = Pattern.ofPositions(arena, vertices, vertices, i, j, this.slot);
    this.diagonal = arena.ints(vertices);
    for (let v = 0; v < vertices; v++) this.diagonal[v] = this.pattern.find(v, v);
    this.stiffness = arena.floats(this.pattern.entries);
    this.mass = arena.floats(vertices);
    closeScope(scope);
  }

  /** Sets `stiffness`, `mass` and `measure` for the front at these positions. */
  abstract integrate(points: Floats): void;

  /**
   * The lumped normals w_i = ∫ φ_i n, averaged over the straight path from X to X + reach δ. With
   * these, Σ w_i · (reach δ_i) is exactly the change of the enclosed area or volume.
   */
  abstract lumpNormals(points: Floats, u: Floats, reach: f64, w: Floats): void;

  /** Adds the derivatives of κ_i w_i and δ_i · w_i with respect to δ that come from w alone. */
  abstract addNormalDerivatives(points: Floats, u: Floats, reach: f64, jacobian: BlockMatrix): void;
}
