import { type AdvectionOptions, Mesh, type Point } from "meniscus";
import {
  type Advection,
  LAYER,
  massError,
  type Norms,
  onLine,
  onSquare,
  planeWave,
  pulse,
  sampledErrors,
  sineWave,
  sound,
  suddenInflow,
  suddenWave,
} from "../waves.js";
import { atLeast, atMost, type Figure, near, order, type Paper, unreproduced } from "./paper.js";

const CELLS = [20, 40, 80, 160, 320];
const START = 1e-4;
const SPEED = 0.111;
const PERCENT = { relative: 0.01 };
const ROUNDING = 1e-13;
const CONSERVATIVE = { inside: 0.1, outside: -0.9 };
const LEAKY = { inside: 0.25, outside: -0.25 };

/** For each degree, and then for each mesh. */
const TABLE_1 = {
  l2: [
    [2.64e-1, 4.92e-2, 9.74e-3, 2.22e-3, 5.4e-4],
    [1.21e-2, 1.35e-3, 1.66e-4, 2.06e-5, 2.58e-6],
    [7.14e-4, 4.41e-5, 2.75e-6, 1.72e-7, 1.07e-8],
  ],
  max: [
    [5.6e-1, 1.13e-1, 3.07e-2, 7.96e-3, 2.02e-3],
    [6.07e-2, 7.78e-3, 1.01e-3, 1.29e-4, 1.61e-5],
    [5.65e-3, 3.68e-4, 2.29e-5, 1.45e-6, 9.05e-8],
  ],
  integrated: [
    [],
    [1.474e-2, 1.74e-3, 2.156e-4, 2.692e-5, 3.363e-6],
    [1.048e-3, 6.597e-5, 4.131e-6, 2.584e-7, 1.615e-8],
  ],
};

function fittedMesh(cells: number): Mesh {
  const line = Array.from({ length: cells + 1 }, (_, k) => (2 * k) / cells - 1);
  return Mesh.grid({ lines: [line.map((x) => x + START * (1 - Math.abs(x)))] });
}

function* accuracy(isFitted: boolean): Generator<Figure> {
  const { exact, inflow } = sineWave(START, 0);
  for (const degree of [1, 2, 3]) {
    for (const [k, cells] of CELLS.entries()) {
      const options = { degree, initial: exact, inflow, interfacePenalty: CONSERVATIVE };
      const flow = onLine(
        cells,
        () => START,
        isFitted ? { ...options, mesh: fittedMesh(cells) } : options,
      );
      flow.run({ until: 1 });
      const { l2, max } = sampledErrors(flow.fields.concentration, exact, 1, START, 3);
      const label = `P${degree}, N = ${cells}`;
      yield near(`${label}: L²`, l2, TABLE_1.l2[degree - 1][k], PERCENT);
      yield near(`${label}: L∞`, max, TABLE_1.max[degree - 1][k], PERCENT);
      if (degree === 1 || isFitted) continue;
      const integrated = TABLE_1.integrated[degree - 1][k];
      yield near(
        `${label}: L², integrated accurately`,
        flow.error(exact).l2,
        integrated,
        PERCENT,
        "independent",
      );
    }
  }
}

function* conservation(): Generator<Figure> {
  const errorWith = (interfacePenalty: typeof LEAKY): number =>
    massError(
      onLine(40, () => START, { degree: 2, inflow: suddenInflow, interfacePenalty }),
      1,
    );
  yield atMost("mass error, λ = (0.1, -0.9)", errorWith(CONSERVATIVE), ROUNDING);
  yield near(
    "mass error, λ = (0.25, -0.25)",
    errorWith(LEAKY),
    1.6e-2,
    { relative: 0.05 },
    "independent",
  );

  const shares = [0, 1e-8, 1e-3, 0.1, 0.3, 0.49, 0.51, 0.7, 0.9, 1 - 1e-3, 1 - 1e-8, 1];
  const errors = shares.map((share) => {
    const place = share / 200;
    const flow = onLine(400, () => place, { inflow: suddenInflow, interfacePenalty: CONSERVATIVE });
    flow.run({ until: 1 });
    return flow.error(suddenWave(place));
  });
  for (const norm of ["l1", "l2"]) {
    const values = errors.map((own) => own[norm]);
    yield atMost(
      `P1, N = 400: largest ${norm} error over least`,
      Math.max(...values) / Math.min(...values),
      1.05,
    );
  }
  const parts = [1, 2, 3].flatMap((degree) =>
    shares.map((share) => {
      const flow = onLine(20, () => share / 10, { degree, interfacePenalty: CONSERVATIVE });
      flow.step();
      return flow.measure().substeps;
    }),
  );
  yield atMost("P1 to P3, N = 20: parts that a stable step needs", Math.max(...parts), 1);
}

