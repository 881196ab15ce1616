import { Curve, meanCurvatureFlow, surfaceDiffusion } from "meniscus";
import { largestRise, toDigits, unevenAngle, unevenCircle } from "./flows.js";
import { atMost, type Figure, near, type Paper } from "./paper.js";

const SCHEMES = ["deturck", "deturck-second-order"] as const;
type Scheme = (typeof SCHEMES)[number];

/** A vector a e + b e', where e = (cos g, sin g) points to the vertex and e' is its quarter turn. */
function polar(rho: number, a: number, b: number): number[] {
  const [cos, sin] = [Math.cos(unevenAngle(rho)), Math.sin(unevenAngle(rho))];
  return [a * cos - b * sin, a * sin + b * cos];
}

/** g', g'', g''' and g''''. */
function derivatives(rho: number): number[] {
  const k = 2 * Math.PI;
  const [cos, sin] = [0.1 * Math.cos(k * rho), 0.1 * Math.sin(k * rho)];
  return [k * (1 + cos), -(k ** 2) * sin, -(k ** 3) * cos, k ** 4 * sin];
}

/** A field, and its derivative in ρ. */
type Exact = (rho: number, t: number) => number[][];

/** The L² error and the H¹ seminorm of the error, by the two-point Gauss rule as in the paper. */
function errors(values: Float64Array, exact: Exact, t: number): number[] {
  const n = values.length / 2;
  const squares = [0, 0];
  for (let i = 0; i < n; i++) {
    for (const s of [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)]) {
      const [value, slope] = exact((i + s) / n, t);
      for (let c = 0; c < 2; c++) {
        const rise = values[2 * ((i + 1) % n) + c] - values[2 * i + c];
        squares[0] += (values[2 * i + c] + s * rise - value[c]) ** 2;
        squares[1] += (n * rise - slope[c]) ** 2;
      }
    }
  }
  return squares.map((square) => Math.sqrt(square / (2 * n)));
}

/** The greatest of each error over all the steps of a run. */
function greatest(
  flow: { run(options: object): unknown },
  until: number,
  now: () => number[],
): number[] {
  let most = now();
  flow.run({ until, onStep: () => (most = now().map((error, k) => Math.max(error, most[k]))) });
  return most;
}

/** (5.2): x = r e with r² = 1 - 2t, for which f = |x_ρ|² x_t - x_ρρ = -r g'' e'. */
function shrinkingCircle(scheme: Scheme, vertices: number, dt: number): number[] {
  const radius = (t: number): number => Math.sqrt(1 - 2 * t);
  const x: Exact = (rho, t) => [
    polar(rho, radius(t), 0),
    polar(rho, 0, radius(t) * derivatives(rho)[0]),
  ];
  const flow = meanCurvatureFlow({
    shape: unevenCircle(vertices),
    dt,
    scheme,
    forcing: ({ parameter, t }) => polar(parameter, 0, -radius(t) * derivatives(parameter)[1]),
  });
  return greatest(flow, 0.25, () => errors(flow.shape.points, x, flow.time));
}

/** y = x_ρρ / |x_ρ|² = (-e + q e') / r with q = g'' / g'², and two derivatives, in e and e'. */
function bendingOf(rho: number, r: number): number[][] {
  const [g1, g2, g3, g4] = derivatives(rho);
  const q = g2 / g1 ** 2;
  const q1 = g3 / g1 ** 2 - (2 * g2 ** 2) / g1 ** 3;
  const q2 = g4 / g1 ** 2 - (6 * g2 * g3) / g1 ** 3 + (6 * g2 ** 3) / g1 ** 4;
  const parts = [
    [-1, q],
    [-q * g1, q1 - g1],
    [g1 ** 2 - 2 * q1 * g1 - q * g2, q2 - g2 - q * g1 ** 2],
  ];
  return parts.map((part) => part.map((x) => x / r));
}

