import type { Anisotropy } from "../../geometry/anisotropy/anisotropy.js";
import type { Shape } from "../../geometry/shape.js";
import type { Topology } from "../../geometry/topology.js";
import { Options } from "../../support/options.js";
import { DETURCK_OPTIONS, type DeTurckOptions } from "../front/deturck-options.js";
import type { DeTurckMeasures } from "../front/deturck.js";
import { closedFlowMethod, type ClosedFlowScheme, simulateFront } from "../front/flow.js";
import type { FlowLaw } from "../front/law.js";
import type { FrontSimulation } from "../front/model.js";
import {
  FRONT_OPTIONS,
  type FrontOptions,
  readAnisotropy,
  readFrontOptions,
} from "../front/options.js";
import { type Speed, speedTerms } from "./speed.js";

/** The options of `meanCurvatureFlow`. */
export interface MeanCurvatureFlowOptions<S = Shape> extends FrontOptions<S>, DeTurckOptions {
  /** `"conservative"` by default, and `"deturck-second-order"` in space or with forcing. */
  scheme?: ClosedFlowScheme;
  anisotropy?: Anisotropy;
  /** Takes the mean off the speed, to keep the total area or volume, or that of each bubble. */
  preserveVolume?: boolean;
  /** The inward speed as a function of the curvature, which must not fall as that rises. */
  speed?: Speed;
}

const VARIANTS = ["preserveVolume", "speed"] as const;

/**
 * Moves a closed curve, a surface or a network inward with the speed κ, the sum of its principal
 * curvatures. For a curve this is curve shortening.
 */
export function meanCurvatureFlow<S extends Shape>(
  options: MeanCurvatureFlowOptions<S>,
): FrontSimulation<S, DeTurckMeasures> {
  const names = [...FRONT_OPTIONS, ...DETURCK_OPTIONS, "anisotropy", ...VARIANTS] as const;
  const read = new Options("meanCurvatureFlow", options, names);
  const settings = readFrontOptions(read);
  const preservesVolume = read.boolean("preserveVolume", false);
  const law: FlowLaw = {
    order: 2,
    shrinks: !preservesVolume || settings.shape.topology.holes.length > 1,
    anisotropy: readAnisotropy(read, settings.shape),
    constraints: (topology) => (preservesVolume ? { fixedRegions: regionsOf(topology) } : {}),
    addTerms: (system) => system.addCurvatureSpeed(1),
    ...(read.has("speed") && speedTerms(read.owner, read.function<Speed>("speed"))),
  };
  return simulateFront(closedFlowMethod(read, settings, law, VARIANTS), settings);
}

/** The regions behind and ahead of each vertex. A network has one for each bubble. */
function regionsOf({ componentOf, graph }: Topology): Int32Array {
  return new Int32Array(2 * componentOf.length).map(
    (_, k) => graph?.sides[2 * componentOf[k >> 1] + (k % 2)] ?? -(k % 2),
  );
}
