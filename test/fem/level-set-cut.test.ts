import fc from "fast-check";
import {
  activeCells,
  boundary,
  complement,
  cut,
  cutCells,
  difference,
  facets,
  integrate,
  interpolate,
  intersection,
  Mesh,
  position,
  Space,
  union,
} from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, randomNumbers } from "../helpers.js";
import { box, expectSoundCut, observedOrder, scrambled, SOLID_TYPES, TYPES } from "./helpers.js";

const ball =
  (center, radius) =>
  ({ x, y, z }) =>
    [x, y, z].reduce((sum, own, axis) => sum + (own - (center[axis] ?? 0)) ** 2, -(radius ** 2));
const sizes = (parts) => [integrate(parts.inside, 1), integrate(parts.interface, 1)];
const expectSizes = (parts, expected, tolerance = 1e-12) =>
  sizes(parts).forEach((size, k) => expect(Math.abs(size - expected[k])).toBeLessThan(tolerance));
const everyKind = Object.keys(TYPES).flatMap((type) => [1, 2, 3].map((order) => [type, order]));
const solidKinds = everyKind.filter(([type]) => type !== "interval");

describe.each(everyKind)("planes on a mesh of type %s, at order %i", (type, order) => {
  const d = TYPES[type];
  const n = d === 3 ? 2 : 4;

  it("counts a zero set on facets once, for either sign and any sliver", () => {
    for (const gap of [0, 1e-16, -1e-16, 1e-15, -3e-15, 1e-14, -1e-13, 1e-12, -1e-9]) {
      for (const sign of [1, -1]) {
        const parts = cut(box(type, n), ({ x }) => sign * (x - 0.5 - gap), { order });
        expectSizes(parts, [0.5 + sign * gap, 1], 1e-13);
      }
    }
  });

  it("takes a zero set on the outer boundary as the rim of what lies inside", () => {
    const mesh = box(type, n);
    const filled = cut(mesh, ({ x }) => x - 1, { order });
    expectSizes(filled, [1, 1]);
    expect(integrate(boundary(filled.inside, "right"), 1)).toBe(0);
    expect(cutCells(filled.inside).cells).toHaveLength(0);
    expectSoundCut(filled);
    expectSizes(
      cut(mesh, ({ x }) => 1 - x, { order }),
      [0, 0],
    );
    expectSizes(
      cut(mesh, ({ x }) => x - 1e-16, { order }),
      [0, 1],
    );
  });

  it("copes with level sets that cut nothing", () => {
    const mesh = box(type, n);
    expectSizes(cut(mesh, -1, { order }), [1, 0]);
    expectSizes(cut(mesh, 0, { order }), [0, 0]);
    expectSizes(
      cut(mesh, ({ x, y }) => -x - y - (d === 1 ? 1 : 0), { order }),
      [1, 0],
    );
    expectSizes(
      cut(mesh, ({ x }) => -Math.abs(x - 0.5), { order }),
      [1, 0],
    );
    expectSizes(
      cut(mesh, ({ x }) => Math.abs(x - 0.5), { order }),
      [0, 0],
    );
  });

  it("keeps the books for planes through vertices, along edges and on faces", () => {
    const small = fc.integer({ min: -2, max: 2 });
    const noise = fc.constantFrom(0, 0, 1e-16, -1e-15, 1e-13, 0.01);
    const scale = fc.constantFrom(1, 0.1, 1 / 3, 1e-30, 1e30);
    const mesh = Mesh.box({
      min: [0.1, 0.1, 0.1].slice(0, d),
      max: [0.7, 0.7, 0.7].slice(0, d),
      cells: [3, 3, 2].slice(0, d),
      cellType: type,
    });
    const property = fc.property(small, small, small, small, noise, scale, (a, b, c, e, gap, s) => {
      const plane = ({ x, y, z }) =>
        s * (a * (x - 0.3) + b * (y - 0.3) + c * (z - 0.4) + 0.2 * e + gap);
      expectSoundCut(cut(mesh, plane, { order }));
    });
    fc.assert(property, { numRuns: d === 3 ? 12 : 30 });
  });
});

