import { Curve, surfaceDiffusion } from "meniscus";
import { defineCase } from "./case.js";

export const flower = defineCase({
  name: "flower",
  title: "A flower rounds off by surface diffusion",
  description: "The curve r = 2 + cos 6u becomes a circle. Bao and Zhao (2021), Fig. 4.5.",
  parameters: { petals: 6, vertices: 512, dt: 1e-4, until: 0.15 },
  conserved: ["area"],
  start({ petals, vertices, dt }) {
    const shape = Curve.parametric({
      vertices,
      path(s) {
        const u = 2 * Math.PI * s;
        const radius = 2 + Math.cos(petals * u);
        return [radius * Math.cos(u), radius * Math.sin(u)];
      },
    });
    return surfaceDiffusion({ shape, dt });
  },
});
