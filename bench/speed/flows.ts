// Time to a given accuracy, where each side may choose its own method.
import { meanCurvatureFlow, Surface, twoPhaseFlow } from "meniscus";
import { CASES, disc, Series, tank, TANK } from "../bubbles.js";
import { type Comparison, defineComparison } from "./comparison.js";

export interface BubbleSetting {
  readonly cells: number;
  readonly refine: number;
  readonly vertices: number;
  readonly steps: number;
}

/** Case 1 of Hysing et al. (2009): the largest error of its three quantities. */
export function risingBubbleError({ cells, refine, vertices, steps }: BubbleSetting): number {
  const shape = disc([0.5, 0.5], 0.25, vertices);
  const flow = twoPhaseFlow({
    ...CASES[1],
    ...TANK,
    mesh: tank(cells),
    refine,
    shape,
    dt: 3 / steps,
  });
  const series = new Series(flow, 3);
  const errors = [
    series.extreme("circularity", -1).value - 0.90125,
    series.extreme("riseVelocity", 1).value - 0.24166,
    series.last("centroidY") - 1.08175,
  ];
  return Math.max(...errors.map(Math.abs));
}

const SPHERE_TIME = 0.1;

/** The largest error of a vertex's distance from the centre, after mean curvature flow. */
export function shrinkingSphereError(shape: Surface, steps: number): number {
  const flow = meanCurvatureFlow({ shape, scheme: "predictor-corrector", dt: SPHERE_TIME / steps });
  flow.run({ until: SPHERE_TIME });
  const { points } = flow.shape;
  let error = 0;
  for (let k = 0; k < points.length; k += 3) {
    const radius = Math.hypot(points[k], points[k + 1], points[k + 2]);
    error = Math.max(error, Math.abs(radius - Math.sqrt(1 - 4 * SPHERE_TIME)));
  }
  return error;
}

export const flowComparisons: Comparison[] = [
  defineComparison({
    name: "rising-bubble",
    description: "The rising bubble benchmark, within 6.5e-4",
    peer: "Gerris",
    variants: () => [["rising-bubble.py", "6", "--adapt", "1e-3"]],
    target: 5,
    isCold: true,
    prepare: () => () => risingBubbleError({ cells: 9, refine: 1, vertices: 40, steps: 50 }),
    compare: (error) => [{ name: "largest error", value: error, most: 6.5e-4 }],
  }),
  defineComparison({
    name: "shrinking-sphere",
    description: "A shrinking sphere, with its radius within 9e-5",
    peer: "Surface Evolver",
    variants: () => [["sphere-flow.py", "5"]],
    target: 5,
    prepare() {
      const shape = Surface.sphere({ radius: 1, subdivisions: 5 });
      return () => shrinkingSphereError(shape, 10);
    },
    compare: (error) => [{ name: "error of the radius", value: error, most: 9e-5 }],
  }),
];