describe.each(solidKinds)("combinations on a mesh of type %s, at order %i", (type, order) => {
  const d = TYPES[type];
  const mesh = box(type, d === 3 ? 2 : 4);
  const rectangle = (x0, x1, y0, y1) =>
    intersection(
      ({ x }) => x0 - x,
      ({ x }) => x - x1,
      ({ y }) => y0 - y,
      ({ y }) => y - y1,
    );

  it("keeps corners sharp, and leaves no seam where two parts share a side", () => {
    for (const seam of [0.5, 0.4, 0.1 + 0.2]) {
      const shape = union(
        rectangle(0.1, seam, 0.1, 0.9),
        rectangle(Math.round(10 * seam) / 10, 0.8, 0.1, 0.5),
      );
      const parts = cut(mesh, shape, { order });
      expectSizes(parts, [0.8 * (seam - 0.1) + 0.4 * (0.8 - seam), 3]);
      expectSoundCut(parts);
    }
  });

  it("counts a zero set that two members share once", () => {
    const plane = ({ x, y }) => x + y - 1;
    const twice = ({ x, y }) => 3 * x + 3 * y - 3;
    expectSizes(cut(mesh, union(plane, twice), { order }), [0.5, Math.SQRT2]);
    expectSizes(cut(mesh, intersection(complement(twice), complement(plane)), { order }), [
      0.5,
      Math.SQRT2,
    ]);
    expectSizes(cut(mesh, difference(plane, twice), { order }), [0, 0]);
    expectSizes(cut(mesh, union(plane, complement(twice)), { order }), [1, 0]);
  });

  it("keeps the books for any combination of planes", () => {
    const small = fc.integer({ min: -2, max: 2 });
    const planes = fc.array(fc.tuple(small, small, small, small), { minLength: 3, maxLength: 3 });
    const operation = fc.constantFrom(union, intersection, difference);
    const property = fc.property(planes, operation, operation, (rows, first, second) => {
      const [p, q, r] = rows.map(
        ([a, b, c, e]) =>
          ({ x, y, z }) =>
            a * (x - 0.5) + b * (y - 0.5) + c * (z - 0.5) + e / 4,
      );
      expectSoundCut(cut(mesh, first(second(p, q), r), { order }), { exact: 1e-11 });
    });
    fc.assert(property, { numRuns: d === 3 ? 6 : 25 });
  });
});

describe("curved zero sets", () => {
  it.each(solidKinds)("converge on a mesh of type %s, at order %i + 1", (type, order) => {
    const d = TYPES[type];
    // Neither a distance nor a polynomial.
    const levelSet = (point) =>
      Math.exp(point.x / 2) * ball([0.03, 0.01], 0.8)(point) * (2 + Math.sin(point.y));
    const exact =
      d === 2 ? [0.64 * Math.PI, 1.6 * Math.PI] : [(2.048 / 3) * Math.PI, 2.56 * Math.PI];
    const errorAt = (n) => {
      const parts = cut(box(type, n, [-1, 1]), levelSet, { order });
      const offset = integrate(parts.interface, (point) => ball([0.03, 0.01], 0.8)(point) ** 2);
      return sizes(parts).reduce(
        (sum, size, k) => sum + Math.abs(size - exact[k]),
        Math.sqrt(offset),
      );
    };
    expect(observedOrder(errorAt, d === 2 ? 12 : 5, d === 2 ? 48 : 10)).toBeGreaterThan(
      order + 0.7,
    );
  });

  it.each(SOLID_TYPES)("are found when they touch facets or lie within one %s", (type) => {
    const d = TYPES[type];
    const exact = (r) =>
      d === 2
        ? [Math.PI * r * r, 2 * Math.PI * r]
        : [(4 / 3) * Math.PI * r ** 3, 4 * Math.PI * r * r];
    const mesh = box(type, 4);
    const cases = [
      [[0.5, 0.5, 0.5], 0.25],
      [[0.375, 0.375, 0.375], 0.125],
      [[0.44, 0.37, 0.3], 0.02],
    ];
    for (const [center, radius] of cases) {
      const levelSet = ball(center.slice(0, d), radius);
      sizes(cut(mesh, levelSet, { order: 2 })).forEach((size, k) =>
        expectClose(size, exact(radius)[k], 1e-5),
      );
      expectClose(
        integrate(cut(mesh, complement(levelSet), { order: 2 }).interface, 1),
        exact(radius)[1],
        1e-5,
      );
    }
  });

  it.each(SOLID_TYPES)("meet at sharp edges, on a mesh of type %s", (type) => {
    const d = TYPES[type];
    const [r, half] = [0.6, 0.3];
    const lens = intersection(
      ball([half * 0.6, half * 0.8], r),
      ball([-half * 0.6, -half * 0.8], r),
    );
    const angle = Math.acos(half / r);
    const exact =
      d === 2
        ? [2 * r * r * (angle - Math.sin(angle) * Math.cos(angle)), 4 * r * angle]
        : [(2 * Math.PI * (r - half) ** 2 * (2 * r + half)) / 3, 4 * Math.PI * r * (r - half)];
    const parts = cut(box(type, d === 2 ? 13 : 7, [-0.7, 0.7]), lens, { order: 3 });
    sizes(parts).forEach((size, k) => expectClose(size, exact[k], 1e-5));
  });

  it.each(solidKinds.filter(([type, order]) => type !== "tetrahedron" || order < 3))(
    "keep the books for random fields on a scrambled %s mesh, order %i",
    (type, order) => {
      const d = TYPES[type];
      const property = fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
        const random = randomNumbers(seed);
        const mesh = scrambled(type, d === 3 ? 2 : 4, seed);
        const [a, b, c] = [0, 1, 2].map(() => (5 - d) * (1 + random()));
        const wavy = ({ x, y, z }) =>
          Math.sin(a * x + b * z) * Math.cos(b * y + c * z) + 0.3 * (x - y) + 0.1;
        const field = interpolate(Space.continuous(mesh, { degree: order }), wavy);
        // Straight pieces of warped cells have integrands of a high degree, but polynomial ones.
        const limits =
          order === 1 ? { exact: 1e-11, degree: 12 } : { exact: 1e-8, divergence: 1e-5 };
        expectSoundCut(cut(mesh, field), limits);
      });
      fc.assert(property, { numRuns: d === 3 ? 1 : 10 });
    },
  );

  it("finishes on level sets without a gradient, and on crossings", () => {
    for (const type of SOLID_TYPES) {
      const mesh = box(type, 3);
      const cubed = cut(mesh, ({ x, y }) => (x + 0.3 * y - 0.55) ** 3, { order: 3 });
      expectClose(integrate(cubed.inside, 1), 0.4, 1e-3);
      const cross = cut(mesh, ({ x, y }) => (x - 0.5) ** 2 - (y - 0.5) ** 2, { order: 2 });
      expectSizes(cross, [0.5, 2 * Math.SQRT2], 2e-2);
    }
  });

  it("gives the same in any units, and far from the origin", () => {
    for (const order of [1, 3]) {
      const measure = (unit, shift) => {
        const mesh = Mesh.box({
          min: [shift, shift],
          max: [shift + unit, shift + unit],
          cells: [8, 8],
        });
        const levelSet = ({ x, y }) =>
          Math.hypot(x - shift - 0.5 * unit, y - shift - 0.5 * unit) - 0.25 * unit;
        return sizes(cut(mesh, levelSet, { order })).map((size, k) => size / unit ** (2 - k));
      };
      for (const [unit, shift] of [
        [1e-9, 0],
        [1e6, 0],
        [1, 1e5],
      ]) {
        measure(unit, shift).forEach((size, k) => expectClose(size, measure(1, 0)[k], 1e-9));
      }
    }
  });
});

