import { Ints } from "../memory/pointer";
import { subtractProduct } from "./gemm";
import { addStrip, bytesOf, entry, largestInStrip, scaleStrip, swapStrips } from "./strip";

/** Columns that are updated after each pivot. The others wait for one matrix product. */
const WINDOW = 24;

/**
 * Gaussian elimination on the first n columns of an m by m matrix, with pivots taken from its
 * first n rows. A pivot must reach `threshold` times the largest entry left in its column; columns
 * that have none move to the end, fully updated.
 *
 * L (less its unit diagonal) and U overwrite the panel, whose columns are m apart. `rows` and
 * `columns` are permuted with it, and step p exchanged rows p and `exchanged[p]`. Returns the
 * number of pivots.
 */
export function factorLuPanel(
  m: i32,
  n: i32,
  a: usize,
  threshold: f64,
  rows: Ints,
  columns: Ints,
  exchanged: Ints,
): i32 {
  let done = 0;
  for (let end = 0; end < n;) {
    const first = done;
    end = min(n, end + WINDOW);
    for (let j = done; j < end; j++) {
      const pivotRow = choosePivot(m, n, entry(a, m, 0, j), done, j, threshold);
      if (pivotRow < 0) continue;
      if (j != done) {
        swapStrips(m, entry(a, m, 0, j), entry(a, m, 0, done), 1);
        columns.swap(j, done);
      }
      if (pivotRow != done) {
        swapStrips(n, a + bytesOf(pivotRow), a + bytesOf(done), m);
        rows.swap(pivotRow, done);
      }
      exchanged[done] = pivotRow;
      eliminate(m - done, end - done, entry(a, m, done, done), m);
      // The update may have given the columns that were passed over a pivot.
      j = done++;
    }
    updateBeyondWindow(m - first, n - end, done - first, entry(a, m, first, first), end - first, m);
  }
  return done;
}

/** A row in [first, n), or -1. The diagonal is preferred, since the ordering counted on it. */
function choosePivot(
  m: i32,
  n: i32,
  column: usize,
  first: i32,
  diagonal: i32,
  threshold: f64,
): i32 {
  const largest = largestInStrip(m - first, column + bytesOf(first));
  if (!(largest >= f64.MIN_NORMAL_VALUE)) return -1;
  if (abs(load<f64>(column + bytesOf(diagonal))) >= max(threshold, 0.1) * largest) return diagonal;
  let best = -1;
  let size = threshold * largest;
  for (let i = first; i < n; i++) {
    const candidate = abs(load<f64>(column + bytesOf(i)));
    if (candidate < size) continue;
    best = i;
    size = candidate;
  }
  return best;
}

/** One elimination step on an m by n block, with its first entry as the pivot. */
function eliminate(m: i32, n: i32, a: usize, ld: i32): void {
  scaleStrip(m - 1, 1 / load<f64>(a), a + 8);
  for (let j = 1; j < n; j++) {
    const column = entry(a, ld, 0, j);
    const u = load<f64>(column);
    if (u != 0) addStrip(m - 1, -u, a + 8, column + 8);
  }
}

/** Applies the k pivots at the start of `l` to the n columns from `offset` on. */
function updateBeyondWindow(m: i32, n: i32, k: i32, l: usize, offset: i32, ld: i32): void {
  const u = entry(l, ld, 0, offset);
  for (let j = 0; j < n; j++) {
    for (let p = 0; p < k - 1; p++) {
      const above = entry(u, ld, p, j);
      addStrip(k - p - 1, -load<f64>(above), entry(l, ld, p + 1, p), above + 8);
    }
  }
  subtractProduct(m - k, n, k, l + bytesOf(k), ld, u, ld, u + bytesOf(k), ld);
}
