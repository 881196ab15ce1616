import { FRONT_SOLVERS, type FrontSolver } from "../../engine/front.js";
import type { StoppingRule } from "../../engine/iteration.js";
import { checkShape, type Shape } from "../../geometry/shape.js";
import { TIME_OPTIONS, type TimeOptions } from "../../simulation/model.js";
import type { Options } from "../../support/options.js";

/** The options of every flow that moves a front by its own geometry. */
export interface FrontOptions<S> extends TimeOptions {
  shape: S;
  /**
   * How nonlinear steps are solved. The default, `"chord"`, is Newton's method with a Jacobian
   * that is kept while that pays. `"newton"` and `"picard"` are the plain methods.
   */
  solver?: "chord" | "newton" | "picard";
  /** The relative update of position and curvature at which the solver stops; 1e-10 by default. */
  solverTolerance?: number;
  /** Lets the front pass through itself. A shape that starts out crossing itself always may. */
  allowCrossing?: boolean;
}

export const FRONT_OPTIONS = [
  "shape",
  ...TIME_OPTIONS,
  "solver",
  "solverTolerance",
  "allowCrossing",
] as const;

export interface FrontSettings extends StoppingRule {
  readonly shape: Shape;
  readonly solver: FrontSolver;
  readonly allowCrossing: boolean;
}

const MOST_ITERATIONS: Record<FrontSolver, number> = { chord: 40, newton: 25, picard: 1000 };

export function readFrontOptions(read: Options<(typeof FRONT_OPTIONS)[number]>): FrontSettings {
  const solver = read.choice("solver", FRONT_SOLVERS, "chord");
  return {
    shape: checkShape(`${read.owner}: shape`, read.raw("shape")),
    solver,
    tolerance: read.positive("solverTolerance", 1e-10),
    maxIterations: MOST_ITERATIONS[solver],
    allowCrossing: read.boolean("allowCrossing", false),
  };
}
