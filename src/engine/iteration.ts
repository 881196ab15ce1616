import type { Arena, ArenaPointer, Engine, Pointer } from "./engine.js";

export type IterationPointer = Pointer<"iteration">;

interface IterationKernels {
  startIteration(arena: ArenaPointer, tolerance: number, limit: number): IterationPointer;
  iterationCount(iteration: IterationPointer): number;
  iterationLinearizations(iteration: IterationPointer): number;
  iterationError(iteration: IterationPointer): number;
}

/** In the order of `Outcome` in assembly/solve/iteration.ts. */
export const OUTCOMES = [
  "converged",
  "iteration-limit",
  "stalled",
  "singular",
  "not-finite",
  "indefinite",
] as const;

export interface StoppingRule {
  readonly tolerance: number;
  readonly maxIterations: number;
}

export interface IterationReport {
  readonly outcome: (typeof OUTCOMES)[number];
  readonly iterations: number;
  readonly linearizations: number;
  /** The last relative residual or update. */
  readonly error: number;
}

/** Runs an iterative kernel, which returns its outcome. */
export function iterate(
  engine: Engine,
  scope: Arena,
  rule: StoppingRule,
  run: (iteration: IterationPointer) => number,
): IterationReport {
  const kernels = engine.kernels<IterationKernels>();
  const limit = Math.min(rule.maxIterations, 2 ** 31 - 1);
  const iteration = kernels.startIteration(scope.pointer, rule.tolerance, limit);
  return {
    outcome: OUTCOMES[run(iteration)],
    iterations: kernels.iterationCount(iteration),
    linearizations: kernels.iterationLinearizations(iteration),
    error: kernels.iterationError(iteration),
  };
}

/** Why an iteration failed, to follow its subject: "Newton's method ...". */
export function describeFailure({ outcome, iterations, error }: IterationReport): string {
  const after = `${iterations} iteration${iterations === 1 ? "" : "s"}`;
  const level = error.toExponential(1);
  switch (outcome) {
    case "singular":
      return `met a singular matrix after ${after}`;
    case "not-finite":
      return `diverged after ${after}`;
    case "indefinite":
      return `met a matrix or preconditioner that is not positive definite after ${after}`;
    case "stalled":
      return `stalled at a relative error of ${level} after ${after}`;
    default:
      return `still had a relative error of ${level} after ${after}`;
  }
}
