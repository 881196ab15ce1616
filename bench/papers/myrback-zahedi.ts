import { bulkSurfaceTransport, convectionDiffusion, type MovingSimulation } from "meniscus";
import { errorNorms } from "meniscus/fem";
import { kite, meshFor, orbitingCircle, type Problem, type Statement } from "../moving/bulk.js";
import { massError, runTo } from "../moving/runs.js";
import { solubleSurfactant } from "../moving/surface.js";
import { atLeast, atMost, type Check, type Figure, near, type Paper } from "./paper.js";

const NONCONSERVATIVE = "space-time-nonconservative";

interface Run extends Pick<Statement, "monitor" | "timeDegree" | "timePoints"> {
  readonly scheme?: typeof NONCONSERVATIVE;
  readonly h: number;
  readonly degree: number;
  readonly until: number;
  readonly dt?: number;
  readonly tau?: number;
  readonly threshold?: number;
  readonly facets?: "all";
}

/** The paper's step is stretched until a whole number of them reach the end. */
function stepFor(until: number, dt: number): number {
  return until / Math.floor(until / dt + 1e-9);
}

/** The order of the geometry is that of the level set, which is thus resolved exactly. */
function start(
  problem: Problem,
  geometryOrder: number,
  run: Run & { dt: number },
): MovingSimulation {
  const { h, degree, until, dt, tau = 1, threshold, facets, ...options } = run;
  const mesh = meshFor(problem, h, "quadrilateral");
  // The paper's penalty has the nominal h, and ours the size of the cells.
  const weight = (tau * mesh.cellMeasures[0]) / (h * h);
  return convectionDiffusion({
    ...problem.statement,
    mesh,
    dt: stepFor(until, dt),
    degree,
    geometryOrder,
    quadratureDegree: 2 * degree + 4,
    timePoints: [3, 5, 9][degree - 1],
    stabilization: { weight, threshold, facets },
    ...options,
  });
}

const startCircle = (run: Run): MovingSimulation =>
  start(orbitingCircle(), 2, { dt: run.h / 3, ...run });

const startKite = (run: Run): MovingSimulation =>
  start(kite(), 4, { dt: (5 * run.h) / 18, tau: 0.1, threshold: 0.3, ...run });

const circleError = (run: Run): number =>
  runTo(startCircle(run), run.until).error(orbitingCircle().exact).l2;

const kiteError = (run: Run): number => runTo(startKite(run), run.until).error(kite().exact).l2;

function startCoupled(run: Run & { surfaceTau?: number }): MovingSimulation<"bulk" | "surface"> {
  const { h, degree, until, surfaceTau = 1, scheme, monitor, timePoints } = run;
  const problem = solubleSurfactant();
  const { bulk, surface } = problem.statement;
  return bulkSurfaceTransport({
    ...problem.statement,
    mesh: meshFor(problem, h, "quadrilateral"),
    dt: stepFor(until, h / 4),
    bulk: { ...bulk, stabilization: { weight: 1, threshold: 0.7 } },
    surface: { ...surface, stabilization: { weight: surfaceTau, normalWeight: 1, threshold: 0.5 } },
    geometryOrder: 2,
    quadratureDegree: 2 * degree + 4,
    ...{ degree, scheme, monitor, timePoints },
  });
}

function recorded(label: string, ours: number, reference: number): Figure {
  return near(label, ours, reference, { relative: 0.01 });
}

/** A check on the three coarsest meshes of a series. */
function refinements(
  id: string,
  description: string,
  coarsest: number,
  figuresAt: (h: number, column: number) => Figure[],
): Check {
  const run = (): Figure[] =>
    [0, 1, 2].flatMap((column) => figuresAt(coarsest / 2 ** column, column));
  return { id, description, run };
}

const CIRCLE = [
  [1.5275e-2, 4.7325e-3, 1.3095e-3],
  [5.03508e-3, 4.49071e-4, 4.77095e-5],
  [3.2861e-4, 2.3179e-5, 1.6523e-6],
];

const KITE = [
  [0.189, 5.1771e-2, 1.4009e-2],
  [3.2485e-2, 3.7408e-3, 4.8398e-4],
  [3.27e-3, 1.6837e-4, 1.3153e-5],
];

const COUPLED = [
  {
    name: "degree 1",
    run: { degree: 1, timePoints: 3 },
    bulk: [1.43697e-3, 3.39975e-4, 7.92832e-5],
    surface: [5.43796e-3, 1.51374e-3, 3.58961e-4],
  },
  {
    name: "degree 2",
    run: { degree: 2, timePoints: 9, surfaceTau: 10 },
    bulk: [2.9807e-4, 2.3185e-5, 3.0018e-6],
    surface: [1.1983e-3, 1.1736e-4, 4.4883e-5],
  },
  {
    name: "degree 2, non-conservative",
    run: { degree: 2, timePoints: 5, scheme: NONCONSERVATIVE },
    bulk: [1.8142e-4, 1.1364e-5, 9.6717e-7],
    surface: [7.6925e-4, 5.6846e-5, 1.1724e-5],
  },
] as const;

function* variants(): Iterable<Figure> {
  const at = { h: 0.05, until: 0.1 };
  const { exact } = orbitingCircle();
  const { spaceTimeError = NaN } = runTo(
    startCircle({ ...at, degree: 2, monitor: { exact } }),
    0.1,
  ).measure();
  yield recorded("degree 2, error over space and time", spaceTimeError, 8.26535e-5);
  const plain = circleError({ ...at, degree: 2, scheme: NONCONSERVATIVE });
  yield recorded("degree 2, non-conservative", plain, 4.49071e-4);
  const constant = circleError({ ...at, degree: 1, timeDegree: 0, timePoints: 5 });
  yield recorded("degree 1, constant in time", constant, 1.00769e-2);
  for (const [k, reference] of [7.3202e-3, 1.5699e-3].entries()) {
    const error = circleError({ ...at, degree: k + 1, facets: "all" });
    yield near(`degree ${k + 1}, all facets`, error, reference, { relative: 0.01 }, "independent");
  }
}

