// The law V = -f(κ) with a user's f, by Newton's method: each solve has f(k) + f'(k) (κ - k).
import { largestMagnitude } from "../../geometry/measures.js";
import { callUser } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { describe } from "../../support/wording.js";
import type { FlowLaw } from "../front/law.js";

export type Speed = (curvature: number) => number;

/** f' is a difference over this share of k, or of `LEAST_CURVATURE` times the largest k. */
const DIFFERENCE = 2 ** -24;
const LEAST_CURVATURE = 2 ** -30;
/** A move of k is halved while f changes by more than this many times what its tangent does. */
const OVERSHOOT = 1.5;
const MOST_HALVINGS = 50;

export function speedTerms(
  owner: string,
  speed: Speed,
): Pick<FlowLaw, "usesCurvature" | "addTerms" | "relinearize"> {
  const nameAt = (curvature: number): string => `${owner}: speed at the curvature ${curvature}`;

  /** It need not be finite, since an iterate may stray from where f is defined. */
  function f(curvature: number): number {
    const value: unknown = callUser(
      () => nameAt(curvature),
      () => speed(curvature),
    );
    if (typeof value === "number") return value;
    const message = `${nameAt(curvature)} must be a number, but is ${describe(value)}.`;
    throw new MeniscusError("callback-failed", message);
  }

  function finite(curvature: number): number {
    const value = f(curvature);
    if (Number.isFinite(value)) return value;
    const message = `${nameAt(curvature)} is ${value}. It must be finite wherever the front bends so.`;
    throw new MeniscusError("not-finite", message);
  }

  function tangents(at: Float64Array): { values: Float64Array; slopes: Float64Array } {
    const least = LEAST_CURVATURE * (largestMagnitude(at) || 1);
    const values = at.map(finite);
    const slopes = at.map((k, i) => {
      // The difference leads away from 0, where powers and reciprocals are singular.
      const step = (k < 0 ? -DIFFERENCE : DIFFERENCE) * Math.max(Math.abs(k), least);
      const rise = finite(k + step) - values[i];
      if (rise / step >= 0) return rise / step;
      if (Math.abs(rise) <= 16 * Number.EPSILON * Math.abs(values[i])) return 0;
      throw new MeniscusError(
        "unsupported",
        `${nameAt(k)} falls as the curvature rises, which makes the flow ill-posed. ` +
          "The speed counts inward, so that plain mean curvature flow is (k) => k.",
      );
    });
    return { values, slopes };
  }

  /** Newton's method alone would run away from the inflections of a law such as the cube root. */
  function limited(from: number, to: number, value: number, change: number): number {
    let next = to;
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      const actual = f(next) - value;
      const isTame = change === 0 || Math.abs(actual) <= OVERSHOOT * Math.abs(change);
      if (Number.isFinite(actual) && actual * (to - from) >= 0 && isTame) return next;
      next = (from + next) / 2;
    }
    return from;
  }

  return {
    usesCurvature: true,
    addTerms(system, _, curvature) {
      const { values, slopes } = tangents(curvature);
      const offsets = values.map((value, i) => slopes[i] * curvature[i] - value);
      system.addNormalSpeed(
        offsets,
        slopes.map((slope) => -slope),
      );
    },
    relinearize(used, found, tolerance) {
      const { values, slopes } = tangents(used);
      const changes = slopes.map((slope, i) => slope * (found[i] - used[i]));
      const [curvatureSlack, speedSlack] = [found, values].map(
        (all) => tolerance * largestMagnitude(all),
      );
      const holds = (k: number, i: number): boolean =>
        Math.abs(k - used[i]) <= curvatureSlack ||
        Math.abs(f(k) - values[i] - changes[i]) <= speedSlack;
      if (found.every(holds)) return undefined;
      return found.map((k, i) => limited(used[i], k, values[i], changes[i]));
    },
  };
}
