export enum Outcome {
  Converged,
  IterationLimit,
  /** No step makes progress any more. */
  Stalled,
  Singular,
  NotFinite,
  /** The method needs a definite matrix or preconditioner, and met one that is not. */
  Indefinite,
}

/** When an iteration stops, and what it has done. */
@final
export class Iteration {
  tolerance: f64;
  limit: i32;
  count: i32;
  linearizations: i32;
  /** The last relative residual or update. */
  error: f64;

  start(tolerance: f64, limit: i32): Iteration {
    this.tolerance = tolerance;
    this.limit = limit;
    this.count = 0;
    this.linearizations = 0;
    this.error = Infinity;
    return this;
  }
}
