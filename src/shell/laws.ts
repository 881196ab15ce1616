// The laws under which a user's own shape can flow.
import { radiusOf } from "../geometry/measures.js";
import type { Shape } from "../geometry/shape.js";
import { dewetting, meanCurvatureFlow, surfaceDiffusion, willmoreFlow } from "../index.js";
import type { Simulation } from "../simulation/types.js";

export interface Law {
  readonly title: string;
  /** Times scale like lengths to this power. */
  readonly order: number;
  /** For a shape of radius 1, a step that smooths details and leaves the outline. */
  readonly gentleStep: number;
  /** It checks its options as it would a program's, so they need no type here. */
  readonly model: (options: never) => Simulation;
}

export const LAWS = {
  "surface-diffusion": {
    title: "Surface diffusion",
    order: 4,
    gentleStep: 1e-5,
    model: surfaceDiffusion,
  },
  "mean-curvature": {
    title: "Mean curvature flow",
    order: 2,
    gentleStep: 2e-4,
    model: meanCurvatureFlow,
  },
  willmore: { title: "Elastic flow", order: 4, gentleStep: 1e-5, model: willmoreFlow },
  dewetting: { title: "Dewetting", order: 4, gentleStep: 1e-5, model: dewetting },
} satisfies Record<string, Law>;

export function gentleStepOf({ gentleStep, order }: Law, shape: Shape): number {
  return Number((gentleStep * radiusOf(shape) ** order).toPrecision(1));
}
