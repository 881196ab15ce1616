// Polynomials on [0, 1], as n Bernstein coefficients at an address.
import { item, setItem } from "../dense/small";
import { bytesOf } from "../dense/strip";
import { List } from "../memory/list";

/** One more than the highest degree. */
export const MOST_COEFFICIENTS = 8;
const DEEPEST = 40;
/** A mean that loses this many digits is taken to be zero. */
const CANCELLATION = 1e-12;

const halves = memory.data(2 * 8 * MOST_COEFFICIENTS * DEEPEST, 8);
const scratch = memory.data(8 * MOST_COEFFICIENTS, 8);

/** De Casteljau's algorithm: the polynomial on each half. `right` may be `whole`. */
export function halve(n: i32, whole: usize, left: usize, right: usize): void {
  memory.copy(right, whole, bytesOf(n));
  for (let k = 0; k < n; k++) {
    setItem(left, k, item(right, 0));
    for (let i = 0; i < n - 1 - k; i++) {
      const sum = item(right, i) + item(right, i + 1);
      setItem(right, i, abs(sum) <= CANCELLATION * abs(item(right, i)) ? 0 : 0.5 * sum);
    }
  }
}

/** Adds the zeros strictly between 0 and 1. Those that do not change the sign may be missed. */
export function findRoots(n: i32, coefficients: usize, roots: List<f64>): void {
  search(n, coefficients, 0, 1, 0, roots);
}

/** There are as many roots as changes of sign in the coefficients, or an even number fewer. */
function search(n: i32, c: usize, from: f64, width: f64, depth: i32, roots: List<f64>): void {
  let first = 0.0;
  let last = 0.0;
  let changes = 0;
  for (let i = 0; i < n; i++) {
    const sign = Math.sign(item(c, i));
    if (sign == 0) continue;
    changes += i32(sign == -last);
    if (first == 0) first = sign;
    last = sign;
  }
  if (changes > 1 && depth < DEEPEST) {
    const left = halves + bytesOf(2 * MOST_COEFFICIENTS * depth);
    const right = left + bytesOf(MOST_COEFFICIENTS);
    halve(n, c, left, right);
    search(n, left, from, 0.5 * width, depth + 1, roots);
    if (item(right, 0) == 0) roots.push(from + 0.5 * width);
    search(n, right, from + 0.5 * width, 0.5 * width, depth + 1, roots);
  } else if (changes & 1) {
    roots.push(from + width * onlyRoot(n, c, first));
  }
}

/** Newton's method within a bracket that shrinks. The polynomial starts with `firstSign`. */
function onlyRoot(n: i32, c: usize, firstSign: f64): f64 {
  let low = 0.0;
  let high = 1.0;
  let t = item(c, 0) / (item(c, 0) - item(c, n - 1));
  if (!(t > 0 && t < 1)) t = 0.5;
  for (let step = 0; step < 80; step++) {
    for (let i = 0; i < n; i++) setItem(scratch, i, item(c, i));
    for (let count = n - 1; count > 1; count--) {
      for (let i = 0; i < count; i++) {
        setItem(scratch, i, (1 - t) * item(scratch, i) + t * item(scratch, i + 1));
      }
    }
    const value = (1 - t) * item(scratch, 0) + t * item(scratch, 1);
    if (value == 0) break;
    if (firstSign * value > 0) low = t;
    else high = t;
    const shift = value / ((n - 1) * (item(scratch, 1) - item(scratch, 0)));
    const isWithin = t - shift >= low && t - shift <= high;
    t = isWithin ? t - shift : 0.5 * (low + high);
    if ((isWithin && abs(shift) <= 1e-13) || high - low <= f64.EPSILON) break;
  }
  return t;
}
