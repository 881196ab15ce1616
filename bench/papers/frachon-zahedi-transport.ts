import { type MovingSimulation, surfaceTransport, type SurfaceTransportOptions } from "meniscus";
import { abs, cellSize, cut, integrate, type LevelSet } from "meniscus/fem";
import { meshFor } from "../moving/bulk.js";
import { massError, runTo } from "../moving/runs.js";
import {
  deformingSurface,
  oscillatingEllipse,
  shrinkingSphere,
  type SurfaceProblem,
} from "../moving/surface.js";
import { atLeast, atMost, type Figure, near, order, type Paper } from "./paper.js";

type Changes = Partial<SurfaceTransportOptions>;
type Posed = Omit<SurfaceProblem, "exact">;

const NONCONSERVATIVE = { scheme: "space-time-nonconservative" } as const;

/** The paper's scheme: a flat interface, Simpson's rule, and the penalty (46) with constants 0.01. */
function start(problem: Posed, h: number, dt: number, changes: Changes = {}): MovingSimulation {
  return surfaceTransport({
    ...problem.statement,
    mesh: meshFor(problem, h),
    dt,
    geometryOrder: 1,
    timePoints: 3,
    stabilization: { method: "face", weight: cellSize.times(0.01) },
    ...changes,
  });
}

/** The error in the balance of mass, over the integral of the initial |u|. */
function imbalance(
  problem: Posed,
  h: number,
  dt: number,
  until: number,
  changes?: Changes,
): number {
  const simulation = start(problem, h, dt, { monitor: { supply: true }, ...changes });
  const { levelSet, initial = 0 } = problem.statement;
  const surface = cut(meshFor(problem, h), levelSet as LevelSet).interface;
  return massError(simulation, until) / integrate(surface, abs(initial));
}

function* ellipse(): Iterable<Figure> {
  const problem = oscillatingEllipse();
  const orderAt = (until: number, changes?: Changes): number => {
    const [coarse, fine] = (until < 1 ? [0.1, 0.025] : [0.2, 0.05]).map(
      (h) => runTo(start(problem, h, h / 4, changes), until).error(problem.exact).l2,
    );
    return order(coarse, fine, 4);
  };
  for (const until of [0.25, 3]) {
    yield atLeast(`order at t = ${until}`, orderAt(until), 1.8);
    yield atLeast(`order at t = ${until}, non-conservative`, orderAt(until, NONCONSERVATIVE), 1.8);
  }
  const facesAlone = { stabilization: { method: "face", weight: 0.01, normalWeight: 0 } } as const;
  yield atLeast("order at t = 0.25, with face jumps alone", orderAt(0.25, facesAlone), 1.8);
  yield atLeast(
    "order at t = 0.25, level set advected",
    orderAt(0.25, { advectLevelSet: true }),
    1.8,
  );
  yield atMost("mass error", imbalance(problem, 0.05, 0.0125, 3), 1e-12);
  const plain = imbalance(problem, 0.05, 0.0125, 3, NONCONSERVATIVE);
  yield atLeast("mass error, non-conservative", plain, 1e-9, "published");
}

function* sphere(): Iterable<Figure> {
  const problem = shrinkingSphere();
  const runs = [0.25, 0.125].map((h) => runTo(start(problem, h, h / 2), 1));
  const [coarse, fine] = runs.map((run) => run.error(problem.exact).l2);
  yield atLeast("order in h and dt together", order(coarse, fine), 1.8);
  yield near("mass at t = 1", runs[1].measure().mass, 9 * Math.PI, { relative: 5e-3 }, "theory");
  yield near("norm at t = 1", runs[1].error(() => 0).l2, 8.79049, { relative: 5e-3 }, "theory");
  yield atMost("mass error", imbalance(problem, 0.25, 0.125, 1), 1e-12);
}

function* deforming(): Iterable<Figure> {
  const h = 0.125;
  const problem = deformingSurface();
  const { mass } = start(problem, h, h / 2).measure();
  yield near("mass", mass, 13.6083497, { relative: h * h }, "theory");
  yield atMost("mass error", imbalance(problem, h, h / 2, 4), 1e-12);
  const advected = imbalance(problem, 2 * h, h, 1, { advectLevelSet: true });
  yield atMost(
    "mass error with the level set advected, for twice that h, up to t = 1",
    advected,
    1e-12,
  );
}

export const frachonZahediTransport: Paper = {
  name: "frachon-zahedi-transport",
  title: "Surfactant on a moving surface",
  citation:
    "T. Frachon and S. Zahedi, A cut finite element method for two-phase flows with insoluble " +
    "surfactants, section 5. It has plots only. Mass errors are relative to ∫|u| at t = 0.",
  checks: [
    {
      id: "surf-ellipse",
      description:
        "Example 1: an oscillating ellipse, with dt = h / 4. Orders are from h = 0.1 to 0.025 at " +
        "t = 0.25, and from 0.2 to 0.05 at t = 3.",
      run: ellipse,
    },
    {
      id: "surf-sphere",
      description: "Example 2: a shrinking sphere, from h = 0.25 to 0.125, with dt = h / 2.",
      run: sphere,
    },
    {
      id: "surf-deform",
      description: "Example 3: a deforming surface up to t = 4, with h = 0.125 and D = 1.",
      run: deforming,
    },
  ],
};
