// A typical problem for each model, at a size that grows in proportion to `scale`.
import * as meniscus from "meniscus";
import { Curve, Mesh, type Point, type Simulation, Surface } from "meniscus";
import { CASES, disc, tank, TANK } from "../bubbles.js";

export type Start = (scale: number) => Simulation<unknown, unknown, unknown>;

const ellipse = (scale: number): Curve => Curve.ellipse({ radii: [2, 1], vertices: 2000 * scale });
const torus = (scale: number): Surface => {
  const cells = [64, 32].map((count) => Math.round(count * Math.sqrt(scale)));
  return Surface.torus({ radii: [2, 0.8], cells });
};

/** A square of side 2, with `n` cells along each side at the scale 1. */
function square(n: number, growth: number): Mesh {
  const count = Math.round(n * growth);
  return Mesh.box({ min: [-1, -1], max: [1, 1], cells: [count, count] });
}

const drifting = {
  levelSet: ({ x, y, t }: Point) => Math.sqrt((x + 0.2 - t) ** 2 + y * y) - 0.6,
  velocity: [1, 0],
  dt: 2e-3,
};
const initial = ({ y }: Point): number => 1 + y;
const circle = ({ x, y }: Point): number => Math.sqrt(x * x + y * y) - 0.5;

function particle(scale: number): { mesh: Mesh; refine: number; shape: Curve; dt: number } {
  const shape = Curve.ellipse({ radii: [0.6, 0.4], vertices: 400 * scale });
  return {
    mesh: square(20, scale / (scale > 1 ? 8 : 1)),
    refine: scale > 1 ? 7 : 4,
    shape,
    dt: 1e-5,
  };
}

function bubble(scale: number): meniscus.TwoPhaseFlowOptions<Curve> {
  const cells = Math.round(16 * Math.sqrt(scale));
  const shape = disc([0.5, 0.5], 0.25, 4 * cells);
  return { ...CASES[1], ...TANK, mesh: tank(cells), refine: 1, shape, dt: 0.01 };
}

function bubbleAsLevelSet(scale: number): meniscus.LevelSetFlowOptions {
  const levelSet = ({ x, y }: Point): number => Math.hypot(x - 0.5, y - 0.5) - 0.25;
  return {
    ...CASES[1],
    ...TANK,
    mesh: tank(Math.round(16 * Math.sqrt(scale))),
    levelSet,
    dt: 5e-3,
  };
}

export const WORKLOADS: Record<string, Start> = {
  "surfaceDiffusion, curve": (scale) =>
    meniscus.surfaceDiffusion({ shape: ellipse(scale), dt: 1e-4 }),
  "surfaceDiffusion, surface": (scale) =>
    meniscus.surfaceDiffusion({ shape: torus(scale), dt: 1e-4 }),
  "meanCurvatureFlow, surface": (scale) =>
    meniscus.meanCurvatureFlow({ shape: torus(scale), dt: 1e-4 }),
  dewetting(scale) {
    const path = (s: number): number[] => [2 * Math.cos(Math.PI * s), Math.sin(Math.PI * s)];
    const shape = Curve.parametric({ path, vertices: 2000 * scale, closed: false });
    return meniscus.dewetting({ shape, contactAngle: 2, dt: 1e-4 });
  },
  willmoreFlow: (scale) => meniscus.willmoreFlow({ shape: ellipse(scale), dt: 1e-4 }),
  stefan: (scale) => meniscus.stefan({ ...particle(scale), surfaceTension: 1e-3, initial: -0.5 }),
  mullinsSekerka: (scale) => meniscus.mullinsSekerka(particle(scale)),
  "twoPhaseFlow, sharp": (scale) => meniscus.twoPhaseFlow(bubble(scale)),
  "twoPhaseFlow, stable": (scale) => meniscus.twoPhaseFlow({ ...bubble(scale), scheme: "stable" }),
  "twoPhaseFlow, extended": (scale) => meniscus.twoPhaseFlow(bubbleAsLevelSet(scale)),
  "twoPhaseFlow, surfactant": (scale) =>
    meniscus.twoPhaseFlow({
      ...bubbleAsLevelSet(scale / 4),
      surfactant: { initial: 1, elasticity: 0.5 },
    }),
  levelSetTransport: (scale) =>
    meniscus.levelSetTransport({ ...drifting, mesh: square(48, Math.sqrt(scale)) }),
  "convectionDiffusion, space-time": (scale) =>
    meniscus.convectionDiffusion({ ...drifting, initial, mesh: square(96, Math.sqrt(scale)) }),
  "convectionDiffusion, eulerian": (scale) =>
    meniscus.convectionDiffusion({
      ...drifting,
      initial,
      scheme: "eulerian",
      mesh: square(96, Math.sqrt(scale)),
    }),
  surfaceTransport: (scale) =>
    meniscus.surfaceTransport({ ...drifting, initial, mesh: square(96, Math.sqrt(scale)) }),
  bulkSurfaceTransport: (scale) =>
    meniscus.bulkSurfaceTransport({
      ...drifting,
      bulk: { initial },
      capacity: 2,
      mesh: square(64, Math.sqrt(scale)),
    }),
  advection: (scale) =>
    meniscus.advection({
      mesh: square(48, Math.sqrt(scale)),
      levelSet: circle,
      inside: { velocity: [1, 0] },
      outside: { velocity: [1, 0] },
      initial,
      dt: 1e-3,
    }),
  acoustics: (scale) =>
    meniscus.acoustics({
      mesh: square(32, Math.sqrt(scale)),
      levelSet: circle,
      inside: { density: 1, soundSpeed: 0.5 },
      outside: { density: 1, soundSpeed: 1 },
      initial: { pressure: initial },
      dt: 1e-3,
    }),
};

/** It has no steps, so its whole solve is timed. */
export function solveAllAtOnce(scale: number): void {
  const growth = Math.cbrt(scale);
  const { levelSet } = drifting;
  meniscus.spaceTimeDiffusion({
    mesh: square(24, growth),
    levelSet,
    initial,
    until: 0.3,
    dt: 0.03 / growth,
  });
}
