import type { ArenaPointer, Floats, Pointer } from "./engine.js";
import {
  iterate,
  type IterationPointer,
  type IterationReport,
  type StoppingRule,
} from "./iteration.js";
import { hostOperator, type VectorMap } from "./iterative.js";
import type { OperatorPointer } from "./matrix.js";
import { withSharedEngine } from "./shared.js";

type ProblemPointer = Pointer<"nonlinear problem">;

interface NonlinearKernels {
  createHostProblem(
    arena: ArenaPointer,
    equations: OperatorPointer,
    linearizeId: number,
    inverse: OperatorPointer,
  ): ProblemPointer;
  newton(
    problem: ProblemPointer,
    u: Floats,
    reuseBelow: number,
    leftover: number,
    shortestStep: number,
    iteration: IterationPointer,
  ): number;
  picard(problem: ProblemPointer, u: Floats, depth: number, iteration: IterationPointer): number;
}

/** The methods of `NonlinearProblem` in assembly/solve/nonlinear.ts, on the host's side. */
export interface HostProblem {
  readonly residual: VectorMap;
  linearize(u: Float64Array): void;
  readonly correct: VectorMap;
}

export type NonlinearMethod =
  | { readonly kind: "newton"; readonly reuseBelow: number; readonly shortestStep: number }
  | { readonly kind: "picard"; readonly depth: number };

export function solveNonlinear(
  problem: HostProblem,
  initial: Float64Array,
  method: NonlinearMethod,
  rule: StoppingRule,
): { x: Float64Array; report: IterationReport } {
  return withSharedEngine((engine, scope) => {
    const kernels = engine.kernels<NonlinearKernels>();
    const linearize = engine.register((u) => {
      problem.linearize(engine.readFloats(u));
      return true;
    });
    const hosted = kernels.createHostProblem(
      scope.pointer,
      hostOperator(engine, scope, problem.residual),
      linearize,
      hostOperator(engine, scope, problem.correct),
    );
    const u = scope.floats(initial);
    const report = iterate(engine, scope, rule, (iteration) =>
      method.kind === "newton"
        ? kernels.newton(hosted, u, method.reuseBelow, Infinity, method.shortestStep, iteration)
        : kernels.picard(hosted, u, Math.min(method.depth, initial.length), iteration),
    );
    return { x: engine.readFloats(u), report };
  });
}
