import fc from "fast-check";
import { Curve, meanCurvatureFlow, surfaceDiffusion } from "meniscus";
import { describe, expect, it } from "vitest";
import { ParametrizedSystem } from "../../src/engine/curves.js";
import { withSharedEngine } from "../../src/engine/shared.js";
import { expectClose, expectError, powersOfTen, randomSource } from "../helpers.js";
import { after, edgeLengths, gap, orderOf, rebuilt, rowsOf } from "./helpers.js";

const scheme = "deturck-second-order";
const ellipse = Curve.ellipse({ radii: [1.5, 1], vertices: 32 });

/** Smooth closed curves in two to four dimensions, on uneven grids. */
const curves = fc.tuple(fc.integer({ min: 2, max: 4 }), randomSource).map(([dimension, source]) => {
  const random = source();
  const parameters = Array.from({ length: 20 }, (_, i) => (i + 0.5 * random()) / 20);
  const waves = Array.from({ length: dimension }, () => [0.15 * random(), 6 * random()]);
  const rows = parameters.map((rho) => {
    const u = 2 * Math.PI * rho;
    const round = [Math.cos(u), Math.sin(u), 0, 0];
    return waves.map(([size, phase], c) => round[c] + size * Math.cos(2 * u + phase));
  });
  const spacing = parameters.map((rho, i) => (parameters[i + 1] ?? parameters[0] + 1) - rho);
  return { shape: Curve.fromPoints(rows), parameters, spacing };
});

const next = (list, i) => list[(i + 1) % list.length];
const total = (list) => list.reduce((a, b) => a + b);
const dot = (a, b) => total(a.map((x, c) => x * b[c]));
const GAUSS = [-1, 0, 1].map((k) => [0.5 + k * Math.sqrt(0.15), (k ? 5 : 8) / 18]);

describe("energy", () => {
  it("obeys the identity (3.2) of curve shortening", () => {
    fc.assert(
      fc.property(curves, powersOfTen(-4, -2), ({ shape, parameters, spacing }, dt) => {
        const flow = meanCurvatureFlow({ shape, dt, parameters, scheme });
        const before = flow.measure().dirichletEnergy;
        expectClose(before, total(edgeLengths(shape).map((l, i) => (l * l) / spacing[i])), 1e-14);
        fc.pre(after(flow, { steps: 1 }).measure().substeps === 1);
        // The predictor is half a step of the first-order scheme.
        const half = meanCurvatureFlow({ shape, dt: dt / 2, parameters, scheme: "deturck" });
        const middle = edgeLengths(after(half, { steps: 1 }).shape);
        const shifts = rowsOf(flow.shape).map((row, i) => gap(row, rowsOf(shape)[i]) ** 2);
        const loss = middle.map((l, i) => ((l * l) / spacing[i]) * (shifts[i] + next(shifts, i)));
        expectClose(flow.measure().dirichletEnergy + total(loss) / dt, before, 1e-13);
      }),
      { numRuns: 20 },
    );
  });

  it.each([
    ["curve shortening", meanCurvatureFlow, {}],
    ["first-order shortening", meanCurvatureFlow, { scheme: "deturck" }],
    ["curve diffusion", surfaceDiffusion, {}],
    ["first-order diffusion", surfaceDiffusion, { scheme: "deturck" }],
    ["the implicit predictor", surfaceDiffusion, { predictor: "implicit" }],
  ])("never rises in %s", (_, model, options) => {
    fc.assert(
      fc.property(curves, powersOfTen(-5, 0), ({ shape, parameters }, dt) => {
        const flow = model({ shape, dt, parameters, ...options });
        let last = flow.measure().dirichletEnergy;
        const onStep = () => {
          expect(flow.measure().dirichletEnergy).toBeLessThanOrEqual(last * (1 + 1e-13));
          last = flow.measure().dirichletEnergy;
        };
        flow.run({ steps: 3, onStep });
      }),
      { numRuns: 8 },
    );
  });

  it("obeys the identity (4.3) of curve diffusion, whatever the predictor", () => {
    fc.assert(
      fc.property(curves, powersOfTen(-4, 2), randomSource, ({ shape, spacing }, dt, source) => {
        const random = source();
        const { points: base, dimension: d, vertexCount: n } = shape;
        const geometry = base.map((x) => x + 0.05 * random());
        const z = base.map(() => random() - 0.5);
        const { cells } = shape.topology;
        const layout = {
          dimension: d,
          cells,
          size: 1,
          order: 4,
          spacing: Float64Array.from(spacing),
        };
        const { displacement, bending: y } = withSharedEngine((engine, scope) =>
          new ParametrizedSystem(engine, scope, layout).solve(
            { geometry, base, dt: dt / 2, bending: z, coefficients: "known" },
            "linear",
          ),
        );
        const axes = Array.from({ length: d }, (_, c) => c);
        const slope = (v, i) =>
          axes.map((c) => (v[d * ((i + 1) % n) + c] - v[d * i + c]) / spacing[i]);
        const value = (v, i, s) =>
          slope(v, i).map((rate, c) => v[d * i + c] + s * spacing[i] * rate);
        const energy = (x) => total(spacing.map((h, i) => (h * dot(slope(x, i), slope(x, i))) / 2));
        const losses = spacing.flatMap((h, i) =>
          GAUSS.map(([s, weight]) => {
            const zy = dot(value(z, i, s), value(y, i, s));
            const flux = slope(y, i).map((rate, c) => rate + zy * slope(geometry, i)[c]);
            return h * weight * dot(flux, flux);
          }),
        );
        const moved = base.map((x, k) => x + 2 * displacement[k]);
        expectClose(energy(moved) + dt * total(losses), energy(base), 1e-12);
      }),
      { numRuns: 20 },
    );
  });
});

