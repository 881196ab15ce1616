import fc from "fast-check";
import { Curve, Surface, symmetricDifferenceArea, vertexDistance } from "meniscus";
import { expect, it } from "vitest";
import { expectClose, mapped, square, starPolygons } from "../helpers.js";

it("finds the symmetric difference of overlapping, equal and hollow curves", () => {
  const box = Curve.fromPoints(square(1));
  expectClose(symmetricDifferenceArea(box, Curve.fromPoints(square(1, [1, 1]))), 6, 1e-12);
  expect(symmetricDifferenceArea(box, box)).toBe(0);
  expectClose(symmetricDifferenceArea(box, Curve.fromLoops([square(1), square(0.5)])), 1, 1e-12);
});

it("resolves curves that all but coincide", () => {
  const n = 2000;
  const path = (s) => [
    Math.cos(2 * Math.PI * (s + 0.5 / n)),
    Math.sin(2 * Math.PI * (s + 0.5 / n)),
  ];
  const circle = Curve.circle({ radius: 1, vertices: n });
  const common = 2 * n * Math.cos(Math.PI / n) ** 2 * Math.tan(Math.PI / (2 * n));
  const turned = Curve.parametric({ path, vertices: n });
  expectClose(symmetricDifferenceArea(circle, turned), 2 * (circle.area - common), 1e-6);
});

it("gives the difference of the areas when one curve holds the other", () => {
  fc.assert(
    fc.property(starPolygons, (curve) => {
      const larger = mapped(curve, (x) => 1.1 * x);
      expectClose(symmetricDifferenceArea(curve, larger), 0.21 * curve.area, 1e-10);
    }),
    { numRuns: 30 },
  );
});

it("averages the two one-sided distances", () => {
  const cube = (side) => Surface.cuboid({ size: [side, side, side], cells: [3, 2, 4] });
  expectClose(vertexDistance(cube(2), cube(4)), (1 + Math.sqrt(3)) / 2, 1e-15);
  const [inner, outer] = [1, 2].map((half) => Curve.fromPoints(square(half)));
  expectClose(vertexDistance(inner, outer), (1 + Math.sqrt(2)) / 2, 1e-15);
});
