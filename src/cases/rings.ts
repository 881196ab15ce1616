import { Curve, surfaceDiffusion } from "meniscus";
import { defineCase } from "./case.js";

export const rings = defineCase({
  name: "rings",
  title: "Two interlocked rings in space become a circle",
  description: "Curve diffusion in three dimensions. Deckelnick and Nürnberg, Fig. 2.",
  parameters: { vertices: 512, dt: 1e-2, until: 10 },
  conserved: [],
  start({ vertices, dt }) {
    const shape = Curve.parametric({
      vertices,
      path(s) {
        const cos = (k: number): number => Math.cos(k * Math.PI * s) / 8;
        const sin = (k: number): number => Math.sin(k * Math.PI * s) / 8;
        return [
          10 * (cos(2) + cos(6)) + cos(4) + cos(8),
          6 * sin(2) + 10 * sin(6),
          32 * sin(6) * sin(5) + 4 * sin(8) - 2 * sin(12),
        ];
      },
    });
    return surfaceDiffusion({ shape, dt });
  },
});
