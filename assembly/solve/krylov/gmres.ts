import { addScaled, dot, norm, scale } from "../../dense/vector";
import { Arena } from "../../memory/arena";
import { Floats, Ptr } from "../../memory/pointer";
import { Operator } from "../../sparse/operator";
import { Iteration, Outcome } from "../iteration";

/**
 * One cycle of flexible GMRES (Saad 1993), in which M may change from step to step. Vectors are
 * allocated as they are needed, so a long cycle costs nothing unless it is used.
 */
export function flexibleGmres(
  arena: Arena,
  a: Operator,
  m: Operator,
  r: Floats,
  x: Floats,
  target: f64,
  length: i32,
  iteration: Iteration,
): Outcome {
  const v = arena.array<Floats>(length + 1);
  const z = arena.array<Floats>(length);
  // The columns of the Hessenberg matrix, turned triangular by the rotations (c, s), and its right side.
  const h = arena.array<Floats>(length);
  const c = arena.floats(length);
  const s = arena.floats(length);
  const g = arena.floats(length + 1);
  g[0] = norm(r);
  v[0] = r;
  scale(r, 1 / g[0]);

  let k = 0;
  for (; k < length && abs(g[k]) > target && iteration.count < iteration.limit; k++) {
    iteration.count++;
    z[k] = arena.floats(r.length);
    v[k + 1] = arena.floats(r.length);
    m.apply(v[k], z[k]);
    a.apply(z[k], v[k + 1]);
    const column = arena.floats(k + 1);
    h[k] = column;
    const below = orthonormalize(v, k + 1, column);
    for (let i = 0; i < k; i++) {
      const upper = column[i];
      column[i] = c[i] * upper + s[i] * column[i + 1];
      column[i + 1] = c[i] * column[i + 1] - s[i] * upper;
    }
    const pivot = Math.hypot(column[k], below);
    if (!(pivot > 0)) break;
    c[k] = column[k] / pivot;
    s[k] = below / pivot;
    column[k] = pivot;
    g[k + 1] = -s[k] * g[k];
    g[k] *= c[k];
  }
  for (let j = k - 1; j >= 0; j--) {
    const y = g[j] / h[j][j];
    for (let i = 0; i < j; i++) g[i] -= h[j][i] * y;
    addScaled(x, y, z[j]);
  }
  return Outcome.Converged;
}

/** Modified Gram-Schmidt for v[k]. Returns the length that was left of it. */
function orthonormalize(v: Ptr<Floats>, k: i32, shares: Floats): f64 {
  for (let i = 0; i < k; i++) {
    shares[i] = dot(v[i], v[k]);
    addScaled(v[k], -shares[i], v[i]);
  }
  const length = norm(v[k]);
  if (length > 0) scale(v[k], 1 / length);
  return length;
}
