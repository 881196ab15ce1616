// Solving the front step, and moving its unknowns to and from separate arrays.
import { Floats } from "../memory/pointer";
import { Iteration, Outcome } from "../solve/iteration";
import { newton } from "../solve/newton";
import { picard } from "../solve/picard";
import { FrontStep } from "./step";

export enum Method {
  /** Newton's method, keeping a Jacobian for as long as that is the faster way. */
  Chord,
  Newton,
  Picard,
}

/** A Jacobian is kept while updates shrink this fast, by what a new factorisation would cost. */
const REUSE_CHEAP_BELOW = 0.03;
const REUSE_COSTLY_BELOW = 0.3;

/** Improves u in place. */
export function solveStep(
  step: FrontStep,
  u: Floats,
  method: Method,
  iteration: Iteration,
): Outcome {
  step.lagsNormals = method == Method.Picard;
  if (method == Method.Picard) return picard(step, u, 0, iteration);
  const reuseBelow = step.solver.isCheap ? REUSE_CHEAP_BELOW : REUSE_COSTLY_BELOW;
  // A step that undamped Newton cannot take is halved in time, which is surer than damping it.
  return newton(step, u, method == Method.Chord ? reuseBelow : 0, 1, iteration);
}

/** u = (stretch δ, κ) */
export function packUnknowns(
  u: Floats,
  displacement: Floats,
  stretch: f64,
  curvature: Floats,
): void {
  const d = displacement.length / curvature.length;
  for (let i = 0, n = curvature.length; i < n; i++) {
    for (let c = 0; c < d; c++) u[(d + 1) * i + c] = stretch * displacement[d * i + c];
    u[(d + 1) * i + d] = curvature[i];
  }
}

/** Splits u, and sets `points` to B + δ. */
export function unpackUnknowns(
  step: FrontStep,
  u: Floats,
  points: Floats,
  displacement: Floats,
  curvature: Floats,
): void {
  const d = step.mesh.dimension;
  const base = step.base;
  for (let i = 0, n = curvature.length; i < n; i++) {
    for (let c = 0; c < d; c++) {
      displacement[d * i + c] = u[(d + 1) * i + c];
      points[d * i + c] = base[d * i + c] + u[(d + 1) * i + c];
    }
    curvature[i] = u[(d + 1) * i + d];
  }
}
