// Products of a column-major block with a vector, four columns at a time.
import { addStrip, bytesOf, dotStrips, mulAdd, sumOfLanes } from "./strip";

/** y -= A x for an m by n block A. The entries of x are `xStride` apart. */
export function subtractColumns(
  m: i32,
  n: i32,
  a: usize,
  lda: i32,
  x: usize,
  xStride: i32,
  y: usize,
): void {
  const column = bytesOf(lda);
  const step = bytesOf(xStride);
  const pairs = bytesOf(m & ~1);
  for (; n >= 4; n -= 4, a += 4 * column, x += 4 * step) {
    const a1 = a + column;
    const a2 = a1 + column;
    const a3 = a2 + column;
    const x0 = v128.load64_splat(x);
    const x1 = v128.load64_splat(x + step);
    const x2 = v128.load64_splat(x + 2 * step);
    const x3 = v128.load64_splat(x + 3 * step);
    for (let i: usize = 0; i < pairs; i += 16) {
      const first = mulAdd(f64x2.mul(x0, v128.load(a + i)), x1, v128.load(a1 + i));
      const second = mulAdd(f64x2.mul(x2, v128.load(a2 + i)), x3, v128.load(a3 + i));
      v128.store(y + i, f64x2.sub(v128.load(y + i), f64x2.add(first, second)));
    }
    if (m & 1) {
      const first =
        load<f64>(x) * load<f64>(a + pairs) + load<f64>(x + step) * load<f64>(a1 + pairs);
      const second =
        load<f64>(x + 2 * step) * load<f64>(a2 + pairs) +
        load<f64>(x + 3 * step) * load<f64>(a3 + pairs);
      store<f64>(y + pairs, load<f64>(y + pairs) - (first + second));
    }
  }
  for (; n > 0; n--, a += column, x += step) addStrip(m, -load<f64>(x), a, y);
}

/** y -= Aᵀ x for an m by n block A. */
export function subtractDots(m: i32, n: i32, a: usize, lda: i32, x: usize, y: usize): void {
  const column = bytesOf(lda);
  const pairs = bytesOf(m & ~1);
  const lastX = m & 1 ? load<f64>(x + pairs) : 0;
  for (; n >= 4; n -= 4, a += 4 * column, y += 32) {
    const a1 = a + column;
    const a2 = a1 + column;
    const a3 = a2 + column;
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let i: usize = 0; i < pairs; i += 16) {
      const xi = v128.load(x + i);
      s0 = mulAdd(s0, xi, v128.load(a + i));
      s1 = mulAdd(s1, xi, v128.load(a1 + i));
      s2 = mulAdd(s2, xi, v128.load(a2 + i));
      s3 = mulAdd(s3, xi, v128.load(a3 + i));
    }
    decrease(y, sumOfLanes(s0) + (m & 1 ? lastX * load<f64>(a + pairs) : 0));
    decrease(y + 8, sumOfLanes(s1) + (m & 1 ? lastX * load<f64>(a1 + pairs) : 0));
    decrease(y + 16, sumOfLanes(s2) + (m & 1 ? lastX * load<f64>(a2 + pairs) : 0));
    decrease(y + 24, sumOfLanes(s3) + (m & 1 ? lastX * load<f64>(a3 + pairs) : 0));
  }
  for (; n > 0; n--, a += column, y += 8) decrease(y, dotStrips(m, a, x));
}

function decrease(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) - amount);
}
