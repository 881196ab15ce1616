import { Curve, Network, surfaceDiffusion, willmoreFlow } from "meniscus";
import { largestGap, lemniscate, radii, shapeAt, toDigits, unevenCircle } from "./flows.js";
import { atMost, type Figure, near, type Paper, unreproduced } from "./paper.js";

const scheme = "linear";

/** h²/2 for h = 2π/N. */
const stepFor = (n: number): number => 2 * (Math.PI / n) ** 2;

function* areaLoss(): Generator<Figure> {
  const shape = Curve.ellipse({ radii: [2, 1], vertices: 65 });
  const losses = [5.7897e-1, 9.235e-2, 1.1379e-2, 1.4182e-3, 1.0742e-4, 4.6785e-5];
  for (const [k, loss] of losses.entries()) {
    const { area } = shapeAt(surfaceDiffusion({ shape, dt: 10 ** -k, scheme }), 2);
    yield toDigits(`dt = 1e-${k}`, Math.abs(area - shape.area), loss, 5);
  }
}

/** Rows of Table 2: N, the errors in area, length and position, and the digits of the first two. */
function* limitCircle(rows: number[][]): Generator<Figure> {
  const radius = Math.sqrt(4.5);
  for (const [n, area, length, distance, digits] of rows) {
    const shape = Curve.ellipse({ radii: [6, 0.75], vertices: n + 1 });
    const end = shapeAt(surfaceDiffusion({ shape, dt: stepFor(n), scheme }), 15);
    const judge = (name: string, ours: number, published: number, count: number): Figure =>
      n === 16
        ? unreproduced(`N = ${n}: ${name}`, ours, published)
        : toDigits(`N = ${n}: ${name}`, ours, published, count);
    yield judge("area", Math.abs(end.area - 4.5 * Math.PI), area, digits);
    yield judge("length", Math.abs(end.length - 2 * Math.PI * radius), length, digits);
    yield judge("distance", largestGap(radii(end), radius), distance, 3);
  }
}

function* growingCircle(): Generator<Figure> {
  const rows = [
    [2.2124e-1, 7.641e-2],
    [3.6298e-2, 8.2407e-3],
    [8.5412e-3, 2.3799e-3],
    [2.1143e-3, 4.406e-4],
    [5.2844e-4, 2.5524e-5],
    [1.3224e-4, 6.648e-6],
    [3.3086e-5, 2.4659e-6],
  ];
  const radius = 3 ** 0.25;
  for (const [row, [position, curvature]] of rows.entries()) {
    const n = 10 * 2 ** row;
    const flow = willmoreFlow({ shape: unevenCircle(n + 1), dt: stepFor(n), scheme });
    yield toDigits(`N = ${n}: X`, largestGap(radii(shapeAt(flow, 1)), radius), position, 5);
    const error = largestGap(flow.fields.curvature.values, 1 / radius);
    if (n < 640) yield toDigits(`N = ${n}: κ`, error, curvature, 5);
    else yield unreproduced(`N = ${n}: κ`, error, curvature);
  }
}

/** Two mirrored curves on a common chord, with floor(N L_i / Σ L) edges on each of the three. */
function pair(
  side: (s: number) => number[],
  n: number,
  lengths: number[],
  weights?: number[],
): Network {
  const half = side(0)[1];
  const paths = [
    (s: number): number[] => [-side(s)[0], side(s)[1]],
    (s: number): number[] => [0, half * (1 - 2 * s)],
    side,
  ];
  const total = 2 * lengths[0] + lengths[1];
  const curves = paths.map((path, k) => {
    const vertices = Math.floor((n * lengths[k % 2]) / total) + 1;
    return Curve.parametric({ path, vertices, closed: false });
  });
  return Network.fromCurves(curves, { weights });
}

function doubleBubble(radius: number, n: number, weights?: number[]): Network {
  const side = (s: number): number[] => {
    const u = ((2 * Math.PI) / 3) * (1 - 2 * s);
    return [radius * (0.5 + Math.cos(u)), radius * Math.sin(u)];
  };
  return pair(side, n, [(4 * Math.PI) / 3, Math.sqrt(3)], weights);
}

/** The angle that faces each curve, in degrees. */
function anglesOf({ junctions: [{ curves, angles }] }: Network): number[] {
  return [0, 1, 2].map((curve) => (180 / Math.PI) * angles[curves.indexOf(curve)]);
}

function* angleFigures(label: string, network: Network, published: number[]): Generator<Figure> {
  const ours = anglesOf(network);
  for (const [k, angle] of published.entries()) {
    yield near(`${label}: θ${k + 1}`, ours[k], angle, { absolute: 0.05 });
  }
}

function longestEdge({ components }: Network): number {
  const lengths = components.flatMap(({ points: p, vertexCount }) =>
    Array.from({ length: vertexCount - 1 }, (_, i) =>
      Math.hypot(p[2 * i + 2] - p[2 * i], p[2 * i + 3] - p[2 * i + 1]),
    ),
  );
  return Math.max(...lengths);
}

/** Rows of Table 4: N, h, the error in the area, and two angles. */
function* restingBubble(rows: number[][]): Generator<Figure> {
  const radius = 0.075;
  const exact = radius ** 2 * ((2 * Math.PI) / 3 + Math.sqrt(3) / 4);
  for (const [n, h, error, ...angles] of rows) {
    const flow = surfaceDiffusion({ shape: doubleBubble(radius, n), dt: 32e-5 / n, scheme });
    const end = shapeAt(flow, 1e-4);
    const digits = n === 32 ? 4 : 5;
    yield toDigits(`N = ${n}: h`, longestEdge(end), h, digits);
    yield toDigits(`N = ${n}: area`, Math.abs(end.areas[0] - exact), error, digits);
    yield* angleFigures(`N = ${n}`, end, angles);
  }
}

