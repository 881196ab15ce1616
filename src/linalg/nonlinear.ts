import { DEFAULT_DIRECT } from "../engine/direct.js";
import { describeFailure, type IterationReport, type StoppingRule } from "../engine/iteration.js";
import { KeptFactors } from "../engine/kept-factors.js";
import { solveNonlinear } from "../engine/nonlinear.js";
import { withSharedEngine } from "../engine/shared.js";
import { callUser } from "../support/callback.js";
import { MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import { checkSquare, type SparseMatrix } from "./sparse-matrix.js";
import { checkFinite, guard, readNumbers, readVector, type VectorFunction } from "./vectors.js";

interface IterationOptions {
  initial: ArrayLike<number>;
  /** The size of an update, relative to that of x, at which to stop; 1e-10 by default. */
  tolerance?: number;
  /** By default 100 for `newton` and 1000 for `picard`. */
  maxIterations?: number;
}

/** The options of `newton`. */
export interface NewtonOptions extends IterationOptions {
  /** F(x). Away from `initial` it may hold NaN, which makes the line search step back. */
  residual: VectorFunction;
  jacobian: (x: Float64Array) => SparseMatrix;
  /** Shortens steps that do not bring x closer. On by default. */
  lineSearch?: boolean;
  /** Keeps a factorised Jacobian while convergence is fast. On by default. */
  reuseJacobian?: boolean;
}

/** The options of `picard`. */
export interface PicardOptions extends IterationOptions {
  /** g(x) */
  map: VectorFunction;
  /** How many earlier iterates Anderson's acceleration mixes in; 5 by default, and 0 for none. */
  depth?: number;
}

/** The solution of `newton` or `picard`, and how it was reached. */
export interface NonlinearReport {
  readonly x: Float64Array;
  readonly iterations: number;
  /** The relative size of the last update. */
  readonly error: number;
}

const COMMON = ["initial", "tolerance", "maxIterations"] as const;
/** With a line search, and a Jacobian that is kept while convergence is fast. */
export const NEWTON = { kind: "newton", reuseBelow: 0.2, shortestStep: 1e-10 } as const;

/** Solves F(x) = 0 by Newton's method. `jacobians` counts how many were factorised. */
export function newton(options: NewtonOptions): NonlinearReport & { readonly jacobians: number } {
  const names = ["residual", "jacobian", "lineSearch", "reuseJacobian", ...COMMON] as const;
  const read = new Options("newton", options, names);
  const initial = readVector("newton: initial", read.raw("initial"));
  const residual = guard("newton: residual", read.function("residual"), readNumbers);
  const jacobian = read.function<NewtonOptions["jacobian"]>("jacobian");
  const method = {
    kind: "newton",
    reuseBelow: read.boolean("reuseJacobian", true) ? NEWTON.reuseBelow : 0,
    shortestStep: read.boolean("lineSearch", true) ? NEWTON.shortestStep : 1,
  } as const;
  const rule = readRule(read, 100);

  return withSharedEngine((engine) => {
    const subject = "newton: the Jacobian";
    const factors = new KeptFactors(engine, subject, DEFAULT_DIRECT);
    let last: Float64Array = initial;
    const problem = {
      residual: (x: Float64Array) => (last = residual(x)),
      linearize(x: Float64Array): void {
        checkFinite("newton: residual's result", last);
        const matrix = callUser(
          () => "newton: jacobian",
          () => jacobian(x),
        );
        factors.factor(checkSquare(subject, matrix, initial.length));
      },
      correct: (r: Float64Array) => (r.every(Number.isFinite) ? factors.solver.solve(r).x : r),
    };
    try {
      const { x, report } = solveNonlinear(problem, initial, method, rule);
      const remedy = "Check the Jacobian, or start nearer to a solution.";
      return { ...converged("newton", x, report, remedy), jacobians: report.linearizations };
    } finally {
      factors.free();
    }
  });
}

/** Solves x = g(x) by fixed-point iteration with Anderson's acceleration. */
export function picard(options: PicardOptions): NonlinearReport {
  const read = new Options("picard", options, ["map", "depth", ...COMMON]);
  const initial = readVector("picard: initial", read.raw("initial"));
  const map = guard("picard: map", read.function("map"), readNumbers);
  const problem = {
    residual: (x: Float64Array) => map(x.slice()).map((image, i) => x[i] - image),
    linearize: () => undefined,
    correct: (r: Float64Array) => r,
  };
  const method = { kind: "picard", depth: read.integer("depth", 0, 5) } as const;
  const { x, report } = solveNonlinear(problem, initial, method, readRule(read, 1000));
  return converged("picard", x, report, "The map may not contract, or may return NaN. Try newton.");
}

function readRule(read: Options<"tolerance" | "maxIterations">, most: number): StoppingRule {
  return {
    tolerance: read.positive("tolerance", 1e-10),
    maxIterations: read.integer("maxIterations", 1, most),
  };
}

function converged(
  owner: string,
  x: Float64Array,
  report: IterationReport,
  remedy: string,
): NonlinearReport {
  const { outcome, iterations, error } = report;
  if (outcome === "converged") return { x, iterations, error };
  throw new MeniscusError("no-convergence", `${owner} ${describeFailure(report)}. ${remedy}`);
}
