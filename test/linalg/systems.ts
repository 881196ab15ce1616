import fc from "fast-check";
import { SparseMatrix } from "meniscus/linalg";
import { randomNumbers } from "../helpers.js";

export { poisson, relativeResidual, rightSide } from "../../bench/matrices.js";

export function sparse(dense) {
  return fromEntries(
    dense.length,
    dense.flatMap((row, i) => row.flatMap((x, j) => (x ? [[i, j, x]] : []))),
  );
}

export function fromEntries(size, entries) {
  const [i, j, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return SparseMatrix.fromTriplets({ rows: size, columns: size, i, j, values });
}

export function entriesOf({ rows, rowStarts, columnIndices, values }) {
  const entries = [];
  for (let i = 0; i < rows; i++) {
    for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++)
      entries.push([i, columnIndices[p], values[p]]);
  }
  return entries;
}

/** Gaussian elimination with partial pivoting. */
export function denseSolve(dense, b) {
  const n = b.length;
  const a = dense.map((row, i) => [...row, b[i]]);
  for (let p = 0; p < n; p++) {
    let best = p;
    for (let i = p; i < n; i++) if (Math.abs(a[i][p]) > Math.abs(a[best][p])) best = i;
    [a[p], a[best]] = [a[best], a[p]];
    for (let i = p + 1; i < n; i++) {
      const factor = a[i][p] / a[p][p];
      for (let j = p; j <= n; j++) a[i][j] -= factor * a[p][j];
    }
  }
  const x = new Array(n).fill(0);
  for (let i = n - 1; i >= 0; i--)
    x[i] = (a[i][n] - x.reduce((s, xj, j) => s + a[i][j] * xj, 0)) / a[i][i];
  return x;
}

export function tabulate(n, entry) {
  return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
}

export function shuffled(n, random) {
  return Array.from({ length: n }, (_, i) => [random(), i])
    .sort((a, b) => a[0] - b[0])
    .map(([, i]) => i);
}

/** Well-conditioned random matrices of several kinds. */
const KINDS = {
  unsymmetric: (off) => dominate(off, () => 1),
  definite: (off) => dominate(symmetric(off), () => 1),
  indefinite: (off, random) => dominate(symmetric(off), () => (random() < 0.5 ? -1 : 1)),
  permuted(off, random) {
    const matrix = dominate(off, () => 1);
    return shuffled(off.length, random).map((i) => matrix[i]);
  },
  saddle(off, random) {
    const n = off.length;
    const free = n - Math.floor(n / 3);
    const base = dominate(symmetric(off), () => 1);
    const constraint = (row, j) => (j === row - free ? n : off[row][j]);
    const order = shuffled(n, random);
    return tabulate(n, (p, q) => {
      const [low, high] = [Math.min(order[p], order[q]), Math.max(order[p], order[q])];
      if (high < free) return base[low][high];
      return low < free ? constraint(high, low) : 0;
    });
  },
};

export const KIND_NAMES = Object.keys(KINDS);

function symmetric(a) {
  return tabulate(a.length, (i, j) => a[Math.max(i, j)][Math.min(i, j)]);
}

function dominate(a, sign) {
  return a.map((row, i) => row.with(i, sign() * row.reduce((sum, x) => sum + Math.abs(x), 0.1)));
}

export function systems(kind, { min = 1, max = 70 } = {}) {
  return fc
    .tuple(fc.integer({ min, max }), fc.integer({ min: 0, max: 12 }), fc.integer())
    .map(([n, perRow, seed]) => {
      const random = randomNumbers(seed);
      const off = tabulate(n, (i, j) => (i !== j && random() < perRow / n ? 2 * random() - 1 : 0));
      return { dense: KINDS[kind](off, random), b: off.map(() => 2 * random() - 1), seed };
    });
}

/** -Δu + speed u_x on a square grid, upwinded. */
export function convectionDiffusion(side, speed) {
  const entries = [];
  for (let k = 0; k < side * side; k++) {
    entries.push([k, k, 4 + speed]);
    if (k % side > 0) entries.push([k, k - 1, -1 - speed], [k - 1, k, -1]);
    if (k >= side) entries.push([k, k - side, -1], [k - side, k, -1]);
  }
  return fromEntries(side * side, entries);
}

/** The entries of the Laplacian of a square grid with no boundary condition. */
export function neumann(side, conductivity = () => 1) {
  const entries = [];
  for (let k = 0; k < side * side; k++) {
    for (const other of [k % side > 0 ? k - 1 : -1, k - side].filter((j) => j >= 0)) {
      const c = conductivity(k, other);
      entries.push([k, k, c], [other, other, c], [k, other, -c], [other, k, -c]);
    }
  }
  return entries;
}

/** Stokes flow on a staggered grid, with the last pressure left out. Velocities come first. */
export function stokes(n) {
  const faces = n * (n - 1);
  const size = 2 * faces + n * n - 1;
  const entries = [];
  const couple = (i, j, value) =>
    i < size && j < size && entries.push([i, j, value], [j, i, value]);
  for (const axis of [0, 1]) {
    const cell = (along, across) => 2 * faces + (axis ? along * n + across : across * n + along);
    for (let k = 0; k < faces; k++) {
      const [row, along, across] = [axis * faces + k, k % (n - 1), Math.floor(k / (n - 1))];
      entries.push([row, row, across === 0 || across === n - 1 ? 5 : 4]);
      if (along > 0) couple(row, row - 1, -1);
      if (across > 0) couple(row, row - (n - 1), -1);
      couple(row, cell(along, across), -1 / n);
      couple(row, cell(along + 1, across), 1 / n);
    }
  }
  return { matrix: fromEntries(size, entries), split: 2 * faces };
}
