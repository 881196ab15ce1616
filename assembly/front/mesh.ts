import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { BlockMatrix } from "../sparse/block-matrix";
import { Connectivity } from "./connectivity";

/**
 * Linear elements on a polygon (d = 2) or a triangle surface (d = 3). A cell has d vertices, in the
 * order that makes its normal point outward. The unknowns u hold d + 1 numbers for each vertex:
 * its displacement δ, then its curvature κ.
 */
export abstract class FrontMesh extends Connectivity {
  dimension: i32;
  /** A_ij = ∫ ∇φ_i · ∇φ_j, on the pattern. */
  stiffness: Floats;
  /** m_i = ∫ φ_i */
  mass: Floats;
  /** The length or area of the whole front. */
  measure: f64;

  build(arena: Arena, d: i32, vertices: i32, cells: Ints, links: Ints): void {
    this.connect(arena, d, vertices, cells, links);
    this.dimension = d;
    this.stiffness = arena.floats(this.pattern.entries);
    this.mass = arena.floats(vertices);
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
