import {
  Anisotropy,
  Curve,
  type FrontSimulation,
  meanCurvatureFlow,
  Surface,
  surfaceDiffusion,
  type SurfaceDiffusionOptions,
  symmetricDifferenceArea,
  vertexDistance,
} from "meniscus";
import { largestRise, meanOrder, ROUNDING, shapeAt, successive, toDigits } from "./flows.js";
import { atLeast, atMost, type Figure, near, type Paper, unreproduced } from "./paper.js";

const SCHEMES = ["linear", "leap-frog", "bdf2", "predictor-corrector"] as const;
const scheme = "predictor-corrector";

const ellipse = (vertices: number): Curve =>
  Curve.ellipse({ radii: [2, 1], vertices, spacing: "arc-length" });

/** The paper measures the normal's angle from the y axis. */
const kFold = (strength: number, folds: number): Anisotropy =>
  Anisotropy.kFold({ folds, strength, angle: Math.PI / 2 });

const elliptic = (): Anisotropy =>
  Anisotropy.metric([
    [1, 0],
    [0, 2],
  ]);

/** Table 1, from some row on. */
function* accuracy(vertices: number, rows: number[][], relative?: number): Generator<Figure> {
  const fine = surfaceDiffusion({ shape: ellipse(10_000), dt: 0.1 / 2 ** 11, scheme });
  const reference = shapeAt(fine, 0.05);
  yield near("reference: perimeter", reference.length, 9.486027, { absolute: 1e-6 }, "independent");
  for (const [row, published] of rows.entries()) {
    const n = vertices * 2 ** row;
    for (const [k, name] of SCHEMES.entries()) {
      const flow = surfaceDiffusion({ shape: ellipse(n), dt: 1 / n, scheme: name });
      const error = symmetricDifferenceArea(shapeAt(flow, 0.05), reference);
      const label = `N = ${n}, ${name}`;
      if (n === 5120 && name === "leap-frog") yield unreproduced(label, error, published[k]);
      else if (relative) yield near(label, error, published[k], { relative });
      else yield toDigits(label, error, published[k], 3);
    }
  }
}

function* histories(): Generator<Figure> {
  const shape = ellipse(80);
  const changes = [-1.06e-3, 1.18e-4, -5.18e-4, 6.64e-5];
  const ratios = [1.171, 1.078, 1.063, 1.01];
  for (const [k, name] of SCHEMES.entries()) {
    const flow = surfaceDiffusion({ shape, dt: 1 / 160, scheme: name });
    const change = shapeAt(flow, 5).area / shape.area - 1;
    yield toDigits(`${name}: area change`, change, changes[k], 3, "independent");
    yield toDigits(`${name}: mesh ratio`, flow.measure().meshRatio, ratios[k], 4, "independent");
  }
}

function* shortening(): Generator<Figure> {
  const shape = ellipse(640);
  const laws = [
    { name: "plain", preserveVolume: false, gaps: [2.085e-4, 5.319e-5, 1.343e-5] },
    { name: "area-preserving", preserveVolume: true, gaps: [9.818e-5, 2.434e-5, 6.809e-6] },
  ];
  for (const { name, preserveVolume, gaps } of laws) {
    const ends = [10, 20, 40, 80].map((steps) =>
      shapeAt(meanCurvatureFlow({ shape, dt: 0.25 / steps, scheme, preserveVolume }), 0.25),
    );
    const ours = successive(ends, symmetricDifferenceArea);
    for (const [k, gap] of gaps.entries()) {
      yield toDigits(`${name}: ${10 * 2 ** k} steps`, ours[k], gap, 4, "independent");
    }
    yield near(`${name}: order`, meanOrder(ours), 2, { absolute: 0.1 });
    if (!preserveVolume) yield toDigits("plain: area", ends[3].area, 4.71224, 6, "independent");
  }
}

