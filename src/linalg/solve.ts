import { DirectSolver } from "../engine/direct.js";
import type { Engine } from "../engine/engine.js";
import { describeFailure } from "../engine/iteration.js";
import {
  buildPreconditioner,
  hostOperator,
  type KrylovMethod,
  type PreconditionerPlan,
  solveIteratively,
} from "../engine/iterative.js";
import {
  type MatrixPointer,
  mayBePositiveDefinite,
  type OperatorPointer,
  uploadMatrix,
} from "../engine/matrix.js";
import { withLimitedEngine } from "../engine/shared.js";
import { hasCode, MeniscusError } from "../support/error.js";
import { readPreconditioner } from "./preconditioner.js";
import { readSolveOptions, type SolveOptions, type SolveSettings } from "./solve-options.js";
import { checkSquare, type SparseMatrix } from "./sparse-matrix.js";
import { guard, readVector, type VectorFunction } from "./vectors.js";

/** The solution of a linear system, and how it was reached. */
export interface SolveReport {
  readonly x: Float64Array;
  readonly method: "cholesky" | "lu" | "cg" | "minres" | "bicgstab" | "gmres";
  /** Of the iteration, or of the refinement of a direct solution. */
  readonly iterations: number;
  /** For an iteration, |b - A x| / |b|. For a direct method, the backward error. */
  readonly error: number;
}

/**
 * The x with A x = b, for a square matrix or a function that multiplies by one. The residual is
 * always checked: what cannot be solved is an error.
 */
export function solve(
  matrix: SparseMatrix | VectorFunction,
  b: ArrayLike<number>,
  options: SolveOptions = {},
): Float64Array {
  return solveWithReport(matrix, b, options).x;
}

/** Like `solve`, and says how it went. */
export function solveWithReport(
  matrix: SparseMatrix | VectorFunction,
  b: ArrayLike<number>,
  options: SolveOptions = {},
): SolveReport {
  const isMatrix = typeof matrix !== "function";
  const size = isMatrix ? checkSquare(SUBJECT, matrix).rows : undefined;
  const right = readVector("solve: the right side", b, size);
  const settings = readSolveOptions(options, right.length, isMatrix);

  return withLimitedEngine(settings.memoryLimit, (engine, scope) => {
    if (!isMatrix) {
      const plan = planPreconditioner(settings, right.length, false);
      const a = hostOperator(engine, scope, guard("solve: the operator", matrix));
      return iterate({ engine, a, b: right, settings }, settings.krylov ?? "gmres", plan);
    }
    return solveUploaded(engine, uploadMatrix(engine, scope, matrix), right, settings);
  });
}

/** `solveWithReport`, for a matrix that is in an engine already. */
export function solveUploaded(
  engine: Engine,
  a: MatrixPointer,
  b: Float64Array,
  settings: SolveSettings,
): SolveReport {
  const system = { engine, a, matrix: a, b, settings };
  const plan = planPreconditioner(settings, b.length, true);
  return settings.krylov ? iterate(system, settings.krylov, plan) : solveByChoice(system);
}

const SUBJECT = "solve: the matrix";
const MULTIGRID: PreconditionerPlan = { kind: "multigrid", components: 1 };
/** Multigrid is tried first if a Cholesky factorisation would take more operations than this. */
const LONG_FACTORIZATION = 1e11;
/** An iteration that was not asked for gives up after this many steps. */
const PATIENCE = 300;

interface System {
  readonly engine: Engine;
  readonly a: OperatorPointer;
  readonly matrix?: MatrixPointer;
  readonly b: Float64Array;
  readonly settings: SolveSettings;
}

function planPreconditioner(
  settings: SolveSettings,
  size: number,
  isMatrix: boolean,
): PreconditionerPlan {
  const { read, krylov } = settings;
  const mustBeSymmetric = krylov === "cg" || krylov === "minres";
  const usual = mustBeSymmetric ? "jacobi" : "ilu";
  const plan = readPreconditioner(read, "preconditioner", isMatrix ? usual : "none", {
    size,
    mustBeSymmetric,
  });
  if (isMatrix || plan.kind === "none" || plan.kind === "function") return plan;
  throw read.invalid(
    "preconditioner",
    "a function or a factorisation, since an operator has no entries",
  );
}

function iterate(system: System, method: KrylovMethod, plan: PreconditionerPlan): SolveReport {
  const { engine, a, matrix, b, settings } = system;
  const { x, report } = engine.scoped((scope) => {
    const preconditioner = buildPreconditioner(engine, scope, plan, matrix);
    return solveIteratively(engine, { a, preconditioner, b }, { ...settings.iteration, method });
  });
  const { outcome, iterations, error } = report;
  if (outcome === "converged") return { x, method, iterations, error };
  const problem = `solve: ${method} ${describeFailure(report)}.`;
  if (outcome === "indefinite") {
    throw new MeniscusError("not-positive-definite", `${problem} Use "gmres" or a direct method.`);
  }
  throw new MeniscusError(
    "no-convergence",
    `${problem} The matrix may be singular. If it is not, use a better preconditioner, more ` +
      "iterations, a larger tolerance or a direct method.",
  );
}

/** Factorises, unless the method is left to us and an iteration does better. */
function solveByChoice(system: System & { matrix: MatrixPointer }): SolveReport {
  const { engine, matrix, b, settings } = system;
  const isDefinite = (): boolean => engine.scoped(() => mayBePositiveDefinite(engine, matrix));
  try {
    return engine.scoped((scope) => {
      const solver = new DirectSolver(engine, scope, matrix, SUBJECT, settings.direct);
      if (
        settings.isAutomatic &&
        isDefinite() &&
        solver.choleskyOperations() > LONG_FACTORIZATION
      ) {
        const result = attempt(system, "cg", MULTIGRID);
        if (result) return result;
      }
      const { x, report } = solver.factor().solve(b);
      return { x, method: solver.method, iterations: report.iterations, error: report.error };
    });
  } catch (error) {
    if (!settings.isAutomatic || !hasCode(error, "out-of-memory")) throw error;
    const result =
      (isDefinite() ? attempt(system, "cg", MULTIGRID) : undefined) ??
      attempt(system, "bicgstab", { kind: "ilu" });
    if (result) return result;
    throw error;
  }
}

function attempt(
  system: System,
  method: KrylovMethod,
  plan: PreconditionerPlan,
): SolveReport | undefined {
  const iteration = { ...system.settings.iteration, maxIterations: PATIENCE };
  try {
    return iterate({ ...system, settings: { ...system.settings, iteration } }, method, plan);
  } catch (error) {
    if (error instanceof MeniscusError && error.code !== "internal") return undefined;
    throw error;
  }
}
