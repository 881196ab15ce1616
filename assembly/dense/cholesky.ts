import { subtractSquare } from "./gemm";
import { subtractColumns } from "./gemv";
import { entry, scaleStrip } from "./strip";
import { leftHalf, NARROW } from "./triangular";

/**
 * Overwrites the first n columns of a symmetric m by m matrix with those of its Cholesky factor.
 * Only the lower part is used. Returns false at a pivot that is not positive.
 */
export function factorCholeskyPanel(m: i32, n: i32, a: usize, ld: i32): bool {
  if (n <= NARROW) {
    for (let j = 0; j < n; j++) {
      const row = entry(a, ld, j, 0);
      const column = entry(a, ld, j, j);
      subtractColumns(m - j, j, row, ld, row, ld, column);
      const pivot = load<f64>(column);
      if (!(pivot > 0)) return false;
      scaleStrip(m - j, 1 / sqrt(pivot), column);
    }
    return true;
  }
  const half = leftHalf(n);
  const rest = entry(a, ld, half, half);
  if (!factorCholeskyPanel(m, half, a, ld)) return false;
  subtractSquare(m - half, n - half, half, entry(a, ld, half, 0), ld, rest, ld);
  return factorCholeskyPanel(m - half, n - half, rest, ld);
}
