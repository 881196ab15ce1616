// Row-major square blocks of a few rows, given by address.
import { addStrip, bytesOf, mulAdd, scaleStrip, swapStrips } from "./strip";

/** Entry k of the block or vector at `a`. */
export function item(a: usize, k: i32): f64 {
  return load<f64>(a + bytesOf(k));
}

export function setItem(a: usize, k: i32, value: f64): void {
  store<f64>(a + bytesOf(k), value);
}

/**
 * Operations on n by n blocks. Size 3, that of a plane curve, is written out. These are methods
 * because the formatter and the linter cannot parse `@inline` on a function.
 */
export class Block {
  /** y += sign A x */
  @inline
  static addTimesVector(n: i32, sign: f64, a: usize, x: usize, y: usize): void {
    if (n == 3) addTimesVector3(sign, a, x, y);
    else addTimesVector(n, sign, a, x, y);
  }

  /** C = D + A B, where C may be D. */
  @inline
  static plusProduct(n: i32, d: usize, a: usize, b: usize, c: usize): void {
    if (n == 3) Block.plusProduct3(d, a, b, c);
    else plusProduct(n, d, a, b, c);
  }

  @inline
  private static plusProduct3(d: usize, a: usize, b: usize, c: usize): void {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 24);
    const b2 = v128.load(b, 48);
    v128.store(c, plusRowTimes(v128.load(d), a, b0, b1, b2));
    v128.store(c, plusRowTimes(v128.load(d, 24), a + 24, b0, b1, b2), 24);
    v128.store(c, plusRowTimes(v128.load(d, 48), a + 48, b0, b1, b2), 48);
    const x0 = item(b, 2);
    const x1 = item(b, 5);
    const x2 = item(b, 8);
    setItem(c, 2, item(d, 2) + rowTimes(a, x0, x1, x2));
    setItem(c, 5, item(d, 5) + rowTimes(a + 24, x0, x1, x2));
    setItem(c, 8, item(d, 8) + rowTimes(a + 48, x0, x1, x2));
  }

  @inline
  static copy(n: i32, from: usize, to: usize): void {
    if (n == 3) copy3(from, to);
    else memory.copy(to, from, bytesOf(n * n));
  }

  /** Writes sign A⁻¹ to `inverse` and leaves A undefined. Returns false if A is singular. */
  @inline
  static invert(n: i32, sign: f64, a: usize, inverse: usize): bool {
    return n == 3 ? invertByCofactors(sign, a, inverse) : invertByElimination(n, sign, a, inverse);
  }
}

function addTimesVector3(sign: f64, a: usize, x: usize, y: usize): void {
  const x0 = sign * item(x, 0);
  const x1 = sign * item(x, 1);
  const x2 = sign * item(x, 2);
  setItem(y, 0, item(y, 0) + rowTimes(a, x0, x1, x2));
  setItem(y, 1, item(y, 1) + rowTimes(a + 24, x0, x1, x2));
  setItem(y, 2, item(y, 2) + rowTimes(a + 48, x0, x1, x2));
}

export function rowTimes(row: usize, x0: f64, x1: f64, x2: f64): f64 {
  return load<f64>(row) * x0 + load<f64>(row, 8) * x1 + load<f64>(row, 16) * x2;
}

function addTimesVector(n: i32, sign: f64, a: usize, x: usize, y: usize): void {
  for (let i = 0; i < n; i++, a += bytesOf(n)) {
    let sum = 0.0;
    for (let j = 0; j < n; j++) sum += item(a, j) * item(x, j);
    setItem(y, i, item(y, i) + sign * sum);
  }
}

/** d + Σ_p a_p b_p, for a row of three at `a` and two columns of B. */
function plusRowTimes(d: v128, a: usize, b0: v128, b1: v128, b2: v128): v128 {
  const first = mulAdd(f64x2.mul(v128.load64_splat(a), b0), v128.load64_splat(a, 8), b1);
  return f64x2.add(d, mulAdd(first, v128.load64_splat(a, 16), b2));
}

function plusProduct(n: i32, d: usize, a: usize, b: usize, c: usize): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      let sum = item(d, i * n + j);
      for (let p = 0; p < n; p++) sum += item(a, i * n + p) * item(b, p * n + j);
      setItem(c, i * n + j, sum);
    }
  }
}

function copy3(from: usize, to: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
  setItem(to, 8, item(from, 8));
}

function invertByCofactors(sign: f64, a: usize, inverse: usize): bool {
  const c0 = minor(a, 4, 8, 5, 7);
  const c1 = minor(a, 5, 6, 3, 8);
  const c2 = minor(a, 3, 7, 4, 6);
  const scale = sign / rowTimes(a, c0, c1, c2);
  setItem(inverse, 0, scale * c0);
  setItem(inverse, 1, scale * minor(a, 2, 7, 1, 8));
  setItem(inverse, 2, scale * minor(a, 1, 5, 2, 4));
  setItem(inverse, 3, scale * c1);
  setItem(inverse, 4, scale * minor(a, 0, 8, 2, 6));
  setItem(inverse, 5, scale * minor(a, 2, 3, 0, 5));
  setItem(inverse, 6, scale * c2);
  setItem(inverse, 7, scale * minor(a, 1, 6, 0, 7));
  setItem(inverse, 8, scale * minor(a, 0, 4, 1, 3));
  return isFinite(scale);
}

function minor(a: usize, p: i32, q: i32, r: i32, s: i32): f64 {
  return item(a, p) * item(a, q) - item(a, r) * item(a, s);
}

/** Gauss-Jordan elimination. Pivots are judged against their own row, whose unit then cancels. */
function invertByElimination(n: i32, sign: f64, a: usize, inverse: usize): bool {
  const row = bytesOf(n);
  for (let k = 0; k < n * n; k++) setItem(inverse, k, k % (n + 1) == 0 ? sign : 0);
  for (let p = 0; p < n; p++) {
    let best = -1;
    let bestShare = 0.0;
    for (let i = p; i < n; i++) {
      let rowSum = 0.0;
      for (let j = p; j < n; j++) rowSum += abs(item(a, i * n + j));
      const share = abs(item(a, i * n + p)) / rowSum;
      if (!(share > bestShare)) continue;
      best = i;
      bestShare = share;
    }
    if (best < 0) return false;
    swapStrips(n, a + p * row, a + best * row, 1);
    swapStrips(n, inverse + p * row, inverse + best * row, 1);
    const scale = 1 / item(a, p * n + p);
    scaleStrip(n, scale, a + p * row);
    scaleStrip(n, scale, inverse + p * row);
    for (let i = 0; i < n; i++) {
      const factor = item(a, i * n + p);
      if (i == p || factor == 0) continue;
      addStrip(n, -factor, a + p * row, a + i * row);
      addStrip(n, -factor, inverse + p * row, inverse + i * row);
    }
  }
  return true;
}
