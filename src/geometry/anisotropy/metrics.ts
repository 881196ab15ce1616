// Energies that are built from metrics G: (Σ sqrt(n · G n)^r)^(1/r).
import type { MetricDensity } from "../../engine/front.js";
import { MeniscusError } from "../../support/error.js";
import { describe, isList } from "../../support/wording.js";

export type Matrix = ArrayLike<ArrayLike<number>>;

const ROUNDING = 16 * Number.EPSILON;

/** A checked metric, three by three. `name` starts the sentence of an error. */
export function readMetric(name: string, matrix: unknown, dimension?: number): number[] {
  const invalid = (problem: string): MeniscusError =>
    new MeniscusError("invalid-option", `${name} must be ${problem}.`);
  const size = dimension ?? (isList(matrix) && matrix.length === 3 ? 3 : 2);
  const isRow = (row: unknown): boolean =>
    isList(row) && row.length === size && Array.from(row).every(Number.isFinite);
  if (!isList(matrix) || matrix.length !== size || !Array.from(matrix).every(isRow)) {
    const sizes = dimension ? `${size} rows of ${size}` : "2 rows of 2, or 3 rows of 3,";
    throw invalid(`${sizes} finite numbers, such as [[1, 0], [0, 2]], but is ${describe(matrix)}`);
  }
  const entry = (i: number, j: number): number =>
    i < size && j < size ? (matrix as Matrix)[i][j] : Number(i === j);
  const metric = Array.from({ length: 9 }, (_, k) => {
    const [i, j] = [Math.floor(k / 3), k % 3];
    const allowed = 1e-12 * Math.sqrt(Math.abs(entry(i, i) * entry(j, j)));
    if (Math.abs(entry(i, j) - entry(j, i)) <= allowed) return (entry(i, j) + entry(j, i)) / 2;
    throw invalid(`symmetric, but has ${entry(i, j)} at (${i}, ${j}) and ${entry(j, i)} opposite`);
  });
  if (isPositiveDefinite(metric)) return metric;
  throw invalid("positive definite, so that every direction has a positive energy");
}

/** By the pivots of Cholesky's method. */
function isPositiveDefinite([a, b, c, , d, e, , , f]: number[]): boolean {
  const second = d - (b * b) / a;
  const third = f - (c * c) / a - (e - (b * c) / a) ** 2 / second;
  return a > 0 && second > ROUNDING * Math.abs(d) && third > ROUNDING * Math.abs(f);
}

/** The metric of sqrt((n · a)² + ε² (|n|² |a|² - (n · a)²)), a smooth stand-in for |n · a|. */
export function axisMetric(axis: readonly number[], epsilon: number): number[][] {
  const squared = axis.reduce((total, x) => total + x * x, 0);
  return axis.map((x, i) =>
    axis.map((y, j) => (1 - epsilon ** 2) * (x * y) + (i === j ? epsilon ** 2 * squared : 0)),
  );
}

/** γ of a vector of any length. */
export function metricEnergy(
  { metrics, exponent }: MetricDensity,
  [x, y, z = 0]: readonly number[],
): number {
  const norms = [];
  for (let k = 0; k < metrics.length; k += 9) {
    const diagonal = metrics[k] * x * x + metrics[k + 4] * y * y + metrics[k + 8] * z * z;
    const mixed = metrics[k + 1] * x * y + metrics[k + 2] * x * z + metrics[k + 5] * y * z;
    norms.push(Math.sqrt(diagonal + 2 * mixed));
  }
  const largest = Math.max(...norms);
  if (exponent === 1 || largest === 0) return norms.reduce((a, b) => a + b);
  const total = norms.reduce((sum, norm) => sum + (norm / largest) ** exponent, 0);
  return largest * total ** (1 / exponent);
}
