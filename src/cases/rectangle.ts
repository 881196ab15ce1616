import { Curve, surfaceDiffusion } from "meniscus";
import { defineCase } from "./case.js";

export const rectangle = defineCase({
  name: "rectangle",
  title: "A thin rectangle draws together",
  description: "Surface diffusion of a 5.6 by 0.8 rectangle. Bao and Zhao (2021), Fig. 4.1.",
  parameters: { length: 5.6, width: 0.8, vertices: 128, dt: 1.25e-3, until: 1 },
  conserved: ["area"],
  start({ length, width, vertices, dt }) {
    return surfaceDiffusion({ shape: Curve.rectangle({ size: [length, width], vertices }), dt });
  },
});
