// The choices of the scheme with a level set and an extended pressure.
import type { Coefficient, Expression } from "../../../fem/forms/expression.js";
import { type EnrichmentOptions, readCutoff } from "../../../fem/unfitted/enrichment.js";
import { readTimeOptions, TIME_OPTIONS, type TimeOptions } from "../../../simulation/model.js";
import { Options } from "../../../support/options.js";
import { unsupported } from "../../front/options.js";
import {
  LEVEL_SET_OPTIONS,
  type LevelSetOptions,
  type LevelSetSettings,
  readLevelSetOptions,
} from "../../level-set/options.js";
import { readNonnegative } from "../../moving/coefficients.js";
import { FLOW_OPTIONS, type FlowOptions, type FlowProblem, readFlowProblem } from "../problem.js";

const PRESSURES = ["extended", "linear"] as const;
const TENSION_FORMS = ["improved", "plain"] as const;

export interface LevelSetFlowOptions
  extends Omit<FlowOptions, "surfaceTension" | "axisymmetric">, LevelSetOptions, TimeOptions {
  scheme?: "extended";
  /** It may vary in space and time, which gives Marangoni forces. 0 by default. */
  surfaceTension?: Coefficient;
  /** `"improved"`, the default, takes one of its two normals from the quadratic level set. */
  tensionForm?: (typeof TENSION_FORMS)[number];
  /** `"extended"`, the default, can jump at the interface. */
  pressure?: (typeof PRESSURES)[number];
  /** Which functions of the extended pressure are too small to keep. */
  enrichment?: EnrichmentOptions;
}

const OPTIONS = [
  ...FLOW_OPTIONS,
  ...LEVEL_SET_OPTIONS,
  ...TIME_OPTIONS,
  "scheme",
  "tensionForm",
  "pressure",
  "enrichment",
] as const;

export interface ExtendedSettings extends TimeOptions {
  /** Its `gamma` is 0: `tension` takes that place. */
  readonly problem: FlowProblem;
  readonly levelSet: LevelSetSettings;
  readonly tension: Expression<0>;
  readonly tensionForm: (typeof TENSION_FORMS)[number];
  readonly pressure: (typeof PRESSURES)[number];
  readonly enrichment: EnrichmentOptions;
}

export function readExtendedOptions(owner: string, options: LevelSetFlowOptions): ExtendedSettings {
  if (Object(options).shape !== undefined)
    throw unsupported({ owner }, "give a shape or a levelSet, but not both.");
  const read = new Options(owner, options, OPTIONS);
  read.choice("scheme", ["extended"], "extended");
  if (read.boolean("axisymmetric", false))
    throw unsupported(read, "axisymmetric needs a shape, and not a levelSet.");
  const problem = readFlowProblem(
    new Options(owner, { ...options, surfaceTension: undefined }, OPTIONS),
  );
  const pressure = read.choice("pressure", PRESSURES, "extended");
  if (pressure !== "extended" && read.has("enrichment"))
    throw unsupported(read, 'enrichment goes with the pressure "extended" only.');
  const reduction = new Options(`${owner}: enrichment`, read.raw("enrichment") ?? {}, [
    "cutoff",
    "norm",
  ]);
  readCutoff(reduction);
  return {
    ...readTimeOptions(read),
    problem,
    levelSet: readLevelSetOptions(read, problem.bulk.root, { degree: 2, isOfFlow: true }),
    tension: readNonnegative(read, "surfaceTension", 0),
    tensionForm: read.choice("tensionForm", TENSION_FORMS, "improved"),
    pressure,
    enrichment: {
      cutoff: reduction.raw("cutoff") as EnrichmentOptions["cutoff"],
      norm: reduction.choice("norm", ["l2", "h1"] as const, "l2"),
    },
  };
}