function* anisotropicOrder(): Generator<Figure> {
  const shape = ellipse(640);
  const energies = [
    { name: "4-fold", anisotropy: kFold(0.05, 4), gaps: [4.43e-3, 9.97e-4, 2.24e-4] },
    { name: "metric", anisotropy: elliptic(), gaps: [3.21e-3, 1.01e-3, 3.51e-4] },
  ];
  for (const { name, anisotropy, gaps } of energies) {
    const [first, second] = (["linear", scheme] as const).map((chosen) => {
      const ends = [8, 16, 32, 64].map((steps) =>
        shapeAt(surfaceDiffusion({ shape, anisotropy, dt: 0.05 / steps, scheme: chosen }), 0.05),
      );
      return successive(ends, symmetricDifferenceArea);
    });
    for (const [k, gap] of gaps.entries()) {
      yield toDigits(`${name}: ${8 * 2 ** k} steps`, second[k], gap, 3, "independent");
    }
    yield near(`${name}: order of linear`, meanOrder(first), 0.9, { absolute: 0.1 }, "independent");
  }
}

/** What the paper states of every weak anisotropy. Returns the flow at t = 5. */
function* settling(
  name: string,
  anisotropy: Anisotropy,
  chosen: SurfaceDiffusionOptions["scheme"],
): Generator<Figure, FrontSimulation<Curve>> {
  const shape = ellipse(320);
  const flow = surfaceDiffusion({ shape, anisotropy, dt: 1 / 160, scheme: chosen });
  yield atMost(`${name}: rise of energy`, largestRise(flow, 5), ROUNDING, "published");
  const error = 100 * Math.abs(flow.shape.area / shape.area - 1);
  yield atMost(`${name}: area error, %`, error, 0.1, "published");
  return flow;
}

function* weakEquilibria(): Generator<Figure> {
  const shape = ellipse(320);
  const energies = [
    {
      name: "4-fold",
      anisotropy: kFold(0.05, 4),
      wulff: Math.PI * (1 - 7.5 * 0.05 ** 2),
      changes: [-0.006, -0.12],
    },
    {
      name: "metric",
      anisotropy: elliptic(),
      wulff: Math.PI * Math.SQRT2,
      changes: [0.039, -0.36],
    },
  ];
  for (const { name, anisotropy, wulff, changes } of energies) {
    const { area, energy } = (yield* settling(name, anisotropy, scheme)).measure();
    const change = 100 * (area / shape.area - 1);
    yield near(`${name}: area change, %`, change, changes[0], { absolute: 1e-3 }, "independent");
    yield near(
      `${name}: energy`,
      energy,
      2 * Math.sqrt(area * wulff),
      { relative: 2e-5 },
      "theory",
    );
    const linear = shapeAt(
      surfaceDiffusion({ shape, anisotropy, dt: 1 / 160, scheme: "linear" }),
      5,
    );
    const drift = 100 * (linear.area / shape.area - 1);
    yield toDigits(`${name}: area change of linear, %`, drift, changes[1], 2, "independent");
  }
}

function* crystallineEquilibrium(): Generator<Figure> {
  const axes = [
    [1, 0],
    [0, 1],
  ];
  const anisotropy = Anisotropy.crystalline({ axes, regularization: 0.01 });
  yield* settling("conservative", anisotropy, "conservative");
  const shape = ellipse(320);
  const flow = surfaceDiffusion({ shape, anisotropy, dt: 1 / 160, scheme });
  const rise = largestRise(flow, 5);
  const error = 100 * Math.abs(flow.shape.area / shape.area - 1);
  yield unreproduced(`${scheme}: rise of energy`, rise, 0);
  yield toDigits(`${scheme}: rise of energy`, rise, 2.1821e-4, 5, "independent");
  yield unreproduced(`${scheme}: area error, %, at most`, error, 0.1);
  yield toDigits(`${scheme}: area error, %`, error, 0.48893, 5, "independent");
}

function* strongEquilibria(): Generator<Figure> {
  const shape = ellipse(320);
  for (const [strength, folds] of [
    [0.2, 4],
    [0.1, 6],
  ]) {
    const anisotropy = kFold(strength, folds);
    const wulff = anisotropy.wulffShape({ vertices: 4000, area: shape.area });
    const [first, second] = (["linear", scheme] as const).map((chosen) => {
      const end = shapeAt(surfaceDiffusion({ shape, anisotropy, dt: 1 / 160, scheme: chosen }), 20);
      return symmetricDifferenceArea(end, wulff) / shape.area;
    });
    yield atMost(`${folds}-fold: share outside the Wulff shape`, second, first, "published");
  }
}

