import { Anisotropy, Curve, Surface, surfaceDiffusion } from "meniscus";
import { defineCase } from "./case.js";

export const wulff = defineCase({
  name: "wulff",
  title: "An ellipse takes the shape of a crystal",
  description: "Surface diffusion with a strong k-fold energy. Jiang et al. (2025), Fig. 8.",
  parameters: { folds: 6, strength: 0.1, vertices: 320, dt: 1 / 320, until: 5 },
  conserved: ["area"],
  start({ folds, strength, vertices, dt }) {
    const shape = Curve.ellipse({ radii: [2, 1], vertices, spacing: "arc-length" });
    return surfaceDiffusion({ shape, dt, anisotropy: Anisotropy.kFold({ folds, strength }) });
  },
});

export const facets = defineCase({
  name: "facets",
  title: "An ellipsoid becomes a cube",
  description: "Surface diffusion with a nearly crystalline energy.",
  parameters: { regularization: 0.05, subdivisions: 3, dt: 5e-3, until: 0.5 },
  conserved: ["volume"],
  start({ regularization, subdivisions, dt }) {
    const axes = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const shape = Surface.ellipsoid({ radii: [2, 1, 1], subdivisions });
    return surfaceDiffusion({
      shape,
      dt,
      anisotropy: Anisotropy.crystalline({ axes, regularization }),
    });
  },
});
