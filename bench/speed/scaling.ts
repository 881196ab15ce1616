// How the cost of a step grows with the vertices of a curve. It should be the same per vertex,
// also where a bulk mesh follows the curve.
import {
  Anisotropy,
  Curve,
  dewetting,
  meanCurvatureFlow,
  Network,
  type Simulation,
  stefan,
  surfaceDiffusion,
  willmoreFlow,
} from "meniscus";
import { bulk } from "../spheres.js";
import { short, type Table, verdict } from "./table.js";
import { timeOnce } from "./timing.js";

const SIZES = [1000, 10_000, 100_000];
const STEPS = 4;
/** After its first run, a size is timed until its runs have had this many vertices in all. */
const WORK = 20_000;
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

type Start = (vertices: number) => Simulation<unknown, unknown, unknown>;

const FLOWS: Record<string, Start> = {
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

/** In microseconds. All sizes take the same steps, after those that set up the solver. */
function costPerVertex(start: Start, vertices: number): number {
  const runs = Array.from({ length: 1 + Math.ceil(WORK / vertices) }, () => {
    const flow = start(vertices);
    flow.run({ steps: STEPS });
    const run = timeOnce(() => flow.run({ steps: STEPS }));
    flow.dispose();
    return run.result.status === "done" ? run.seconds : NaN;
  });
  return (1e6 * Math.min(...runs)) / (STEPS * vertices);
}

export function scalingTable(): Table {
  const rows = Object.entries(FLOWS).map(([flow, start]) => {
    const costs = SIZES.map((vertices) => costPerVertex(start, vertices));
    const growth = costs[costs.length - 1] / costs[0];
    const columns = Object.fromEntries(SIZES.map((size, k) => [short(size), costs[k]]));
    return { flow, ...columns, growth, result: verdict(growth <= MOST_GROWTH) };
  });
  return { title: "Microseconds per vertex and step", rows };
}

/** A growing disc in a box of 16 by 16 cells, which are refined at the front to the size of N_f. */
export function bulkScalingTable(): Table {
  const rows = [256, 512, 1024, 2048, 4096].map((fine) => {
    const shape = Curve.circle({ radius: 1.3, vertices: fine });
    const constants = { surfaceTension: 1e-3, kineticCoefficient: 1e-2, initial: -0.5 };
    const flow = stefan({ ...bulk(2, 16, fine), ...constants, shape, dt });
    const times = Array.from({ length: 12 }, () => timeOnce(() => flow.step()).seconds);
    const least = Math.min(...times);
    return {
      N_f: fine,
      nodes: flow.fields.temperature.space.size,
      "nodes of a uniform mesh": (fine + 1) ** 2,
      "ms per step": 1e3 * least,
      "µs per vertex": (1e6 * least) / fine,
    };
  });
  return { title: "A mesh that follows its front", rows };
}
