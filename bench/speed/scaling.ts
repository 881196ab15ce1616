// How the cost of a step grows with the vertices of a curve. It should be the same per vertex.
import {
  Anisotropy,
  Curve,
  dewetting,
  meanCurvatureFlow,
  Network,
  type Simulation,
  surfaceDiffusion,
  willmoreFlow,
} from "meniscus";
import { fastest, timeOnce } from "./timing.js";

const SIZES = [1000, 10_000, 100_000];
/** Of vertices times steps, in each timed run. */
const WORK = 300_000;
/** The most that the cost per vertex may grow over the sizes. Caches alone can double it. */
const MOST_GROWTH = 3;

const dt = 1e-4;
const ellipse = (vertices: number): Curve => Curve.ellipse({ radii: [2, 1], vertices });

function island(vertices: number): Curve {
  const path = (s: number): number[] => [2 * Math.cos(Math.PI * s), Math.sin(Math.PI * s)];
  return Curve.parametric({ path, vertices, closed: false });
}

function saddle(vertices: number): Curve {
  const point = (u: number): number[] => [Math.cos(u), Math.sin(u), 0.3 * Math.cos(2 * u)];
  return Curve.parametric({ path: (s) => point(2 * Math.PI * s), vertices });
}

const FLOWS: Record<string, (vertices: number) => Simulation<unknown, unknown, unknown>> = {
  "surface diffusion": (n) => surfaceDiffusion({ shape: ellipse(n), dt }),
  "surface diffusion, bdf4": (n) => surfaceDiffusion({ shape: ellipse(n), dt, scheme: "bdf4" }),
  "surface diffusion, anisotropic": (n) => {
    const anisotropy = Anisotropy.kFold({ folds: 4, strength: 0.05 });
    return surfaceDiffusion({ shape: ellipse(n), dt, anisotropy });
  },
  "surface diffusion, triple bubble": (vertices) =>
    surfaceDiffusion({ shape: Network.tripleBubble({ radius: 1, vertices }), dt }),
  "curve diffusion in space": (n) => surfaceDiffusion({ shape: saddle(n), dt }),
  "curve shortening": (n) => meanCurvatureFlow({ shape: ellipse(n), dt }),
  "curve shortening, area kept": (n) =>
    meanCurvatureFlow({ shape: ellipse(n), dt, preserveVolume: true }),
  "curve shortening in space": (n) => meanCurvatureFlow({ shape: saddle(n), dt }),
  dewetting: (n) => dewetting({ shape: island(n), dt, contactAngle: 2 }),
  "elastic flow": (n) => willmoreFlow({ shape: ellipse(n), dt }),
};

/** In microseconds. The first steps, which set up the solver and start the scheme, are left out. */
function costPerVertex(flow: Simulation<unknown, unknown, unknown>, vertices: number): number {
  flow.run({ steps: 3 });
  const runs = [0, 1].map(() => timeOnce(() => flow.run({ steps: WORK / vertices })));
  flow.dispose();
  if (runs.some(({ result }) => result.status !== "done")) return NaN;
  return (1e6 * fastest(runs).seconds) / WORK;
}

export function scalingTable(): string[][] {
  const header = ["µs per vertex and step", ...SIZES.map((n) => n.toLocaleString("en")), "growth"];
  const rows = Object.entries(FLOWS).map(([name, start]) => {
    const costs = SIZES.map((vertices) => costPerVertex(start(vertices), vertices));
    const growth = costs[costs.length - 1] / costs[0];
    const note = growth <= MOST_GROWTH ? "" : " (NOT LINEAR)";
    return [name, ...costs.map((cost) => cost.toPrecision(2)), growth.toPrecision(2) + note];
  });
  return [header, header.map(() => "---"), ...rows];
}
