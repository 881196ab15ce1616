import fc from "fast-check";
import {
  Anisotropy,
  Curve,
  meanCurvatureFlow,
  Surface,
  surfaceDiffusion,
  symmetricDifferenceArea,
} from "meniscus";
import { expect, it } from "vitest";
import { expectClose, expectError, powersOfTen, starPolygons } from "../helpers.js";
import { after, expectFalling } from "./helpers.js";

const ellipse = Curve.ellipse({ radii: [2, 1], vertices: 96, spacing: "arc-length" });
const diagonal = (...entries) => entries.map((x, i) => entries.map((_, j) => (i === j ? x : 0)));
const weak = Anisotropy.kFold({ folds: 4, strength: 0.05, angle: 0.3 });
const strong = Anisotropy.kFold({ folds: 6, strength: 0.1 });

const ENERGIES = {
  weak,
  strong,
  metric: Anisotropy.metric([
    [2, 0.7],
    [0.7, 1],
  ]),
  crystalline: Anisotropy.crystalline({ axes: diagonal(1, 1), regularization: 0.01 }),
  exponent: Anisotropy.metrics([diagonal(1, 0.1), diagonal(0.1, 1)], { exponent: 4 }),
};

it.each(Object.keys(ENERGIES))("lowers the %s energy for any dt, and keeps the area", (name) => {
  const anisotropy = ENERGIES[name];
  fc.assert(
    fc.property(starPolygons, powersOfTen(-6, 4), (shape, dt) => {
      const flow = surfaceDiffusion({ shape, dt, anisotropy });
      expectFalling(flow, 3, () => expectClose(flow.shape.area, shape.area, 1e-12));
      expectFalling(surfaceDiffusion({ shape, dt, anisotropy, scheme: "linear" }), 3);
    }),
    { numRuns: 15 },
  );
});

it.each(["linear", "predictor-corrector"])("is the isotropic %s scheme for γ = 1", (scheme) => {
  const ones = [Anisotropy.fromFunction(() => 1), Anisotropy.metric(diagonal(1, 1))];
  const end = (anisotropy) =>
    after(surfaceDiffusion({ shape: ellipse, dt: 0.01, scheme, anisotropy }), { steps: 5 }).shape;
  for (const one of ones) expectClose(end(one).points, end(undefined).points, 1e-12);
});

it("finds for a sampled metric the stabiliser tr G / γ that the metric itself has", () => {
  const sampled = Anisotropy.fromFunction((u) => ENERGIES.metric.at([Math.cos(u), Math.sin(u)]));
  const [ours, exact] = [sampled, ENERGIES.metric].map(
    (anisotropy) =>
      after(surfaceDiffusion({ shape: ellipse, dt: 0.01, anisotropy }), { steps: 5 }).shape,
  );
  expectClose(ours.points, exact.points, 1e-6);
});

it.each([
  ["four folds", weak, Math.PI * (1 - 7.5 * 0.05 ** 2)],
  ["three folds", Anisotropy.kFold({ folds: 3, strength: 0.1 }), Math.PI * (1 - 4 * 0.1 ** 2)],
  ["a metric", ENERGIES.metric, Math.PI * Math.sqrt(2 - 0.7 ** 2)],
])("comes to rest as the Wulff shape of %s", (_, anisotropy, wulffArea) => {
  const flow = after(surfaceDiffusion({ shape: ellipse, dt: 0.05, anisotropy }), { until: 15 });
  const { area, centroid } = flow.shape;
  expectClose(flow.measure().energy, 2 * Math.sqrt(area * wulffArea), 5e-4);
  const wulff = anisotropy.wulffShape({ center: centroid, area, vertices: 500 });
  expect(symmetricDifferenceArea(flow.shape, wulff)).toBeLessThan(3e-3 * area);
});

it.each([surfaceDiffusion, meanCurvatureFlow])(
  "brings a surface to its Wulff ellipsoid",
  (model) => {
    const shape = Surface.sphere({ radius: 1, subdivisions: 2 });
    const anisotropy = Anisotropy.metric(diagonal(4, 1, 1));
    const more = model === meanCurvatureFlow ? { preserveVolume: true } : {};
    const flow = model({ shape, dt: 0.5, anisotropy, ...more });
    expectFalling(flow, 12);
    expectClose(flow.shape.volume, shape.volume, 1e-9);
    // The Wulff shape is the sphere stretched twofold, with twice its area as its energy.
    expectClose(flow.measure().energy, Math.cbrt(2) * shape.area, 2e-3);
  },
);

it("takes only an Anisotropy", () => {
  const options = { shape: ellipse, dt: 1, anisotropy: diagonal(1, 2) };
  expectError(() => surfaceDiffusion(options), "invalid-option", /Anisotropy.metric/);
});
