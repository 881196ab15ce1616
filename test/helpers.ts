import fc from "fast-check";
import { Curve, MeniscusError, Surface } from "meniscus";
import { expect } from "vitest";

export function expectError(action, code, pattern = /./) {
  let thrown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown, `an error with the code ${code}`).toBeInstanceOf(MeniscusError);
  expect({ code: thrown.code, message: thrown.message }).toEqual({
    code,
    message: expect.stringMatching(pattern),
  });
  return thrown;
}

/** Compares numbers, or lists of them, relative to the largest expected magnitude. */
export function expectClose(actual, expected, tolerance) {
  const [ours, theirs] = [actual, expected].map((x) => (typeof x === "number" ? [x] : [...x]));
  expect(ours.length).toBe(theirs.length);
  const scale = theirs.reduce((most, x) => Math.max(most, Math.abs(x)), 0) || 1;
  const gap = ours.reduce((most, x, i) => Math.max(most, Math.abs(x - theirs[i])), 0);
  expect(gap / scale).toBeLessThanOrEqual(tolerance);
}

/** A generator of numbers in [0, 1) (mulberry32). */
export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const randomSource = fc.integer().map((seed) => () => randomNumbers(seed));

/** Numbers spread evenly in their logarithm. */
export function powersOfTen(least, most) {
  return fc.integer({ min: 10 * least, max: 10 * most }).map((tenths) => 10 ** (tenths / 10));
}

/** Rough, unevenly spaced polygons that are star-shaped about the origin. */
export const starPolygons = fc
  .tuple(fc.integer({ min: 5, max: 60 }), fc.integer(), fc.boolean())
  .map(([count, seed, reversed]) => {
    const random = randomNumbers(seed);
    const points = Array.from({ length: count }, (_, i) => {
      const angle = (2 * Math.PI * (i + 0.7 * random())) / count;
      const radius = 0.6 + 0.8 * random();
      return [1.5 * radius * Math.cos(angle), radius * Math.sin(angle)];
    });
    return Curve.fromPoints(reversed ? points.reverse() : points);
  });

/** Stretched icospheres with bumps. */
export const bumpySpheres = fc
  .tuple(fc.integer({ min: 1, max: 2 }), fc.integer())
  .map(([subdivisions, seed]) => {
    const random = randomNumbers(seed);
    const { points, triangles } = Surface.ellipsoid({
      radii: [1 + random(), 1, 0.8],
      subdivisions,
    });
    const bumps = Array.from({ length: points.length / 3 }, () => 0.9 + 0.2 * random());
    return Surface.fromTriangles(
      points.map((x, k) => x * bumps[Math.floor(k / 3)]),
      triangles,
    );
  });

/** The shape with every coordinate mapped. Curves must have one component. */
export function mapped(shape, map) {
  const points = shape.points.map(map);
  return shape instanceof Curve
    ? Curve.fromPoints(points)
    : Surface.fromTriangles(points, shape.triangles);
}

export function joined(...surfaces) {
  let offset = 0;
  const triangles = surfaces.flatMap(({ triangles, vertexCount }) => {
    offset += vertexCount;
    return Array.from(triangles, (vertex: number) => vertex + offset - vertexCount);
  });
  return Surface.fromTriangles(
    surfaces.flatMap(({ points }) => [...points]),
    triangles,
  );
}

export function square(half, [x, y] = [0, 0]) {
  return Curve.rectangle({ center: [x, y], size: [2 * half, 2 * half], vertices: 4 }).points;
}
