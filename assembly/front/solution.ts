// Solving the equations of a step, and moving the unknowns of the front step to and from separate arrays.
import { Floats } from "../memory/pointer";
import { Iteration, Outcome } from "../solve/iteration";
import { newton } from "../solve/newton";
import { picard } from "../solve/picard";
import { BlockEquations } from "./equations";
import { FrontStep } from "./step";
import { solveBySweeps } from "./sweeps";

export enum Method {
  /** Newton's method, keeping a Jacobian for as long as that is the faster way. */
  Chord,
  Newton,
  Picard,
  /** An accelerated fixed-point iteration, for equations that only have a lagged matrix. */
  Anderson,
}

/** A Jacobian is kept while updates shrink this fast, by what a new factorisation would cost. */
const REUSE_CHEAP_BELOW = 0.03;
const REUSE_COSTLY_BELOW = 0.3;
/** The error that a kept Jacobian leaves has one sign for many steps, and adds up in the volume. */
const PLANE_LEFTOVER = 1e-15;
const SPACE_LEFTOVER = 1e-12;
const ANDERSON_DEPTH = 5;

/** Improves u in place. */
export function solveEquations(
  equations: BlockEquations,
  u: Floats,
  method: Method,
  iteration: Iteration,
): Outcome {
  equations.isLagged = method == Method.Picard;
  if (method == Method.Picard) return picard(equations, u, 0, iteration);
  if (method == Method.Anderson) return picard(equations, u, ANDERSON_DEPTH, iteration);
  const shortest = equations.shortestStep();
  if (method == Method.Newton) return newton(equations, u, 0, Infinity, shortest, iteration);
  if (equations instanceof FrontStep && solveBySweeps(<FrontStep>equations, u, iteration)) {
    return Outcome.Converged;
  }
  const reuse = equations.solver.isCheap ? REUSE_CHEAP_BELOW : REUSE_COSTLY_BELOW;
  // A vertex in the plane has three unknowns.
  const leftover = equations.matrix.blockSize == 3 ? PLANE_LEFTOVER : SPACE_LEFTOVER;
  return newton(equations, u, reuse, leftover, shortest, iteration);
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

/** Writes B + δ, δ and κ to `parts`, one after another. */
export function unpackUnknowns(step: FrontStep, u: Floats, parts: Floats): void {
  const d = step.mesh.dimension;
  const base = step.base;
  const size = base.length;
  step.ties.impose(u);
  for (let i = 0, n = step.mesh.vertices; i < n; i++) {
    for (let c = 0; c < d; c++) {
      parts[d * i + c] = base[d * i + c] + u[(d + 1) * i + c];
      parts[size + d * i + c] = u[(d + 1) * i + c];
    }
    parts[2 * size + i] = u[(d + 1) * i + d];
  }
}
