import {
  convectionDiffusion,
  type ConvectionDiffusionOptions,
  Mesh,
  type MovingSimulation,
  type Point,
} from "meniscus";
import { cut, errorNorms, ifPositive, integrate, position } from "meniscus/fem";
import {
  fromTraveller,
  meshFor,
  type Problem,
  swellingBall,
  travellingCircle,
} from "../moving/bulk.js";
import { massError, runTo } from "../moving/runs.js";
import { atLeast, atMost, type Figure, near, type Paper, unreproduced } from "./paper.js";

/** Rows of nearly equilateral triangles, of the side h / 2^level. */
function equilateralMesh(
  { min, max }: Pick<Problem, "min" | "max">,
  h: number,
  level: number,
): Mesh {
  const [width, height] = [0, 1].map((axis) => max[axis] - min[axis]);
  const [nx, ny] = [width / h, height / (h * Math.sqrt(0.75))].map((n) => Math.round(n) << level);
  const points: number[][] = [];
  const rows = Array.from({ length: ny + 1 }, (_, j) =>
    Array.from({ length: nx + 1 + (j % 2) }, (_, i) => {
      const share = Math.min(Math.max((i - (j % 2) / 2) / nx, 0), 1);
      return points.push([min[0] + share * width, min[1] + (j / ny) * height]) - 1;
    }),
  );
  const cells = rows.slice(1).flatMap((row, j) => {
    const [short, long] = j % 2 ? [row, rows[j]] : [rows[j], row];
    return short.flatMap((vertex, i) => [
      [vertex, long[i], long[i + 1]],
      ...(i < nx ? [[vertex, short[i + 1], long[i + 1]]] : []),
    ]);
  });
  return Mesh.fromCells(points, cells);
}

interface Example extends Problem {
  readonly h: number;
  readonly until: number;
  readonly speed: number;
}

/** The levels of refinement in space and in time. */
type Levels = readonly [number, number];

const traveller: Example = { ...travellingCircle(), h: 0.2, until: 0.2, speed: 2 };
const growing: Example = { ...swellingBall(2, 0.5, 1), h: 0.4, until: Math.LN2, speed: 1 };
const shrinking: Example = { ...swellingBall(2, 1, -1), h: 0.4, until: Math.LN2, speed: 1 };

function start(
  example: Example,
  [Lx, Lt]: Levels,
  options: Partial<ConvectionDiffusionOptions>,
): MovingSimulation {
  const dt = example.until / 2 ** (Lt + 1);
  return convectionDiffusion({
    ...example.statement,
    mesh: equilateralMesh(example, example.h, Lx),
    dt,
    scheme: "eulerian",
    geometryOrder: 1,
    stripWidth: (options.stepping === "euler" ? 1 : 2) * example.speed * dt,
    stabilization: { weight: 1 },
    ...options,
  });
}

/** The norms (79) times √T, which is what the tables hold. */
function errorOf(
  example: Example,
  levels: Levels,
  options: Partial<ConvectionDiffusionOptions> = {},
  norm: "l2" | "h1" = "l2",
): number {
  const simulation = start(example, levels, options);
  let sum = 0;
  runTo(simulation, example.until, () => (sum += simulation.error(example.exact)[norm] ** 2));
  return example.until * Math.sqrt(sum / simulation.steps);
}

/** Entries as [Lx, Lt, value]: the diagonal from level 0 on, and then the column Lx = 4. */
function entriesOf(diagonal: number[], column: number[] = []): number[][] {
  return [...diagonal.map((value, L) => [L, L, value]), ...column.map((value, L) => [4, L, value])];
}

function* table(
  name: string,
  entries: number[][],
  relative: number,
  valueAt: (levels: Levels) => number,
): Iterable<Figure> {
  for (const [Lx, Lt, published] of entries) {
    yield near(`${name}, Lx = ${Lx}, Lt = ${Lt}`, valueAt([Lx, Lt]), published, { relative });
  }
}

function* travelling(): Iterable<Figure> {
  const euler = { stepping: "euler" } as const;
  yield* table("Euler, L²(H¹)", entriesOf([1.6e-1, 8.5e-2, 4.3e-2, 2.1e-2, 1e-2]), 0.2, (levels) =>
    errorOf(traveller, levels, euler, "h1"),
  );
  const ofEuler = entriesOf(
    [1.9e-2, 5.6e-3, 1.9e-3, 7.6e-4, 3.5e-4],
    [4.8e-3, 2.5e-3, 1.3e-3, 6.8e-4],
  );
  yield* table("Euler, L²(L²)", ofEuler, 0.2, (levels) => errorOf(traveller, levels, euler));
  const ofBdf2 = entriesOf(
    [2.2e-2, 6.3e-3, 1.7e-3, 3.9e-4, 9.1e-5],
    [5.3e-3, 2.4e-3, 7e-4, 2.1e-4],
  );
  yield* table("BDF2, L²(L²)", ofBdf2, 0.2, (levels) => errorOf(traveller, levels));
}

