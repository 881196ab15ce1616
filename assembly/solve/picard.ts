// The fixed-point iteration u ← u - f(u), where f(u) = P(u)⁻¹ F(u) and P is what the problem
// linearises to, with Anderson's acceleration (Walker and Ni, SIAM J. Numer. Anal. 49, 2011).
import { addScaled, dot, norm, scale } from "../dense/vector";
import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats, Ptr } from "../memory/pointer";
import { Iteration, Outcome } from "./iteration";
import { NOISE_LEVEL, NonlinearProblem } from "./nonlinear";

/** A slow iteration does not shrink every update, so noise is known by this many failures in a row. */
const PATIENCE = 10;

/** Improves u in place, mixing up to `depth` earlier iterates. Depth 0 is the plain iteration. */
export function picard(
  problem: NonlinearProblem,
  u: Floats,
  depth: i32,
  iteration: Iteration,
): Outcome {
  const scope = openScope();
  const r = scope.floats(u.length);
  const f = scope.floats(u.length);
  const history = History.create(scope, u.length, min(depth, u.length));
  let outcome = Outcome.IterationLimit;
  let smallest = Infinity;
  let futile = 0;
  while (outcome == Outcome.IterationLimit && iteration.count < iteration.limit) {
    iteration.count++;
    iteration.linearizations++;
    problem.residual(u, r);
    if (!problem.linearize(u)) {
      outcome = Outcome.Singular;
      break;
    }
    problem.correct(r, f);
    const size = problem.sizeOf(f, u);
    iteration.error = size;
    futile = size < smallest ? 0 : futile + 1;
    smallest = min(smallest, size);
    addScaled(u, -1, f);
    if (!isFinite(size)) outcome = Outcome.NotFinite;
    else if (size <= iteration.tolerance) outcome = Outcome.Converged;
    else if (size <= NOISE_LEVEL && futile >= PATIENCE) outcome = Outcome.Converged;
    else if (depth > 0) history.accelerate(u, f);
  }
  closeScope(scope);
  return outcome;
}

/** A difference of f is dropped if all but this share of it is spanned by newer ones. */
const INDEPENDENCE = 1e-7;
/** In updates. Further out, a map without a fixed point would seem to have one. */
const LONGEST_JUMP = 1e4;

/** The last iterates g = u - f with their updates f, newest first. */
@final
class History {
  private g: Ptr<Floats>;
  private f: Ptr<Floats>;
  private count: i32;
  /** An orthonormal basis of the differences of f, and the same combinations of those of g. */
  private basis: Ptr<Floats>;
  private image: Ptr<Floats>;
  private jump: Floats;

  static create(arena: Arena, size: i32, depth: i32): History {
    const self = arena.create<History>();
    self.g = arena.vectors(depth > 0 ? depth + 1 : 0, size);
    self.f = arena.vectors(self.g.length, size);
    self.basis = arena.vectors(depth, size);
    self.image = arena.vectors(depth, size);
    self.jump = arena.floats(size);
    return self;
  }

  /** Replaces g by the combination of the stored iterates whose update is least. */
  accelerate(g: Floats, f: Floats): void {
    this.count = min(this.count + 1, this.g.length);
    for (let k = this.count - 1; k > 0; k--) {
      this.g.swap(k, k - 1);
      this.f.swap(k, k - 1);
    }
    this.g[0].copyFrom(g);
    this.f[0].copyFrom(f);
    const jump = this.jump.clear();
    for (let k = 0; k + 1 < this.count; k++) {
      if (!this.extendBasis(k)) this.count = k + 1;
      else addScaled(jump, -dot(this.basis[k], f), this.image[k]);
    }
    addScaled(g, min(1.0, (LONGEST_JUMP * norm(f)) / norm(jump)), jump);
  }

  private extendBasis(k: i32): bool {
    const q = this.basis[k].copyFrom(this.f[k]);
    const image = this.image[k].copyFrom(this.g[k]);
    addScaled(q, -1, this.f[k + 1]);
    addScaled(image, -1, this.g[k + 1]);
    const before = norm(q);
    for (let j = 0; j < k; j++) {
      const share = dot(this.basis[j], q);
      addScaled(q, -share, this.basis[j]);
      addScaled(image, -share, this.image[j]);
    }
    const after = norm(q);
    if (!(after > INDEPENDENCE * before)) return false;
    scale(q, 1 / after);
    scale(image, 1 / after);
    return true;
  }
}
