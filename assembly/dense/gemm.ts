// Matrix products on column-major blocks: operands are packed into slivers four wide, and a 4 by 4
// tile is held in eight vector registers. More accumulators spill, which halves the speed.
import { lasting } from "../memory/arena";
import { subtractColumns } from "./gemv";
import { addStrip, bytesOf, entry, mulAdd } from "./strip";

const DEPTH = 256;
const ROWS = 128;
const COLUMNS = 512;
/** Below this depth, packing costs more than it saves. */
const SHALLOW = 5;

let packedA: usize = 0;
let packedB: usize = 0;
const edgeTile = memory.data(16 * 8, 16);

/** C -= A B, where A is m by k and B is k by n. */
export function subtractProduct(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  c: usize,
  ldc: i32,
): void {
  subtract(m, n, k, a, lda, b, ldb, 1, c, ldc, false);
}

/** C -= A Bᵀ, where A is m by k and B is n by k. */
export function subtractOuterProduct(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  c: usize,
  ldc: i32,
): void {
  subtract(m, n, k, a, lda, b, 1, ldb, c, ldc, false);
}

/** The first n columns of C -= A Aᵀ, where A is m by k. Above the diagonal C becomes undefined. */
export function subtractSquare(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  lda: i32,
  c: usize,
  ldc: i32,
): void {
  subtract(m, n, k, a, lda, a, 1, lda, c, ldc, true);
}

/** C(i, j) -= Σ_p A(i, p) b[j across + p along] */
function subtract(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  lda: i32,
  b: usize,
  across: i32,
  along: i32,
  c: usize,
  ldc: i32,
  lowerOnly: bool,
): void {
  if (m == 0) return;
  if (k < SHALLOW || n < 3) {
    for (let j = 0; j < n; j++) {
      const i = lowerOnly ? j : 0;
      const x = b + bytesOf(j * across);
      subtractColumns(m - i, k, a + bytesOf(i), lda, x, along, entry(c, ldc, i, j));
    }
    return;
  }
  if (packedB == 0) {
    packedA = lasting.floats((ROWS + COLUMNS) * DEPTH).at(0);
    packedB = packedA + bytesOf(ROWS * DEPTH);
  }
  for (let j = 0; j < n; j += COLUMNS) {
    const columns = min(COLUMNS, n - j);
    for (let p = 0; p < k; p += DEPTH) {
      const depth = min(DEPTH, k - p);
      pack(columns, depth, b + bytesOf(j * across + p * along), across, along, packedB);
      for (let i = lowerOnly ? j : 0; i < m; i += ROWS) {
        const rows = min(ROWS, m - i);
        pack(rows, depth, entry(a, lda, i, p), 1, lda, packedA);
        subtractPacked(rows, columns, depth, entry(c, ldc, i, j), ldc, lowerOnly ? i - j : n);
      }
    }
  }
}

/** Copies `count` lines of length `depth` into slivers of four lines, padded with zeros. */
function pack(count: i32, depth: i32, from: usize, across: i32, along: i32, to: usize): void {
  const next = bytesOf(across);
  const step = bytesOf(along);
  for (; count > 0; count -= 4, from += 4 * next) {
    let source = from;
    const end = to + bytesOf(4 * depth);
    if (across == 1 && count >= 4) {
      for (; to < end; to += 32, source += step) {
        v128.store(to, v128.load(source));
        v128.store(to, v128.load(source, 16), 16);
      }
    }
    for (; to < end; to += 32, source += step) {
      store<f64>(to, load<f64>(source));
      store<f64>(to, count > 1 ? load<f64>(source + next) : 0, 8);
      store<f64>(to, count > 2 ? load<f64>(source + 2 * next) : 0, 16);
      store<f64>(to, count > 3 ? load<f64>(source + 3 * next) : 0, 24);
    }
  }
}

/** Updates the tiles of C that have j <= i + `diagonal`. */
function subtractPacked(m: i32, n: i32, depth: i32, c: usize, ldc: i32, diagonal: i32): void {
  for (let j = 0; j < n; j += 4) {
    const b = packedB + bytesOf(j * depth);
    for (let i = max(0, j - diagonal); i < m; i += 4) {
      const a = packedA + bytesOf(i * depth);
      if (i + 4 <= m && j + 4 <= n) {
        subtractTile(depth, a, b, entry(c, ldc, i, j), bytesOf(ldc));
        continue;
      }
      for (let at: usize = 0; at < 128; at += 16) v128.store(edgeTile + at, f64x2.splat(0));
      subtractTile(depth, a, b, edgeTile, 32);
      for (let q = 0; q < min(4, n - j); q++) {
        addStrip(min(4, m - i), 1, entry(edgeTile, 4, 0, q), entry(c, ldc, i, j + q));
      }
    }
  }
}

function subtractTile(depth: i32, a: usize, b: usize, c: usize, column: usize): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let low0 = top0;
  let low1 = top0;
  let low2 = top0;
  let low3 = top0;
  const end = a + bytesOf(4 * depth);
  do {
    const top = v128.load(a);
    const low = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = mulAdd(top0, top, factor);
    low0 = mulAdd(low0, low, factor);
    factor = v128.load64_splat(b, 8);
    top1 = mulAdd(top1, top, factor);
    low1 = mulAdd(low1, low, factor);
    factor = v128.load64_splat(b, 16);
    top2 = mulAdd(top2, top, factor);
    low2 = mulAdd(low2, low, factor);
    factor = v128.load64_splat(b, 24);
    top3 = mulAdd(top3, top, factor);
    low3 = mulAdd(low3, low, factor);
    a += 32;
    b += 32;
  } while (a < end);
  subtractFour(c, top0, low0);
  subtractFour(c + column, top1, low1);
  subtractFour(c + 2 * column, top2, low2);
  subtractFour(c + 3 * column, top3, low3);
}

function subtractFour(c: usize, top: v128, low: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), top));
  v128.store(c, f64x2.sub(v128.load(c, 16), low), 16);
}
