// Vectors in space as three consecutive doubles, given by address. AssemblyScript has no value
// types, so a kernel keeps its temporaries in static memory: `const e = memory.data(VECTOR3, 8)`.

export const VECTOR3 = 24;

export function xOf(v: usize): f64 {
  return load<f64>(v);
}

export function yOf(v: usize): f64 {
  return load<f64>(v, 8);
}

export function zOf(v: usize): f64 {
  return load<f64>(v, 16);
}

export function set3(out: usize, x: f64, y: f64, z: f64): void {
  store<f64>(out, x);
  store<f64>(out, y, 8);
  store<f64>(out, z, 16);
}

/** out = a - b */
export function subtract3(out: usize, a: usize, b: usize): void {
  set3(out, xOf(a) - xOf(b), yOf(a) - yOf(b), zOf(a) - zOf(b));
}

/** out = a + s b */
export function addScaled3(out: usize, a: usize, s: f64, b: usize): void {
  set3(out, xOf(a) + s * xOf(b), yOf(a) + s * yOf(b), zOf(a) + s * zOf(b));
}

export function cross3(out: usize, a: usize, b: usize): void {
  set3(
    out,
    yOf(a) * zOf(b) - zOf(a) * yOf(b),
    zOf(a) * xOf(b) - xOf(a) * zOf(b),
    xOf(a) * yOf(b) - yOf(a) * xOf(b),
  );
}

export function dot3(a: usize, b: usize): f64 {
  return xOf(a) * xOf(b) + yOf(a) * yOf(b) + zOf(a) * zOf(b);
}

export function copy3(out: usize, a: usize): void {
  set3(out, xOf(a), yOf(a), zOf(a));
}

/** out = s a */
export function scale3(out: usize, s: f64, a: usize): void {
  set3(out, s * xOf(a), s * yOf(a), s * zOf(a));
}

export function length3(a: usize): f64 {
  return sqrt(dot3(a, a));
}

export function largest3(a: usize): f64 {
  return max(abs(xOf(a)), max(abs(yOf(a)), abs(zOf(a))));
}

/** Reads d numbers, and pads them with zeros. */
export function widen3(out: usize, a: usize, d: i32): void {
  set3(out, d > 0 ? xOf(a) : 0, d > 1 ? yOf(a) : 0, d > 2 ? zOf(a) : 0);
}

/** Writes the first d coordinates. */
export function narrow3(out: usize, a: usize, d: i32): void {
  if (d > 0) store<f64>(out, xOf(a));
  if (d > 1) store<f64>(out, yOf(a), 8);
  if (d > 2) store<f64>(out, zOf(a), 16);
}

/** Vector k of a row of vectors. */
export function vectorAt(row: usize, k: i32): usize {
  return row + <usize>(k * VECTOR3);
}

/** out = Σ_k weights_k row_k, for a row of three vectors. */
export function combine3(out: usize, row: usize, weights: usize): void {
  const a = xOf(weights);
  const b = yOf(weights);
  const c = zOf(weights);
  const second = row + VECTOR3;
  const third = second + VECTOR3;
  set3(
    out,
    a * xOf(row) + b * xOf(second) + c * xOf(third),
    a * yOf(row) + b * yOf(second) + c * yOf(third),
    a * zOf(row) + b * zOf(second) + c * zOf(third),
  );
}

/** Sets three vectors with dual_i · basis_j = δ_ij, and returns the determinant of the basis. */
export function dualBasis3(dual: usize, basis: usize): f64 {
  const second = basis + VECTOR3;
  const third = second + VECTOR3;
  const ax = xOf(basis);
  const ay = yOf(basis);
  const az = zOf(basis);
  const bx = xOf(second);
  const by = yOf(second);
  const bz = zOf(second);
  const cx = xOf(third);
  const cy = yOf(third);
  const cz = zOf(third);
  const nx = by * cz - bz * cy;
  const ny = bz * cx - bx * cz;
  const nz = bx * cy - by * cx;
  const determinant = nx * ax + ny * ay + nz * az;
  const s = 1 / determinant;
  set3(dual, s * nx, s * ny, s * nz);
  set3(dual + VECTOR3, s * (cy * az - cz * ay), s * (cz * ax - cx * az), s * (cx * ay - cy * ax));
  set3(
    dual + 2 * VECTOR3,
    s * (ay * bz - az * by),
    s * (az * bx - ax * bz),
    s * (ax * by - ay * bx),
  );
  return determinant;
}
