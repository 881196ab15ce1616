import { MeniscusError } from "../../support/error.js";
import type { Slab } from "../regions/slab.js";

/** Polynomials on a slab, by their values at evenly spaced times. */
export interface TimeBasis {
  readonly slab: Slab;
  readonly degree: number;
}

/** A constant takes its value at the end of the slab. */
export function nodalTimes({ slab: { start, end }, degree }: TimeBasis): number[] {
  return Array.from({ length: degree + 1 }, (_, k) =>
    k === degree ? end : start + ((end - start) * k) / degree,
  );
}

/** A derivative of each basis function. Without a basis, there is the one function 1. */
export function timeBasisAt(basis: TimeBasis | undefined, time?: number, rate = 0): Float64Array {
  if (!basis) return Float64Array.of(rate === 0 ? 1 : 0);
  const { slab, degree } = basis;
  const length = slab.end - slab.start;
  const s = ((time ?? NaN) - slab.start) / length;
  const slack = 1e-9 + (4 * Number.EPSILON * Math.abs(slab.end)) / length;
  if (!(s >= -slack && s <= 1 + slack)) {
    throw new MeniscusError(
      "outside-domain",
      `A function on the slab from t = ${slab.start} to ${slab.end} is needed ` +
        `${time === undefined ? "with no time given" : `at t = ${time}`}. ` +
        "Use a region from slab.over, or give a time within the slab.",
    );
  }
  return new Float64Array(degree + 1).map((_, k) => {
    // The derivatives of Π_{j ≠ k} (degree s - j) / (k - j), one factor at a time.
    let derivatives = new Array<number>(rate + 1).fill(0).with(0, 1);
    for (let j = 0; j <= degree; j++) {
      if (j === k) continue;
      derivatives = derivatives.map(
        (own, r, all) => (own * (degree * s - j) + (r > 0 ? r * degree * all[r - 1] : 0)) / (k - j),
      );
    }
    return derivatives[rate] / length ** rate;
  });
}
