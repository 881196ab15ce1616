import { addScaled, dot, norm, scaleAndAdd } from "../../dense/vector";
import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { Random } from "../../memory/random";
import { Operator } from "../../sparse/operator";
import { Iteration, Outcome } from "../iteration";

/** The least cosine between t and s that the stabilising step accepts as it is. */
const LEAST_COSINE = 0.1;

/** BiCGSTAB (van der Vorst 1992), preconditioned on the right. A breakdown ends the cycle. */
export function biconjugateStabilized(
  arena: Arena,
  a: Operator,
  m: Operator,
  r: Floats,
  x: Floats,
  target: f64,
  iteration: Iteration,
): Outcome {
  // The usual shadow vector, r itself, breaks down at once on saddle-point and skew systems.
  const random = Random.create(arena);
  const shadow = arena.floats(r.length);
  for (let i = 0; i < r.length; i++) shadow[i] = random.uniform() - 0.5;
  const p = arena.copy(r);
  const v = arena.floats(r.length);
  const t = arena.floats(r.length);
  const z = arena.floats(r.length);
  let rho = dot(shadow, r);
  while (iteration.count < iteration.limit) {
    iteration.count++;
    m.apply(p, z);
    a.apply(z, v);
    const alpha = rho / dot(shadow, v);
    if (!isFinite(alpha)) break;
    addScaled(x, alpha, z);
    addScaled(r, -alpha, v);
    const size = norm(r);
    if (size <= target) break;

    m.apply(r, z);
    a.apply(z, t);
    // Keeping ω away from zero: Sleijpen and van der Vorst (1995).
    const length = norm(t);
    const cosine = dot(t, r) / (length * size);
    const omega = (copysign(max(abs(cosine), LEAST_COSINE), cosine) * size) / length;
    if (!isFinite(omega)) break;
    addScaled(x, omega, z);
    addScaled(r, -omega, t);
    const nextRho = dot(shadow, r);
    if (norm(r) <= target || nextRho == 0) break;
    addScaled(p, -omega, v);
    scaleAndAdd(p, (nextRho / rho) * (alpha / omega), r);
    rho = nextRho;
  }
  return Outcome.Converged;
}
