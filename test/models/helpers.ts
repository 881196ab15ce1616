import { Curve, Network, Surface } from "meniscus";
import { expect } from "vitest";

export const FRONT_SCHEMES = [
  "conservative",
  "linear",
  "predictor-corrector",
  "leap-frog",
  "bdf2",
  "bdf3",
  "bdf4",
];
export const DETURCK_SCHEMES = ["deturck", "deturck-second-order"];

/** The flow, after a run that must get as far as it is asked to. */
export function after(flow, limits) {
  expect(flow.run(limits).status).toBe("done");
  return flow;
}

/** Takes steps that must each lower a measure, and calls `check` after each. */
export function expectFalling(flow, steps, check = () => {}, name = "energy") {
  for (let step = 0; step < steps; step++) {
    const before = flow.measure()[name];
    const { status } = flow.step();
    expect(flow.measure()[name]).toBeLessThanOrEqual(before * (1 + 1e-12));
    check();
    if (status !== "done") return;
  }
}

export function rowsOf({ points, dimension }) {
  return Array.from({ length: points.length / dimension }, (_, i) => [
    ...points.subarray(dimension * i, dimension * (i + 1)),
  ]);
}

export function gap(a, b) {
  return Math.hypot(...a.map((x, k) => x - b[k]));
}

/** Edge i leads from vertex i to the next, on a curve of one component. */
export function edgeLengths(curve) {
  const rows = rowsOf(curve);
  const lengths = rows.map((row, i) => gap(row, rows[(i + 1) % rows.length]));
  return curve.closed ? lengths : lengths.slice(0, -1);
}

/** The shape with each list of points changed. */
export function rebuilt(shape, change) {
  if (shape instanceof Surface)
    return Surface.fromTriangles(change(rowsOf(shape)), shape.triangles);
  const lists = shape.components.map((curve) => change(rowsOf(curve)));
  return shape instanceof Network
    ? Network.fromCurves(lists, { weights: shape.weights })
    : Curve.fromLoops(lists, { closed: shape.closed });
}

export function halfEllipse(vertices, [a, b] = [2, 1], center = 0) {
  const path = (s) => [center - a * Math.cos(Math.PI * s), b * Math.sin(Math.PI * s)];
  return Curve.parametric({ path, vertices, closed: false });
}

export function figureOfEight(vertices) {
  const path = (s) => [2 * Math.cos(2 * Math.PI * s), Math.sin(4 * Math.PI * s)];
  return Curve.parametric({ path, vertices });
}

/** Two half ellipses of these widths on one chord. */
export function twoLobes(vertices, [left, right] = [1.5, 1], weights = undefined) {
  const curves = [-left, 0, right].map((width) => {
    const path = (s) => [width * Math.sin(Math.PI * s), 0.75 * Math.cos(Math.PI * s)];
    return Curve.parametric({ path, vertices, closed: false });
  });
  return Network.fromCurves(curves, { weights });
}

/** The order of convergence of the last two of some errors, whose steps halve. */
export function orderOf(errors) {
  return Math.log2(errors.at(-2) / errors.at(-1));
}
