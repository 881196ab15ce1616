import { Curve, Surface, surfaceDiffusion } from "meniscus";
import { type Agreement, type Comparison, defineComparison } from "./comparison.js";

function gap(name: string, ours: number, theirs: number): Agreement {
  return { name: `relative gap in ${name}`, value: Math.abs(ours / theirs - 1), most: 1e-10 };
}

export const surfaceDiffusionComparisons: Comparison[] = [
  defineComparison({
    name: "surface-diffusion-curve",
    description: "Surface diffusion of 1,024 vertices on a curve, 200 steps",
    peer: "SciPy",
    variants: () => [["surface-diffusion.py", "--chord"]],
    target: 10,
    prepare() {
      const shape = Curve.ellipse({ radii: [2.8, 0.4], vertices: 1024 });
      return () => {
        const flow = surfaceDiffusion({ shape, dt: 1e-4 });
        flow.run({ steps: 200 });
        return flow.shape;
      };
    },
    compare: (ours, peer) => [
      gap("area", ours.area, peer.area),
      gap("length", ours.length, peer.perimeter),
    ],
  }),
  defineComparison({
    name: "surface-diffusion-surface",
    description: "Surface diffusion of 10,242 vertices on a surface, 5 steps",
    peer: "SciPy",
    variants: () => [["surface-diffusion.py", "surface", "--chord"]],
    target: 4,
    prepare() {
      const shape = Surface.ellipsoid({ radii: [2, 1, 1], subdivisions: 5 });
      return () => {
        const flow = surfaceDiffusion({ shape, dt: 1e-3 });
        flow.run({ steps: 5 });
        return flow.shape;
      };
    },
    compare: (ours, peer) => [
      gap("volume", ours.volume, peer.volume),
      gap("area", ours.area, peer.area),
    ],
  }),
];
