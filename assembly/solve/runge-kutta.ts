// Explicit Runge-Kutta steps for the linear system M u' + A u + r(t) = 0.
import { addStrip } from "../dense/strip";
import { addScaled, dot, scale } from "../dense/vector";
import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Random } from "../memory/random";
import { Operator } from "../sparse/operator";

/** The tails of a pulse decay into subnormal numbers, on which processors are very slow. */
const NEGLIGIBLE = 1e-250;
const TRIAL_STEPS = 64;
/** Stable steps can raise the norm a little for a while, since their modes are not orthogonal. */
const HARMLESS_GROWTH = 1.5;

@final
export class RungeKutta {
  inverseMass: Operator;
  operator: Operator;
  /** Butcher's a row by row, and then b. */
  tableau: Floats;
  stages: i32;

  /** k = M⁻¹ (A u + r), where r is a mix of the vectors that `samples` holds one after another. */
  decay(u: Floats, samples: Floats, mix: Floats, stage: i32, work: Floats, k: Floats): void {
    const n = u.length;
    const count = samples.length / n;
    this.operator.apply(u, work);
    for (let j = 0; j < count; j++) {
      addStrip(n, mix[stage * count + j], samples.at(j * n), work.at(0));
    }
    this.inverseMass.apply(work, k);
  }
}

export function createRungeKutta(
  arena: Arena,
  inverseMass: Operator,
  operator: Operator,
  tableau: Floats,
  stages: i32,
): RungeKutta {
  const method = arena.create<RungeKutta>();
  method.inverseMass = inverseMass;
  method.operator = operator;
  method.tableau = tableau;
  method.stages = stages;
  return method;
}

/** Advances u in place, and says whether it is still finite. `mix` has a row for each stage. */
export function stepRungeKutta(
  method: RungeKutta,
  u: Floats,
  dt: f64,
  samples: Floats,
  mix: Floats,
): bool {
  const scope = openScope();
  const n = u.length;
  const stages = method.stages;
  const slopes = scope.vectors(stages, n);
  const value = scope.floats(n);
  const work = scope.floats(n);
  for (let i = 0; i <= stages; i++) {
    const target = i < stages ? value.copyFrom(u) : u;
    for (let j = 0; j < i; j++) addScaled(target, -dt * method.tableau[i * stages + j], slopes[j]);
    if (i == stages) break;
    method.decay(value, samples, mix, i, work, slopes[i]);
  }
  closeScope(scope);
  return dropNegligible(u);
}

function dropNegligible(u: Floats): bool {
  let isSound = true;
  for (let i = 0, n = u.length; i < n; i++) {
    const size = abs(u[i]);
    if (size < NEGLIGIBLE) u[i] = 0;
    else if (!(size < Infinity)) isSound = false;
  }
  return isSound;
}

/**
 * Whether the steps of a trial keep the fast modes down, in the norm of `energy`. The trial is a power
 * iteration on noise. Each step is followed by M⁻¹ A, which removes the slow modes: their energy may
 * grow for physical reasons, and they would hide a mild instability. Passing growth counts too,
 * since a mode can swamp the solution on its way out through a boundary.
 */
export function isRungeKuttaStable(method: RungeKutta, energy: Operator, n: i32, dt: f64): bool {
  const scope = openScope();
  const random = Random.create(scope);
  const none = scope.floats(0);
  const u = scope.floats(n);
  const filtered = scope.floats(n);
  const work = scope.floats(n);
  for (let i = 0; i < n; i++) u[i] = random.uniform() - 0.5;
  let isStable = true;
  for (let trial = 0, gain = 0.0, growth = 1.0; isStable && trial <= TRIAL_STEPS; trial++) {
    method.decay(u, none, none, 0, work, filtered);
    const slope = normIn(energy, filtered, work);
    if (slope == 0) break;
    const isFast = dt * slope > gain;
    growth = isFast ? max(1.0, growth * gain) : 1.0;
    isStable = slope < Infinity && growth < HARMLESS_GROWTH;
    scale(u.copyFrom(filtered), 1 / slope);
    stepRungeKutta(method, u, dt, none, none);
    gain = normIn(energy, u, work);
  }
  closeScope(scope);
  return isStable;
}

function normIn(energy: Operator, u: Floats, work: Floats): f64 {
  energy.apply(u, work);
  return sqrt(dot(u, work));
}
