import fc from "fast-check";
import { Curve } from "meniscus";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, mapped, square, starPolygons } from "../helpers.js";

describe("Curve", () => {
  it("measures a triangle in either orientation, and keeps the order of its vertices", () => {
    for (const points of [
      [0, 0, 4, 0, 0, 3],
      [0, 3, 4, 0, 0, 0],
    ]) {
      const curve = Curve.fromPoints(points);
      expect([...curve.points]).toEqual(points);
      expect([curve.area, curve.length]).toEqual([6, 12]);
      expectClose(curve.centroid, [4 / 3, 1], 1e-15);
    }
  });

  it("copies its input", () => {
    const points = Float64Array.of(0, 0, 1, 0, 0, 1);
    const curve = Curve.fromPoints(points);
    points[2] = 9;
    expect(curve.area).toBe(0.5);
  });

  it("takes a loop inside another as a hole, and one inside that as an island", () => {
    const curve = Curve.fromLoops([square(2), square(3), square(1), square(1, [10, 0])]);
    expect(curve.holes).toEqual([true, false, false, false]);
    expect(curve.area).toBe(36 - 16 + 4 + 4);
    expect(curve.components.map(({ area }) => area)).toEqual([16, 36, 4, 4]);
    expectClose(curve.centroid, [40 / 28, 0], 1e-15);
  });

  it("closes an open curve by its chord for the area only", () => {
    const curve = Curve.fromPoints([0, 0, 0, 1, 2, 1, 2, 0], { closed: false });
    expect([curve.closed, curve.length, curve.area]).toEqual([false, 4, 2]);
    expect(Curve.fromPoints([0, 0, 2, 0], { closed: false }).centroid).toEqual([1, 0]);
  });

  it("builds regular polygons, ellipses and rectangles", () => {
    const circle = Curve.circle({ center: [1, 2], radius: 3, vertices: 7 });
    expectClose(circle.area, 3.5 * 9 * Math.sin((2 * Math.PI) / 7), 1e-15);
    expectClose(circle.centroid, [1, 2], 1e-15);
    expectClose(Curve.ellipse({ radii: [2, 1], vertices: 4 }).area, 4, 1e-15);
    for (let vertices = 4; vertices < 30; vertices++) {
      const rectangle = Curve.rectangle({ size: [0.3, 5], vertices });
      expect(rectangle.vertexCount).toBe(vertices);
      expectClose([rectangle.area, rectangle.length], [1.5, 10.6], 1e-15);
    }
  });

  it("spaces vertices by arc length", () => {
    const path = (s) => [s ** 3, 2 * s ** 3];
    const line = Curve.parametric({ path, vertices: 3, closed: false, spacing: "arc-length" });
    expectClose(line.points, [0, 0, 0.5, 1, 1, 2], 1e-9);
  });

  it("has the same area far from the origin and in any unit", () => {
    fc.assert(
      fc.property(starPolygons, (curve) => {
        expectClose(mapped(curve, (x) => x + 1e6).area, curve.area, 1e-9);
        expectClose(mapped(curve, (x) => x * 1e-9).area, curve.area * 1e-18, 1e-14);
      }),
    );
  });

  it.each([
    ["too-few-vertices", /at least 3 vertices, but got 2/, [0, 0, 1, 0]],
    ["too-few-vertices", /got 0/, []],
    ["not-finite", /point 1 holds NaN/, [0, 0, NaN, 0, 1, 1]],
    ["not-finite", /point 2 holds Infinity/, [0, 0, 1, 0, 1, Infinity]],
    ["repeated-point", /point 2 at \(1, 0\) repeats point 1/, [0, 0, 1, 0, 1, 0, 0, 1]],
    ["repeated-point", /leave the last point out/, [1, 0, 0, 1, -1, 0, 1, Math.sin(2 * Math.PI)]],
    ["degenerate-shape", /one line/, [0, 0, 0.1, 0.3, 0.2, 0.6]],
    ["invalid-shape", /point 1 is \[1\]/, [[0, 0], [1], [0, 1]]],
    ["invalid-shape", /holds "1"/, [0, 0, "1", 0, 0, 1]],
    ["invalid-shape", /5 entries/, [0, 0, 1, 0, 1]],
    ["invalid-shape", /got null/, null],
  ])("refuses bad points with %s: %s", (code, pattern, points) => {
    expectError(() => Curve.fromPoints(points), code, pattern);
  });

  it("refuses loops that cross, and bad options", () => {
    expectError(() => Curve.fromLoops([square(1), square(1, [1, 1])]), "invalid-shape", /0 and 1/);
    expectError(() => Curve.circle({ raduis: 1, vertices: 8 }), "unknown-option", /mean "radius"/);
    expectError(() => Curve.circle({ radius: -1, vertices: 8 }), "invalid-option", /radius.*-1/);
    expectError(() => Curve.circle({ radius: 1, vertices: 2 }), "too-few-vertices");
    expectError(() => Curve.circle({ radius: 1, vertices: 1e12 }), "too-large");
    expectError(() => Curve.parametric({ path: (s) => s.a.b, vertices: 8 }), "callback-failed");
  });
});
