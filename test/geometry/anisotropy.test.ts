import fc from "fast-check";
import { Anisotropy } from "meniscus";
import { expect, it } from "vitest";
import { expectClose, expectError } from "../helpers.js";

const diagonal = (...entries) => entries.map((x, i) => entries.map((_, j) => (i === j ? x : 0)));
const unit = (angle) => [Math.cos(angle), Math.sin(angle)];

it("has the energy of its formula in every direction", () => {
  const folded = Anisotropy.kFold({ folds: 5, strength: 0.3, angle: 1 });
  const own = Anisotropy.fromFunction((theta) => Math.exp(Math.sin(theta)));
  const sum = Anisotropy.metrics([diagonal(1, 4), diagonal(9, 1)], { exponent: 3 });
  const crystal = Anisotropy.crystalline({ axes: diagonal(1, 2), regularization: 0.1 });
  fc.assert(
    fc.property(fc.double({ min: -7, max: 7, noNaN: true }), (theta) => {
      const [x, y] = unit(theta);
      expectClose(folded.at([x, y]), 1 + 0.3 * Math.cos(5 * (theta - 1)), 1e-11);
      expectClose(own.at([3 * x, 3 * y]), 3 * Math.exp(y), 1e-11);
      const cubes = Math.hypot(x, 2 * y) ** 3 + Math.hypot(3 * x, y) ** 3;
      expectClose(sum.at([x, y]), Math.cbrt(cubes), 1e-14);
      expectClose(crystal.at([x, y]), Math.hypot(x, y / 10) + 2 * Math.hypot(x / 10, y), 1e-14);
    }),
  );
});

it.each([2, 3, 4, 6])("is strong beyond 1 / (k² - 1) with %s folds", (folds) => {
  const isStrong = (share) =>
    Anisotropy.kFold({ folds, strength: share / (folds ** 2 - 1) }).strong;
  expect([0.99, 1.01, -1.01].map(isStrong)).toEqual([false, true, true]);
});

it("has a Wulff shape of the exact area or volume", () => {
  const vertices = 2000;
  const folded = Anisotropy.kFold({ folds: 4, strength: 0.05 }).wulffShape({ vertices });
  expectClose(folded.area, Math.PI * (1 - 7.5 * 0.05 ** 2), 1e-5);
  expectClose(Anisotropy.metric(diagonal(9, 4)).wulffShape({ vertices }).area, 6 * Math.PI, 1e-5);
  const square = Anisotropy.crystalline({ axes: diagonal(1, 1), regularization: 1e-6 });
  expectClose(square.wulffShape({ vertices: 40 }).area, 4, 1e-4);

  const { points } = Anisotropy.metric(diagonal(4, 1, 9)).wulffShape({ subdivisions: 1 });
  for (let k = 0; k < points.length; k += 3) {
    expectClose(Math.hypot(points[k] / 2, points[k + 1], points[k + 2] / 3), 1, 1e-9);
  }
});

it("cuts the ears off the Wulff shape of a strong energy", () => {
  const anisotropy = Anisotropy.kFold({ folds: 4, strength: 0.2 });
  const { points } = anisotropy.wulffShape({ vertices: 60 });
  const normals = Array.from({ length: 3600 }, (_, k) => unit((k * Math.PI) / 1800));
  const energies = normals.map((normal) => anisotropy.at(normal));
  for (let k = 0; k < points.length; k += 2) {
    const reaches = normals.map(([x, y], j) => (x * points[k] + y * points[k + 1]) / energies[j]);
    expectClose(Math.max(...reaches), 1, 1e-5);
  }
});

it("scales and places a Wulff shape", () => {
  const curve = Anisotropy.metric(diagonal(1, 2)).wulffShape({
    vertices: 64,
    area: 3,
    center: [5, 1],
  });
  expectClose([curve.area, ...curve.centroid], [3, 5, 1], 1e-6);
  const surface = Anisotropy.metric(diagonal(1, 2, 3)).wulffShape({ subdivisions: 1, volume: 2 });
  expectClose(surface.volume, 2, 1e-13);
});

it.each([
  [/strength/, () => Anisotropy.kFold({ folds: 4, strength: 1 })],
  [/folds/, () => Anisotropy.kFold({ folds: 2.5, strength: 0.1 })],
  [/takes a function/, () => Anisotropy.fromFunction(1)],
  [/period 2π/, () => Anisotropy.fromFunction((theta) => 1 + theta)],
  [/at the angle .* positive/, () => Anisotropy.fromFunction(Math.cos)],
  [/positive definite/, () => Anisotropy.metric(diagonal(1, -1))],
  [/symmetric/, () => Anisotropy.metric([unit(0.1), unit(1)])],
  [/matrix 1 must be 2 rows/, () => Anisotropy.metrics([diagonal(1, 1), diagonal(1, 1, 1)])],
  [/array of matrices/, () => Anisotropy.metrics([])],
  [/exponent/, () => Anisotropy.metrics([diagonal(1, 1)], { exponent: 0.5 })],
  [/nonzero vectors/, () => Anisotropy.crystalline({ axes: [[0, 0]], regularization: 0.1 })],
  [/regularization/, () => Anisotropy.crystalline({ axes: [[1, 0]], regularization: 0 })],
  [/array of 2/, () => Anisotropy.metric(diagonal(1, 1)).at([1, 0, 0])],
])("refuses input with the message %s", (pattern, action) => {
  expectError(
    action,
    /at the angle/.test(pattern.source) ? "callback-failed" : "invalid-option",
    pattern,
  );
});
