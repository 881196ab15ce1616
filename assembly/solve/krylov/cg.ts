import { addScaled, dot, norm, scaleAndAdd } from "../../dense/vector";
import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { Operator } from "../../sparse/operator";
import { Iteration, Outcome } from "../iteration";

/** Conjugate gradients (Hestenes and Stiefel 1952), for A and M symmetric positive definite. */
export function conjugateGradients(
  arena: Arena,
  a: Operator,
  m: Operator,
  r: Floats,
  x: Floats,
  target: f64,
  iteration: Iteration,
): Outcome {
  const z = arena.floats(r.length);
  const p = arena.floats(r.length).clear();
  let previousRho = 1.0;
  while (iteration.count < iteration.limit) {
    iteration.count++;
    m.apply(r, z);
    const rho = dot(r, z);
    scaleAndAdd(p, rho / previousRho, z);
    a.apply(p, z);
    const alpha = rho / dot(p, z);
    if (!(rho > 0 && alpha > 0 && alpha < Infinity)) return Outcome.Indefinite;
    addScaled(x, alpha, p);
    addScaled(r, -alpha, z);
    if (norm(r) <= target) break;
    previousRho = rho;
  }
  return Outcome.Converged;
}
