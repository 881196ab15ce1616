import { Curve, meanCurvatureFlow, type MeanCurvatureFlowOptions, Surface } from "meniscus";
import { defineCase } from "./case.js";

export const curveShortening = defineCase({
  name: "curve-shortening",
  title: "A wavy curve turns convex and shrinks to a point",
  description: "Mean curvature flow in the plane. Deckelnick and Nürnberg, Fig. 1.",
  parameters: { vertices: 256, dt: 1e-3, scheme: "deturck-second-order", until: 0.33 },
  conserved: [],
  start({ vertices, dt, scheme }) {
    const shape = Curve.parametric({
      vertices,
      spacing: "arc-length",
      path(s) {
        const u = 2 * Math.PI * s;
        const wave = 0.7 + Math.sin(u) * Math.sin(3 * u) ** 2;
        return [Math.cos(u), Math.sin(Math.cos(u)) + wave * Math.sin(u)];
      },
    });
    return meanCurvatureFlow({ shape, dt, scheme: scheme as MeanCurvatureFlowOptions["scheme"] });
  },
});

export const dumbbell = defineCase({
  name: "dumbbell",
  title: "The neck of a dumbbell closes",
  description: "Mean curvature flow of a surface, which pinches off before it can shrink away.",
  parameters: { neck: 0.3, subdivisions: 4, dt: 5e-4, until: 0.07 },
  conserved: [],
  start({ neck, subdivisions, dt }) {
    const { points, triangles } = Surface.sphere({ radius: 1, subdivisions });
    const squeezed = points.map((value, k) => {
      const x = points[k - (k % 3)];
      return k % 3 === 0 ? 2 * x : value * (neck + (1 - neck) * Math.sin(2 * x) ** 2);
    });
    return meanCurvatureFlow({ shape: Surface.fromTriangles(squeezed, triangles), dt });
  },
});

export const affineShortening = defineCase({
  name: "affine-shortening",
  title: "A rectangle shrinks to an ellipse, and not to a circle",
  description: "The speed is the cube root of the curvature, which treats all ellipses alike.",
  parameters: { vertices: 200, dt: 2e-3, until: 0.65 },
  conserved: [],
  start({ vertices, dt }) {
    const shape = Curve.rectangle({ size: [3, 1], vertices });
    return meanCurvatureFlow({ shape, dt, speed: Math.cbrt });
  },
});

export const sharedArea = defineCase({
  name: "shared-area",
  title: "The larger of two drops swallows the smaller",
  description: "Mean curvature flow that keeps the total area, until the small drop vanishes.",
  parameters: { vertices: 128, dt: 2e-3, until: 0.7 },
  conserved: ["area"],
  start({ vertices, dt }) {
    const large = Curve.rectangle({ size: [2.4, 1.2], vertices });
    const small = Curve.ellipse({ center: [2.2, 0], radii: [0.5, 0.9], vertices });
    const shape = Curve.fromLoops([large.points, small.points]);
    return meanCurvatureFlow({ shape, dt, preserveVolume: true });
  },
});