function* weights(): Iterable<Figure> {
  const rows = [
    [0.01, true, [1.2e-2, 3.3e-3, 8.8e-4, 2.9e-4, 1.8e-4]],
    [1, true, [1.4e-2, 3.8e-3, 1.2e-3, 3.9e-4, 2.1e-4]],
    [100, true, [3.9e-2, 1.2e-2, 4e-3, 1.4e-3, 7.2e-4]],
    [0.01, false, [1.2e-2, 3.3e-3, 8.7e-4, 2.9e-4, 1.8e-4]],
    [1, false, [1.4e-2, 3.8e-3, 1e-3, 3.1e-4, 1.8e-4]],
    [100, false, [3.9e-2, 1.2e-2, 3.2e-3, 1.1e-3, 5.7e-4]],
  ] as const;
  for (const [weight, growsWithStrip, row] of rows) {
    const options = { stabilization: { weight, growsWithStrip } };
    for (const [Lx, published] of row.entries()) {
      const label = `γ = ${weight}${growsWithStrip ? " K" : ""}, Lx = ${Lx}, Lt = 3`;
      const ours = errorOf(traveller, [Lx, 3], options);
      yield near(label, ours, published, { relative: 0.2 });
    }
  }
}

function* masses(): Iterable<Figure> {
  const initial = (point: Point): number => Math.sin(Math.PI * fromTraveller(point));
  const options = { diffusivity: 0.1, source: 0, initial };
  const rows = [
    [1, 1, 6.2e-3, 7e-3],
    [2, 2, 1.8e-3, 1.4e-3],
    [3, 3, 2.9e-4, 1.3e-4],
    [4, 4, 3.7e-5, 5.6e-6],
    [3, 0, 1.4e-2, 7.4e-3],
    [3, 1, 3.8e-3, 4.3e-3],
    [3, 2, 1.3e-3, 8.5e-4],
  ];
  for (const [Lx, Lt, drift, distance] of rows) {
    const mesh = equilateralMesh(traveller, traveller.h, Lx);
    const [free, held] = [false, true].map((preserveMass) =>
      start(traveller, [Lx, Lt], { ...options, preserveMass, mesh }),
    );
    const at = `Lx = ${Lx}, Lt = ${Lt}`;
    yield near(`drift, ${at}`, massError(free, 0.2), drift, { relative: 0.2 });
    yield atMost(`drift with the constraint, ${at}`, massError(held, 0.2), 1e-14);
    const { l2 } = errorNorms(free.fields.concentration, held.fields.concentration);
    yield Lx < 4
      ? near(`distance, ${at}`, l2, distance, { relative: 0.2 })
      : unreproduced(`distance, ${at}`, l2, distance);
  }
}

