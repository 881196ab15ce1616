import {
  Curve,
  levelSetTransport,
  Mesh,
  type Point,
  twoPhaseFlow,
  type TwoPhaseFlowOptions,
} from "meniscus";
import type { Frame, Specimen } from "./frame.js";

type Physics = Pick<
  TwoPhaseFlowOptions<Curve>,
  "inside" | "outside" | "surfaceTension" | "gravity" | "dt"
>;

/** A bubble that gravity moves to and fro. */
function physics(frame: Frame): Physics {
  const { L } = frame;
  return {
    inside: { density: 1, viscosity: 0.1 * L ** 2 },
    outside: { density: 3, viscosity: 0.3 * L ** 2 },
    surfaceTension: L ** 3,
    gravity: frame.coefficient("gravity", ({ t }) => [0, -L * Math.cos(3 * t)]),
    dt: 0.05,
  };
}

const lid = (frame: Frame): TwoPhaseFlowOptions<Curve>["walls"] => ({
  left: "slip",
  top: {
    velocity: frame.coefficient("velocity", ({ x, t }) => [
      frame.L * (1 - x * x) * Math.sin(3 * t),
      0,
    ]),
  },
});

const drop = ({ x, y }: Point): number => Math.hypot(x - 0.03, 1.1 * (y - 0.02)) - 0.51;

export const FLUIDS: Record<string, Specimen> = {
  "two-phase-sharp": (frame) =>
    twoPhaseFlow({
      ...physics(frame),
      mesh: frame.box(2, 4),
      refine: 1,
      shape: frame.ellipses(16, [0.03, 0.02, 0.51, 0.47]),
      walls: lid(frame),
    }),
  "two-phase-conservative": (frame) =>
    twoPhaseFlow({
      ...physics(frame),
      mesh: frame.box(2, 3),
      refine: 1,
      shape: frame.ellipses(12, [0.03, 0.02, 0.51, 0.47]),
      scheme: "conservative",
      walls: lid(frame),
    }),
  "two-phase-axisymmetric"(frame) {
    const { L, shift } = frame;
    const path = (s: number): number[] => [
      0.51 * L * Math.sin(Math.PI * s),
      L * (shift + 0.02 - 0.47 * Math.cos(Math.PI * s)),
    ];
    return twoPhaseFlow({
      ...physics(frame),
      mesh: Mesh.box({ min: [0, L * (shift - 1)], max: [L, L * (shift + 1)], cells: [4, 8] }),
      shape: Curve.parametric({ path, vertices: 9, closed: false }),
      axisymmetric: true,
    });
  },
  "two-phase-extended": (frame) =>
    twoPhaseFlow({
      ...physics(frame),
      mesh: frame.box(2, 3),
      refine: 1,
      levelSet: frame.of(drop),
      walls: lid(frame),
    }),
  "two-phase-surfactant": (frame) =>
    twoPhaseFlow({
      ...physics(frame),
      mesh: frame.box(2, 5),
      levelSet: frame.of(drop),
      surfactant: {
        initial: frame.of(({ x }) => 0.5 + 0.2 * x),
        elasticity: 0.3,
        diffusivity: frame.coefficient("diffusivity", () => 0.1 * frame.L ** 2),
      },
    }),
  "level-set": (frame) =>
    levelSetTransport({
      mesh: frame.box(2, 4),
      refine: 1,
      levelSet: frame.of((point) => frame.L * drop(point)),
      velocity: frame.coefficient("velocity", ({ x, y, t }) => [
        frame.L * Math.cos(4 * t) * (1 + y),
        0.1 * frame.L * x * Math.cos(4 * t),
      ]),
      reinitialize: { threshold: 1.1 },
      preserveVolume: true,
      dt: 0.05,
    }),
};
