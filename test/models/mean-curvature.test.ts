import fc from "fast-check";
import { Anisotropy, Curve, meanCurvatureFlow, Surface } from "meniscus";
import { describe, expect, it } from "vitest";
import { bumpySpheres, expectClose, expectError, powersOfTen, starPolygons } from "../helpers.js";
import { after, expectFalling } from "./helpers.js";

const circle = Curve.circle({ radius: 1, vertices: 128 });
const ellipse = Curve.ellipse({ radii: [2, 1], vertices: 128 });
const scheme = "predictor-corrector";

it.each(["conservative", "linear"])("%s never lengthens a curve", (chosen) => {
  fc.assert(
    fc.property(starPolygons, powersOfTen(-6, 0), (shape, dt) => {
      // The linear scheme can tangle a jagged polygon, which the energy law does not mind.
      const allowCrossing = chosen === "linear";
      expectFalling(meanCurvatureFlow({ shape, dt, scheme: chosen, allowCrossing }), 3);
    }),
    { numRuns: 25 },
  );
});

it("takes 2π from the area of any simple curve in a unit of time", () => {
  const { shape } = after(meanCurvatureFlow({ shape: ellipse, dt: 0.01, scheme }), { until: 0.5 });
  expectClose(shape.area, ellipse.area - Math.PI, 1e-3);
});

it("shrinks a sphere as r² = 1 - 4t", () => {
  const shape = Surface.sphere({ radius: 1, subdivisions: 2 });
  const flow = after(meanCurvatureFlow({ shape, dt: 0.01, scheme }), { until: 0.1 });
  expectClose(flow.shape.area / shape.area, 0.6, 0.025);
});

it.each([0.002, 100])("ends when a circle vanishes at t = 1/2, with dt = %s", (dt) => {
  const { status, time } = meanCurvatureFlow({ shape: circle, dt, scheme }).run({ until: 200 });
  expect(status).toBe("vanished");
  expectClose(time, 0.5, 0.005);
});

it("shrinks a hole as it does a drop", () => {
  const loops = [2, 1].map((radius) => Curve.circle({ radius, vertices: 128 }).points);
  const flow = meanCurvatureFlow({ shape: Curve.fromLoops(loops), dt: 0.01, scheme });
  const radii = after(flow, { until: 0.25 }).shape.components.map(({ points }) => points[0]);
  expectClose(radii, [Math.sqrt(3.5), Math.sqrt(0.5)], 2e-4);
});

it("takes the integral of γ + γ'' from the area with an anisotropy", () => {
  const anisotropy = Anisotropy.fromFunction((theta) => 2 + 0.1 * Math.cos(4 * theta));
  const flow = meanCurvatureFlow({ shape: ellipse, dt: 0.005, scheme, anisotropy });
  expectClose(after(flow, { until: 0.25 }).shape.area, ellipse.area - Math.PI, 2e-3);
});

describe("preserveVolume", () => {
  it.each([
    ["area", starPolygons, 1e-12, 40],
    ["volume", bumpySpheres, 1e-9, 6],
  ])("keeps the %s and lowers the energy for any dt", (name, shapes, tolerance, numRuns) => {
    fc.assert(
      fc.property(shapes, powersOfTen(-6, 6), (shape, dt) => {
        const flow = meanCurvatureFlow({ shape, dt, preserveVolume: true });
        expectFalling(flow, 3, () => expectClose(flow.shape[name], shape[name], tolerance));
      }),
      { numRuns },
    );
  });

  it("lets the larger of two drops swallow the smaller", () => {
    const small = Curve.circle({ center: [3, 0], radius: 0.5, vertices: 32 });
    const shape = Curve.fromLoops([circle.points, small.points]);
    const flow = meanCurvatureFlow({ shape, dt: 0.01, preserveVolume: true });
    expect(flow.run({ until: 5 }).status).toBe("vanished");
    expectClose(flow.shape.components[0].area, shape.area, 1e-7);
  });
});

describe("speed", () => {
  it.each([
    ["κ³", (k) => k ** 3, (t) => (1 - 4 * t) ** 0.25],
    ["the cube root of κ", Math.cbrt, (t) => (1 - (4 * t) / 3) ** 0.75],
    ["-1/κ", (k) => -1 / k, Math.exp],
    ["a constant", () => -2, (t) => 1 + 2 * t],
  ])("moves a circle by %s", (_, speed, radius) => {
    const flow = meanCurvatureFlow({ shape: circle, dt: 0.005, scheme, speed });
    expectClose(after(flow, { until: 0.1 }).shape.points[0], radius(0.1), 5e-4);
  });

  it("gives the plain flow for the identity", () => {
    const [plain, own] = [undefined, (k) => k].map(
      (speed) => after(meanCurvatureFlow({ shape: ellipse, dt: 0.01, speed }), { steps: 5 }).shape,
    );
    expectClose(own.points, plain.points, 1e-9);
  });

  it("keeps the proportions of an ellipse with the cube root", () => {
    const flow = meanCurvatureFlow({ shape: ellipse, dt: 0.02, scheme, speed: Math.cbrt });
    const { points } = after(flow, { until: 0.6 }).shape;
    expectClose(points[0] / points[2 * 32 + 1], 2, 2e-3);
  });

  it.each([
    ["unsupported", /ill-posed/, (k) => -k],
    ["not-finite", /is NaN/, (k) => Math.sqrt(-k)],
    ["callback-failed", /must be a number/, () => "1"],
    ["callback-failed", /speed at the curvature/, () => JSON.parse("")],
  ])("reports %s, and keeps its state", (code, pattern, speed) => {
    const flow = meanCurvatureFlow({ shape: circle, dt: 0.01, speed });
    expectError(() => flow.step(), code, pattern);
    expect(flow.shape.points).toEqual(circle.points);
  });
});
