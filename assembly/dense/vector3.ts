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