/** For each degree and each mesh from N = 200 on: "L²" and L∞ of p, and L∞ of u. */
const TABLE_2 = [
  [
    [25.7, 126, 3.76e-5],
    [4.33, 22.0, 6.55e-6],
    [0.6, 3.4, 1.06e-6],
    [8.71e-2, 0.508, 1.96e-7],
    [1.59e-2, 9.03e-2, 6.02e-8],
    [3.6e-3, 2.48e-2, 1.65e-8],
  ],
  [
    [0.829, 4.11, 1.35e-6],
    [5.73e-2, 0.26, 1.61e-7],
    [5.0e-3, 2.94e-2, 1.96e-8],
    [5.8e-4, 3.67e-3, 2.45e-9],
    [7.12e-5, 4.6e-4, 3.07e-10],
    [8.87e-6, 5.75e-5, 3.84e-11],
  ],
  [
    [2.61e-2, 0.158, 1.05e-7],
    [8.49e-4, 9.82e-3, 6.55e-9],
    [5.03e-5, 6.07e-4, 4.05e-10],
    [3.14e-6, 3.8e-5, 2.53e-11],
    [1.97e-7, 2.37e-6, 1.58e-12],
  ],
];
const PRESSURE_L2 = [
  [454, 77.2, 10.8, 1.52],
  [14.3, 0.943, 7.57e-2, 8.49e-3],
  [0.396, 8.17e-3, 4.54e-4, 2.83e-5],
];

function* acousticPulse(levels: number[]): Generator<Figure> {
  const [until, close] = [0.039, { relative: 0.03 }];
  const [p, u] = (["pressure", "velocity"] as const).map((name) => (at: Point) => pulse(at)[name]);
  for (const degree of [1, 2, 3]) {
    for (const level of levels.filter((own) => own < TABLE_2[degree - 1].length)) {
      const [rms, maxP, maxU] = TABLE_2[degree - 1][level];
      const label = `P${degree}, N = ${200 * 2 ** level}`;
      const wave = sound(200 * 2 ** level, degree);
      const before = wave.measure();
      wave.run({ until });
      const { pressure, velocity } = wave.fields;
      yield near(`${label}: L∞ of p`, sampledErrors(pressure, p, until, LAYER, 8).max, maxP, close);
      yield near(`${label}: L∞ of u`, sampledErrors(velocity, u, until, LAYER, 8).max, maxU, close);
      const l2 = PRESSURE_L2[degree - 1][level];
      if (l2 === undefined) continue;
      yield near(`${label}: L² of p`, wave.error(p).l2, l2, close, "independent");
      const ours = sampledErrors(pressure, p, until, LAYER, 3).rms;
      yield near(`${label}: printed "L²", as a root mean square`, ours, rms, { relative: 0.05 });
      if (degree !== 2 || level !== 1) continue;
      const after = wave.measure();
      yield atMost(
        `${label}: change of ∫m`,
        Math.abs(after.momentumX - before.momentumX),
        ROUNDING,
      );
      const strain = Math.abs(after.strain - before.strain);
      yield atMost(`${label}: change of ∫q, times ρc`, strain * 1.5e6, 10 * ROUNDING);
    }
  }
}

const SLABS = {
  timeDegree: 1,
  timeRule: "simpson",
  interfacePenalty: { inside: 0, outside: -1 },
} as const;

