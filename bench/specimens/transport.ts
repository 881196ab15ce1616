import {
  acoustics,
  advection,
  bulkSurfaceTransport,
  convectionDiffusion,
  type ConvectionDiffusionOptions,
  type Point,
  spaceTimeDiffusion,
  surfaceTransport,
} from "meniscus";
import type { Frame, Specimen } from "./frame.js";

type Motion = Pick<ConvectionDiffusionOptions, "mesh" | "levelSet" | "velocity" | "dt">;
type Species = Pick<ConvectionDiffusionOptions, "diffusivity" | "source" | "initial">;

const disc = ({ x, y, t }: Point): number =>
  Math.hypot(x - 0.03 - 0.2 * Math.sin(3 * t), y - 0.02) - 0.53;

/** A disc that swings from side to side. */
function motion(frame: Frame, levelSet = frame.coefficient("level ?set", disc)): Motion {
  return {
    mesh: frame.box(2, 8),
    levelSet,
    velocity: frame.coefficient("velocity", ({ t }) => [0.6 * frame.L * Math.cos(3 * t), 0]),
    dt: 0.05,
  };
}

function species(frame: Frame): Species {
  return {
    diffusivity: frame.coefficient("diffusivity", ({ y }) => frame.L ** 2 * (0.2 + 0.1 * y)),
    source: frame.coefficient("source", ({ y, t }) => y * Math.exp(-t)),
    initial: frame.of(({ x }) => 1 + x),
  };
}

const pulse = ({ x }: Point): number => Math.exp(-4 * x * x);

export const TRANSPORT: Record<string, Specimen> = {
  "convection-diffusion": (frame) => convectionDiffusion({ ...motion(frame), ...species(frame) }),
  "convection-diffusion-eulerian": (frame) =>
    convectionDiffusion({
      ...motion(frame),
      ...species(frame),
      boundary: { value: frame.coefficient("value", ({ y }) => y) },
      scheme: "eulerian",
    }),
  "surface-transport": (frame) =>
    surfaceTransport({ ...motion(frame, frame.of(disc)), ...species(frame), advectLevelSet: true }),
  "bulk-surface": (frame) =>
    bulkSurfaceTransport({
      ...motion(frame),
      bulk: species(frame),
      surface: { diffusivity: frame.L ** 2 },
      adsorption: frame.coefficient("adsorption", () => frame.L),
      capacity: 2 * frame.L,
    }),
  "space-time": (frame) =>
    spaceTimeDiffusion({
      mesh: frame.box(2, 5),
      levelSet: frame.of(disc),
      diffusivity: frame.L ** 2,
      initial: frame.of(pulse),
      until: 0.35,
      dt: 0.05,
    }).replay(),
  advection: (frame) =>
    advection({
      mesh: frame.box(1, 12),
      levelSet: frame.coefficient("level ?set", ({ x, t }) => x - 0.03 - 0.2 * Math.sin(t)),
      inside: { velocity: 2 * frame.L },
      outside: { velocity: frame.L },
      initial: frame.of(pulse),
      inflow: frame.coefficient("inflow", ({ t }) => Math.sin(t)),
      dt: 0.02,
    }),
  acoustics: (frame) =>
    acoustics({
      mesh: frame.box(2, 4),
      levelSet: frame.of((point) => disc({ ...point, t: 0 })),
      inside: { density: 2, soundSpeed: 0.5 * frame.L },
      outside: { density: 1, soundSpeed: frame.L },
      initial: { pressure: frame.of(pulse) },
      inflow: { pressure: frame.coefficient("inflow", ({ t }) => Math.sin(t)) },
      dt: 0.02,
    }),
};
