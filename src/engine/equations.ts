import type { Arena, Engine, Floats, Pointer } from "./engine.js";
import {
  iterate,
  type IterationPointer,
  type IterationReport,
  type StoppingRule,
} from "./iteration.js";

/** A `BlockEquations` of assembly/front/equations.ts. */
export type EquationsPointer = Pointer<"block equations">;

interface EquationKernels {
  solveEquations(
    equations: EquationsPointer,
    u: Floats,
    method: number,
    iteration: IterationPointer,
  ): number;
}

/** In the order of `Method` in assembly/front/solution.ts. */
export const METHODS = ["chord", "newton", "picard", "anderson"] as const;

export interface SolverChoice extends StoppingRule {
  readonly solver: (typeof METHODS)[number];
}

/** One factorisation solves linear equations. Further passes with it only remove rounding error. */
const REFINEMENT: SolverChoice = { solver: "chord", tolerance: 1e-10, maxIterations: 40 };

/** Improves u in place. Linear equations are given without a choice of solver. */
export function solveEquations(
  engine: Engine,
  scope: Arena,
  equations: EquationsPointer,
  u: Floats,
  choice: SolverChoice | "linear",
): IterationReport {
  const rule = choice === "linear" ? REFINEMENT : choice;
  const method = METHODS.indexOf(rule.solver);
  const report = iterate(engine, scope, rule, (iteration) =>
    engine.kernels<EquationKernels>().solveEquations(equations, u, method, iteration),
  );
  return choice === "linear" ? { ...report, iterations: 1 } : report;
}
