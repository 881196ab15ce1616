import {
  Curve,
  type Shape,
  Surface,
  surfaceDiffusion,
  type SurfaceDiffusionOptions,
  symmetricDifferenceArea,
  vertexDistance,
} from "meniscus";
import { atLeast, atMost, type Figure, near, order, type Paper, unreproduced } from "./paper.js";

const rectangle = (vertices: number): Curve => Curve.rectangle({ size: [5.6, 0.8], vertices });
const ellipse = (vertices: number): Curve => Curve.ellipse({ radii: [2.8, 0.5], vertices });
const bar = (length: number, across: number): Surface =>
  Surface.cuboid({ size: [length, 1, 1], cells: [length * across, across, across] });

function polar(x: (u: number) => number, y: (u: number) => number): Curve {
  const path = (s: number): number[] => [x(2 * Math.PI * s), y(2 * Math.PI * s)];
  return Curve.parametric({ path, vertices: 512 });
}

function snapshots<S extends Shape>(shape: S, dt: number, times: number[]): S[] {
  const flow = surfaceDiffusion({ shape, dt });
  return times.map((until) => {
    flow.run({ until });
    return flow.shape;
  });
}

/** Table 4.1: the distance between each level and the next, at three times. */
function* curveTable(
  build: (vertices: number) => Curve,
  firstLevel: number,
  published: number[][],
  relative: number,
): Generator<Figure> {
  const times = [0.2, 0.5, 2];
  const run = (level: number): Curve[] =>
    snapshots(build(32 * 2 ** level), 0.02 / 4 ** level, times);
  let coarse = run(firstLevel);
  for (const [row, values] of published.entries()) {
    const fine = run(firstLevel + row + 1);
    for (const [k, time] of times.entries()) {
      const label = `N = ${coarse[k].vertexCount}, t = ${time}`;
      yield near(label, symmetricDifferenceArea(coarse[k], fine[k]), values[k], { relative });
    }
    coarse = fine;
  }
}

function* equilibria(): Generator<Figure> {
  const excess = [];
  for (const n of [32, 64]) {
    const flow = surfaceDiffusion({ shape: rectangle(n), dt: 20.48 / n ** 2 });
    const { area } = flow.shape;
    flow.run({ steps: 6 * n ** 2 });
    const { length, meshRatio } = flow.measure();
    const regular = 2 * Math.sqrt(area * n * Math.tan(Math.PI / n));
    yield near(`N = ${n}: perimeter`, length, regular, { relative: 1e-10 }, "theory");
    yield near(`N = ${n}: mesh ratio`, meshRatio, 1, { absolute: 1e-3 }, "theory");
    yield atMost(`N = ${n}: area drift`, Math.abs(flow.shape.area / area - 1), 1e-12);
    excess.push(length - Math.sqrt(Math.PI * area) * (2 + Math.PI ** 2 / (3 * n ** 2)));
  }
  yield near("order of the corrected excess", order(excess[0], excess[1]), 4, { absolute: 0.05 });
}

/** The measures at the end, with the first, the greatest and the mean number of iterations. */
function history(options: SurfaceDiffusionOptions<Curve>, until: number): Record<string, number> {
  const flow = surfaceDiffusion(options);
  const iterations: number[] = [];
  flow.run({ until, onStep: () => iterations.push(flow.measure().iterations) });
  const mean = iterations.reduce((a, b) => a + b) / iterations.length;
  return { ...flow.measure(), first: iterations[0], most: Math.max(...iterations), mean };
}

function* solvers(): Generator<Figure> {
  const common = { shape: rectangle(128), dt: 1.25e-3 };
  const newton = history({ ...common, solver: "newton" }, 2);
  const picard = history({ ...common, solver: "picard" }, 2);
  const linear = history({ ...common, scheme: "linear" }, 2);
  const loss = 100 * (linear.area / common.shape.area - 1);
  yield near("linear scheme: area change, %", loss, -1.039, { absolute: 5e-4 }, "independent");
  yield near("mesh ratio", newton.meshRatio, 1.252, { absolute: 5e-4 }, "independent");
  yield atMost("Newton: first step", newton.first, 5, "independent");
  yield near("Newton: mean iterations", newton.mean, 3.03, { absolute: 0.03 }, "independent");
  yield atLeast("Picard: mean iterations over Newton's", picard.mean / newton.mean, 1, "published");
  yield near("Picard: perimeter", picard.length, newton.length, { relative: 1e-9 }, "theory");
}

function* roughStart(
  shape: Curve,
  until: number,
  [area, length, meshRatio, iterations]: number[],
): Generator<Figure> {
  const end = history({ shape, dt: 1e-4, solver: "newton" }, until);
  yield near("area", end.area, area, { absolute: 5e-7 }, "independent");
  yield near("perimeter", end.length, length, { absolute: 5e-7 }, "independent");
  yield near("mesh ratio", end.meshRatio, meshRatio, { relative: 3e-3 }, "independent");
  yield atMost("most Newton iterations", end.most, iterations, "independent");
}

