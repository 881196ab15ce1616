import { boundary, div, dot, integrate, Mesh, normal, position, vector } from "meniscus/fem";
import { expect } from "vitest";
import { randomNumbers } from "../helpers.js";

export const TYPES = {
  interval: 1,
  triangle: 2,
  quadrilateral: 2,
  tetrahedron: 3,
  hexahedron: 3,
};
export const SOLID_TYPES = Object.keys(TYPES).slice(1);

export function box(cellType, n, [low, high] = [0, 1]) {
  const all = (value) => new Array(TYPES[cellType]).fill(value);
  return Mesh.box({ min: all(low), max: all(high), cells: all(n), cellType });
}

/** The unit box with its inner vertices moved and renumbered, and its cells turned at random. */
export function scrambled(cellType, n, seed = 1, jitter = 0.25) {
  const mesh = box(cellType, n);
  const random = randomNumbers(seed);
  const d = mesh.dimension;
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  const order = shuffled(Array.from({ length: mesh.vertexCount }, (_, v) => v));
  const points = [];
  order.forEach((to, from) => {
    const point = Array.from(mesh.points.subarray(d * from, d * (from + 1)));
    points[to] = point.map((x) => (x > 0 && x < 1 ? x + (jitter * (random() - 0.5)) / n : x));
  });
  const size = mesh.cells.length / mesh.cellCount;
  const turns = {
    4: [
      [1, 2, 3, 0],
      [0, 3, 2, 1],
    ],
    8: [
      [1, 2, 3, 0, 5, 6, 7, 4],
      [0, 1, 5, 4, 3, 2, 6, 7],
    ],
  };
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => {
    let corners = Array.from(mesh.cells.subarray(size * cell, size * (cell + 1)), (v) => order[v]);
    if (size === d + 1) return shuffled(corners);
    for (let k = 0; k < 6; k++)
      corners = turns[size][Math.floor(2 * random())].map((i) => corners[i]);
    return corners;
  });
  return Mesh.fromCells(points, cells);
}

export const coordinate = (axis) => position.component(axis);

/** A quadratic vector field. */
export function flux(d) {
  const [x, y, z] = [0, 1, 2].map((axis) => coordinate(axis % d));
  return vector([x.times(y).plus(1), y.times(z).minus(x.times(3)), z.times(z).plus(y)].slice(0, d));
}

/** Inside and outside make up the mesh and its boundary, and each obeys the divergence theorem. */
export function expectSoundCut(parts, { exact = 1e-12, divergence = exact, degree } = {}) {
  const { mesh } = parts.inside;
  const w = flux(mesh.dimension);
  const total = (place, f) => integrate(place, f, { degree });
  const outflow = (region) => total(region, dot(w, normal));
  const expectZero = (value, tolerance) => expect(Math.abs(value)).toBeLessThan(tolerance);
  for (const f of [1, w.component(0)]) {
    expectZero(total(parts, f) - total(mesh, f), exact);
    const walls = [boundary(parts.inside), boundary(parts.outside)];
    expectZero(total(walls, f) - total(boundary(mesh), f), exact);
  }
  const across = outflow(parts.interface);
  expectZero(total(parts.inside, div(w)) - outflow(boundary(parts.inside)) - across, divergence);
  expectZero(total(parts.outside, div(w)) - outflow(boundary(parts.outside)) + across, divergence);
}

export function observedOrder(errorAt, coarse, fine) {
  return Math.log(errorAt(coarse) / errorAt(fine)) / Math.log(fine / coarse);
}
