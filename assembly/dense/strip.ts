// SIMD loops over n consecutive doubles, given by address.

/** The address of entry (i, j) of the column-major block at `a`, whose columns are `ld` apart. */
export function entry(a: usize, ld: i32, i: i32, j: i32): usize {
  return a + ((<usize>(i + j * ld)) << 3);
}

export function bytesOf(doubles: i32): usize {
  return (<usize>doubles) << 3;
}

/** s + a b, lane by lane. */
export function mulAdd(s: v128, a: v128, b: v128): v128 {
  return f64x2.add(s, f64x2.mul(a, b));
}

export function sumOfLanes(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/** y += a x */
export function addStrip(n: i32, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  for (const end = y + bytesOf(n & ~1); y < end; x += 16, y += 16) {
    v128.store(y, mulAdd(v128.load(y), factor, v128.load(x)));
  }
  if (n & 1) store<f64>(y, load<f64>(y) + a * load<f64>(x));
}

/** x *= a */
export function scaleStrip(n: i32, a: f64, x: usize): void {
  const factor = f64x2.splat(a);
  for (const end = x + bytesOf(n & ~1); x < end; x += 16) {
    v128.store(x, f64x2.mul(factor, v128.load(x)));
  }
  if (n & 1) store<f64>(x, a * load<f64>(x));
}

export function dotStrips(n: i32, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  for (const end = x + bytesOf(n & ~3); x < end; x += 32, y += 32) {
    even = mulAdd(even, v128.load(x), v128.load(y));
    odd = mulAdd(odd, v128.load(x, 16), v128.load(y, 16));
  }
  let sum = sumOfLanes(f64x2.add(even, odd));
  for (const end = x + bytesOf(n & 3); x < end; x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

/** The largest magnitude. NaN entries are passed over. */
export function largestInStrip(n: i32, x: usize): f64 {
  let pair = f64x2.splat(n & 1 ? abs(load<f64>(x + bytesOf(n - 1))) : 0);
  for (const end = x + bytesOf(n & ~1); x < end; x += 16) {
    pair = f64x2.pmax(pair, f64x2.abs(v128.load(x)));
  }
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

/** Exchanges n doubles that are `stride` apart. */
export function swapStrips(n: i32, x: usize, y: usize, stride: i32): void {
  const step = bytesOf(stride);
  for (let i = 0; i < n; i++, x += step, y += step) {
    const kept = load<f64>(x);
    store<f64>(x, load<f64>(y));
    store<f64>(y, kept);
  }
}
