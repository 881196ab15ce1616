import { Curve, Network, surfaceDiffusion } from "meniscus";
import { defineCase } from "./case.js";

export const doubleBubble = defineCase({
  name: "double-bubble",
  title: "Two half ellipses become a double bubble",
  description: "Surface diffusion of a network. Barrett, Garcke and Nürnberg (2007), Fig. 14.",
  parameters: { vertices: 64, dt: 1e-3, until: 2 },
  conserved: ["area"],
  start({ vertices, dt }) {
    const curves = [-2.25, 0, 1.5].map((width) =>
      Curve.parametric({
        vertices,
        closed: false,
        spacing: "arc-length",
        path: (s) => [width * Math.sin(Math.PI * s), 0.75 * Math.cos(Math.PI * s)],
      }),
    );
    return surfaceDiffusion({ shape: Network.fromCurves(curves), dt });
  },
});

export const tripleBubble = defineCase({
  name: "triple-bubble",
  title: "A costly arc of a triple bubble shortens",
  description: "Surface diffusion of a network in which one curve has more energy per length.",
  parameters: { weight: 1.6, vertices: 300, dt: 2e-3, until: 2 },
  conserved: ["area"],
  start({ weight, vertices, dt }) {
    const weights = [1, 1, 1, 1, weight, 1];
    return surfaceDiffusion({ shape: Network.tripleBubble({ radius: 1, vertices, weights }), dt });
  },
});