function movingErrors(cells: number, changes: Partial<AdvectionOptions>, points = [3]): Norms[] {
  const { exact, inflow } = sineWave(START, SPEED);
  const options = { ...SLABS, dt: 1 / (6 * cells), initial: exact, inflow, ...changes };
  const flow = onLine(cells, (t) => START + SPEED * t, options);
  flow.run({ until: 0.1 });
  return points.map((count) =>
    sampledErrors(flow.fields.concentration, exact, 0.1, START + 0.1 * SPEED, count),
  );
}

const TABLE_3 = {
  l2: [
    [1.46e-1, 3.91e-2, 1.0e-2, 2.56e-3, 6.41e-4],
    [1.25e-2, 1.63e-3, 2.07e-4, 2.62e-5, 3.27e-6],
  ],
  max: [
    [4.5e-1, 1.4e-1, 3.76e-2, 9.65e-3, 2.71e-3],
    [7.7e-2, 1.03e-2, 1.31e-3, 1.94e-4, 2.38e-5],
  ],
};

function* moving(degree: number, levels: number[]): Generator<Figure> {
  for (const k of levels) {
    const cells = CELLS[k];
    const [{ l2, max }] = movingErrors(cells, degree === 1 ? {} : { degree, dt: 0.01 / cells });
    yield near(`(${degree}, 1), N = ${cells}: L²`, l2, TABLE_3.l2[degree - 1][k], PERCENT);
    yield near(`(${degree}, 1), N = ${cells}: L∞`, max, TABLE_3.max[degree - 1][k], PERCENT);
  }
}

const TABLE_4 = [
  [1.29e-1, 1.46e-1, 4.47e-1],
  [3.43e-2, 3.91e-2, 1.39e-1],
  [8.63e-3, 1.0e-2, 3.75e-2],
  [2.17e-3, 2.56e-3, 9.65e-3],
  [5.4e-4, 6.43e-4, 3.3e-3],
];

function* locallyImplicit(): Generator<Figure> {
  for (const [k, cells] of CELLS.entries()) {
    const [{ l2, max }, { l1 }] = movingErrors(cells, { scheme: "locally-implicit" }, [3, 5]);
    yield near(`N = ${cells}: L¹`, l1, TABLE_4[k][0], PERCENT);
    yield near(`N = ${cells}: L²`, l2, TABLE_4[k][1], PERCENT);
    if (cells < 320) yield near(`N = ${cells}: L∞`, max, TABLE_4[k][2], PERCENT);
    else {
      yield unreproduced(`N = ${cells}: L∞`, max, TABLE_4[k][2]);
      yield near(`N = ${cells}: L∞`, max, 2.73e-3, PERCENT, "independent");
    }
  }
}

function* movingConservation(cells: number): Generator<Figure> {
  const place = (t: number): number => -0.499 + 0.4 * 0.501 * 1.499 * Math.sin(t);
  const errorWith = (changes: Partial<AdvectionOptions>): number => {
    const options = { ...SLABS, dt: 1 / (6 * cells), inflow: suddenInflow, ...changes };
    return massError(onLine(cells, place, options), 1, cells / 50);
  };
  yield atMost("(4.7), Simpson", errorWith({}), ROUNDING);
  yield atMost("locally implicit", errorWith({ scheme: "locally-implicit" }), ROUNDING);
  const [scheme, timeRule] = ["space-time-nonconservative", "trapezoidal"] as const;
  if (cells > 50) return yield atLeast("(4.11), Simpson", errorWith({ scheme }), 1e4 * ROUNDING);
  const close = { relative: 0.05 };
  yield atMost("(4.7), trapezoidal", errorWith({ timeRule }), ROUNDING);
  yield near("(4.11), Simpson", errorWith({ scheme }), 2.5e-5, close, "independent");
  yield near("(4.11), trapezoidal", errorWith({ scheme, timeRule }), 4.6e-4, close, "independent");
}

