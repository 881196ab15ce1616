import { Curve, willmoreFlow } from "meniscus";
import { defineCase } from "./case.js";

export const elastica = defineCase({
  name: "elastica",
  title: "The lobes of an elastic figure of eight even out",
  description: "Elastic flow with a penalty on length. Garcke, Nürnberg and Zhao, Fig. 5.6.",
  parameters: { lengthPenalty: 0.4, vertices: 256, dt: 2e-3, until: 10 },
  conserved: [],
  start({ lengthPenalty, vertices, dt }) {
    const shape = Curve.parametric({
      vertices,
      path(s) {
        const [cos, sin] = [Math.cos(2 * Math.PI * s), Math.sin(2 * Math.PI * s)];
        const size = (cos > 0 ? 2 : 1) / (1 + sin * sin);
        return [size * cos, size * cos * sin];
      },
    });
    return willmoreFlow({ shape, dt, lengthPenalty });
  },
});
