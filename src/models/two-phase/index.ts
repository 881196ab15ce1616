import type { Shape } from "../../geometry/shape.js";
import { Options } from "../../support/options.js";
import { simulateFront } from "../front/flow.js";
import type { FrontSimulation } from "../front/model.js";
import {
  FRONT_OPTIONS,
  type FrontOptions,
  readFrontOptions,
  unsupported,
} from "../front/options.js";
import {
  type LevelSetFlow,
  type LevelSetFlowOptions,
  simulateLevelSetFlow,
  type SurfactantFlow,
} from "./captured/index.js";
import type { TwoPhaseMeasures } from "./measures.js";
import { FLOW_OPTIONS, type FlowOptions, readFlowProblem } from "./problem.js";
import { SharpMethod } from "./sharp/method.js";
import { StableMethod } from "./stable/method.js";
import {
  readVariant,
  STABLE_OPTIONS,
  STABLE_SCHEMES,
  type StableOptions,
} from "./stable/options.js";
import type { TwoPhaseFields } from "./tracked.js";

const SCHEMES = ["sharp", ...STABLE_SCHEMES] as const;

/** The options of `twoPhaseFlow` with a `shape`. */
export interface TwoPhaseFlowOptions<S>
  extends FlowOptions, StableOptions, Omit<FrontOptions<S>, "redistribute" | "allowCrossing"> {
  /**
   * By default `"sharp"` for closed curves in the plane, `"conservative"` about an axis, and
   * otherwise `"stable"`.
   */
  scheme?: (typeof SCHEMES)[number];
}

const OPTIONS = [
  ...FRONT_OPTIONS.filter((name) => name !== "redistribute" && name !== "allowCrossing"),
  ...FLOW_OPTIONS,
  ...STABLE_OPTIONS,
];

type Reader = Options<(typeof OPTIONS)[number] | (typeof FRONT_OPTIONS)[number]>;

/** The mean rise velocity of the cells, each with the inner fluid's share in it. Not with `"sharp"`. */
type CellMeasures = { readonly cellRiseVelocity: number };

/** Two-phase flow with an insoluble surfactant on the interface, which is a level set. */
export function twoPhaseFlow(options: LevelSetFlowOptions & { surfactant: object }): SurfactantFlow;
/** Two-phase flow with a level set for the interface, so that drops can merge and split. */
export function twoPhaseFlow(options: LevelSetFlowOptions): LevelSetFlow;
/** Drops or bubbles of one incompressible fluid in another, with surface tension between them. */
export function twoPhaseFlow<S extends Shape>(
  options: TwoPhaseFlowOptions<S>,
): FrontSimulation<S, TwoPhaseMeasures & CellMeasures, TwoPhaseFields>;
export function twoPhaseFlow<S extends Shape>(
  options: TwoPhaseFlowOptions<S> | LevelSetFlowOptions,
): FrontSimulation<S, TwoPhaseMeasures & CellMeasures, TwoPhaseFields> | LevelSetFlow {
  if (Object(options).levelSet !== undefined)
    return simulateLevelSetFlow("twoPhaseFlow", options as LevelSetFlowOptions);
  if (Object(options).surfactant !== undefined || Object(options).scheme === "space-time") {
    throw unsupported(
      { owner: "twoPhaseFlow" },
      'a surfactant and the scheme "space-time" need a levelSet, since a front carries no fields. ' +
        "Give the shape as the levelSet.",
    );
  }
  const read: Reader = new Options("twoPhaseFlow", options, OPTIONS);
  const settings = readFrontOptions(read);
  const problem = readFlowProblem(read);
  const { closed, dimension } = settings.shape.topology;
  const suitsSharp = closed && dimension === 2 && !problem.isAxisymmetric;
  const fallback = problem.isAxisymmetric ? "conservative" : suitsSharp ? "sharp" : "stable";
  const scheme = read.choice("scheme", SCHEMES, fallback);
  if (scheme !== "sharp") {
    const variant = readVariant(read, scheme, problem, settings);
    return simulateFront(new StableMethod(problem, settings, variant), settings);
  }
  const remedy = 'Use "stable" or "conservative".';
  if (!suitsSharp)
    throw unsupported(read, `the scheme "sharp" is for closed curves in planar flow. ${remedy}`);
  const stray = STABLE_OPTIONS.find((name) => read.has(name));
  if (stray) throw unsupported(read, `${stray} does not go with the scheme "sharp". ${remedy}`);
  return simulateFront(new SharpMethod(problem, settings), settings);
}
