import { Curve, symmetricDifferenceArea, willmoreFlow, type WillmoreFlowOptions } from "meniscus";
import {
  largestGap,
  largestRise,
  lemniscate,
  radii,
  ROUNDING,
  toDigits,
  unevenCircle,
} from "./flows.js";
import { atMost, type Figure, near, type Paper } from "./paper.js";

type Variant = Pick<WillmoreFlowOptions, "scheme" | "squaredCurvature">;

const NAMES = ["X", "ϰ", "κ"];

/** The greatest errors in X, ϰ and κ over all steps, for the circle of radius (1 + 2t)^(1/4). */
function circleErrors(variant: Variant, vertices: number): number[] {
  const flow = willmoreFlow({
    shape: unevenCircle(vertices),
    dt: 40.96 / vertices ** 2,
    ...variant,
  });
  const most = [0, 0, 0];
  const onStep = (): void => {
    const radius = (1 + 2 * flow.time) ** 0.25;
    const { evolvedCurvature, curvature } = flow.fields;
    const errors = [
      largestGap(radii(flow.shape), radius),
      largestGap(evolvedCurvature?.values ?? [NaN], 1 / radius),
      largestGap(curvature.values, 1 / radius),
    ];
    errors.forEach((error, k) => (most[k] = Math.max(most[k], error)));
  };
  onStep();
  flow.run({ until: 1, onStep });
  return most;
}

/** Rows of Table 5.1 from some J on, for the linear and the nonlinear scheme. */
function* table(first: number, linear: number[][], nonlinear: number[][]): Generator<Figure> {
  for (const [scheme, rows] of [
    ["stable", linear],
    ["stable-nonlinear", nonlinear],
  ] as const) {
    for (const [row, published] of rows.entries()) {
      const n = first * 2 ** row;
      for (const [k, error] of circleErrors({ scheme }, n).entries()) {
        const relative = scheme === "stable-nonlinear" && n === 64 && k === 2 ? 0.02 : 0.01;
        yield near(`${scheme}, J = ${n}: ${NAMES[k]}`, error, published[k], { relative });
      }
    }
  }
}

function* variants(): Generator<Figure> {
  const rows = [
    ["stable", 32, [1.5893e-2, 1.3834e-2, 4.4271e-2]],
    ["stable", 64, [3.876e-3, 3.657e-3, 1.1184e-2]],
    ["stable-nonlinear", 32, [1.4157e-2, 1.3082e-2, 4.4068e-2]],
    ["stable-nonlinear", 64, [3.4799e-3, 3.134e-3, 1.1172e-2]],
  ] as const;
  for (const [scheme, n, expected] of rows) {
    for (const [k, error] of circleErrors({ scheme, squaredCurvature: "geometric" }, n).entries()) {
      yield toDigits(`${scheme}, J = ${n}: ${NAMES[k]}`, error, expected[k], 5, "independent");
    }
  }
}

function* ellipse(): Generator<Figure> {
  const shape = Curve.ellipse({ radii: [3, 0.5], vertices: 256 });
  for (const [name, radius, energy, ratio] of [
    ["evolved", 0.99724, 6.27049, 1.083],
    ["geometric", 1.00622, 6.30822, 1.043],
  ] as const) {
    const flow = willmoreFlow({ shape, dt: 1e-3, lengthPenalty: 0.5, squaredCurvature: name });
    yield toDigits(`${name}: first energy`, flow.measure().energy, 22.5575, 6, "independent");
    yield atMost(`${name}: rise of energy`, largestRise(flow, 10), ROUNDING);
    const end = flow.measure();
    const ours = end.length / (2 * Math.PI);
    yield near(`${name}: radius`, ours, 1, { relative: 0.01 }, "theory");
    yield near(`${name}: radius`, ours, radius, { absolute: 1e-5 }, "independent");
    yield toDigits(`${name}: energy`, end.energy, energy, 6, "independent");
    yield toDigits(`${name}: mesh ratio`, end.meshRatio, ratio, 4, "independent");
  }
}

/** Length times ∫ κ² of the elastic figure of eight: 64 K² (m - 1/2), where K(m) = 2 E(m). */
const EIGHT = 64 * 2.3210497325 ** 2 * (0.826114766 - 0.5);

/** The difference of the areas of the two lobes, over their sum. */
function imbalance(eight: Curve): number {
  const speck = Curve.circle({ radius: 1e-6, vertices: 3 });
  return Math.abs(eight.area) / symmetricDifferenceArea(eight, speck);
}

function* figureOfEight(): Generator<Figure> {
  for (const lengthPenalty of [0, 0.4]) {
    const flow = willmoreFlow({ shape: lemniscate(256), dt: 1e-3, lengthPenalty });
    const label = `λ = ${lengthPenalty}`;
    const start = flow.measure();
    yield atMost(`${label}: rise of energy`, largestRise(flow, 10), ROUNDING);
    const { length, energy, meshRatio } = flow.measure();
    yield near(`${label}: imbalance of the lobes`, imbalance(flow.shape), 0, { absolute: 0.01 });
    const product = 2 * (energy - lengthPenalty * length) * length;
    yield near(`${label}: length times ∫ κ²`, product, EIGHT, { relative: 0.01 }, "theory");
    yield atMost(
      `${label}: mesh ratio over the first`,
      meshRatio / start.meshRatio,
      1,
      "published",
    );
    if (lengthPenalty === 0) continue;
    const atRest = Math.sqrt(EIGHT / (2 * lengthPenalty));
    yield near(`${label}: length`, length, atRest, { relative: 0.01 }, "theory");
  }
}

export const garckeWillmore: Paper = {
  name: "garcke-willmore",
  title: "Energy-stable elastic flow",
  citation:
    "H. Garcke, R. Nürnberg and Q. Zhao, Stable fully discrete finite element methods with BGN " +
    "tangential motion for Willmore flow of planar curves, preprint.",
  checks: [
    {
      id: "W1",
      description:
        "Table 5.1: the greatest errors on a growing circle up to t = 1. For κ of the nonlinear " +
        "scheme at J = 64, a second implementation gives 1.117e-2.",
      run: () =>
        table(
          32,
          [
            [8.3e-3, 1.38e-2, 4.42e-2],
            [2.04e-3, 3.66e-3, 1.11e-2],
            [5.1e-4, 9.27e-4, 2.8e-3],
            [1.27e-4, 2.33e-4, 7.01e-4],
          ],
          [
            [4.38e-3, 4.92e-3, 4.41e-2],
            [1.09e-3, 1.22e-3, 1.1e-2],
            [2.73e-4, 3.07e-4, 2.8e-3],
            [6.82e-5, 7.67e-5, 7.01e-4],
          ],
        ),
    },
    {
      id: "W1-fine",
      description: "The last row of that table.",
      long: true,
      run: () => table(512, [[3.18e-5, 5.82e-5, 1.75e-4]], [[1.71e-5, 1.92e-5, 1.75e-4]]),
    },
    {
      id: "W1-geometric",
      description:
        'The same problem with `squaredCurvature: "geometric"`, for which the paper has no table.',
      run: variants,
    },
    {
      id: "W4",
      description: "Fig. 5.5: a 3 by 0.5 ellipse becomes the unit circle, with λ = 0.5, by t = 10.",
      run: ellipse,
    },
    {
      id: "W5",
      description:
        "Fig. 5.6: the lobes of a figure of eight become equal by t = 10. The limit is Euler's " +
        "elastica, for which length times ∫ κ² is known in elliptic integrals.",
      run: figureOfEight,
    },
  ],
};
