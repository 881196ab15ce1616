// Model problems for the sparse solvers.
import { SparseMatrix } from "meniscus/linalg";

/** The Dirichlet Laplacian on a grid of `side` nodes along each axis. */
export function poisson(side: number, dimension: number): SparseMatrix {
  const rows = side ** dimension;
  const strides = Array.from({ length: dimension }, (_, axis) => side ** axis);
  const rowStarts = new Int32Array(rows + 1);
  const columnIndices: number[] = [];
  const values: number[] = [];
  for (let i = 0; i < rows; i++) {
    columnIndices.push(i);
    values.push(2 * dimension);
    for (const stride of strides) {
      const position = Math.floor(i / stride) % side;
      if (position > 0) columnIndices.push(i - stride);
      if (position < side - 1) columnIndices.push(i + stride);
    }
    while (values.length < columnIndices.length) values.push(-1);
    rowStarts[i + 1] = values.length;
  }
  return SparseMatrix.fromCsr({ rows, columns: rows, rowStarts, columnIndices, values });
}

/** The right side that peers/sparse-direct.c uses. */
export function rightSide(matrix: SparseMatrix): Float64Array {
  return matrix.multiply(Float64Array.from({ length: matrix.rows }, (_, i) => 1 + (i % 7) / 7));
}

/** |b - A x| / |b|, computed without the library. */
export function relativeResidual(
  matrix: SparseMatrix,
  x: Float64Array,
  b: ArrayLike<number>,
): number {
  const { rows, rowStarts, columnIndices, values } = matrix;
  let left = 0;
  let whole = 0;
  for (let i = 0; i < rows; i++) {
    let rest = b[i];
    for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) rest -= values[p] * x[columnIndices[p]];
    left += rest ** 2;
    whole += b[i] ** 2;
  }
  return Math.sqrt(left / whole);
}
