// The linear terms of the front step. Rows 0 to d - 1 of a block hold the curvature equation, and
// row d holds the flow law.
import { Floats, Ints } from "../memory/pointer";
import { FrontStep } from "./step";

/** In the curvature equation, minus the variation of the front's energy. */
export function addSurfaceTension(step: FrontStep): void {
  const tension = step.tension;
  if (tension == null) addUniformTension(step);
  else if (!tension.isNonlinear) tension.addLinear(step.matrix, step.constant);
}

/** -(A X)_i, where the energy is the length or area. */
function addUniformTension(step: FrontStep): void {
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

/** V = -mobility κ, with the lumped mass. */
export function addCurvatureSpeed(step: FrontStep, mobility: f64): void {
  const d = step.mesh.dimension;
  const mass = step.mesh.mass;
  for (let i = 0, n = mass.length; i < n; i++) step.addLocal(i, d, d, step.dt * mobility * mass[i]);
}

/** V_i = offset_i + slope_i κ_i, with the lumped mass. */
export function addNormalSpeed(step: FrontStep, offset: Floats, slope: Floats): void {
  const d = step.mesh.dimension;
  const mass = step.mesh.mass;
  for (let i = 0, n = mass.length; i < n; i++) {
    step.constant[(d + 1) * i + d] -= step.dt * mass[i] * offset[i];
    step.addLocal(i, d, d, -step.dt * mass[i] * slope[i]);
  }
}

/**
 * What elastic flow adds to surface diffusion, for a known curvature k and the length penalty λ:
 * V = k³/2 - max(λ, 0) κ - min(λ, 0) k. This is (2.45a) of Barrett, Garcke and Nürnberg (2007).
 */
export function addBending(step: FrontStep, k: Floats, lambda: f64): void {
  const mass = step.mesh.mass;
  for (let i = 0, n = mass.length; i < n; i++) {
    step.constant[3 * i + 2] -= step.dt * mass[i] * k[i] * (0.5 * k[i] * k[i] - min(lambda, 0));
  }
  if (lambda > 0) addCurvatureSpeed(step, lambda);
}

/** λ = (∫ k⁴/2 - ∫ |∂k|²) / ∫ k², with which elastic flow keeps the length: their (2.46). */
export function lengthMultiplier(step: FrontStep, k: Floats): f64 {
  const mesh = step.mesh;
  let numerator = 0.0;
  let denominator = 0.0;
  for (let i = 0, p = 0, n = k.length; i < n; i++) {
    const squared = k[i] * k[i];
    numerator += 0.5 * mesh.mass[i] * squared * squared;
    denominator += mesh.mass[i] * squared;
    for (const end = mesh.pattern.start[i + 1]; p < end; p++) {
      const jump = k[mesh.pattern.column[p]] - k[i];
      numerator += 0.5 * mesh.stiffness[p] * jump * jump;
    }
  }
  return numerator / denominator;
}

/** A drag this many times the stiffness of the front holds a vertex as an infinite one would. */
const FIRM_DRAG = 1e30;

/** force - δ / (mobility dt) in the curvature equation of some vertices: contact points. */
export function addPointForces(
  step: FrontStep,
  vertices: Ints,
  forces: Floats,
  mobility: f64,
): void {
  const d = step.mesh.dimension;
  const resistance = mobility == Infinity ? 0 : 1 / (mobility * step.dt);
  for (let k = 0; k < vertices.length; k++) {
    const i = vertices[k];
    const drag = min(resistance, FIRM_DRAG * step.mesh.stiffness[step.mesh.diagonal[i]]);
    for (let c = 0; c < d; c++) {
      step.constant[(d + 1) * i + c] += forces[d * k + c];
      step.addLocal(i, c, c, -drag);
    }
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
