import fc from "fast-check";
import { Curve, Surface } from "meniscus";
import { boundary, cut, difference, Field, integrate, interpolate, Space } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { fitsSpace, restoreField, storeField } from "../../src/fem/spaces/stored.js";
import { expectClose, expectError, randomNumbers } from "../helpers.js";
import { box, scrambled, SOLID_TYPES, TYPES } from "./helpers.js";

const sizeOf = (shape) => (shape instanceof Curve ? shape.area : shape.volume);
const rimOf = (shape) => (shape instanceof Curve ? shape.length : shape.area);

/** The public constructors check that each component is a manifold without degenerate cells. */
function rebuiltSize(shape) {
  return shape.components.reduce((total, part, k) => {
    const copy =
      part instanceof Curve
        ? Curve.fromPoints(part.points)
        : Surface.fromTriangles(part.points, part.triangles);
    return total + (shape.holes[k] ? -1 : 1) * sizeOf(copy);
  }, 0);
}

describe.each(SOLID_TYPES)("the shape of a cut of %s cells", (type) => {
  const d = TYPES[type];

  it("is a sound boundary of the inside, even with zeros at many vertices", () => {
    const property = fc.property(fc.integer(), fc.constantFrom(0, 0.3), (seed, zeros) => {
      const mesh = scrambled(type, d === 2 ? 6 : 3, seed, type.startsWith("t") ? 0.25 : 0);
      const space = Space.continuous(mesh);
      const random = randomNumbers(seed);
      const values = Array.from({ length: space.size }, () =>
        random() < zeros ? 0 : random() - 0.5,
      );
      const parts = cut(mesh, Field.fromValues(space, values));
      const shape = parts.shape();
      const [size, tolerance] = [integrate(parts.inside, 1), zeros > 0 ? 1e-5 : 1e-12];
      expectClose([sizeOf(shape), rebuiltSize(shape)], [size, size], tolerance);
      if (zeros > 0) return;
      expectClose(rimOf(shape), integrate([parts.interface, boundary(parts.inside)], 1), 1e-12);
    });
    fc.assert(property, { numRuns: 15 });
  });

  it("has one vertex at each node that a flat side runs through", () => {
    const shape = cut(box(type, 4), ({ x }) => x - 0.5).shape();
    expect(shape.vertexCount).toBe(d === 2 ? 12 : 3 * 5 * 5 - 3 * 3);
    expectClose([sizeOf(shape), rebuiltSize(shape)], [0.5, 0.5], 1e-14);
  });

  it("has no hole where the level set only touches zero", () => {
    const touching = ({ x, y, z }) => -(x * x + y * y + z * z);
    expect(cut(box(type, 4, [-1, 1]), touching).shape().holes).toEqual([false]);
  });

  it("has its vertices on a curved zero set, and knows its holes", () => {
    const ball = (radius) => (p) => p.x ** 2 + p.y ** 2 + p.z ** 2 - radius ** 2;
    const mesh = box(type, 6, [-1, 1]);
    const { points } = cut(mesh, ball(0.8), { order: 2 }).shape();
    for (let k = 0; k < points.length; k += d) {
      expectClose(Math.hypot(...points.subarray(k, k + d)), 0.8, 1e-3);
    }
    const shell = cut(mesh, difference(ball(0.9), ball(0.4)), { order: 2 }).shape();
    expect(shell.holes.toSorted()).toEqual([false, true]);
  });
});

it("is the front that made the cut, or its part within the mesh", () => {
  const circle = Curve.circle({ radius: 0.7, vertices: 200 });
  expect(cut(box("triangle", 20, [-1, 1]), circle).shape()).toBe(circle);
  expectClose(cut(box("triangle", 20), circle).shape().area, circle.area / 4, 3e-3);
});

it("is refused if nothing is inside", () => {
  expectError(() => cut(box("triangle", 2), 1).shape(), "degenerate-shape", /negative inside/);
});

describe("a stored field", () => {
  const mesh = box("triangle", 8);
  const spaceUpTo = (edge) =>
    Space.continuous(cut(mesh, ({ x }) => x - edge).inside, { degree: 2 });
  const flow = ({ x, y }) => [x * y, 1 + x];
  const stored = storeField(interpolate(spaceUpTo(0.6).vector(), flow));

  it("comes back on its cells, or on fewer", () => {
    for (const space of [spaceUpTo(0.6).vector(), spaceUpTo(0.3).vector()]) {
      expectClose(restoreField(stored, space).values, interpolate(space, flow).values, 1e-15);
    }
  });

  it("comes back with both its phases", () => {
    const space = Space.discontinuous(cut(mesh, ({ x }) => x - 0.3));
    const field = interpolate(space, ({ x, y }) => x + 2 * y);
    expect(restoreField(storeField(field), space).values).toEqual(field.values);
  });

  it("makes up no values on other cells", () => {
    const wider = spaceUpTo(0.9).vector();
    expectError(() => restoreField(stored, wider), "outside-domain");
    expectClose(restoreField(stored, wider, 7).at([0.95, 0.5]), [7, 7], 1e-14);
  });

  it("is told from data that does not fit", () => {
    expect(fitsSpace(stored, spaceUpTo(0.3).vector())).toBe(true);
    expect(fitsSpace(stored, spaceUpTo(0.3))).toBe(false);
    const cells = stored[0].cells.with(0, mesh.cellCount);
    expect(fitsSpace([{ ...stored[0], cells }], spaceUpTo(0.3).vector())).toBe(false);
  });
});