function* colliding(): Iterable<Figure> {
  const halves = [1, -1].map((sign) => ifPositive(position.component(1).times(sign), 1, 0));
  for (const steps of [10, 80]) {
    const dt = 1.5 / steps;
    const simulation = convectionDiffusion({
      mesh: equilateralMesh({ min: [-0.6, -1.35], max: [0.6, 1.35] }, 0.07, 0),
      levelSet: ({ x, y, t }) => Math.hypot(x, Math.abs(y) - Math.abs(t - 0.75)) - 0.5,
      velocity: ({ y, t }) => [0, Math.sign(y) * (t <= 0.75 + dt / 2 ? -1 : 1)],
      divergence: 0,
      diffusivity: 0.1,
      initial: ({ y }) => Math.sign(y),
      dt,
      scheme: "eulerian",
      geometryOrder: 1,
      preserveMass: true,
      stripWidth: 2 * dt,
      stabilization: { weight: 1 },
    });
    const { mass } = simulation.measure();
    const history: { drift: number; largest: number; parts: number; contrast: number }[] = [];
    runTo(simulation, 1.5, () => {
      const { concentration: u } = simulation.fields;
      const onBoundary = Array.from({ length: simulation.shape.vertexCount }, (_, k) =>
        u.at(simulation.shape.points.subarray(2 * k, 2 * k + 2)),
      );
      const { inside } = cut(u.space.mesh as Mesh, simulation.shape);
      const [above, below] = halves.map(
        (half) => integrate(inside, half.times(u)) / integrate(inside, half),
      );
      history.push({
        drift: Math.abs(simulation.measure().mass - mass),
        largest: Math.max(...onBoundary.map(Math.abs)),
        parts: simulation.shape.components.length,
        // The multiplier shifts both circles alike, which is no exchange.
        contrast: (above - below) / 2,
      });
    });
    const largest = (key: "drift" | "largest"): number =>
      Math.max(...history.map((own) => own[key]));
    const changes = history.filter(({ parts }, k) => parts !== (history[k - 1]?.parts ?? 2)).length;
    const lossBy = (time: number): number =>
      Math.abs(1 - history[Math.round(time / dt) - 1].contrast);
    yield near(`${steps} steps: merges and splits`, changes, 2, { absolute: 0 }, "theory");
    yield atMost(`${steps} steps: drift of the mass`, largest("drift"), 1e-14);
    yield atMost(`${steps} steps: largest magnitude on the boundary`, largest("largest"), 2);
    const label = `${steps} steps: exchange by t = 0.15`;
    yield (steps === 10 ? atLeast : atMost)(label, lossBy(0.15), 1e-3, "published");
    if (steps > 10)
      yield atMost("80 steps: exchange while the strips are apart", lossBy(0.075), 1e-12);
  }
}

function* onSquares(): Iterable<Figure> {
  for (const [L, reference] of [6.17e-2, 1.97e-2, 5.47e-3, 1.29e-3].entries()) {
    const options = { mesh: meshFor(traveller, 0.2 / 2 ** L) };
    const error = errorOf(traveller, [L, L], options) / Math.sqrt(traveller.until);
    yield near(`BDF2, L²(L²), level ${L}`, error, reference, { relative: 0.05 }, "independent");
  }
}

export const lehrenfeldOlshanskii: Paper = {
  name: "lehrenfeld-olshanskii",
  title: "Eulerian steps on moving domains",
  citation:
    "C. Lehrenfeld and M. A. Olshanskii, An Eulerian finite element method for PDEs in " +
    "time-dependent domains, ESAIM: M2AN 53 (2019) 585-614.",
  checks: [
    {
      id: "LO-1",
      description:
        "Tables 1 to 3: a travelling circle, at the levels Lx in space and Lt in time. The paper's " +
        "mesh is not published; ours is nearly equilateral. The tables agree with √T times the " +
        "norms (79), not with those norms, so ours are scaled likewise.",
      run: travelling,
    },
    {
      id: "LO-1-squares",
      description: "The same on halved squares, in the norm (79) itself.",
      run: onSquares,
    },
    {
      id: "LO-2",
      description:
        "Table 4: the weight γ of the penalty, with BDF2. Where the error in time rules, ours is " +
        "above the paper's: by 9 to 14 % in LO-1, as is a second implementation's, and by 23 to 24 % " +
        "in the three entries here that a small γ leaves with no other error. The cause is not known.",
      run: weights,
    },
    {
      id: "LO-3",
      description: "Table 5: a growing circle, with BDF2. The step of level 0 is T / 2.",
      run: () =>
        table(
          "L²(L²)",
          entriesOf([3e-1, 1.3e-1, 4.3e-2, 1.1e-2, 2.4e-3], [1.2e-1, 3.5e-2, 1.4e-2, 5.9e-3]),
          0.25,
          (levels) => errorOf(growing, levels),
        ),
    },
    {
      id: "LO-4",
      description: "Table 6: a shrinking circle.",
      run: () =>
        table(
          "L²(L²)",
          entriesOf([1.3, 1.7e-1, 4.5e-2, 1.1e-2, 2.6e-3], [3.5e-1, 7.8e-2, 2.5e-2, 7.6e-3]),
          0.25,
          (levels) => errorOf(shrinking, levels),
        ),
    },
    {
      id: "LO-5",
      description:
        "Tables 7 and 8: the drift of the mass, and the L² distance between the solutions with " +
        "and without the constraint. At level 4 that distance is what is left when the errors in " +
        "space and time cancel: meshes within a quarter of our size give 2.4e-6 to 1.1e-5.",
      run: masses,
    },
    {
      id: "LO-6",
      description:
        "Fig. 3: two circles with u = ±1 merge and part, with the constraint. Their radius, 0.5, " +
        "is our choice. With long steps the strips overlap, and exchange mass, before the circles touch.",
      run: colliding,
    },
  ],
};
