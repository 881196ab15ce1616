// The options that the schemes with a level set share.
import type { Coefficient, Expression } from "../../../fem/forms/expression.js";
import { readTimeOptions, TIME_OPTIONS, type TimeOptions } from "../../../simulation/model.js";
import { Options } from "../../../support/options.js";
import { readNonnegative } from "../../coefficients.js";
import { unsupported } from "../../front/options.js";
import {
  LEVEL_SET_OPTIONS,
  type LevelSetOptions,
  type LevelSetSettings,
  readLevelSetOptions,
} from "../../level-set/options.js";
import { FLOW_OPTIONS, type FlowOptions, type FlowProblem, readFlowProblem } from "../problem.js";

export interface CapturedOptions
  extends Omit<FlowOptions, "surfaceTension" | "axisymmetric">, LevelSetOptions, TimeOptions {
  /** It may vary in space and time, which gives Marangoni forces. 0 by default. */
  surfaceTension?: Coefficient;
}

export const CAPTURED_OPTIONS = [...FLOW_OPTIONS, ...LEVEL_SET_OPTIONS, ...TIME_OPTIONS] as const;

export interface CapturedSettings extends TimeOptions {
  /** Its `gamma` is 0: `tension` takes that place. */
  readonly problem: FlowProblem;
  readonly levelSet: LevelSetSettings;
  /** Of a clean interface. */
  readonly tension: Expression<0>;
}

/** `threshold` is the default for reinitialisation. */
export function readCapturedOptions(
  read: Options<(typeof CAPTURED_OPTIONS)[number]>,
  threshold?: number,
): CapturedSettings {
  if (read.boolean("axisymmetric", false))
    throw unsupported(read, "axisymmetric needs a shape, and not a levelSet.");
  const names = FLOW_OPTIONS.filter((name) => name !== "surfaceTension");
  const ofFlow = Object.fromEntries(names.map((name) => [name, read.raw(name)]));
  const problem = readFlowProblem(new Options(read.owner, ofFlow, FLOW_OPTIONS));
  return {
    ...readTimeOptions(read),
    problem,
    levelSet: readLevelSetOptions(read, problem.bulk.root, {
      degree: 2,
      isOfFlow: true,
      threshold,
    }),
    tension: readNonnegative(read, "surfaceTension", 0),
  };
}
