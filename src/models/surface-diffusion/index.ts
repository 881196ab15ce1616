import { balancingTie } from "../../engine/ties.js";
import type { Anisotropy } from "../../geometry/anisotropy/anisotropy.js";
import type { Shape } from "../../geometry/shape.js";
import { isStart, junctionsOf } from "../../geometry/topology.js";
import { Options } from "../../support/options.js";
import { DETURCK_OPTIONS, type DeTurckOptions } from "../front/deturck-options.js";
import type { DeTurckFields, DeTurckMeasures } from "../front/deturck.js";
import { closedFlowMethod, type ClosedFlowScheme, simulateFront } from "../front/flow.js";
import type { FlowLaw } from "../front/law.js";
import type { FrontSimulation } from "../front/model.js";
import {
  FRONT_OPTIONS,
  type FrontOptions,
  readAnisotropy,
  readFrontOptions,
  refuseOptions,
} from "../front/options.js";

/** The options of `surfaceDiffusion`. */
export interface SurfaceDiffusionOptions<S = Shape> extends FrontOptions<S>, DeTurckOptions {
  /**
   * `"conservative"`, the default, keeps each area or volume exactly. A curve in space, or with
   * forcing, takes `"deturck-second-order"` by default.
   */
  scheme?: ClosedFlowScheme;
  anisotropy?: Anisotropy;
  /** Of `"deturck-second-order"`: one linear solve by default, or an iteration. */
  predictor?: "linearized" | "implicit";
}

const law: FlowLaw = {
  order: 4,
  // No mass collects at a junction, so the three chemical potentials balance there.
  constraints: (topology) => ({
    ties: junctionsOf(topology).map((ends) => {
      const signs = ends.map((end) => (isStart(topology, end) ? 1 : -1));
      return balancingTie(topology.dimension, ends, signs);
    }),
  }),
  addTerms: (system) => system.addSurfaceDiffusion(1),
};

/**
 * Moves a closed curve, a surface or a network with the normal speed V = Δκ. Each enclosed area or
 * volume stays the same, and the surface energy falls.
 */
export function surfaceDiffusion<S extends Shape>(
  options: SurfaceDiffusionOptions<S>,
): FrontSimulation<S, DeTurckMeasures, DeTurckFields> {
  const names = [...FRONT_OPTIONS, ...DETURCK_OPTIONS, "anisotropy", "predictor"] as const;
  const read = new Options("surfaceDiffusion", options, names);
  const settings = readFrontOptions(read);
  const anisotropy = readAnisotropy(read, settings.shape);
  const predictor = read.choice("predictor", ["linearized", "implicit"], "linearized");
  const method = closedFlowMethod(read, settings, { ...law, anisotropy }, [], predictor);
  if (method.signature.scheme !== "deturck-second-order") {
    refuseOptions(
      read,
      ["predictor"],
      'is a choice within the scheme "deturck-second-order" only.',
    );
  }
  return simulateFront(method, settings);
}
