import type { Field } from "../../../fem/spaces/field.js";
import type { Curve } from "../../../geometry/curve.js";
import type { Surface } from "../../../geometry/surface.js";
import { simulate } from "../../../simulation/time-loop.js";
import type { Simulation } from "../../../simulation/types.js";
import { Options } from "../../../support/options.js";
import { unsupported } from "../../front/options.js";
import { ExtendedModel } from "../extended/model.js";
import {
  EXTENDED_OPTIONS,
  type ExtendedOptions,
  readExtendedOptions,
} from "../extended/options.js";
import { SpaceTimeModel } from "../space-time/model.js";
import {
  readSpaceTimeOptions,
  SPACE_TIME_OPTIONS,
  type SpaceTimeOptions,
} from "../space-time/options.js";
import type { CapturedFields, CapturedMeasures } from "./model.js";
import { CAPTURED_OPTIONS, type CapturedOptions, readCapturedOptions } from "./options.js";

const SCHEMES = ["extended", "space-time"] as const;
const OPTIONS = [
  ...CAPTURED_OPTIONS,
  ...EXTENDED_OPTIONS,
  ...SPACE_TIME_OPTIONS,
  "scheme",
] as const;

/** The options of `twoPhaseFlow` with a `levelSet`. */
export interface LevelSetFlowOptions extends CapturedOptions, ExtendedOptions, SpaceTimeOptions {
  /** By default `"space-time"` if there is a surfactant, and otherwise `"extended"`. */
  scheme?: (typeof SCHEMES)[number];
}

/** What `twoPhaseFlow` returns for a `levelSet`. */
export type LevelSetFlow = Simulation<Curve | Surface, CapturedFields, CapturedMeasures>;

/** What `twoPhaseFlow` returns for a `levelSet` with a `surfactant`. */
export type SurfactantFlow = Simulation<
  Curve | Surface,
  CapturedFields & { readonly surfactant: Field<0> },
  CapturedMeasures & { readonly mass: number }
>;

export function simulateLevelSetFlow(owner: string, options: LevelSetFlowOptions): LevelSetFlow {
  if (Object(options).shape !== undefined)
    throw unsupported({ owner }, "give a shape or a levelSet, but not both.");
  const read = new Options(owner, options, OPTIONS);
  const scheme = read.choice("scheme", SCHEMES, read.has("surfactant") ? "space-time" : "extended");
  if (scheme === "extended" && read.has("surfactant")) {
    const reason = 'the scheme "extended" has no equation on the interface for a surfactant.';
    throw unsupported(read, `${reason} Use "space-time".`);
  }
  const [other, strangers] =
    scheme === "extended" ? ["space-time", SPACE_TIME_OPTIONS] : ["extended", EXTENDED_OPTIONS];
  const stray = strangers.find((name) => read.has(name));
  if (stray) throw unsupported(read, `${stray} goes with the scheme "${other}" only.`);
  if (scheme === "extended") {
    const settings = { ...readCapturedOptions(read), ...readExtendedOptions(read) };
    return simulate(new ExtendedModel(settings), { dt: settings.dt });
  }
  const settings = readSpaceTimeOptions(read);
  return simulate(new SpaceTimeModel(settings), { dt: settings.dt });
}
