// Solves with a lower trapezoid L: m rows, n <= m columns, column-major.
import { subtractOuterProduct } from "./gemm";
import { subtractColumns, subtractDots } from "./gemv";
import { bytesOf, entry } from "./strip";

/** Recursive algorithms work column by column from this width down. */
export const NARROW = 12;

/** About half of n, in whole tiles. */
export function leftHalf(n: i32): i32 {
  return ((n >> 1) + 3) & ~3;
}

/** x₁ = L₁⁻¹ x₁, then x₂ -= L₂ x₁, where the subscript 1 means the first n rows. */
export function substituteForward(m: i32, n: i32, l: usize, ld: i32, x: usize): void {
  for (let first = 0; first < n; first += 4) {
    const end = min(first + 4, n);
    for (let i = first; i < end; i++) {
      let sum = load<f64>(x + bytesOf(i));
      for (let j = first; j < i; j++)
        sum -= load<f64>(entry(l, ld, i, j)) * load<f64>(x + bytesOf(j));
      store<f64>(x + bytesOf(i), sum / load<f64>(entry(l, ld, i, i)));
    }
    const below = entry(l, ld, end, first);
    subtractColumns(m - end, end - first, below, ld, x + bytesOf(first), 1, x + bytesOf(end));
  }
}

/** x₁ = L₁⁻ᵀ (x₁ - L₂ᵀ x₂) */
export function substituteBackward(m: i32, n: i32, l: usize, ld: i32, x: usize): void {
  for (let end = n; end > 0; end -= 4) {
    const first = max(end - 4, 0);
    const below = entry(l, ld, end, first);
    subtractDots(m - end, end - first, below, ld, x + bytesOf(end), x + bytesOf(first));
    for (let j = end - 1; j >= first; j--) {
      let sum = load<f64>(x + bytesOf(j));
      for (let i = j + 1; i < end; i++)
        sum -= load<f64>(entry(l, ld, i, j)) * load<f64>(x + bytesOf(i));
      store<f64>(x + bytesOf(j), sum / load<f64>(entry(l, ld, j, j)));
    }
  }
}

/** B = B L⁻ᵀ for an m by n block B and an n by n triangle L, whose diagonal is taken to be 1. */
export function divideByUnitTranspose(
  m: i32,
  n: i32,
  l: usize,
  ldl: i32,
  b: usize,
  ldb: i32,
): void {
  if (n <= NARROW) {
    for (let j = 1; j < n; j++) {
      subtractColumns(m, j, b, ldb, l + bytesOf(j), ldl, entry(b, ldb, 0, j));
    }
    return;
  }
  const half = leftHalf(n);
  const right = entry(b, ldb, 0, half);
  divideByUnitTranspose(m, half, l, ldl, b, ldb);
  subtractOuterProduct(m, n - half, half, b, ldb, l + bytesOf(half), ldl, right, ldb);
  divideByUnitTranspose(m, n - half, entry(l, ldl, half, half), ldl, right, ldb);
}
