import { Curve, dewetting, type DewettingOptions, symmetricDifferenceArea } from "meniscus";
import { largestRise, meanOrder, ROUNDING, shapeAt, successive, toDigits } from "./flows.js";
import { atMost, type Figure, near, type Paper } from "./paper.js";

type Scheme = DewettingOptions["scheme"];

const contactAngle = (5 * Math.PI) / 6;
const SEGMENT = contactAngle - Math.sin(contactAngle) * Math.cos(contactAngle);

/** The upper half of the 2 by 1 ellipse. */
function island(edges: number, dt: number, scheme: Scheme): ReturnType<typeof dewetting> {
  const path = (s: number): number[] => [-2 * Math.cos(Math.PI * s), Math.sin(Math.PI * s)];
  const shape = Curve.parametric({ path, vertices: edges + 1, closed: false });
  return dewetting({ shape, dt, scheme, contactAngle, mobility: 100 });
}

/** The arc (4.1) of area π. */
function exactArc(): Curve {
  const radius = Math.sqrt(Math.PI / SEGMENT);
  const path = (s: number): number[] => {
    const u = contactAngle * (2 * s - 1);
    return [radius * Math.sin(u), radius * (Math.cos(u) - Math.cos(contactAngle))];
  };
  return Curve.parametric({ path, vertices: 20_001, closed: false });
}

/** Rows of Table 1: the edges, the steps in a unit of time, and the published error. */
function* equilibria(scheme: Scheme, rows: number[][], relative: number): Generator<Figure> {
  const arc = exactArc();
  for (const [edges, rate, published] of rows) {
    const flow = island(edges, 1 / rate, scheme);
    // The paper's rule: stop once the energy changes by at most 1e-12 in a unit of time.
    let [before, now] = [Infinity, flow.measure().energy];
    while (Math.abs(before - now) * rate > 1e-12) {
      flow.step();
      [before, now] = [now, flow.measure().energy];
    }
    const error = symmetricDifferenceArea(flow.shape, arc);
    yield near(`${scheme}, N = ${edges}`, error, published, { relative });
  }
}

function* table(): Generator<Figure> {
  const rows = (errors: number[]): number[][] =>
    errors.map((error, k) => [20 * 2 ** k, 400 * 2 ** k, error]);
  yield* equilibria("predictor-corrector", rows([1.81e-2, 4.37e-3, 1.05e-3]), 0.005);
  yield* equilibria("bdf2", rows([2.42e-2, 6.55e-3, 1.71e-3]), 0.005);
  const third = [
    [27, 360, 1.04e-2],
    [64, 640, 1.83e-3],
    [125, 1000, 4.73e-4],
  ];
  const fourth = [
    [16, 320, 2.93e-2],
    [64, 640, 1.63e-3],
    [100, 800, 6.09e-4],
  ];
  yield* equilibria("bdf3", third, 0.1);
  yield* equilibria("bdf4", fourth, 0.1);
}

/** The distances between successive levels on the path dt = c / N^power, at t = 0.25. */
function cauchy(scheme: Scheme, levels: number[], c: number, power: number): number[] {
  const ends = levels.map((edges) => shapeAt(island(edges, c / edges ** power, scheme), 0.25));
  return successive(ends, symmetricDifferenceArea);
}

function* orders(): Generator<Figure> {
  const paths: [Scheme, number[], number, number, number[]][] = [
    ["predictor-corrector", [20, 40, 80, 160], 0.05, 2, [1.214e-2, 3.025e-3, 8.022e-4]],
    ["bdf2", [20, 40, 80, 160], 0.05, 2, [1.625e-2, 4.8e-3, 1.376e-3]],
    ["bdf3", [8, 64, 512], 0.01, 3, []],
    ["bdf4", [16, 64, 256, 1024], 0.01, 4, []],
  ];
  for (const [scheme, levels, c, expected, gaps] of paths) {
    const ours = cauchy(scheme, levels, c, 2 / expected);
    for (const [k, gap] of gaps.entries()) {
      yield toDigits(`${scheme}, N = ${levels[k]}`, ours[k], gap, 4, "independent");
    }
    const ratio = (levels[1] / levels[0]) ** (2 / expected);
    yield near(`${scheme}: order`, meanOrder(ours, ratio), expected, { absolute: 0.25 });
  }
}

function* history(): Generator<Figure> {
  const flow = island(128, 0.01, "predictor-corrector");
  const start = flow.measure();
  yield toDigits("energy at the start", start.energy, 8.308204, 7, "independent");
  yield atMost("rise of energy", largestRise(flow, 5), ROUNDING, "published");
  const { energy, area, leftAngle, meshRatio } = flow.measure();
  yield toDigits("energy", energy, 6.199766, 7, "independent");
  yield toDigits("area change, %", 100 * (area / start.area - 1), 0.25, 3, "independent");
  yield toDigits("left angle over π", leftAngle / Math.PI, 0.8244, 4, "independent");
  yield toDigits("mesh ratio", meshRatio, 1.62, 3, "independent");
}

export const ganDewetting: Paper = {
  name: "gan-dewetting",
  title: "Solid-state dewetting, up to fourth order in time",
  citation:
    "X. Gan, Y. Teng and S. Wang, High-order temporal parametric finite element methods for " +
    "simulating solid-state dewetting, preprint.",
  checks: [
    {
      id: "GD-1",
      description:
        "Table 1, first three rows: half an ellipse at rest, against the exact arc of area π. " +
        "The figures of bdf3 and bdf4 depend on their first steps, which the paper does not give.",
      run: table,
    },
    {
      id: "GD-2",
      description:
        "Fig. 2: the distance of each level from the next, at t = 0.25, and the order in dt.",
      run: orders,
    },
    {
      id: "GD-4",
      description: "Figs. 4 and 5: the predictor-corrector with N = 128 and dt = 0.01, at t = 5.",
      run: history,
    },
  ],
};