function* penalties(): Iterable<Figure> {
  const errors = [0.013702, 0.01695, 0.019849, 0.019927, 0.019928, 0.019928];
  const conditions: number[] = [];
  for (const [k, reference] of errors.entries()) {
    const tau = 100 ** (k - 1);
    const run = { h: 0.05, degree: 1, until: 0.5, tau, monitor: { matrix: true } };
    const simulation = runTo(startCircle(run), 0.5);
    conditions.push(simulation.measure().condition ?? NaN);
    yield recorded(`τ = 1e${2 * k - 2}`, simulation.error(orbitingCircle().exact).l2, reference);
  }
  const growth = conditions[5] / conditions[4];
  yield near("condition at τ = 1e8 over that at 1e6", growth, 100, { relative: 0.05 });
}

function* thresholds(): Iterable<Figure> {
  for (const [k, reference] of [0.014888, 0.015353, 0.01695, 0.016799, 0.019483].entries()) {
    const threshold = (2 * k + 1) / 10;
    const error = circleError({ h: 0.05, degree: 1, until: 0.5, threshold });
    yield recorded(`δ = ${threshold}`, error, reference);
  }
}

function* steps(): Iterable<Figure> {
  for (const [k, reference] of [9.9114e-3, 2.381e-3, 5.5786e-4].entries()) {
    const dt = 0.1 / 2 ** k;
    yield recorded(`dt = ${dt}`, circleError({ h: 0.01, degree: 1, until: 0.1, dt }), reference);
  }
}

function* masses(): Iterable<Figure> {
  const common = { until: 1, monitor: { supply: true } };
  for (const degree of [1, 2, 3]) {
    const circle = startCircle({ ...common, h: 0.1, degree });
    yield atMost(`circle, degree ${degree}`, massError(circle, 1), 1e-11);
    const sheared = startKite({ ...common, h: 0.2, degree, tau: degree === 3 ? 10 : 0.1 });
    yield atMost(`kite, degree ${degree}`, massError(sheared, 1), 1e-11);
  }
  for (const { name, run } of COUPLED.slice(0, 2)) {
    yield atMost(
      `coupled, ${name}`,
      massError(startCoupled({ ...common, h: 0.1, ...run }), 1),
      1e-11,
    );
  }
  const plain = startCircle({ ...common, h: 0.1, degree: 1, scheme: NONCONSERVATIVE });
  yield atLeast("circle, degree 1, non-conservative", massError(plain, 1), 1e-7, "published");
}

export const myrbackZahedi: Paper = {
  name: "myrback-zahedi",
  title: "Conservative space-time cut elements",
  citation:
    "S. Myrbäck and S. Zahedi, A high-order conservative cut finite element method for problems " +
    "in time-dependent domains, Comput. Methods Appl. Mech. Engrg. (2024). The paper has plots; " +
    "the values are those that the authors recorded in their CutFEM-Library.",
  checks: [
    refinements(
      "mz-circle-h",
      "Figs. 8 and 9: the L² error at t = 0.1 in an orbiting circle, with macroelements.",
      0.1,
      (h, column) =>
        CIRCLE.map((row, k) =>
          recorded(
            `h = ${h}, degree ${k + 1}`,
            circleError({ h, degree: k + 1, until: 0.1 }),
            row[column],
          ),
        ),
    ),
    {
      id: "mz-circle-variants",
      description:
        "The same at h = 0.05. The authors' runs on all facets leave out some of the set (21), so " +
        "those two values are from a second implementation.",
      run: variants,
    },
    {
      id: "mz-circle-tau",
      description: "Fig. 6: the error at t = 0.5 against the weight, for h = 0.05 and degree 1.",
      run: penalties,
    },
    {
      id: "mz-circle-delta",
      description: "Fig. 7: the same against the threshold of the macroelements.",
      run: thresholds,
    },
    {
      id: "mz-circle-dt",
      description: "Fig. 10: long steps of degree 1. The recorded runs have h = 0.01.",
      run: steps,
    },
    refinements(
      "mz-kite-h",
      "Fig. 15: the L² error at t = 0.5 in a disc that is sheared to a kite.",
      0.45,
      (h, column) =>
        KITE.map((row, k) => {
          const error = kiteError({ h, degree: k + 1, until: 0.5, tau: k === 2 ? 10 : 0.1 });
          return recorded(`h = ${h}, degree ${k + 1}`, error, row[column]);
        }),
    ),
    refinements(
      "mz-coupled-h",
      "Figs. 18 and 19: the L² errors at t = 0.1 with Langmuir's exchange, with macroelements.",
      0.1,
      (h, column) =>
        COUPLED.flatMap((row) => {
          const { fields } = runTo(startCoupled({ h, until: 0.1, ...row.run }), 0.1);
          return (["bulk", "surface"] as const).map((name) => {
            const { l2 } = errorNorms(fields[name], solubleSurfactant().exact[name]);
            return recorded(`h = ${h}, ${row.name}, ${name}`, l2, row[name][column]);
          });
        }),
    ),
    {
      id: "mz-mass",
      description: "Figs. 12, 16 and 20: the largest error in the balance of mass up to t = 1.",
      run: masses,
    },
  ],
};
