import { Curve, surfaceDiffusion } from "meniscus";
import { defineCase } from "./case.js";

export const astroid = defineCase({
  name: "astroid",
  title: "An astroid loses its cusps",
  description: "Surface diffusion from four cusps. Bao and Zhao (2021), Fig. 4.7.",
  parameters: { vertices: 512, dt: 1e-4, until: 0.5 },
  conserved: ["area"],
  start({ vertices, dt }) {
    const shape = Curve.parametric({
      vertices,
      path: (s) => [3 * Math.cos(2 * Math.PI * s) ** 3, 3 * Math.sin(2 * Math.PI * s) ** 3],
    });
    return surfaceDiffusion({ shape, dt });
  },
});
