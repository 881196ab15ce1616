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
  const values = new Float64Array(degree + 1);
  for (let k = 0; k <= degree; k++) {
    // The derivatives of Π_{j ≠ k} (degree s - j) / (k - j), one factor at a time.
    const derivatives = [1];
    while (derivatives.length <= rate) derivatives.push(0);
    for (let j = 0; j <= degree; j++) {
      if (j === k) continue;
      for (let r = rate; r >= 0; r--) {
        const lower = r > 0 ? r * degree * derivatives[r - 1] : 0;
        derivatives[r] = (derivatives[r] * (degree * s - j) + lower) / (k - j);
      }
    }
    values[k] = derivatives[rate] / length ** rate;
  }
  return values;
}
