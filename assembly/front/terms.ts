// The linear terms of the front step. Rows 0 to d - 1 of a block hold the curvature equation, and
// row d holds the flow law.
import { FrontStep } from "./step";

/** -(A X)_i in the curvature equation: the variation of length or area. */
export function addSurfaceTension(step: FrontStep): void {
  const mesh = step.mesh;
  const d = mesh.dimension;
  const b = d + 1;
  const start = mesh.pattern.start;
  const column = mesh.pattern.column;
  const stiffness = mesh.stiffness;
  const base = step.base;
  const values = step.matrix.values;
  const constant = step.constant;
  for (let i = 0, p = 0, n = mesh.vertices; i < n; i++) {
    let x = 0.0;
    let y = 0.0;
    let z = 0.0;
    for (const end = start[i + 1]; p < end; p++) {
      const a = stiffness[p];
      const j = column[p];
      values[p * b * b] -= a;
      values[p * b * b + b + 1] -= a;
      // Rows of A sum to zero. Differences keep the digits of a front far from the origin.
      x += a * (base[d * j] - base[d * i]);
      y += a * (base[d * j + 1] - base[d * i + 1]);
      if (d == 2) continue;
      values[p * b * b + 2 * b + 2] -= a;
      z += a * (base[d * j + 2] - base[d * i + 2]);
    }
    constant[b * i] -= x;
    constant[b * i + 1] -= y;
    if (d == 3) constant[b * i + 2] -= z;
  }
}

/** V = mobility Δκ, that is, dt mobility (A κ)_i in the flow law. */
export function addSurfaceDiffusion(step: FrontStep, mobility: f64): void {
  const area = step.matrix.blockSize * step.matrix.blockSize;
  const stiffness = step.mesh.stiffness;
  const values = step.matrix.values;
  const factor = step.dt * mobility;
  for (let p = 0, n = stiffness.length; p < n; p++) {
    values[p * area + area - 1] += factor * stiffness[p];
  }
}

/**
 * -damping (A δ)_i in the curvature equation. This holds the vertices back, and only adds to the
 * dissipation, so the scheme still conserves the volume and lowers the energy.
 */
export function addDamping(step: FrontStep, damping: f64): void {
  const stiffness = step.mesh.stiffness;
  for (let p = 0; p < stiffness.length; p++) {
    for (let c = 0; c < step.mesh.dimension; c++) step.matrix.add(p, c, c, -damping * stiffness[p]);
  }
}