function* planeOrders(meshes: number[]): Generator<Figure> {
  for (const degree of [1, 2]) {
    const errors = meshes.map((cells) => {
      const flow = onSquare(cells, 0.5, [2, 1], { degree, initial: planeWave, inflow: planeWave });
      flow.run({ until: 1 });
      return flow.error(planeWave).l2;
    });
    for (let k = 1; k < meshes.length; k++) {
      const label = `P${degree}: L² order down to ${errors[k].toExponential(2)} at N = ${meshes[k]}`;
      yield atLeast(label, order(errors[k - 1], errors[k]), degree + 0.8, "published");
    }
  }
}

function* planeConservation(cells: number): Generator<Figure> {
  const initial = ({ x, y }: Point): number => Number(Math.hypot(x + 0.3, y + 0.3) < 0.3);
  const start = (interfacePenalty: typeof LEAKY): Advection =>
    onSquare(cells, 0.25, [1, 2], { initial, interfacePenalty });
  const flow = start({ inside: 0, outside: -1 });
  yield atMost("mass error, λ = (0, -1)", massError(flow, 0.4, 20), ROUNDING);
  // The centre meets the interface at t = 0.2125, at (0.3375, -0.0875).
  yield near(
    "the plateau beyond the interface",
    flow.fields.concentration.at([0.525, 0.2875]),
    4 / 3,
    PERCENT,
  );
  yield atLeast(
    "mass error, λ = (0.25, -0.25)",
    massError(start(LEAKY), 0.4, 20),
    1e-6,
    "published",
  );
}

export const fuCutDg: Paper = {
  name: "fu-cut-dg",
  title: "Cut DG for advection and acoustics",
  citation:
    "P. Fu, T. Frachon, G. Kreiss and S. Zahedi, High order discontinuous cut finite element " +
    "methods for linear hyperbolic conservation laws with an interface. The tables come from " +
    "stabilising small cuts only, and from three Gauss points in the L² norm.",
  checks: [
    {
      id: "FU-1",
      description: "Table 1: a sine wave through a fixed interface.",
      run: () => accuracy(false),
    },
    {
      id: "FU-1-fitted",
      description: "The same on a mesh with a vertex at the interface.",
      run: () => accuracy(true),
    },
    {
      id: "FU-2",
      description:
        "Figs. 4 and 5: conservation, and twelve cuts of a cell from 0 to 1, with slivers of 1e-8.",
      run: conservation,
    },
    {
      id: "FU-3",
      description:
        'Table 2: an acoustic pulse. The printed "L²" error is no integral: it is near the root ' +
        "mean square over three Gauss points and both ends of each cell.",
      run: () => acousticPulse([0, 1, 2, 3]),
    },
    {
      id: "FU-3-fine",
      description: "The rest of Table 2.",
      long: true,
      run: () => acousticPulse([4, 5]),
    },
    {
      id: "FU-4",
      description: "Table 3: a moving interface, with the degrees (space, time).",
      *run() {
        yield* moving(1, [0, 1, 2, 3, 4]);
        yield* moving(2, [0, 1, 2]);
      },
    },
    {
      id: "FU-4-fine",
      description: "The rest of Table 3.",
      long: true,
      run: () => moving(2, [3, 4]),
    },
    {
      id: "FU-5",
      description:
        "Table 4: the locally implicit scheme. L¹ takes five Gauss points. Why the last printed L∞ is larger is not known.",
      run: locallyImplicit,
    },
    {
      id: "FU-6",
      description: "The largest mass error at a moving interface, for N = 50.",
      run: () => movingConservation(50),
    },
    {
      id: "FU-6-fine",
      description: "Figs. 10, 11 and 13: the same for N = 400.",
      long: true,
      run: () => movingConservation(400),
    },
    {
      id: "FU-7",
      description: "Fig. 14: a plane wave on triangles, with upwind fluxes.",
      run: () => planeOrders([20, 40, 80]),
    },
    {
      id: "FU-8",
      description: "Figs. 15 and 16: a disc passes the interface, on 200² squares, up to t = 0.4.",
      run: () => planeConservation(200),
    },
  ],
};
