import fc from "fast-check";
import { Curve, Surface } from "meniscus";
import { expect, it } from "vitest";
import { findCrossing } from "../../src/engine/search.js";
import { mapped, randomSource } from "../helpers.js";

it("finds a crossing exactly when some pair of edges has one", () => {
  const side = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const verdicts = new Set();
  fc.assert(
    fc.property(fc.integer({ min: 4, max: 40 }), randomSource, (n, source) => {
      const random = source();
      const noise = (12 * random()) / n;
      const p = Array.from({ length: n }, (_, i) =>
        [Math.cos, Math.sin].map((f) => f((2 * Math.PI * i) / n) + noise * random()),
      );
      const splits = (i, j) =>
        side(p[i], p[(i + 1) % n], p[j]) * side(p[i], p[(i + 1) % n], p[(j + 1) % n]) < 0;
      const crosses = p.some((_, i) => p.some((_, j) => splits(i, j) && splits(j, i)));
      const { points, topology } = Curve.fromPoints(p);
      expect(findCrossing(2, points, topology.cells) !== undefined).toBe(crosses);
      verdicts.add(crosses);
    }),
    { numRuns: 300 },
  );
  expect(verdicts.size).toBe(2);
});

it("sees no crossing in flat, tilted faces, and sees a vertex pushed through", () => {
  const cube = Surface.cuboid({ size: [1, 1, 1], cells: [5, 5, 5] });
  const tilted = mapped(cube, (x, k, all) => x + 0.37 * all[k - (k % 3) + ((k + 1) % 3)]);
  expect(findCrossing(3, tilted.points, tilted.triangles)).toBeUndefined();
  const sphere = Surface.sphere({ radius: 1, subdivisions: 2 });
  const pierced = mapped(sphere, (x, k) => (k < 3 ? -1.5 * x : x));
  expect(findCrossing(3, pierced.points, pierced.triangles)).toBeDefined();
});