it.each([
  ["deturck", undefined, 1],
  [scheme, "linearized", 2],
  [scheme, "implicit", 2],
])("%s diffusion with the predictor %s has the order %s", (chosen, predictor, order) => {
  const ends = [80, 160, 320].map((steps) => {
    const flow = surfaceDiffusion({ shape: ellipse, dt: 0.05 / steps, scheme: chosen, predictor });
    return [...after(flow, { until: 0.05 }).shape.points];
  });
  const errors = [gap(ends[0], ends[1]), gap(ends[1], ends[2])];
  expect(Math.abs(orderOf(errors) - order)).toBeLessThan(0.2);
});

it("shrinks a circle with second order in space and time", () => {
  const errors = [32, 64].map((vertices) => {
    const shape = Curve.circle({ radius: 1, vertices });
    const flow = after(meanCurvatureFlow({ shape, dt: 0.5 / vertices, scheme }), { until: 0.25 });
    return Math.abs(flow.shape.length / (2 * Math.PI) - Math.SQRT1_2);
  });
  expectClose(orderOf(errors), 2, 0.03);
});

it.each([meanCurvatureFlow, surfaceDiffusion])("moves a tilted curve as in its plane", (model) => {
  const tilted = (rows) => rows.map(([x, y]) => [0.6 * x, 0.28 * y, 0.8 * x, 7, -0.96 * y]);
  const flat = after(model({ shape: ellipse, dt: 0.01, scheme }), { steps: 5 }).shape;
  const flow = after(model({ shape: rebuilt(ellipse, tilted), dt: 0.01 }), { steps: 5 });
  expectClose(flow.shape.points, rebuilt(flat, tilted).points, 1e-12);
  expect(flow.measure()).not.toHaveProperty("area");
});

it("gives the curvature vector of a circle as its bending", () => {
  const shape = Curve.circle({ radius: 2, vertices: 200 });
  const { bending, curvature } = surfaceDiffusion({ shape, dt: 0.01, scheme }).fields;
  expectClose(
    bending.values,
    shape.points.map((x) => -x / 4),
    5e-4,
  );
  expectClose(curvature.values, new Array(200).fill(0.5), 1e-12);
});

describe("forcing", () => {
  const circle = Curve.circle({ radius: 1, vertices: 200 });
  const squaredSpeed = 4 * Math.PI ** 2;

  it("holds a circle in place against curve shortening", () => {
    const forcing = ({ x, y }) => [squaredSpeed * x, squaredSpeed * y];
    const flow = after(meanCurvatureFlow({ shape: circle, dt: 0.01, forcing }), { until: 0.2 });
    expectClose(flow.shape.points, circle.points, 1e-4);
  });

  it("carries a circle along in curve diffusion", () => {
    const drift = (forcing) =>
      after(surfaceDiffusion({ shape: circle, dt: 0.01, forcing }), { until: 0.2 }).shape.centroid;
    expectClose(drift([0, squaredSpeed]), [0, 0.2], 1e-3);
    expectClose(
      drift(({ t }) => [2 * t * squaredSpeed, 0]),
      [0.04, 0],
      1e-3,
    );
  });

  it.each([
    ["callback-failed", () => 1],
    ["callback-failed", () => [1, 2, 3]],
    ["not-finite", () => [NaN, 0]],
    ["callback-failed", () => JSON.parse("")],
  ])("reports %s with the place", (code, forcing) => {
    const flow = meanCurvatureFlow({ shape: circle, dt: 0.01, forcing });
    expectError(() => flow.step(), code, /forcing at the parameter 0 and t = 0.005/);
  });
});

it("refuses parameters that do not rise, or do not fit", () => {
  const shape = Curve.circle({ radius: 1, vertices: 4 });
  const flow = (parameters) => () => meanCurvatureFlow({ shape, dt: 0.01, parameters });
  expectError(flow([0, 0.5, 0.25, 0.75]), "invalid-option", /vertex 1/);
  expectError(flow([0, 0.5, 0.75, 1]), "invalid-option", /below 1/);
  expectError(flow([0, 0.5]), "invalid-option", /array of 4/);
});
