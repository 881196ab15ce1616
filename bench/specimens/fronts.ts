import {
  Anisotropy,
  Curve,
  dewetting,
  meanCurvatureFlow,
  mullinsSekerka,
  Network,
  stefan,
  Surface,
  surfaceDiffusion,
  willmoreFlow,
} from "meniscus";
import type { Frame, Specimen } from "./frame.js";

const ellipse = (frame: Frame): Curve => frame.ellipses(24, [0.03, 0.02, 0.61, 0.37]);

export const FRONTS: Record<string, Specimen> = {
  "surface-diffusion": (frame) =>
    surfaceDiffusion({
      shape: ellipse(frame),
      anisotropy: Anisotropy.kFold({ folds: 4, strength: 0.03 }),
      scheme: "bdf3",
      dt: 2e-4 * frame.L ** 4,
    }),
  // The two merge in the third step.
  "surface-diffusion-topology": (frame) =>
    surfaceDiffusion({
      shape: frame.ellipses(24, [0, 0.22, 0.61, 0.2], [0.03, -0.25, 0.57, 0.21]),
      topology: true,
      remesh: true,
      tolerance: 2e-2,
      dt: 1e-4 * frame.L ** 4,
    }),
  "surface-diffusion-surface": (frame) =>
    surfaceDiffusion({
      shape: Surface.ellipsoid({
        center: frame.place([0, 0, 0]),
        radii: [2.3, 1, 0.8].map((radius) => radius * frame.L),
        subdivisions: 1,
      }),
      dt: 1e-2 * frame.L ** 4,
    }),
  "mean-curvature": (frame) =>
    meanCurvatureFlow({
      shape: ellipse(frame),
      speed: frame.watch("speed", (kappa: number) => frame.L * Math.atan(frame.L * kappa)),
      preserveVolume: true,
      dt: 1e-2,
    }),
  "mean-curvature-network": (frame) =>
    meanCurvatureFlow({
      shape: Network.tripleBubble({ center: frame.place([0, 0]), radius: frame.L, vertices: 48 }),
      preserveVolume: true,
      dt: 1e-2 * frame.L ** 2,
    }),
  "mean-curvature-forced": (frame) =>
    meanCurvatureFlow({
      shape: ellipse(frame),
      forcing: frame.coefficient("forcing", ({ x, y }) => [40 * x * frame.L, 40 * y * frame.L]),
      dt: 1e-3 * frame.L ** 2,
    }),
  dewetting(frame) {
    const path = (s: number): number[] => [
      frame.L * (frame.shift + 2 * Math.cos(Math.PI * s)),
      frame.L * Math.sin(Math.PI * s),
    ];
    const shape = Curve.parametric({ path, vertices: 21, closed: false });
    const options = { contactAngle: 2, mobility: 50 / frame.L ** 3, dt: 1e-2 * frame.L ** 4 };
    return dewetting({ shape, scheme: "bdf2", ...options });
  },
  willmore: (frame) =>
    willmoreFlow({
      shape: ellipse(frame),
      lengthPenalty: 2 / frame.L ** 2,
      dt: 1e-3 * frame.L ** 4,
    }),
  stefan: (frame) =>
    stefan({
      mesh: frame.box(2, 4),
      refine: 2,
      shape: ellipse(frame),
      conductivity: frame.L ** 2,
      surfaceTension: 0.02 * frame.L,
      kineticCoefficient: 0.1 / frame.L,
      initial: -0.5,
      source: frame.coefficient("source", ({ x, t }) => x * Math.exp(-t)),
      walls: { top: { flux: frame.coefficient("flux", ({ x }) => -frame.L * x) } },
      noise: { amplitude: 1e-3 * frame.L, times: [0, 0.1] },
      dt: 0.03,
    }),
  // The small particle vanishes in the first steps.
  "mullins-sekerka": (frame) =>
    mullinsSekerka({
      mesh: frame.box(2, 4),
      refine: 2,
      shape: frame.ellipses(16, [-0.31, 0.02, 0.43, 0.37], [0.57, 0.11, 0.13, 0.12]),
      conductivity: frame.L ** 2,
      surfaceTension: frame.L,
      dt: 1e-3,
    }),
};
