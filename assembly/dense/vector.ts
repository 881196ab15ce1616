import { Floats } from "../memory/pointer";
import { addStrip, dotStrips, largestInStrip, scaleStrip } from "./strip";

/** y += a x */
export function addScaled(y: Floats, a: f64, x: Floats): void {
  assert(x.length == y.length);
  addStrip(y.length, a, x.at(0), y.at(0));
}

/** y = x + b y */
export function scaleAndAdd(y: Floats, b: f64, x: Floats): void {
  for (let i = 0, n = y.length; i < n; i++) y[i] = x[i] + b * y[i];
}

export function sumOfMagnitudes(x: Floats): f64 {
  let sum = 0.0;
  for (let i = 0, n = x.length; i < n; i++) sum += abs(x[i]);
  return sum;
}

export function scale(x: Floats, a: f64): void {
  scaleStrip(x.length, a, x.at(0));
}

/** y_i = a_i x_i */
export function multiplyEntries(y: Floats, a: Floats, x: Floats): void {
  for (let i = 0, n = y.length; i < n; i++) y[i] = a[i] * x[i];
}

export function dot(x: Floats, y: Floats): f64 {
  assert(x.length == y.length);
  return dotStrips(x.length, x.at(0), y.at(0));
}

export function largestMagnitude(x: Floats): f64 {
  return largestInStrip(x.length, x.at(0));
}

/** The Euclidean norm, also where the squares would overflow or underflow. */
export function norm(x: Floats): f64 {
  const squared = dot(x, x);
  if (isNaN(squared) || (squared > 1e-280 && squared < 1e280)) return sqrt(squared);
  const largest = largestMagnitude(x);
  if (largest == 0 || largest == Infinity) return largest;
  let sum = 0.0;
  for (let i = 0, n = x.length; i < n; i++) sum += (x[i] / largest) * (x[i] / largest);
  return largest * sqrt(sum);
}

export function allFinite(x: Floats): bool {
  return isFinite(norm(x));
}
