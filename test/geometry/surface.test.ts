import fc from "fast-check";
import { Surface } from "meniscus";
import { describe, expect, it } from "vitest";
import { bumpySpheres, expectClose, expectError, joined, randomSource } from "../helpers.js";

const corners = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
const faces = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3];

describe("Surface", () => {
  it("measures a tetrahedron", () => {
    const surface = Surface.fromTriangles(corners, faces);
    expectClose([surface.volume, surface.area], [1 / 6, 1.5 + Math.sqrt(3) / 2], 1e-15);
    expectClose(surface.centroid, [0.25, 0.25, 0.25], 1e-15);
    expect([...surface.triangles]).toEqual(faces);
  });

  it("builds spheres, cuboids and tori", () => {
    const errors = [3, 4].map((subdivisions) => {
      const sphere = Surface.sphere({ center: [1, 2, 3], radius: 2, subdivisions });
      expect(sphere.vertexCount).toBe(10 * 4 ** subdivisions + 2);
      expectClose(sphere.centroid, [1, 2, 3], 1e-14);
      return (32 / 3) * Math.PI - sphere.volume;
    });
    expectClose(errors[0] / errors[1], 4, 0.01);
    const cuboid = Surface.cuboid({ size: [4, 1, 1], cells: [8, 2, 2] });
    expect([cuboid.vertexCount, cuboid.triangles.length / 3]).toEqual([146, 288]);
    expectClose([cuboid.volume, cuboid.area], [4, 18], 1e-15);
    const torus = Surface.torus({ radii: [1, 0.4], cells: [80, 60] });
    expectClose(torus.volume, 2 * Math.PI ** 2 * 0.16, 4e-3);
  });

  it("repairs faces that are wound at random", () => {
    fc.assert(
      fc.property(bumpySpheres, randomSource, (surface, source) => {
        const random = source();
        const triangles = surface.triangles.slice();
        for (let k = 0; k < triangles.length; k += 3) {
          if (random() < 0.5) triangles.subarray(k + 1, k + 3).reverse();
        }
        expect(Surface.fromTriangles(surface.points, triangles).triangles).toEqual(
          surface.triangles,
        );
      }),
      { numRuns: 20 },
    );
  });

  it("takes a component inside another as a cavity", () => {
    const cube = (side, x = 0) =>
      Surface.cuboid({ center: [x, 0, 0], size: [side, side, side], cells: [1, 1, 1] });
    const surface = joined(cube(1), cube(3), cube(2, 10));
    expect(surface.holes).toEqual([true, false, false]);
    expectClose(surface.volume, 27 - 1 + 8, 1e-15);
    expectClose(
      surface.components.map(({ volume }) => volume),
      [1, 27, 8],
      1e-15,
    );
    expectError(() => joined(cube(2), cube(2, 1)), "invalid-shape", /cross/);
  });

  it("refuses the projective plane, which is closed", () => {
    const points = Array.from({ length: 6 }, (_, i) => [i, i ** 2, i ** 3]);
    const fan = [1, 2, 3, 4, 5].map((i) => [0, i, (i % 5) + 1]);
    const band = [1, 2, 3, 4, 5].map((i) => [i, (i % 5) + 1, ((i + 2) % 5) + 1]);
    expectError(() => Surface.fromTriangles(points, [...fan, ...band]), "non-orientable");
  });

  const second = [-1, 0, 0, 0, -1, 0, 0, 0, -1];
  it.each([
    ["open-surface", /3 edges belong to only one/, corners, faces.slice(3)],
    ["non-manifold", /more than two triangles/, [...corners, 1, 1, -1], [...faces, 0, 1, 4]],
    [
      "non-manifold",
      /meet at vertex 0/,
      [...corners, ...second],
      [...faces, ...faces.map((v) => v && v + 3)],
    ],
    ["not-finite", /point 3 holds NaN/, corners.with(11, NaN), faces],
    ["repeated-point", /triangle 2/, corners.with(10, 1).with(11, 0), faces],
    ["repeated-point", /triangle 0/, corners, faces.with(1, 0)],
    ["degenerate-shape", /no area/, corners.with(9, 2).with(11, 0), faces],
    ["degenerate-shape", /enclose nothing/, corners.slice(0, 9), [0, 1, 2, 0, 2, 1]],
    ["too-few-vertices", /not 2/, corners.slice(0, 6), [0, 1, 0]],
    ["invalid-shape", /names vertex 4/, corners, faces.with(0, 4)],
    ["invalid-shape", /belongs to no triangle/, [...corners, 5, 5, 5], faces],
  ])("refuses a bad mesh with %s: %s", (code, pattern, points, triangles) => {
    expectError(() => Surface.fromTriangles(points, triangles), code, pattern);
  });

  it("refuses a sphere that is too fine before building it", () => {
    expectError(() => Surface.sphere({ radius: 1, subdivisions: 30 }), "too-large");
  });
});
