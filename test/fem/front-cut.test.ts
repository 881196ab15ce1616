import fc from "fast-check";
import { Curve, Surface } from "meniscus";
import {
  assemble,
  boundary,
  cut,
  cutCells,
  dot,
  grad,
  integral,
  integrate,
  interpolate,
  Mesh,
  normal,
  position,
  Space,
} from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, randomNumbers } from "../helpers.js";
import { box, expectSoundCut, scrambled } from "./helpers.js";

function expectExact(mesh, shape) {
  const parts = cut(mesh, shape);
  const [content, size] =
    mesh.dimension === 2 ? [shape.area, shape.length] : [shape.volume, shape.area];
  expectClose(integrate(parts.inside, 1), content, 1e-11);
  expectClose(integrate(parts.interface, 1), size, 1e-11);
  integrate(parts.inside, position).forEach((moment, axis) =>
    expectClose(moment / content, shape.centroid[axis], 1e-10),
  );
  expectSoundCut(parts);
}

function cuboid(low, high) {
  const points = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) =>
    [0, 1, 2].map((a) => ((bits >> a) & 1 ? high : low)[a]),
  );
  const faces = [
    [0, 1, 3, 2],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 3, 7, 6],
    [0, 2, 6, 4],
    [1, 3, 7, 5],
  ];
  return Surface.fromTriangles(
    points,
    faces.flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]),
  );
}

describe.each(["triangle", "quadrilateral"])("a curve on a mesh of type %s", (type) => {
  it("is clipped exactly, wherever its vertices lie", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 1e6 }),
      fc.integer({ min: 3, max: 60 }),
      (seed, n) => {
        const random = randomNumbers(seed);
        const points = Array.from({ length: n }, (_, k) => {
          const [r, angle] = [0.1 + 0.39 * random(), (2 * Math.PI * k) / n];
          return [0.5 + r * Math.cos(angle), 0.5 + r * Math.sin(angle)];
        });
        expectExact(scrambled(type, 1 + (seed % 6), seed), Curve.fromPoints(points));
      },
    );
    fc.assert(property, { numRuns: 25 });
  });

  it("may run along mesh lines and through vertices, exactly or to rounding", () => {
    const rays = [
      [1, 0],
      [2, 1],
      [1, 1],
      [0, 1],
      [-1, 1],
      [-1, 0],
      [-1, -1],
      [-1, -2],
      [0, -1],
      [1, -1],
    ];
    const reaches = fc.array(fc.constantFrom(1, 1, 2), { minLength: 10, maxLength: 10 });
    const noise = fc.constantFrom(0, 1e-16, 1e-15, 4e-15, 1e-14, 1e-12);
    const property = fc.property(
      reaches,
      noise,
      fc.boolean(),
      fc.nat(),
      (reach, gap, reversed, seed) => {
        const random = randomNumbers(seed + 1);
        const points = rays.map((ray, k) =>
          ray.map((x) => 0.5 + 0.1 * x * reach[k] + gap * (random() - 0.5)),
        );
        expectExact(box(type, 10), Curve.fromPoints(reversed ? points.reverse() : points));
      },
    );
    fc.assert(property, { numRuns: 40 });
  });

  it("may lie within one cell, have holes, or be the outer boundary", () => {
    const ring = (radius, vertices) => Curve.circle({ center: [0.62, 0.3], radius, vertices });
    expectExact(box(type, 1), ring(0.05, 2000));
    expectExact(box(type, 5), Curve.fromLoops([ring(0.25, 30).points, ring(0.02, 7).points]));
    expectExact(box(type, 3), Curve.rectangle({ center: [0.5, 0.5], size: [1, 1], vertices: 8 }));
    const tiny = ring(1e-7, 12);
    expectClose(integrate(cut(box(type, 2), tiny).inside, 1), tiny.area, 1e-7);
  });

  it("fits the mesh without cutting a cell, if it runs along facets", () => {
    const parts = cut(
      box(type, 4),
      Curve.rectangle({ center: [0.5, 0.5], size: [0.5, 0.5], vertices: 12 }),
    );
    expect([parts.inside, parts.outside].map((side) => cutCells(side).cells.length)).toEqual([
      0, 0,
    ]);
  });

  it("may leave the mesh, miss it, or end on its walls", () => {
    const mesh = box(type, 3);
    const quarter = cut(mesh, Curve.circle({ radius: 0.5, vertices: 16 }));
    expectClose(
      integrate(quarter.inside, 1),
      Curve.circle({ radius: 0.5, vertices: 16 }).area / 4,
      1e-13,
    );
    expectClose(integrate(boundary(quarter.inside), 1), 1, 1e-13);
    expectSoundCut(quarter);
    expectClose(integrate(cut(mesh, Curve.circle({ radius: 9, vertices: 5 })).inside, 1), 1, 1e-14);
    expect(
      integrate(cut(mesh, Curve.circle({ center: [9, 0], radius: 1, vertices: 5 })).inside, 1),
    ).toBe(0);
    const open = cut(
      mesh,
      Curve.fromPoints(
        [
          [1, 0.2],
          [0.5, 0.7],
          [0, 0.2],
        ],
        { closed: false },
      ),
    );
    expectClose(integrate(open.inside, 1), 0.45, 1e-13);
    expectSoundCut(open);
  });
});

