// The step of a large surface, by sweeps of `FramedSolver` with Anderson's acceleration.
import { closeScope, openScope } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Iteration, Outcome } from "../solve/iteration";
import { NonlinearProblem } from "../solve/nonlinear";
import { picard } from "../solve/picard";
import { FrontStep } from "./step";

/** Below this many vertices, the whole matrix is factorised as fast. */
const LEAST_VERTICES = 1500;
const DEPTH = 4;
/** About the cost of factorising the whole matrix. */
const MOST_SWEEPS = 40;

/** The last update of a step that keeps the volume. What it leaves is rounding. */
const LEFTOVER = 1e-11;

/** Returns false, and leaves u as it was, if the step does not suit sweeps or they are slow. */
export function solveBySweeps(step: FrontStep, u: Floats, iteration: Iteration): bool {
  const mesh = step.mesh;
  if (mesh.dimension != 3 || mesh.vertices < LEAST_VERTICES || !step.hasLinearTension) return false;
  const scope = openScope();
  const problem = scope.create<ScaledStep>();
  problem.step = step;
  problem.area = step.lengthScale * step.lengthScale;
  problem.u = scope.floats(u.length);
  problem.update = scope.floats(u.length);
  const v = scaleCurvatures(scope.copy(u), problem.area);
  const tolerance = step.reach > 0 ? min(iteration.tolerance, LEFTOVER) : iteration.tolerance;
  const sweeps = scope.create<Iteration>().start(tolerance, MOST_SWEEPS);
  const isSolved = picard(problem, v, DEPTH, sweeps) == Outcome.Converged;
  if (isSolved) {
    scaleCurvatures(u.copyFrom(v), 1 / problem.area);
    iteration.count = sweeps.count;
    iteration.linearizations = 1;
    iteration.error = sweeps.error;
  }
  closeScope(scope);
  return isSolved;
}

/** The acceleration adds up the unknowns, so κ is given the unit of a length: v = (δ, area κ). */
@final
class ScaledStep extends NonlinearProblem {
  step: FrontStep;
  area: f64;
  u: Floats;
  update: Floats;
  private isFactored: bool;

  residual(v: Floats, r: Floats): void {
    this.step.residual(scaleCurvatures(this.u.copyFrom(v), 1 / this.area), r);
  }

  linearize(_v: Floats): bool {
    if (!this.isFactored) this.isFactored = this.step.linearizeInFrames(this.u);
    return this.isFactored;
  }

  correct(r: Floats, update: Floats): void {
    this.step.correct(r, this.update);
    scaleCurvatures(update.copyFrom(this.update), this.area);
  }

  sizeOf(_update: Floats, _v: Floats): f64 {
    return this.step.sizeOf(this.update, this.u);
  }
}

function scaleCurvatures(u: Floats, factor: f64): Floats {
  for (let k = 3, n = u.length; k < n; k += 4) u[k] *= factor;
  return u;
}
