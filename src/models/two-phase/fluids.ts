import type { Expression } from "../../fem/forms/expression.js";

export interface Fluid {
  /** With 0 the fluid has no inertia, and no weight. */
  readonly density: number;
  /** The dynamic viscosity. */
  readonly viscosity: number;
}

/** What the equations in the bulk depend on. */
export interface Fluids {
  readonly inside: Fluid;
  readonly outside: Fluid;
  readonly gravity: Expression<1>;
  readonly force: Expression<1>;
  readonly isAxisymmetric: boolean;
}
