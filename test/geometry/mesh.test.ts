import fc from "fast-check";
import { Mesh } from "meniscus";
import { boundary, dot, facets, integrate, normal, position } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { box, scrambled, TYPES } from "../fem/helpers.js";
import { expectClose, expectError, randomSource } from "../helpers.js";

const SIMPLICES = ["interval", "triangle", "tetrahedron"];

/** A hanging vertex would leave facets without a neighbour, which count as boundary. */
function expectConforming(mesh) {
  expectClose(mesh.measure, 1, 1e-13);
  expectClose(integrate(boundary(mesh), 1), 2 * mesh.dimension, 1e-13);
  for (const name of mesh.boundaries) expectClose(integrate(boundary(mesh, name), 1), 1, 1e-13);
}

/** The least measure of a cell over the power of its longest edge. */
function worstShape({ points, cells, cellMeasures, dimension: d }) {
  const at = (vertex) => points.subarray(d * vertex, d * vertex + d);
  const shapes = cellMeasures.map((measure, cell) => {
    const corners = Array.from(cells.subarray((d + 1) * cell, (d + 1) * (cell + 1)), at);
    const edges = corners.flatMap((p) =>
      corners.map((q) => Math.hypot(...p.map((x, k) => x - q[k]))),
    );
    return measure / Math.max(...edges) ** d;
  });
  return Math.min(...shapes);
}

describe.each(Object.entries(TYPES))("a mesh of type %s", (cellType, d) => {
  it("fills a box, and names its sides", () => {
    const [min, max, cells] = [
      [-1, 0, 2],
      [2, 2, 3],
      [3, 4, 2],
    ].map((list) => list.slice(0, d));
    const names = [
      ["left", "right"],
      ...(d === 3 ? [["front", "back"]] : []),
      ["bottom", "top"],
    ].slice(0, d);
    for (const diagonals of ["rising", "alternating"]) {
      const mesh = Mesh.box({ min, max, cells, cellType, diagonals, grading: cells });
      expectClose(mesh.measure, [3, 6, 6][d - 1], 1e-14);
      expect(mesh.boundaries.toSorted()).toEqual(names.flat().sort());
      expectClose(integrate(boundary(mesh), dot(position, normal)), d * mesh.measure, 1e-13);
      names.forEach((pair, axis) =>
        pair.forEach((name, end) => {
          const side = boundary(mesh, name);
          expectClose(
            integrate(side, position)[axis] / integrate(side, 1),
            [min, max][end][axis],
            1e-13,
          );
        }),
      );
    }
  });

  it("locates points, also in warped cells and on the boundary", () => {
    const mesh = scrambled(cellType, 3);
    const size = mesh.cells.length / mesh.cellCount;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const corners = mesh.cells.subarray(size * cell, size * (cell + 1));
      const centre = Array.from({ length: d }, (_, c) =>
        corners.reduce((s, v) => s + mesh.points[d * v + c] / size, 0),
      );
      expect(mesh.locate(centre)).toBe(cell);
    }
    expect(mesh.locate(new Array(d).fill(1))).toBeGreaterThanOrEqual(0);
    expect(mesh.locate(new Array(d).fill(1.001))).toBeUndefined();
  });
});

describe.each(SIMPLICES)("bisection of %ss", (cellType) => {
  const d = TYPES[cellType];

  it("stays conforming through any refinement and coarsening, and returns to the start", () => {
    const property = fc.property(randomSource, fc.nat(), (source, seed) => {
      const random = source();
      const start = seed % 2 ? scrambled(cellType, 2, seed) : box(cellType, 2);
      let mesh = start;
      for (let round = 0; round < 4; round++) {
        mesh = mesh.refine(() => random() < 0.2);
        if (round % 2) mesh = mesh.coarsen(() => random() < 0.8);
        expectConforming(mesh);
      }
      expect(mesh.coarsen(undefined, { times: 50 })).toBe(start);
    });
    fc.assert(property, { numRuns: 10 });
  });

  it("halves every cell of a box, and leaves the mesh itself as it was", () => {
    const mesh = box(cellType, 2);
    const fine = mesh.refine(undefined, { times: d });
    expect([fine.cellCount, fine.vertexCount]).toEqual([2 ** d * mesh.cellCount, 5 ** d]);
    expect(mesh.vertexCount).toBe(3 ** d);
    expect(fine.coarsen().cellCount).toBe(fine.cellCount / 2);
  });

  it("closes in on a point with few cells, which keep their shapes", () => {
    const start = scrambled(cellType, 2, 5);
    const point = [0.31, 0.47, 0.62].slice(0, d);
    let mesh = start;
    for (let round = 0; round < 10 * d; round++) mesh = mesh.refine([mesh.locate(point)]);
    expectConforming(mesh);
    expect(mesh.cellMeasures[mesh.locate(point)]).toBeLessThan(1000 ** -d);
    expect(mesh.cellCount).toBeLessThan(30 ** d);
    expect(worstShape(mesh)).toBeGreaterThan(worstShape(start) / 10);
  });
});

