import { Floats } from "../../memory/pointer";
import { Connectivity } from "../connectivity";
import { BlockEquations } from "../equations";

/**
 * One solve of a scheme of Deckelnick and Nürnberg, for a closed curve x(ρ) in d dimensions. As in
 * the front step, the coefficients come from a curve G, and the unknown is δ = x - B.
 */
export abstract class ParametrizedStep extends BlockEquations {
  mesh: Connectivity;
  dimension: i32;
  /** The length of each edge in ρ. */
  spacing: Floats;

  // These arrays belong to the caller, and must last until the step is solved.
  protected geometry: Floats;
  protected base: Floats;
  /** f at each vertex. It may be empty. */
  protected forcing: Floats;
  protected dt: f64;

  begin(geometry: Floats, base: Floats, forcing: Floats, dt: f64): void {
    this.geometry = geometry;
    this.base = base;
    this.forcing = forcing;
    this.dt = dt;
  }

  /** The change of coordinate c from the end `cells[k]` of an edge to its other end, per unit of ρ. */
  protected derivative(values: Floats, k: i32, c: i32): f64 {
    const d = this.dimension;
    const cells = this.mesh.cells;
    return (values[d * cells[k ^ 1] + c] - values[d * cells[k] + c]) / this.spacing[k >> 1];
  }

  /** |G_ρ|² */
  protected squaredSpeed(k: i32): f64 {
    let sum = 0.0;
    for (let c = 0; c < this.dimension; c++) {
      const slope = this.derivative(this.geometry, k, c);
      sum += slope * slope;
    }
    return sum;
  }

  /** The share of dt (f, χ)ʰ that an edge gives to its end. */
  protected load(k: i32, c: i32): f64 {
    if (this.forcing.length == 0) return 0;
    const f = this.forcing[this.dimension * this.mesh.cells[k] + c];
    return 0.5 * this.dt * this.spacing[k >> 1] * f;
  }
}