function* cuboidTable(): Generator<Figure> {
  const areas = snapshots(bar(4, 2), 0.01, [0.08, 0.2, 0.3]).map(({ area }) => area);
  for (const [k, area] of [14.220113, 12.547691, 12.347198].entries()) {
    yield near(`area, dt = 0.01, time ${k + 1}`, areas[k], area, { absolute: 5e-7 }, "independent");
  }
  const coarse = snapshots(bar(4, 2), 0.005, [0.08, 0.2, 0.3]);
  const fine = snapshots(bar(4, 4), 0.00125, [0.08, 0.2, 0.3]);
  const distances = coarse.map((shape, k) => vertexDistance(shape, fine[k]));
  yield unreproduced("K = 146, t = 0.08", distances[0], 3.72e-2);
  yield near("K = 146, t = 0.2", distances[1], 5.3e-2, { relative: 0.03 });
  yield near("K = 146, t = 0.3", distances[2], 3.91e-2, { relative: 0.03 });
}

/** Returns the time of the pinch-off, after the figures on the way there. */
function* pinchOff(length: number, areas: [number, number][]): Generator<Figure, number> {
  const flow = surfaceDiffusion({ shape: bar(length, 4), dt: 1e-3 });
  for (const [until, area] of areas) {
    flow.run({ until });
    yield near(`area at t = ${until}`, flow.shape.area, area, { absolute: 5e-6 }, "independent");
  }
  const { status } = flow.run({ until: 1 });
  yield atMost("volume drift", Math.abs(flow.shape.volume / length - 1), 1e-9);
  return status === "pinch-off" ? flow.time : NaN;
}

const flowerRadius = (u: number): number => 2 + Math.cos(6 * u);

export const baoZhao: Paper = {
  name: "bao-zhao",
  title: "Structure-preserving surface diffusion",
  citation: "W. Bao and Q. Zhao, SIAM J. Numer. Anal. 59 (2021) 2775-2799.",
  checks: [
    {
      id: "BZ-1",
      description:
        "Table 4.1, top: a 5.6 by 0.8 rectangle, against the run with twice the vertices and a " +
        "quarter of the step. The paper prints the column t = 2 ten times too large.",
      run: () =>
        curveTable(
          rectangle,
          0,
          [
            [5.23e-2, 1.05e-1, 1.12e-2],
            [1.33e-2, 2.66e-2, 2.8e-3],
            [3.16e-3, 6.53e-3, 7.01e-4],
          ],
          0.005,
        ),
    },
    {
      id: "BZ-1-fine",
      description: "The last row of that table.",
      long: true,
      run: () => curveTable(rectangle, 3, [[7.38e-4, 1.59e-3, 1.75e-4]], 0.005),
    },
    {
      id: "BZ-2",
      description:
        "Table 4.1, bottom: an ellipse. The figures fit the semi-axes 2.8 and 0.5, which we use, " +
        "and not the stated 2.8 and 0.4.",
      run: () =>
        curveTable(
          ellipse,
          0,
          [
            [3.5e-2, 5.59e-2, 2.12e-2],
            [7.88e-3, 1.36e-2, 5.3e-3],
          ],
          0.01,
        ),
    },
    {
      id: "BZ-2-fine",
      description: "The last two rows of that table.",
      long: true,
      run: () =>
        curveTable(
          ellipse,
          2,
          [
            [1.78e-3, 3.27e-3, 1.33e-3],
            [4.2e-4, 7.97e-4, 3.32e-4],
          ],
          0.01,
        ),
    },
    {
      id: "BZ-3",
      description:
        "Figs. 4.1 and 4.2: the rectangle ends as a regular polygon. Its perimeter exceeds the " +
        "circle's by a known term in h², and a rest of order 4.",
      run: equilibria,
    },
    {
      id: "BZ-4",
      description:
        "Figs. 4.3 and 4.4: the solvers and the linear scheme. Rectangle, N = 128, t = 2.",
      run: solvers,
    },
    {
      id: "BZ-5",
      description: "Figs. 4.5 and 4.6: the flower at t = 0.15.",
      run: () =>
        roughStart(
          polar(
            (u) => flowerRadius(u) * Math.cos(u),
            (u) => flowerRadius(u) * Math.sin(u),
          ),
          0.15,
          [14.132556, 13.326656, 2.05, 6],
        ),
    },
    {
      id: "BZ-6",
      description: "Figs. 4.7 and 4.8: the astroid at t = 0.03.",
      run: () =>
        roughStart(
          polar(
            (u) => 3 * Math.cos(u) ** 3,
            (u) => 3 * Math.sin(u) ** 3,
          ),
          0.03,
          [10.603674, 12.779307, 25.7, 8],
        ),
    },
    {
      id: "BZ-7",
      description:
        "Table 4.2, first row: a 4 by 1 by 1 cuboid. The distances use dt = 0.08 h², as the " +
        "paper's figures do; its caption has twice that. At t = 0.08 a second implementation " +
        "gives 4.27e-2. The paper does not describe its mesh.",
      run: cuboidTable,
    },
    {
      id: "BZ-8",
      description: "Figs. 4.12 and 4.13: an 8 by 1 by 1 cuboid pinches off in the middle.",
      *run() {
        const time = yield* pinchOff(8, [
          [0.1, 27.99814],
          [0.3, 25.89907],
        ]);
        yield near("time of pinch-off", time, 0.37, { absolute: 0.002 });
      },
    },
    {
      id: "BZ-9",
      description:
        "Fig. 4.14: a 16 by 1 by 1 cuboid pinches off at two necks. With the stated dt = 1e-3 our necks " +
        "close sooner than the paper's, and bench/peers/surface-diffusion.py gives the same area just " +
        "before. The time depends on the step: with dt = 2e-3 it is 0.63.",
      long: true,
      *run() {
        yield unreproduced("time of pinch-off", yield* pinchOff(16, [[0.615, 51.834001]]), 0.63);
      },
    },
  ],
};