/** f = |x_ρ|² x_t + y_ρρ - F y for (5.5), where x = (t², t²) + r e with r = 1 + t³. */
function diffusionForcing(rho: number, t: number): number[] {
  const r = 1 + t ** 3;
  const a = [0, r * derivatives(rho)[0]];
  const [y, c, second] = bendingOf(rho, r);
  const dot = (u: number[], v: number[]): number => u[0] * v[0] + u[1] * v[1];
  const [along, across] = [0, 1].map((k) => {
    const stretch = (2 * dot(a, c) + dot(a, a) * dot(y, y)) * y[k];
    const turn =
      c[k] * dot(a, y) - a[k] * dot(c, y) + dot(a, y) * (a[k] * dot(y, y) - y[k] * dot(a, y));
    return second[k] - stretch - 2 * turn;
  });
  return polar(rho, along + 3 * t ** 2 * dot(a, a), across).map((f) => f + 2 * t * dot(a, a));
}

function movingCircle(scheme: Scheme, vertices: number, dt: number): number[] {
  const x: Exact = (rho, t) => [
    polar(rho, 1 + t ** 3, 0).map((coordinate) => coordinate + t ** 2),
    polar(rho, 0, (1 + t ** 3) * derivatives(rho)[0]),
  ];
  const y: Exact = (rho, t) => bendingOf(rho, 1 + t ** 3).map(([a, b]) => polar(rho, a, b));
  const flow = surfaceDiffusion({
    shape: unevenCircle(vertices),
    dt,
    scheme,
    forcing: ({ parameter, t }) => diffusionForcing(parameter, t),
  });
  return greatest(flow, 1, () => [
    ...errors(flow.shape.points, x, flow.time),
    ...errors(flow.fields.bending?.values ?? new Float64Array(0), y, flow.time),
  ]);
}

const NORMS = ["x in L²", "x in H¹", "y in L²", "y in H¹"];

/** For each scheme, the rows of its table from J = 32 on, with dt = 1/J. */
function* table(run: typeof movingCircle, tables: number[][][]): Generator<Figure> {
  for (const [which, scheme] of SCHEMES.entries()) {
    for (const [row, published] of tables[which].entries()) {
      const n = 32 * 2 ** row;
      for (const [k, error] of run(scheme, n, 1 / n).entries()) {
        yield toDigits(`${scheme}, J = ${n}: ${NORMS[k]}`, error, published[k], 5);
      }
    }
  }
}

function* timeStepAlone(): Generator<Figure> {
  const rows: [string, typeof movingCircle, number, number[]][] = [
    ["shortening", shrinkingCircle, 9, [1.4235e-3, 2.5407e-6]],
    ["shortening", shrinkingCircle, 10, [7.1493e-4, 5.3356e-7]],
    ["diffusion", movingCircle, 7, [6.6487e-3, 1.3428e-4]],
  ];
  for (const [name, run, k, published] of rows) {
    for (const [which, scheme] of SCHEMES.entries()) {
      const [error] = run(scheme, 4096, 2 ** -k);
      yield toDigits(`${name}, ${scheme}, k = ${k}`, error, published[which], 5);
    }
  }
}

function* nonconvex(): Generator<Figure> {
  const path = (rho: number): number[] => {
    const [cos, sin] = [Math.cos(2 * Math.PI * rho), Math.sin(2 * Math.PI * rho)];
    return [cos, sin / 2 + Math.sin(cos) + sin * (0.2 + sin * Math.sin(6 * Math.PI * rho) ** 2)];
  };
  const shape = Curve.parametric({ path, vertices: 256, spacing: "arc-length" });
  const flow = meanCurvatureFlow({ shape, dt: 1e-3, scheme: "deturck-second-order" });
  const all = [flow.measure()];
  yield atMost(
    "rise of length",
    largestRise(flow, 0.35, () => all.push(flow.measure())),
    0,
    "published",
  );
  const rises = all
    .slice(1)
    .map((now, k) => Number(now.dirichletEnergy) - Number(all[k].dirichletEnergy));
  yield atMost("rise of the Dirichlet energy", Math.max(...rises), 0);
  const ratios = all.map(({ meshRatio }) => meshRatio);
  const peak = Math.max(...ratios);
  yield toDigits("mesh ratio at the start", ratios[0], 1.14, 3, "independent");
  yield toDigits("its peak", peak, 3.793, 4, "independent");
  yield near(
    "the time of that",
    ratios.indexOf(peak) / 1000,
    0.167,
    { absolute: 5e-4 },
    "independent",
  );
  yield toDigits("mesh ratio at the end", ratios[ratios.length - 1], 1.02, 3, "independent");
}