describe("a cut", () => {
  const mesh = box("triangle", 4);

  it("is linear on finer cells if asked to", () => {
    for (const type of SOLID_TYPES) {
      const levelSet = ball([0.5, 0.45, TYPES[type] === 3 ? 0.5 : 0], 0.33);
      const subdivided = cut(box(type, 3), levelSet, { subdivisions: 2 });
      expectSoundCut(subdivided);
      if (type.startsWith("t")) expectSizes(subdivided, sizes(cut(box(type, 6), levelSet)));
    }
  });

  it("clips inner facets, and leaves out those on the interface", () => {
    for (const order of [1, 2]) {
      const parts = cut(box("quadrilateral", 4), ({ x }) => x - 0.6, { order });
      expectClose(integrate(facets(parts.inside), 1), 2 + 3 * 0.6, 1e-14);
      const fitted = cut(box("quadrilateral", 4), ({ x }) => x - 0.5, { order });
      for (const side of [fitted.inside, fitted.outside])
        expectClose(integrate(facets(side), 1), 2.5, 1e-14);
    }
  });

  it("knows its time, its cells and its points", () => {
    const parts = cut(mesh, ({ x, t }) => x - t, { time: 0.3 });
    expectClose(
      integrate(parts.inside, ({ t }) => t),
      0.09,
      1e-14,
    );
    expect(integrate(parts.inside, position)[1]).toBeCloseTo(0.15, 14);
    expect(integrate(activeCells(parts.inside), 1)).toBeCloseTo(0.5, 14);
    expect([0.29, 0.31].map((x) => parts.contains([x, 0.5]))).toEqual([true, false]);
  });

  it("names the fault and the point of a bad level set", () => {
    expectError(
      () => cut(mesh, ({ x }) => Math.sqrt(0.6 - x)),
      "not-finite",
      /level set returned NaN at .*0\.75/,
    );
    expectError(() => cut(mesh, () => undefined), "callback-failed", /returned undefined/);
    expectError(() => cut(mesh, () => [1, 2]), "callback-failed", /finite number/);
    expectError(() => cut(mesh, "x"), "invalid-form", /level set/);
    expectError(() => cut(mesh, position), "invalid-form", /needs a number/);
    expectError(() => cut({}, 1), "invalid-option", /must be a Mesh/);
    expectError(() => cut(mesh, 1, { order: 0 }), "invalid-option", /from 1 to 6/);
    expectError(() => cut(mesh, 1, { degree: 2 }), "unknown-option", /order/);
    expectError(() => integrate(cut(mesh, 1).rim, 1), "invalid-option", /must be a region/);
  });
});
