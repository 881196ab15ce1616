// Time schemes. Each is a way to choose and combine solves S(G, B, dt) of the front step, which
// take their geometry from G and their old position from B.
import type { StepSolution } from "../../engine/front.js";
import { blend, displaced, type Level } from "./history.js";

/** A front, and its curvature if a solve has given that. */
export interface Geometry {
  readonly points: Float64Array;
  readonly curvature?: Float64Array;
}

/** S(G, B, dt) */
type Solve = (geometry: Geometry, base: Float64Array, dt: number) => StepSolution;

/** `past` holds the earlier levels that suit dt, newest first. There may be too few. */
type Step = (solve: Solve, now: Geometry, dt: number, past: readonly Level[]) => StepSolution;

export interface TimeScheme {
  readonly step: Step;
  /** Of its error. */
  readonly order: number;
  /** How many earlier levels it uses. */
  readonly levels: number;
  /** Of the normals: see `StepSetup`. */
  readonly reach: number;
  /** Whether its stability is proved for steps of any length. Other schemes are watched. */
  readonly isStable?: boolean;
  /** Whether it leaves a zigzag between odd and even steps undamped, which only a new start ends. */
  readonly zigzags?: boolean;
}

/** S(X, X, dt): Barrett, Garcke and Nürnberg (2007). */
const euler = (solve: Solve, now: Geometry, dt: number): StepSolution => solve(now, now.points, dt);

/** 2 S(G, B, dt / 2) - B, the midpoint rule. Its curvature is that of the middle of the step. */
function midpoint(solve: Solve, middle: Geometry, base: Float64Array, dt: number): StepSolution {
  const half = solve(middle, base, dt / 2);
  return { ...half, points: displaced(base, 2, half.displacement) };
}

/** Jiang, Su, Zhang and Zhang (2025), (2.5). */
function predictorCorrector(solve: Solve, now: Geometry, dt: number): StepSolution {
  return midpoint(solve, euler(solve, now, dt / 2), now.points, dt);
}

/**
 * Their (2.6). If the two steps differ, the geometry is moved to the middle of both. A much shorter
 * step starts anew, since it would still span the long one.
 */
const leapFrog: Step = (solve, now, dt, [last]) => {
  if (!last || last.age > 1.5 * dt) return euler(solve, now, dt);
  const points = blend(now.points, [(last.age - dt) / (2 * last.age), last.points]);
  return midpoint(solve, { points }, last.points, last.age + dt);
};

/**
 * Euler's method in 1, 2, ..., `order` parts, extrapolated to parts of no length. The result in n
 * parts has the weight Π_{m ≠ n} n / (n - m).
 */
function extrapolated(solve: Solve, now: Geometry, dt: number, order: number): StepSolution {
  const counts = Array.from({ length: order }, (_, k) => k + 1);
  const results = counts.map((n) => {
    let result = euler(solve, now, dt / n);
    for (let part = 1; part < n; part++) result = euler(solve, result, dt / n);
    return result;
  });
  const combined = (key: "points" | "curvature"): Float64Array => {
    const terms = counts.map((n): [number, Float64Array] => [
      counts.reduce((weight, m) => (m === n ? weight : (weight * n) / (n - m)), 1),
      results[n - 1][key],
    ]);
    return blend(results[order - 1][key], ...terms);
  };
  return { ...results[order - 1], points: combined("points"), curvature: combined("curvature") };
}

/**
 * The backward differentiation formula through all the given levels, on the geometry that the
 * formula of one order less predicts: Gan, Teng and Wang, (3.17).
 *
 * With the distances s_j back from the new time, the derivative there of the polynomial through
 * the levels is a (X - B), where a = Σ 1 / s_j and a B = Σ (X_j / s_j) Π_{i ≠ j} s_i / (s_i - s_j).
 */
const backward: Step = (solve, now, dt, past) => {
  if (past.length === 0) return euler(solve, now, dt);
  const predicted = backward(solve, now, dt, past.slice(0, -1));
  const s = [1, ...past.map(({ age }) => 1 + age / dt)];
  const a = s.reduce((total, distance) => total + 1 / distance, 0);
  const weight = (j: number): number =>
    s.reduce(
      (product, si, i) => (i === j ? product : (product * si) / (si - s[j])),
      1 / (a * s[j]),
    );
  const terms = past.map(({ points }, k): [number, Float64Array] => [weight(k + 1), points]);
  return solve(predicted, blend(now.points, ...terms), dt / a);
};

/** The few steps that lack levels may be of one order less, and still keep the order of the run. */
function bdf(order: number): TimeScheme {
  const levels = order - 1;
  const step: Step = (solve, now, dt, past) =>
    past.length < levels - 1
      ? extrapolated(solve, now, dt, order - 1)
      : backward(solve, now, dt, past.slice(0, levels));
  return { step, order, levels, reach: 0 };
}

export const SCHEMES: Record<FrontScheme, TimeScheme> = {
  /** With normals averaged over the step: Bao and Zhao (2021), (2.9) and (3.11). */
  conservative: { step: euler, order: 1, levels: 0, reach: 1, isStable: true },
  linear: { step: euler, order: 1, levels: 0, reach: 0, isStable: true },
  "predictor-corrector": { step: predictorCorrector, order: 2, levels: 0, reach: 0 },
  "leap-frog": { step: leapFrog, order: 2, levels: 1, reach: 0, zigzags: true },
  bdf2: bdf(2),
  bdf3: bdf(3),
  bdf4: bdf(4),
};

/** The time schemes of the front step. Every flow takes them. */
export type FrontScheme =
  "conservative" | "linear" | "predictor-corrector" | "leap-frog" | "bdf2" | "bdf3" | "bdf4";

export const FRONT_SCHEMES = Object.keys(SCHEMES) as FrontScheme[];