/** Rows of Table 5: N, h, the loss of area in per cent, and two angles. */
function* ellipticBubbles(rows: number[][]): Generator<Figure> {
  const side = (s: number): number[] => [
    2.25 * Math.sin(Math.PI * s),
    0.75 * Math.cos(Math.PI * s),
  ];
  for (const [n, h, loss, ...angles] of rows) {
    const shape = pair(side, n, [Math.PI, 2]);
    const end = shapeAt(surfaceDiffusion({ shape, dt: stepFor(2 * n), scheme }), 2);
    yield near(`N = ${n}: h`, longestEdge(end), h, { relative: 2e-4 });
    yield toDigits(`N = ${n}: loss, %`, 100 * (1 - end.area / shape.area), loss, 1);
    yield* angleFigures(`N = ${n}`, end, angles);
  }
}

function* weightedBubbles(): Generator<Figure> {
  const run = (weight: number): Network =>
    shapeAt(surfaceDiffusion({ shape: doubleBubble(1, 256, [1, 1, weight]), dt: 1e-4, scheme }), 1);
  yield* angleFigures("σ3 = 3/2", run(1.5), [136.8, 140.7, 82.5]);
  yield* angleFigures("σ3 = 7/4", run(1.75), [148.8, 153, 58.2]);
  yield* angleFigures("σ3 = 2", run(2), [173.4, 178.9, 7.8]);
}

function* keptLength(): Generator<Figure> {
  const shape = lemniscate(100);
  const { length } = shapeAt(willmoreFlow({ shape, dt: 1e-3, preserveLength: true }), 1);
  yield toDigits("length at the start", shape.length, 7.86, 3);
  yield unreproduced("growth", length - shape.length, 2.3e-3);
  yield atMost("size of the growth", Math.abs(length - shape.length), 5e-3, "independent");
}

export const bgnFourthOrder: Paper = {
  name: "bgn-fourth-order",
  title: "Surface diffusion and elastic flow of curves and networks",
  citation: "J. W. Barrett, H. Garcke and R. Nürnberg, J. Comput. Phys. 222 (2007) 441-467.",
  checks: [
    {
      id: "B1",
      description:
        "Table 1: the change of area of a 2 by 1 ellipse up to t = 2. The closed curves of Tables " +
        "1 to 3 have N + 1 vertices, here 65.",
      run: areaLoss,
    },
    {
      id: "B2",
      description:
        "Table 2: a 6 by 0.75 ellipse at t = 15, against its limit. A second implementation " +
        "gives 0.92344, 0.36852 and 0.0926 for N = 16.",
      run: () =>
        limitCircle([
          [16, 9.2741e-1, 3.7046e-1, 4.7917e-2, 0],
          [32, 2.6356e-1, 1.0482e-1, 1.4588e-2, 4],
          [64, 7.3366e-2, 2.9446e-2, 5.1632e-3, 5],
          [128, 2.0149e-2, 8.1808e-3, 2.4653e-3, 5],
        ]),
    },
    {
      id: "B2-fine",
      description: "The last two rows of that table.",
      long: true,
      run: () =>
        limitCircle([
          [256, 5.5318e-3, 2.2717e-3, 1.703e-3, 5],
          [512, 1.5181e-3, 6.2799e-4, 1.4872e-3, 5],
        ]),
    },
    {
      id: "B3",
      description:
        "Table 3: a circle grows by elastic flow. The figures are the errors at t = 1, after a " +
        "shortened last step, and not the greatest over time as the paper says. Our last " +
        "entry has two digits in the other order, so the paper's may be misprinted.",
      run: growingCircle,
    },
    {
      id: "B4",
      description:
        "Table 4: a double bubble at rest. θ is the angle that faces a curve, in degrees.",
      run: () =>
        restingBubble([
          [32, 2.6148e-2, 2.028e-4, 110.4, 139.2],
          [64, 1.3012e-2, 5.0898e-5, 115.3, 129.4],
          [128, 6.1883e-3, 1.2261e-5, 117.7, 124.6],
          [256, 3.0213e-3, 3.0659e-6, 118.9, 122.3],
          [512, 1.4932e-3, 7.6653e-7, 119.4, 121.1],
          [1024, 7.4231e-4, 1.9163e-7, 119.7, 120.6],
          [2048, 3.7115e-4, 4.7909e-8, 119.9, 120.3],
        ]),
    },
    {
      id: "B5",
      description: "Table 5: two half ellipses on one chord at t = 2, with dt = (π/N)²/2.",
      run: () =>
        ellipticBubbles([
          [32, 3.5583e-1, 0.3, 109.6, 140.9],
          [64, 1.7864e-1, 0.08, 114.9, 130.2],
          [128, 8.9415e-2, 0.02, 117.5, 125.1],
        ]),
    },
    {
      id: "B6",
      description: "Figs. 16 and 17: a double bubble whose right arc has the weight σ3, at t = 1.",
      run: weightedBubbles,
    },
    {
      id: "B11",
      description:
        "Fig. 12: elastic flow of a figure of eight that keeps its length. The paper does not give " +
        "the curve. On ours, a second implementation grows by 3.1e-3.",
      run: keptLength,
    },
  ],
};
