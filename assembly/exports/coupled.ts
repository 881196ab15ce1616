import { CoupledStep } from "../front/coupled";
import { Method } from "../front/solution";
import { FrontStep } from "../front/step";
import { Arena } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Iteration, Outcome } from "../solve/iteration";
import { SplitSolver } from "../solve/split";
import { SparseMatrix } from "../sparse/matrix";
import { Operator } from "../sparse/operator";

export function createCoupledStep(
  arena: Arena,
  step: FrontStep,
  k: SparseMatrix,
  b: Floats,
): CoupledStep {
  return CoupledStep.create(arena, step, k, b);
}

export function useSplitSolver(
  arena: Arena,
  step: CoupledStep,
  split: i32,
  relief: SparseMatrix,
  scale: f64,
): SplitSolver {
  return step.useIteration(arena, split, relief, scale);
}

export function secondBlock(solver: SplitSolver): SparseMatrix {
  return solver.secondBlock;
}

export function setSecondInverse(solver: SplitSolver, inverse: Operator): void {
  solver.second = inverse;
}

export function solveCoupledStep(
  step: CoupledStep,
  u: Floats,
  method: Method,
  iteration: Iteration,
): Outcome {
  return step.solve(u, method, iteration);
}
