// The sharp scheme has no proof of stability, so each step is watched.
import { distance } from "../../../geometry/coordinates.js";
import { coneSizes, sum } from "../../../geometry/measures.js";
import type { Piece } from "../../../geometry/topology.js";
import { MeniscusError } from "../../../support/error.js";

/** How far a front may move: each edge for its own length, and along the normal for the mesh's size. */
export interface Leeway {
  readonly strain: number;
  readonly shift: number;
}

/**
 * From the present front to the prediction. Old velocities are needed where their phase was not,
 * and from about one cell in a step the error of continuing them feeds on itself.
 */
export const PREDICTION: Leeway = { strain: 0.5, shift: 0.75 };
/** From the prediction to the result. The equations are linearised about the prediction. */
export const CORRECTION: Leeway = { strain: 0.25, shift: 0.25 };

/** The share by which one step may change the area. */
export const MOST_LEAK = 1e-3;

/** A step that is too coarse at this share of the longest that was taken shows an instability. */
export const SHORTEST_SHARE = 1 / 256;
/** So does this change of the area. */
export const MOST_DRIFT = 0.05;

export function staysWithin(leeway: Leeway, from: Piece, to: Float64Array, h: number): boolean {
  const { points, topology } = from;
  const { cells } = topology;
  for (let k = 0; k < cells.length; k += 2) {
    const [a, b] = [2 * cells[k], 2 * cells[k + 1]];
    const [ax, ay] = [to[a] - points[a], to[a + 1] - points[a + 1]];
    const [bx, by] = [to[b] - points[b], to[b + 1] - points[b + 1]];
    const length = distance(points, 2, cells[k], cells[k + 1]);
    const swept = (ax + bx) * (points[b + 1] - points[a + 1]) - (ay + by) * (points[b] - points[a]);
    if (!(Math.hypot(bx - ax, by - ay) <= leeway.strain * length)) return false;
    if (!(Math.abs(swept) / (2 * length) <= leeway.shift * h)) return false;
  }
  return true;
}

/** The relative change of the area. */
export function leakOf(from: Piece, to: Float64Array): number {
  return sum(coneSizes({ points: to, topology: from.topology })) / sum(coneSizes(from)) - 1;
}

export function lostStability(owner: string, time: number, sign: string): MeniscusError {
  return new MeniscusError(
    "no-convergence",
    `${owner}: the scheme "sharp" has lost stability at t = ${time}: ${sign}. Use a smaller dt, a ` +
      'finer mesh or a higher refine, and more vertices; or the scheme "conservative", which is ' +
      "stable for every step.",
  );
}