function* surfaces(subdivisions: number, steps: number[]): Generator<Figure> {
  const shape = Surface.ellipsoid({ radii: [2, 1, 1], subdivisions });
  const [first, second] = (["linear", scheme] as const).map((chosen) => {
    const ends = steps.map((count) =>
      shapeAt(surfaceDiffusion({ shape, dt: 0.15 / count, scheme: chosen }), 0.15),
    );
    return successive(ends, vertexDistance);
  });
  yield near("order of linear", meanOrder(first), 1, { absolute: 0.2 });
  yield near("order of predictor-corrector", meanOrder(second), 2, { absolute: 0.2 });
  const gain = first[first.length - 1] / second[second.length - 1];
  yield atLeast("last distance of linear over its own", gain, 1, "published");
}

export const jiangPredictorCorrector: Paper = {
  name: "jiang-predictor-corrector",
  title: "Second order in time",
  citation: "W. Jiang, C. Su, G. Zhang and L. Zhang, J. Comput. Phys. 530 (2025) 113901.",
  checks: [
    {
      id: "JP-1",
      description:
        "Table 1: surface diffusion of a 2 by 1 ellipse with dt = 1/N, at t = 0.05. The vertices " +
        "start at equal distances. The reference has 10,000 of them, and dt = 0.1 / 2¹¹.",
      run: () =>
        accuracy(160, [
          [8.58e-3, 3.65e-3, 6.68e-3, 1.79e-3],
          [4.02e-3, 5.92e-4, 2.45e-3, 4.25e-4],
          [1.96e-3, 1.2e-4, 8.67e-4, 1.02e-4],
          [9.67e-4, 2.94e-5, 2.93e-4, 2.47e-5],
        ]),
    },
    {
      id: "JP-1-fine",
      description:
        "The last two rows of that table. The last entry of leap-frog seems misprinted: a second " +
        "implementation gives 1.78e-6.",
      long: true,
      run: () =>
        accuracy(
          2560,
          [
            [4.81e-4, 7.21e-6, 9.46e-5, 5.77e-6],
            [2.4e-4, 0.8e-6, 2.89e-5, 1.2e-6],
          ],
          0.005,
        ),
    },
    {
      id: "JP-3",
      description: "Fig. 2: the ellipse with N = 80 and dt = 1/160, at t = 5.",
      run: histories,
    },
    {
      id: "JP-5",
      description:
        "Figs. 4 and 5: curve shortening by the predictor-corrector, with N = 640, at t = 0.25. " +
        "Each run is compared with that of half the step.",
      run: shortening,
    },
    {
      id: "JP-6",
      description: "Fig. 6: the same for anisotropic surface diffusion, at t = 0.05.",
      run: anisotropicOrder,
    },
    {
      id: "JP-7",
      description:
        "Figs. 7 and 8: weak anisotropies with N = 320 and dt = 1/160, by the predictor-corrector. " +
        "At t = 5 the energy is compared with that of the Wulff shape.",
      run: weakEquilibria,
    },
    {
      id: "JP-7-crystalline",
      description:
        "Fig. 7, last row: the same for the l¹ norm with ε = 0.01. Like a second implementation, " +
        "we miss what the paper states " +
        "of the predictor-corrector: the area is lost in the first ten steps, while the facets " +
        "form, and still by 0.27 % with dt = 1/320. The paper does not give its stabiliser. Ours " +
        "is the least; twice that makes the energy fall in every step, but loses more area.",
      run: crystallineEquilibrium,
    },
    {
      id: "JP-7-strong",
      description:
        "Figs. 9 and 10: strong anisotropies at t = 20. The predictor-corrector must be nearer " +
        "to the Wulff shape than the linear scheme, whose figure is the reference.",
      run: strongEquilibria,
    },
    {
      id: "JP-8",
      description:
        "Fig. 11 on a coarser mesh: a 2 by 1 by 1 ellipsoid of 2562 vertices at t = 0.15, in 4 to " +
        "32 steps. Each run is compared with that of half the step, by `vertexDistance`. With more " +
        "steps the distance levels off at 1e-3, since each step also slides the vertices.",
      run: () => surfaces(4, [4, 8, 16, 32]),
    },
    {
      id: "JP-8-fine",
      description: "The same with 10,242 vertices, in 8 to 64 steps.",
      long: true,
      run: () => surfaces(5, [8, 16, 32, 64]),
    },
  ],
};
