// A strip holds one number for each point of a batch, and a table one strip for each basis
// function. Strips have an even length, which is given in bytes.
import { mulAdd } from "../dense/strip";

/** out_i = c table_i for some rows i, or out_i += c table_i. */
export function addProducts(
  bytes: usize,
  rows: i32,
  c: usize,
  table: usize,
  out: usize,
  adds: bool,
): void {
  const end = bytes * rows;
  for (let p: usize = 0; p < bytes; p += 16) {
    const factor = v128.load(c + p);
    if (adds) {
      for (let at = p; at < end; at += bytes) {
        v128.store(out + at, mulAdd(v128.load(out + at), factor, v128.load(table + at)));
      }
    } else {
      for (let at = p; at < end; at += bytes) {
        v128.store(out + at, f64x2.mul(factor, v128.load(table + at)));
      }
    }
  }
}

export function fillStrip(bytes: usize, value: f64, out: usize): void {
  const pair = f64x2.splat(value);
  for (const end = out + bytes; out < end; out += 16) v128.store(out, pair);
}

/** The two sums Σ_q a_q b_q over the points of a pair of items. */
export function dotPairs(bytes: usize, a: usize, b: usize): v128 {
  let sum = f64x2.splat(0);
  for (let p: usize = 0; p < bytes; p += 16) sum = mulAdd(sum, v128.load(a + p), v128.load(b + p));
  return sum;
}

/** out_q += factor a_q over the points of a pair of items, each with its own factor. */
export function addPairs(bytes: usize, factor: v128, a: usize, out: usize): void {
  for (let p: usize = 0; p < bytes; p += 16) {
    v128.store(out + p, mulAdd(v128.load(out + p), factor, v128.load(a + p)));
  }
}
