import { DirectSolver } from "./direct.js";
import type { Arena, ArenaPointer, Engine, Floats, Pointer } from "./engine.js";
import {
  iterate,
  type IterationPointer,
  type IterationReport,
  type StoppingRule,
} from "./iteration.js";
import { type Csr, type MatrixPointer, type OperatorPointer, uploadMatrix } from "./matrix.js";

type BlocksPointer = Pointer<"operator"> & { readonly isBlocks: true };

interface IterativeKernels {
  createHostOperator(arena: ArenaPointer, id: number): OperatorPointer;
  createIdentity(arena: ArenaPointer): OperatorPointer;
  createJacobi(arena: ArenaPointer, a: MatrixPointer): OperatorPointer;
  createIncompleteLu(arena: ArenaPointer, a: MatrixPointer): OperatorPointer;
  createMultigrid(arena: ArenaPointer, a: MatrixPointer, components: number): OperatorPointer;
  createBlocks(
    arena: ArenaPointer,
    matrix: MatrixPointer,
    split: number,
    schur: MatrixPointer | 0,
    isTriangular: boolean,
  ): BlocksPointer;
  createCommutator(
    arena: ArenaPointer,
    matrix: MatrixPointer,
    blocks: BlocksPointer,
    inverse: OperatorPointer,
  ): OperatorPointer;
  leadingBlock(blocks: BlocksPointer): MatrixPointer;
  schurBlock(blocks: BlocksPointer): MatrixPointer;
  setBlockInverses(blocks: BlocksPointer, first: OperatorPointer, second: OperatorPointer): void;
  solveIteratively(
    method: number,
    a: OperatorPointer,
    m: OperatorPointer,
    b: Floats,
    x: Floats,
    restart: number,
    iteration: IterationPointer,
  ): number;
}

/** In the order of `KrylovMethod` in assembly/solve/krylov/driver.ts. */
export const KRYLOV_METHODS = ["cg", "minres", "bicgstab", "gmres"] as const;
export type KrylovMethod = (typeof KRYLOV_METHODS)[number];

/** A map that is checked already: it returns finite numbers, as many as it gets. */
export type VectorMap = (x: Float64Array) => Float64Array;

export type PreconditionerPlan =
  | { readonly kind: "none" | "jacobi" | "ilu" | "direct" }
  | { readonly kind: "multigrid"; readonly components: number }
  | { readonly kind: "function"; readonly apply: VectorMap }
  | {
      readonly kind: "blocks";
      readonly split: number;
      readonly schur?: Csr;
      readonly isTriangular: boolean;
      /** For flow problems, without `schur`: see assembly/solve/precondition/commutator.ts. */
      readonly isCommuted?: boolean;
      readonly first: PreconditionerPlan;
      readonly second: PreconditionerPlan;
    };

/** An operator that calls `apply`, for as long as the scope is open. */
export function hostOperator(engine: Engine, scope: Arena, apply: VectorMap): OperatorPointer {
  const id = engine.register((input, output) => {
    const image = apply(engine.readFloats(input));
    engine.floatView(output).set(image);
  });
  return engine.kernels<IterativeKernels>().createHostOperator(scope.pointer, id);
}

/** Only the kinds "none" and "function" can do without the matrix. */
export function buildPreconditioner(
  engine: Engine,
  scope: Arena,
  plan: PreconditionerPlan,
  matrix?: MatrixPointer,
): OperatorPointer {
  const kernels = engine.kernels<IterativeKernels>();
  if (plan.kind === "function") return hostOperator(engine, scope, plan.apply);
  if (plan.kind === "none" || matrix === undefined) return kernels.createIdentity(scope.pointer);
  switch (plan.kind) {
    case "jacobi":
      return kernels.createJacobi(scope.pointer, matrix);
    case "ilu":
      return kernels.createIncompleteLu(scope.pointer, matrix);
    case "multigrid":
      return kernels.createMultigrid(scope.pointer, matrix, plan.components);
    case "direct":
      return new DirectSolver(engine, scope, matrix, "The preconditioner's matrix").factor()
        .pointer;
    case "blocks": {
      const schur = plan.schur ? uploadMatrix(engine, scope, plan.schur) : 0;
      const blocks = kernels.createBlocks(
        scope.pointer,
        matrix,
        plan.split,
        schur,
        plan.isTriangular,
      );
      const first = buildPreconditioner(engine, scope, plan.first, kernels.leadingBlock(blocks));
      const second = buildPreconditioner(engine, scope, plan.second, kernels.schurBlock(blocks));
      const last = plan.isCommuted
        ? kernels.createCommutator(scope.pointer, matrix, blocks, second)
        : second;
      kernels.setBlockInverses(blocks, first, last);
      return blocks;
    }
  }
}

export interface KrylovSettings extends StoppingRule {
  readonly method: KrylovMethod;
  readonly restart: number;
  readonly initial: Float64Array;
}

export function solveIteratively(
  engine: Engine,
  system: { a: OperatorPointer; preconditioner: OperatorPointer; b: Float64Array },
  settings: KrylovSettings,
): { x: Float64Array; report: IterationReport } {
  return engine.scoped((scope) => {
    const { a, preconditioner } = system;
    const method = KRYLOV_METHODS.indexOf(settings.method);
    const restart = Math.min(settings.restart, system.b.length);
    const b = scope.floats(system.b);
    const x = scope.floats(settings.initial);
    const report = iterate(engine, scope, settings, (iteration) =>
      engine
        .kernels<IterativeKernels>()
        .solveIteratively(method, a, preconditioner, b, x, restart, iteration),
    );
    return { x: engine.readFloats(x), report };
  });
}
