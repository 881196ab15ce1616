// The front step together with linear equations in the bulk: see assembly/front/coupled.ts.
import type { Arena, ArenaPointer, Engine, Floats, Pointer } from "./engine.js";
import { type EquationsPointer, METHODS, type SolverChoice } from "./equations.js";
import type { FrontSystem, StepSolution } from "./front.js";
import { iterate, type IterationPointer } from "./iteration.js";
import type { MatrixPointer, OperatorPointer } from "./matrix.js";

type CoupledPointer = Pointer<"coupled step">;
type SplitPointer = Pointer<"split solver">;

interface CoupledKernels {
  createCoupledStep(
    arena: ArenaPointer,
    step: EquationsPointer,
    k: MatrixPointer,
    b: Floats,
  ): CoupledPointer;
  useSplitSolver(
    arena: ArenaPointer,
    step: CoupledPointer,
    split: number,
    relief: MatrixPointer,
    scale: number,
  ): SplitPointer;
  secondBlock(solver: SplitPointer): MatrixPointer;
  setSecondInverse(solver: SplitPointer, inverse: OperatorPointer): void;
  solveCoupledStep(
    step: CoupledPointer,
    u: Floats,
    method: number,
    iteration: IterationPointer,
  ): number;
}

/** K z = b. The first entries of z are the front's curvatures. */
export interface BulkSystem {
  readonly matrix: MatrixPointer;
  readonly right: Float64Array;
  /** Without this, the whole system is factorised. See assembly/solve/split.ts. */
  readonly iteration?: {
    /** How many entries of z are factorised with the front. */
    readonly split: number;
    readonly relief: MatrixPointer;
    /** A size of the other entries, for when they all vanish. */
    readonly scale: number;
    invert(block: MatrixPointer): OperatorPointer;
  };
}

/** Solves a step that has begun and has its terms. `values` is z. */
export function solveCoupled(
  engine: Engine,
  scope: Arena,
  front: FrontSystem,
  { matrix, right, iteration: plan }: BulkSystem,
  choice: SolverChoice,
  curvature?: Float64Array,
): StepSolution & { values: Float64Array } {
  const kernels = engine.kernels<CoupledKernels>();
  const step = kernels.createCoupledStep(scope.pointer, front.step, matrix, scope.floats(right));
  if (plan) {
    const solver = kernels.useSplitSolver(scope.pointer, step, plan.split, plan.relief, plan.scale);
    kernels.setSecondInverse(solver, plan.invert(kernels.secondBlock(solver)));
  }
  const shifts = front.dimension * front.vertices;
  const u = scope.floats(shifts + right.length);
  const start = engine.floatView(u).fill(0);
  curvature?.forEach((kappa, vertex) => (start[(front.dimension + 1) * (vertex + 1) - 1] = kappa));
  const report = iterate(engine, scope, choice, (iteration) =>
    kernels.solveCoupledStep(step, u, METHODS.indexOf(choice.solver), iteration),
  );
  const solution = front.unpack(scope, u);
  const values = engine.floatView(u).slice(shifts);
  values.set(solution.curvature);
  return { ...solution, values, report };
}
