import { Floats } from "../memory/pointer";

/** An update below this size that will not shrink is rounding noise, and ends the iteration. */
export const NOISE_LEVEL = 1e-8;

/** The equations F(u) = 0. */
export abstract class NonlinearProblem {
  abstract residual(u: Floats, r: Floats): void;

  /**
   * Prepares `correct` with the Jacobian, or a stand-in for it, at the u of the last `residual`.
   * Returns false if that matrix is singular.
   */
  abstract linearize(u: Floats): bool;

  /** update = J⁻¹ r */
  abstract correct(r: Floats, update: Floats): void;

  /** The size of an update relative to the scales of the problem and of u. Not finite if it is not. */
  abstract sizeOf(update: Floats, u: Floats): f64;
}
