// Runs a Krylov method in cycles, and judges it by the true residual after each. A method improves
// x from the residual r, which it may overwrite, until its own estimate of |r| reaches the target.
import { addScaled, norm, scale, scaleAndAdd } from "../../dense/vector";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { Operator } from "../../sparse/operator";
import { Iteration, Outcome } from "../iteration";
import { biconjugateStabilized } from "./bicgstab";
import { conjugateGradients } from "./cg";
import { flexibleGmres } from "./gmres";
import { minimumResidual } from "./minres";

export enum KrylovMethod {
  Cg,
  Minres,
  Bicgstab,
  Gmres,
}

/** Cycles in a row that may fail to lower the residual. */
const PATIENCE = 3;

/** Improves x until |b - A x| <= tolerance |b|. M approximates A⁻¹; `restart` is for GMRES. */
export function solveIteratively(
  method: KrylovMethod,
  a: Operator,
  m: Operator,
  b: Floats,
  x: Floats,
  restart: i32,
  iteration: Iteration,
): Outcome {
  const size = norm(b);
  if (size == 0) {
    x.clear();
    iteration.error = 0;
    return Outcome.Converged;
  }
  const scope = openScope();
  const r = scope.floats(b.length);
  const e = scope.floats(b.length);
  let outcome = Outcome.Converged;
  let least = Infinity;
  for (let futile = 0; ; futile++) {
    a.apply(x, r);
    scaleAndAdd(r, -1, b);
    const left = norm(r);
    iteration.error = left / size;
    if (left < 0.999 * least) futile = 0;
    least = min(least, left);
    outcome = judge(iteration, outcome, futile);
    if (outcome != Outcome.Converged || iteration.error <= iteration.tolerance) break;

    // With a residual of length 1, no inner product overflows, whatever the units of b.
    scale(r, 1 / left);
    const cycle = openScope();
    outcome = runCycle(cycle, method, a, m, r, e.clear(), restart, iteration);
    closeScope(cycle);
    addScaled(x, left, e);
  }
  closeScope(scope);
  return outcome;
}

function runCycle(
  arena: Arena,
  method: KrylovMethod,
  a: Operator,
  m: Operator,
  r: Floats,
  x: Floats,
  restart: i32,
  iteration: Iteration,
): Outcome {
  const target = iteration.tolerance / iteration.error;
  switch (method) {
    case KrylovMethod.Cg:
      return conjugateGradients(arena, a, m, r, x, target, iteration);
    case KrylovMethod.Minres:
      return minimumResidual(arena, a, m, r, x, target, iteration);
    case KrylovMethod.Bicgstab:
      return biconjugateStabilized(arena, a, m, r, x, target, iteration);
    default:
      return flexibleGmres(arena, a, m, r, x, target, restart, iteration);
  }
}

/** `Converged` unless there is a reason to give up. */
function judge(iteration: Iteration, lastCycle: Outcome, futileCycles: i32): Outcome {
  if (iteration.error <= iteration.tolerance) return Outcome.Converged;
  if (!isFinite(iteration.error)) return Outcome.NotFinite;
  if (lastCycle != Outcome.Converged) return lastCycle;
  if (iteration.count >= iteration.limit) return Outcome.IterationLimit;
  return futileCycles >= PATIENCE ? Outcome.Stalled : Outcome.Converged;
}
