// The earlier positions that multistep schemes draw on.
import type { Rebuilt } from "../../geometry/editing/draft.js";

/** The positions of the vertices, `age` before the present. */
export type Level = { readonly points: Float64Array; readonly age: number };

/**
 * Vertices slide by an amount that does not shrink with the step. The difference of two levels
 * closer than this share of the next step would blow that up, so one of them is passed over.
 */
const CLOSEST = 0.25;

/** The history after a step from `points`, newest first, for a scheme that needs `count` levels. */
export function remember(
  history: readonly Level[],
  points: Float64Array,
  dt: number,
  count: number,
): Level[] {
  // Twice as many are kept, since every run that stops between two steps leaves a short one.
  const levels = [{ points, age: 0 }, ...history].slice(0, 2 * count);
  return levels.map((level) => ({ points: level.points, age: level.age + dt }));
}

/** The levels that suit a step of dt, newest first. */
export function recall(history: readonly Level[], dt: number): Level[] {
  const chosen: Level[] = [];
  for (const level of history) {
    if (level.age - (chosen[chosen.length - 1]?.age ?? 0) >= CLOSEST * dt) chosen.push(level);
  }
  return chosen;
}

/** Earlier positions for a rebuilt front. It is the way from them to the present that is carried over. */
export function carryLevel(
  level: Float64Array,
  present: Float64Array,
  after: Rebuilt,
): Float64Array {
  return displaced(after.points, 1, after.carry(displaced(level, -1, present)));
}

/** X + Σ c (Y - X) for pairs (c, Y). What is the same in all, such as y on a wall, stays exact. */
export function blend(origin: Float64Array, ...terms: [number, Float64Array][]): Float64Array {
  const result = new Float64Array(origin.length);
  for (const [weight, points] of terms) {
    for (let k = 0; k < result.length; k++) result[k] += weight * (points[k] - origin[k]);
  }
  for (let k = 0; k < result.length; k++) result[k] += origin[k];
  return result;
}

/** X + c δ */
export function displaced(points: Float64Array, factor: number, by: Float64Array): Float64Array {
  const result = new Float64Array(points.length);
  for (let k = 0; k < result.length; k++) result[k] = points[k] + factor * by[k];
  return result;
}
