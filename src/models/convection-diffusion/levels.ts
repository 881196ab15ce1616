// Backward differences in time, for steps of any length.
import type { StoredField } from "../../fem/spaces/stored.js";

/** A solution, and the mass that had been supplied by its time. */
export type Level = {
  readonly time: number;
  readonly field: StoredField;
  readonly supplied: number;
};

/** u_t ≈ lead u + Σ_j weights[j] levels[j] */
export interface Difference {
  readonly lead: number;
  readonly weights: readonly number[];
  readonly levels: readonly Level[];
}

/** A step this many times longer than the last would magnify that one's error in space. */
const LARGEST_RATIO = 5;

/** BDF2, or Euler's method if there is no earlier level at a useful distance. */
export function differenceTo(end: number, now: Level, earlier: Level): Difference {
  const dt = end - now.time;
  const ratio = dt / (now.time - earlier.time);
  if (!(ratio <= LARGEST_RATIO)) return { lead: 1 / dt, weights: [-1 / dt], levels: [now] };
  return {
    lead: (1 + 2 * ratio) / (1 + ratio) / dt,
    weights: [-(1 + ratio) / dt, ratio ** 2 / (1 + ratio) / dt],
    levels: [now, earlier],
  };
}

export function isShort(end: number, now: Level, earlier: Level): boolean {
  return 4 * (end - now.time) < now.time - earlier.time;
}

/** After a step that was cut very short, the older level is kept, so that the next has order 2. */
export function levelToKeep(end: number, now: Level, earlier: Level, usualStep: number): Level {
  return isShort(end, now, earlier) && end - earlier.time <= 1.25 * usualStep ? earlier : now;
}
