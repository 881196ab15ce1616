import { Assembly } from "../../engine/assembly.js";
import { DirectSolver } from "../../engine/direct.js";
import { describeFailure, type StoppingRule } from "../../engine/iteration.js";
import { solveNonlinear } from "../../engine/nonlinear.js";
import { withSharedEngine } from "../../engine/shared.js";
import { NEWTON } from "../../linalg/nonlinear.js";
import { solveUploaded } from "../../linalg/solve.js";
import {
  readSolveOptions,
  type SolveOptions as LinearOptions,
  type SolveSettings,
} from "../../linalg/solve-options.js";
import { hasCode, MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { readValues, type ValuesOf } from "./assemble.js";
import { type Form, Problem } from "./problem.js";
import type { FieldsOf, Spaces, Unknowns } from "./unknowns.js";

/** The options of `solve` for a form. */
export interface SolveOptions<S> {
  /** The time of coefficients, where the region has none; 0 by default. */
  time?: number;
  /** Where Newton's method starts; zero by default. */
  initial?: ValuesOf<S>;
  /** The size of Newton's update, relative to the solution's, at which to stop; 1e-10 by default. */
  tolerance?: number;
  /** Of Newton's method; 50 by default. */
  maxIterations?: number;
  /**
   * Corrects the solution of a linear problem once, by the form's own residual. A large penalty is
   * rounded far less there than in the matrix. It takes a direct solver.
   */
  polish?: boolean;
  /** How a linear problem is solved, as in `meniscus/linalg`. */
  solver?: Pick<
    LinearOptions,
    "method" | "preconditioner" | "tolerance" | "maxIterations" | "restart" | "ordering"
  >;
}

/** Below this size an ordering has no use for the places of the unknowns. */
const WORTH_PLACING = 5000;

/** The fields u with F(u; v) = 0 for all v. A nonlinear form is solved by Newton's method. */
export function solve<const S extends Spaces>(
  spaces: S,
  form: Form<S>,
  options: SolveOptions<S> = {},
): FieldsOf<S> {
  const read = new Options("solve", options, [
    "time",
    "initial",
    "tolerance",
    "maxIterations",
    "polish",
    "solver",
  ]);
  const time = read.has("time") ? read.number("time") : undefined;
  const rule = {
    tolerance: read.positive("tolerance", 1e-10),
    maxIterations: read.integer("maxIterations", 1, 50),
  };
  const problem = new Problem("solve", spaces, form, { time });
  const { trial } = problem;
  const given = readSolveOptions(read.raw("solver") ?? {}, trial.size, true);
  const settings = { ...given, direct: { ...given.direct, coordinates: coordinatesOf(trial) } };
  const linear = read.boolean("polish", false) ? solveRefined : solveLinear;
  if (problem.isLinear) return trial.fields(linear(problem, settings));
  return trial.fields(
    solveByNewton(problem, readValues(read, "initial", trial, time), rule, settings),
  );
}

function solveLinear(problem: Problem, settings: SolveSettings): Float64Array {
  return withSharedEngine((engine, scope) => {
    const assembly = new Assembly(engine, scope);
    const matrix = problem.matrixIn(assembly);
    const right = problem.linearize(assembly, matrix);
    return withHint(() => solveUploaded(engine, matrix.pointer, right, settings).x);
  });
}

function solveRefined(problem: Problem, settings: SolveSettings): Float64Array {
  return withSharedEngine((engine, scope) => {
    const assembly = new Assembly(engine, scope);
    const matrix = problem.matrixIn(assembly);
    const right = problem.linearize(assembly, matrix);
    const subject = "solve: the matrix";
    const solver = new DirectSolver(engine, scope, matrix.pointer, subject, settings.direct);
    const { x } = withHint(() => solver.factor().solve(right));
    const residual = problem.residual(assembly, x);
    const excess = solver.solve(residual.map((r, i) => (problem.fixed?.marks[i] ? 0 : r))).x;
    return x.map((value, i) => value - excess[i]);
  });
}

function solveByNewton(
  problem: Problem,
  initial: Float64Array,
  rule: StoppingRule,
  settings: SolveSettings,
): Float64Array {
  const { fixed } = problem;
  const start = initial.map((value, i) => (fixed?.marks[i] ? fixed.values[i] : value));
  return withSharedEngine((engine, scope) => {
    const matrix = problem.matrixIn(new Assembly(engine, scope));
    const solver = new DirectSolver(
      engine,
      scope,
      matrix.pointer,
      "solve: the Jacobian",
      settings.direct,
    );
    const assembling = <T>(work: (assembly: Assembly) => T): T =>
      engine.scoped((inner) => work(new Assembly(engine, inner)));
    const equations = {
      residual(u: Float64Array): Float64Array {
        try {
          const residual = assembling((assembly) => problem.residual(assembly, u));
          return residual.map((value, i) => (fixed?.marks[i] ? 0 : value));
        } catch (error) {
          // A step may have left the domain of a root. NaN makes the line search go back.
          if (hasCode(error, "not-finite")) return u.fill(NaN);
          throw error;
        }
      },
      linearize(u: Float64Array): void {
        assembling((assembly) => problem.linearize(assembly, matrix, u));
        withHint(() => solver.factor());
      },
      correct: (r: Float64Array) => (r.every(Number.isFinite) ? solver.solve(r).x : r),
    };
    const { x, report } = solveNonlinear(equations, start, NEWTON, rule);
    if (report.outcome === "converged") return x;
    throw new MeniscusError(
      "no-convergence",
      `solve: Newton's method ${describeFailure(report)}. Give an initial value nearer to a solution.`,
    );
  });
}

function withHint<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!hasCode(cause, "singular-matrix")) throw cause;
    throw new MeniscusError(cause.code, `${cause.message} Cut cells need a ghost penalty.`, {
      cause,
    });
  }
}

/** The place of each unknown, which speeds nested dissection. */
function coordinatesOf({ slots, size }: Unknowns): Float64Array {
  const d = Math.max(...slots.map(({ space }) => space.mesh?.dimension ?? 0));
  const coordinates = new Float64Array(size < WORTH_PLACING ? 0 : d * size);
  for (const { nodes, first, width, table } of coordinates.length > 0 ? slots : []) {
    const points = nodes?.places().points;
    for (let k = 0; points && k < table.count * width; k++) {
      const node = Math.floor(k / width);
      for (let c = 0; c < d; c++) coordinates[d * (first + k) + c] = points[d * node + c] ?? 0;
    }
  }
  return coordinates;
}
