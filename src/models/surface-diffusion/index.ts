import { cellSizes, sum } from "../../geometry/measures.js";
import type { Shape } from "../../geometry/shape.js";
import { cornersOf } from "../../geometry/topology.js";
import { readTimeOptions } from "../../simulation/model.js";
import { simulate } from "../../simulation/time-loop.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { type FlowLaw, FrontModel, type FrontSimulation } from "../front/model.js";
import { FRONT_OPTIONS, type FrontOptions, readFrontOptions } from "../front/options.js";
import { SCHEMES } from "../front/schemes.js";

export interface SurfaceDiffusionOptions<S = Shape> extends FrontOptions<S> {
  /** `"conservative"`, the default, keeps the area or volume exactly. `"linear"` is cheaper. */
  scheme?: keyof typeof SCHEMES;
}

const law: FlowLaw = {
  name: "surfaceDiffusion",
  order: 4,
  addTerms(system) {
    system.addSurfaceTension();
    system.addSurfaceDiffusion(1);
  },
  energy: (front) => sum(cellSizes(front)),
};

/**
 * Moves a closed curve or surface with the normal speed V = Δκ. The enclosed area or volume stays
 * the same, and the length or surface area falls.
 */
export function surfaceDiffusion<S extends Shape>(
  options: SurfaceDiffusionOptions<S>,
): FrontSimulation<S> {
  const read = new Options(law.name, options, [...FRONT_OPTIONS, "scheme"]);
  const settings = readFrontOptions(read);
  const time = readTimeOptions(read);
  const { topology } = settings.shape;
  if (!topology.closed || topology.dimension !== cornersOf(topology)) {
    const message = `${law.name} needs a closed curve in the plane, or a surface.`;
    throw new MeniscusError("unsupported", message);
  }
  const name = read.choice("scheme", ["conservative", "linear"], "conservative");
  const model = new FrontModel(law, { name, setUp: SCHEMES[name] }, settings);
  return simulate(model, time) as FrontSimulation<S>;
}
