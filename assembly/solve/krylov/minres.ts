import { addScaled, dot, norm, scale, scaleAndAdd } from "../../dense/vector";
import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { Operator } from "../../sparse/operator";
import { Iteration, Outcome } from "../iteration";

/**
 * MINRES (Paige and Saunders 1975), for symmetric A and symmetric positive definite M. Lanczos
 * vectors v, with z = M v, make A tridiagonal, and Givens rotations (c, s) make that triangular.
 */
export function minimumResidual(
  arena: Arena,
  a: Operator,
  m: Operator,
  r: Floats,
  x: Floats,
  target: f64,
  iteration: Iteration,
): Outcome {
  const z = arena.floats(r.length);
  const az = arena.floats(r.length);
  // Entry 0 is the current vector, and entry 1 the one before it.
  const v = arena.vectors(2, r.length);
  const w = arena.vectors(2, r.length);
  v[1].clear();
  w[0].clear();
  w[1].clear();
  let eta = normalize(m, v[0].copyFrom(r), z);
  if (!(eta > 0)) return Outcome.Indefinite;
  let beta = 0.0;
  let c = 1.0;
  let s = 0.0;
  let previousC = 1.0;
  let previousS = 0.0;
  while (iteration.count < iteration.limit) {
    iteration.count++;
    a.apply(z, az);
    const alpha = dot(az, z);
    scaleAndAdd(w[1], -previousS * beta, z);
    addScaled(w[1], -(s * alpha + previousC * c * beta), w[0]);
    scaleAndAdd(v[1], -beta, az);
    addScaled(v[1], -alpha, v[0]);
    v.swap(0, 1);
    w.swap(0, 1);

    const diagonal = c * alpha - previousC * s * beta;
    beta = normalize(m, v[0], z);
    if (isNaN(beta)) return Outcome.Indefinite;
    const pivot = Math.hypot(diagonal, beta);
    if (pivot == 0) return Outcome.Singular;
    previousC = c;
    previousS = s;
    c = diagonal / pivot;
    s = beta / pivot;
    scale(w[0], 1 / pivot);
    addScaled(x, c * eta, w[0]);
    eta *= -s;
    // |η| is the residual in the norm of M. The plain one follows r = s² r + c η v.
    scale(r, s * s);
    addScaled(r, c * eta, v[0]);
    if (norm(r) <= target) break;
  }
  return Outcome.Converged;
}

/** Sets z = M v and scales both to v · z = 1. Returns the length that v had, or NaN. */
function normalize(m: Operator, v: Floats, z: Floats): f64 {
  m.apply(v, z);
  const length = sqrt(dot(v, z));
  if (length > 0) {
    scale(v, 1 / length);
    scale(z, 1 / length);
  }
  return length;
}