describe("a mesh", () => {
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const halves = [
    [0, 1, 2],
    [0, 3, 2],
  ];

  it("is graded as asked, or on given lines", () => {
    const graded = Mesh.box({ min: [0], max: [7], cells: [3], grading: [4] });
    expectClose(graded.points, [0, 1, 3, 7], 1e-15);
    const grid = Mesh.grid({
      lines: [
        [0, 1, 3],
        [0, 0.5],
      ],
      cellType: "quadrilateral",
    });
    expectClose(grid.cellMeasures, [0.5, 1], 1e-15);
  });

  it("names boundaries by a test or by their vertices, and hands the names down", () => {
    const boundaries = {
      floor: ({ y }) => y === 0,
      corner: [
        [2, 1],
        [2, 3],
      ],
    };
    const mesh = Mesh.fromCells(square, halves, { boundaries }).withBoundaries({
      wall: ({ x }) => x === 0,
    });
    for (const own of [mesh, mesh.refine(undefined, { times: 3 })]) {
      expectClose(
        own.boundaries.map((name) => integrate(boundary(own, name), 1)),
        [1, 2, 1],
        1e-14,
      );
    }
    expectClose(integrate(facets(mesh), 1), Math.SQRT2, 1e-15);
    expectError(() => boundary(mesh, "flor"), "invalid-option", /floor/);
  });

  it("copies its input", () => {
    const points = Float64Array.from(square.flat());
    const mesh = Mesh.fromCells(points, halves.flat(), { cellType: "triangle" });
    points.fill(0);
    expect(mesh.measure).toBe(1);
  });

  it("says what is wrong with its input", () => {
    expectError(() => Mesh.fromCells(square, [[0, 1, 4]]), "invalid-mesh", /4/);
    expectError(() => Mesh.fromCells(square, [[0, 1, 1]]), "invalid-mesh", /cell 0/);
    expectError(() => Mesh.fromCells(square, [[0, 2, 1, 3]]), "invalid-mesh", /cell 0/);
    expectError(() => Mesh.fromCells(square, [...halves, [0, 2, 1]]), "invalid-mesh");
    expectError(() => Mesh.fromCells(square.flat(), halves.flat()), "invalid-mesh", /cellType/);
    expectError(
      () =>
        Mesh.fromCells(
          [
            [0, 0],
            [1, NaN],
            [1, 1],
          ],
          [[0, 1, 2]],
        ),
      "not-finite",
    );
    expectError(
      () => Mesh.fromCells(square, halves, { boundaries: { a: [[1, 3]] } }),
      "invalid-mesh",
    );
    expectError(
      () => Mesh.box({ min: [0, 0], max: [1, 0], cells: [1, 1] }),
      "invalid-option",
      /max/,
    );
    expectError(() => Mesh.box({ min: [0, 0], max: [1, 1], cells: [1e6, 1e6] }), "too-large");
    expectError(() => Mesh.grid({ lines: [[0, 2, 1]] }), "invalid-mesh", /line 2/);
    expectError(() => box("quadrilateral", 2).refine(), "unsupported", /bisected/);
    expectError(() => box("triangle", 2).refine([8]), "invalid-option", /0 to 7/);
    expectError(() => box("triangle", 2).refine(undefined, { times: 99 }), "too-large");
  });
});