describe.each(["tetrahedron", "hexahedron"])("a surface on a mesh of type %s", (type) => {
  it("is clipped exactly, however it is dented", () => {
    const property = fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
      const random = randomNumbers(seed);
      const { points, triangles } = Surface.sphere({ radius: 1, subdivisions: seed % 3 });
      const radii = Array.from({ length: points.length / 3 }, () => 0.15 + 0.3 * random());
      const shape = Surface.fromTriangles(
        points.map((x, k) => 0.5 + x * radii[Math.floor(k / 3)]),
        triangles,
      );
      expectExact(scrambled(type, 3, seed, type === "hexahedron" ? 0 : 0.25), shape);
    });
    fc.assert(property, { numRuns: 4 });
  });

  it("may lie on faces and edges, exactly or to rounding, or within one cell", () => {
    for (const gap of [0, 1e-16, 2e-15, -1e-14, 1e-12]) {
      expectExact(box(type, 5), cuboid([0.2 + gap, 0.2, 0.4], [0.6, 0.8 - gap, 0.7]));
    }
    expectExact(box(type, 2), cuboid([0, 0, 0], [1, 0.5, 1]));
    expectExact(
      box(type, 4),
      Surface.sphere({ center: [0.5, 0.5, 0.5], radius: 0.25, subdivisions: 1 }),
    );
    expectExact(
      box(type, 1),
      Surface.sphere({ center: [0.8, 0.5, 0.2], radius: 0.05, subdivisions: 3 }),
    );
  });
});

describe("the functions of a front", () => {
  const cases = [
    [box("triangle", 7), Curve.ellipse({ center: [0.5, 0.5], radii: [0.4, 0.2], vertices: 20 })],
    [
      box("tetrahedron", 3),
      Surface.sphere({ center: [0.5, 0.5, 0.5], radius: 0.3, subdivisions: 1 }),
    ],
  ];

  it.each(cases)(
    "have the same integrals on the interface as on the front itself",
    (mesh, shape) => {
      const hats = Space.continuous(shape);
      expect(hats.points).toEqual(shape.points);
      const on = (region) =>
        assemble(hats, (u, v) =>
          integral(
            region,
            u
              .times(v)
              .plus(dot(grad(u), grad(v)))
              .plus(v.times(normal.component(0))),
          ),
        );
      const [own, clipped] = [on(shape), on(cut(mesh, shape).interface)];
      own.matrix.values.forEach((value, k) =>
        expect(clipped.matrix.values[k]).toBeCloseTo(value, 12),
      );
      own.rightSide.forEach((value, k) => expect(clipped.rightSide[k]).toBeCloseTo(value, 13));
    },
  );

  it.each(cases)("couple to those of the mesh", (mesh, shape) => {
    const [bulk, hats] = [Space.continuous(mesh, { degree: 2 }), Space.continuous(shape)];
    const f = ({ x, y }) => x * y + 1;
    const { matrix } = assemble(
      bulk,
      (u, chi) => integral(cut(mesh, shape).interface, u.times(chi)),
      { test: hats },
    );
    const { rightSide } = assemble(hats, (_, chi) => integral(shape, chi.times(f).negated()));
    matrix
      .multiply(interpolate(bulk, f).values)
      .forEach((value, k) => expectClose(value, rightSide[k], 1e-12));
  });

  it("are refused elsewhere, as are shapes of another dimension", () => {
    const [[mesh, curve], [, surface]] = cases;
    expectError(
      () => assemble(Space.continuous(curve), (u, v) => integral(mesh, u.times(v))),
      "invalid-form",
      /another mesh/,
    );
    expectError(() => cut(mesh, surface), "invalid-option", /dimensions/);
    expectError(() => cut(scrambled("hexahedron", 2), surface), "unsupported", /parallel sides/);
    expectError(
      () => cut(Mesh.box({ min: [0], max: [1], cells: [2] }), curve),
      "invalid-option",
      /dimensions/,
    );
  });
});
