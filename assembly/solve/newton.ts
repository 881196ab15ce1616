// Damped Newton's method with the natural monotonicity test: a step λ is taken if
//
//   |J⁻¹ F(u - λ Δ)| <= (1 - λ/4) |Δ|,   where Δ = J⁻¹ F(u)
//
// (Deuflhard, Newton Methods for Nonlinear Problems, 2004). The test does not depend on how the
// equations are scaled, and its left side is the next update if the Jacobian is kept.
import { addScaled } from "../dense/vector";
import { closeScope, openScope } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Iteration, Outcome } from "./iteration";
import { NOISE_LEVEL, NonlinearProblem } from "./nonlinear";

/**
 * Improves u in place. A Jacobian is kept while each update is at most `reuseBelow` times the
 * last. It then leaves an error behind the last update, which must not exceed `leftover`. Steps
 * are halved down to `shortestStep`; if that is 1, every Newton step is taken whole.
 */
export function newton(
  problem: NonlinearProblem,
  u: Floats,
  reuseBelow: f64,
  leftover: f64,
  shortestStep: f64,
  iteration: Iteration,
): Outcome {
  const scope = openScope();
  const solver = scope.create<Newton>();
  solver.problem = problem;
  solver.u = u;
  solver.r = scope.floats(u.length);
  solver.update = scope.floats(u.length);
  solver.trial = scope.floats(u.length);
  solver.nextUpdate = scope.floats(u.length);
  const outcome = solver.run(reuseBelow, leftover, shortestStep, iteration);
  closeScope(scope);
  return outcome;
}

@final
class Newton {
  problem: NonlinearProblem;
  u: Floats;
  r: Floats;
  update: Floats;
  trial: Floats;
  nextUpdate: Floats;

  run(reuseBelow: f64, leftover: f64, shortestStep: f64, iteration: Iteration): Outcome {
    const problem = this.problem;
    const u = this.u;
    let fresh = true;
    let size = 0.0;
    let isLast = false;
    problem.residual(u, this.r);
    while (iteration.count < iteration.limit) {
      if (fresh) {
        iteration.linearizations++;
        if (!problem.linearize(u)) return Outcome.Singular;
        problem.correct(this.r, this.update);
        size = problem.sizeOf(this.update, u);
        isLast = size <= iteration.tolerance;
      }
      iteration.count++;
      iteration.error = size;
      if (!isFinite(size)) return Outcome.NotFinite;
      if (isLast) {
        addScaled(u, -1, this.update);
        return Outcome.Converged;
      }

      let step = 1.0;
      let nextSize = this.tryStep(step);
      if (fresh && size <= NOISE_LEVEL && nextSize > size / 2) {
        // Rounding blurs some unknowns, but the others still gain from the update.
        u.copyFrom(this.trial);
        return Outcome.Converged;
      }
      if (!fresh && !(nextSize < size)) {
        problem.residual(u, this.r);
        fresh = true;
        continue;
      }
      while (fresh && shortestStep < 1 && !(nextSize <= (1 - step / 4) * size)) {
        step /= 2;
        if (step < shortestStep) return Outcome.Stalled;
        nextSize = this.tryStep(step);
      }

      u.copyFrom(this.trial);
      this.update.copyFrom(this.nextUpdate);
      const contraction = nextSize / size;
      size = nextSize;
      isLast = size <= iteration.tolerance && contraction * size <= leftover;
      fresh = !isLast && (step < 1 || !(contraction <= reuseBelow));
    }
    return Outcome.IterationLimit;
  }

  /** Moves to `trial`, and returns the size of the update that the same Jacobian gives there. */
  private tryStep(step: f64): f64 {
    addScaled(this.trial.copyFrom(this.u), -step, this.update);
    this.problem.residual(this.trial, this.r);
    this.problem.correct(this.r, this.nextUpdate);
    return this.problem.sizeOf(this.nextUpdate, this.u);
  }
}
