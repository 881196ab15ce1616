import fc from "fast-check";
import { Curve, willmoreFlow } from "meniscus";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, powersOfTen, starPolygons } from "../helpers.js";
import { after, edgeLengths, expectFalling, figureOfEight } from "./helpers.js";

const circle = Curve.circle({ radius: 1, vertices: 96 });
const ellipse = Curve.ellipse({ radii: [1.5, 1], vertices: 48 });
const radiusOf = ({ shape }) => shape.length / (2 * Math.PI);

const smoothCurves = fc
  .tuple(fc.integer({ min: 40, max: 60 }), fc.integer({ min: 2, max: 3 }), fc.nat(15))
  .map(([vertices, lobes, percent]) => {
    const point = (u) =>
      [Math.cos(u), Math.sin(u)].map((x) => x * (1 + (percent / 100) * Math.cos(lobes * u)));
    return Curve.parametric({ vertices, path: (s) => point(2 * Math.PI * s) });
  });

describe.each([
  ["stable", "evolved"],
  ["stable", "geometric"],
  ["stable-nonlinear", "evolved"],
  ["stable-nonlinear", "geometric"],
])("%s with the %s curvature", (scheme, squaredCurvature) => {
  it("dissipates at least dt |V|² in a step", () => {
    fc.assert(
      fc.property(smoothCurves, powersOfTen(-5, -1), fc.nat(3), (shape, dt, lengthPenalty) => {
        const flow = willmoreFlow({ shape, dt, lengthPenalty, scheme, squaredCurvature });
        for (let step = 0; step < 3; step++) {
          const [{ energy }, lengths] = [flow.measure(), edgeLengths(flow.shape)];
          if (after(flow, { steps: 1 }).measure().substeps > 1) continue;
          const speed = flow.fields.normalSpeed.values;
          const squared = lengths.reduce((sum, length, i) => {
            const [a, b] = [speed[i], speed[(i + 1) % speed.length]];
            return sum + (length * (a * a + a * b + b * b)) / 3;
          }, 0);
          expect(flow.measure().energy + dt * squared).toBeLessThanOrEqual(energy * (1 + 1e-9));
        }
      }),
      { numRuns: 10 },
    );
  });

  it("lowers the energy of jagged polygons too", () => {
    fc.assert(
      fc.property(starPolygons, powersOfTen(-6, 0), (shape, dt) => {
        expectFalling(willmoreFlow({ shape, dt, lengthPenalty: 1, scheme, squaredCurvature }), 3);
      }),
      { numRuns: 8 },
    );
  });
});

it.each(["stable", "stable-nonlinear", "linear", "bdf2"])("%s grows a circle", (scheme) => {
  const flow = after(willmoreFlow({ shape: circle, dt: 0.002, scheme }), { until: 0.5 });
  expectClose(radiusOf(flow), 2 ** 0.25, 2e-3);
  expectClose(flow.measure().energy, Math.PI / 2 ** 0.25, 3e-3);
});

it("reports the outward speed 1 / (2r³) of a circle", () => {
  const { normalSpeed } = after(willmoreFlow({ shape: circle, dt: 1e-4 }), { steps: 1 }).fields;
  expectClose(normalSpeed.values, new Array(96).fill(0.5), 3e-3);
});

it.each([
  ["stable", 0.5],
  ["stable-nonlinear", 1],
  ["linear", 2],
])("%s comes to rest as the circle of radius 1 / sqrt(2λ)", (scheme, lengthPenalty) => {
  const dt = 0.005 / lengthPenalty ** 2;
  const flow = after(willmoreFlow({ shape: ellipse, dt, lengthPenalty, scheme }), { steps: 1200 });
  expectClose(radiusOf(flow), 1 / Math.sqrt(2 * lengthPenalty), 0.01);
  expectClose(flow.measure().energy, 2 * Math.PI * Math.sqrt(2 * lengthPenalty), 0.01);
  expectClose(flow.measure().meshRatio, 1, 0.01);
});

// On the way from 20 to 1, the drift of the stable schemes costs them up to a quarter.
it.each([
  ["stable", 0.25],
  ["stable-nonlinear", 0.25],
  ["linear", 0.01],
])("%s does not collapse a large circle in long steps", (scheme, tolerance) => {
  const shape = Curve.circle({ radius: 20, vertices: 32 });
  const flow = after(willmoreFlow({ shape, dt: 160, lengthPenalty: 0.5, scheme }), { steps: 4 });
  expectClose(radiusOf(flow), 1, tolerance);
});

it("takes a negative penalty in the classical form", () => {
  // The radius obeys r' = 1 / (2r³) + 1 / r.
  const timeAt = (r) => (r * r) / 2 - Math.log(1 + 2 * r * r) / 4;
  const flow = after(willmoreFlow({ shape: circle, dt: 5e-4, lengthPenalty: -1 }), { until: 0.5 });
  expectClose(timeAt(radiusOf(flow)) - timeAt(1), 0.5, 5e-3);
});

it.each([ellipse, figureOfEight(80)])("keeps the length if asked to", (shape) => {
  const flow = willmoreFlow({ shape, dt: 5e-4, preserveLength: true });
  const { energy } = flow.measure();
  expectClose(after(flow, { until: 0.2 }).shape.length, shape.length, 3e-3);
  expect(flow.measure().energy).toBeLessThan(0.97 * energy);
});

it("moves separate curves as it moves each alone", () => {
  const other = Curve.circle({ center: [5, 0], radius: 0.8, vertices: 20 });
  const shapes = [Curve.fromLoops([ellipse.points, other.points]), ellipse, other];
  const [both, ...each] = shapes.map(
    (shape) => after(willmoreFlow({ shape, dt: 0.01, lengthPenalty: 1 }), { steps: 5 }).shape,
  );
  expectClose(
    both.points,
    each.flatMap(({ points }) => [...points]),
    1e-10,
  );
});

describe("from corners", () => {
  const tip = (k) => [Math.cos, Math.sin].map((f) => (k % 2 ? 0.4 : 2) * f((k * Math.PI) / 5));
  const path = (s) => {
    const k = Math.floor(10 * s + 1e-9);
    return tip(k).map((x, c) => x + (10 * s - k) * (tip(k + 1)[c] - x));
  };
  const star = Curve.parametric({ path, vertices: 120 });
  const rectangle = Curve.rectangle({ size: [4, 1], vertices: 60 });

  it.each([
    ["linear", star, 0.005],
    ["stable", rectangle, 0.05],
  ])("%s finds the circle at rest", (scheme, shape, tolerance) => {
    const flow = willmoreFlow({ shape, dt: 0.01, lengthPenalty: 0.5, scheme });
    expectClose(radiusOf(after(flow, { until: 8 })), 1, tolerance);
  });
});

it("refuses bad options", () => {
  const flow = (options) => () => willmoreFlow({ shape: circle, dt: 1, ...options });
  expectError(flow({ lengthPenalty: NaN }), "invalid-option", /lengthPenalty/);
  expectError(flow({ scheme: "stabel" }), "invalid-option", /mean "stable"/);
  expectError(flow({ anisotropy: 1 }), "unknown-option", /anisotropy/);
});
