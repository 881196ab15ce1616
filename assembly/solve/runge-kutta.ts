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
/** A trial stops early at a step that amplifies this much. */
const OBVIOUS_GAIN = 8.0;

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
 * The factor by which a step amplifies the least stable of the fast modes, in the norm of `energy`.
 * This is a power iteration on noise. Each step is followed by M⁻¹ A, which removes the slow modes:
 * their energy may grow for physical reasons, and they would hide a mild instability.
 */
export function gainOfRungeKutta(method: RungeKutta, energy: Operator, n: i32, dt: f64): f64 {
  const scope = openScope();
  const random = Random.create(scope);
  const none = scope.floats(0);
  const u = scope.floats(n);
  const filtered = scope.floats(n);
  const work = scope.floats(n);
  for (let i = 0; i < n; i++) u[i] = random.uniform() - 0.5;
  let logarithm = 0.0;
  for (let trial = 0; trial < TRIAL_STEPS; trial++) {
    method.decay(u, none, none, 0, work, filtered);
    const before = normIn(energy, filtered, work);
    if (before == 0) break;
    scale(u.copyFrom(filtered), 1 / before);
    stepRungeKutta(method, u, dt, none, none);
    const gain = normIn(energy, u, work);
    if (!(gain < Infinity) || (trial >= TRIAL_STEPS / 8 && gain > OBVIOUS_GAIN)) {
      logarithm = Infinity;
      break;
    }
    if (trial >= TRIAL_STEPS - TRIAL_STEPS / 4) logarithm += Math.log(gain) / (TRIAL_STEPS / 4);
  }
  closeScope(scope);
  return Math.exp(logarithm);
}

function normIn(energy: Operator, u: Floats, work: Floats): f64 {
  energy.apply(u, work);
  return sqrt(dot(u, work));
}