function* rings(): Generator<Figure> {
  const path = (rho: number): number[] => {
    const cos = (k: number): number => Math.cos(k * Math.PI * rho);
    const sin = (k: number): number => Math.sin(k * Math.PI * rho);
    const x = 10 * (cos(2) + cos(6)) + cos(4) + cos(8);
    const z = 4 * sin(6) * sin(5) + 4 * sin(8) - 2 * sin(12);
    return [x / 8, (6 * sin(2) + 10 * sin(6)) / 8, z / 8];
  };
  const flow = surfaceDiffusion({ shape: Curve.parametric({ path, vertices: 512 }), dt: 1e-2 });
  let peak = flow.measure().meshRatio;
  const lengths = [28.613, 25.841, 23.546, 15.556, 14.836];
  for (const [k, until] of [0, 1, 3, 4, 10].entries()) {
    flow.run({ until, onStep: () => (peak = Math.max(peak, flow.measure().meshRatio)) });
    yield toDigits(`length at t = ${until}`, flow.shape.length, lengths[k], 5, "independent");
  }
  yield toDigits("greatest mesh ratio", peak, 6.83, 3, "independent");
  yield toDigits("mesh ratio at the end", flow.measure().meshRatio, 1.42, 3, "independent");
}

export const deckelnickNurnberg: Paper = {
  name: "deckelnick-nurnberg",
  title: "Curve shortening and curve diffusion in any dimension",
  citation:
    "K. Deckelnick and R. Nürnberg, Second order in time finite element schemes for curve " +
    "shortening flow and curve diffusion, preprint.",
  checks: [
    {
      id: "DN-1",
      description:
        "Table 1: a forced shrinking circle. The errors are the greatest over time, by the " +
        "two-point Gauss rule, and H¹ stands for the seminorm.",
      run() {
        const h1 = [3.6211e-1, 1.8113e-1, 9.0578e-2, 4.529e-2, 2.2645e-2];
        const l2 = [
          [1.781e-2, 1.0145e-2, 5.4018e-3, 2.7861e-3, 1.4147e-3],
          [3.2653e-3, 8.1694e-4, 2.0427e-4, 5.107e-5, 1.2768e-5],
        ];
        return table(
          shrinkingCircle,
          l2.map((column) => column.map((error, row) => [error, h1[row]])),
        );
      },
    },
    {
      id: "DN-3",
      description: "Tables 4 and 3: a circle that forced curve diffusion moves and dilates.",
      run: () =>
        table(movingCircle, [
          [
            [2.7927e-2, 7.3353e-1, 6.3618e-2, 4.9977e-1],
            [1.3609e-2, 3.6833e-1, 3.118e-2, 2.4354e-1],
            [6.7142e-3, 1.8458e-1, 1.5441e-2, 1.2029e-1],
            [3.3342e-3, 9.2399e-2, 7.684e-3, 5.979e-2],
            [1.6613e-3, 4.6227e-2, 3.833e-3, 2.9807e-2],
          ],
          [
            [3.8513e-3, 7.2497e-1, 3.387e-3, 3.8417e-1],
            [9.455e-4, 3.6237e-1, 8.4367e-4, 1.9102e-1],
            [2.3453e-4, 1.8117e-1, 2.1074e-4, 9.5376e-2],
            [5.8423e-5, 9.0582e-2, 5.2673e-5, 4.7671e-2],
            [1.4581e-5, 4.5291e-2, 1.3167e-5, 2.3834e-2],
          ],
        ]),
    },
    {
      id: "DN-2-4",
      description:
        "The first rows of Tables 2 and 5: the error of x in L² for J = 4096 and dt = 2⁻ᵏ.",
      long: true,
      run: timeStepAlone,
    },
    {
      id: "DN-5",
      description:
        "Fig. 1: a curve that is not convex shrinks away. The paper's peak of about 3.8 needs " +
        "vertices that start at equal distances.",
      run: nonconvex,
    },
    {
      id: "DN-6",
      description: "Fig. 2: two interlocked rings in space become a circle.",
      run: rings,
    },
  ],
};
