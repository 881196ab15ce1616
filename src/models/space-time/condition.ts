import { factorize } from "../../linalg/factorization.js";
import type { SparseMatrix } from "../../linalg/sparse-matrix.js";
import { hasCode } from "../../support/error.js";

const MOST_ITERATIONS = 1000;
/** A power iteration stops when its estimate rises by less than this share. */
const SETTLED = 1e-6;

type LinearMap = (x: Float64Array) => Float64Array;

/** The largest singular value over the least, from below. Infinity for a singular matrix. */
export function spectralCondition(matrix: SparseMatrix): number {
  const transposed = matrix.transpose();
  const largest = largestEigenvalue(matrix.rows, (x) => transposed.multiply(matrix.multiply(x)));
  try {
    const [forth, back] = [matrix, transposed].map((own) => factorize(own));
    const inverse = largestEigenvalue(matrix.rows, (x) => back.solve(forth.solve(x)));
    for (const factors of [forth, back]) factors.dispose();
    return Math.sqrt(largest) * Math.sqrt(inverse);
  } catch (error) {
    if (hasCode(error, "singular-matrix")) return Infinity;
    throw error;
  }
}

/** Of a symmetric, positive map. */
function largestEigenvalue(size: number, apply: LinearMap): number {
  const lengthOf = (x: Float64Array): number =>
    Math.sqrt(x.reduce((sum, own) => sum + own * own, 0));
  let x: Float64Array = new Float64Array(size).map((_, k) => Math.cos(k * k));
  let estimate = 0;
  for (
    let count = 0, before = -1;
    count < MOST_ITERATIONS && estimate > before * (1 + SETTLED);
    count++
  ) {
    const length = lengthOf(x);
    x = apply(x.map((own) => own / length));
    [before, estimate] = [estimate, lengthOf(x)];
  }
  return estimate;
}
