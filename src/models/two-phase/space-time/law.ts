// How a surfactant lowers the tension. With the coverage c = w / saturation and the elasticity β, a
// law gives the tension s(c) and the energy f(c) as shares of the clean tension, and s = f - c f'.
import { log, max, scalar } from "../../../fem/forms/algebra.js";
import type { Scalar } from "../../moving/forms.js";

export interface Law {
  /** Beyond the limit it keeps its last value, since Newton's iterates may go there. */
  tension(c: Scalar): Scalar;
  energy(c: Scalar): Scalar;
  /** The greatest coverage at which the tension is defined and not negative. */
  readonly limit: number;
}

/** Nearer to saturation than this, the logarithm has too few digits. */
const LEAST_ROOM = 1e-9;

/** c ln c, and 0 where the concentration dips below zero. */
function entropy(c: Scalar): Scalar {
  return max(c, 0).times(log(max(c, Number.EPSILON)));
}

export const LAWS = {
  /** s = 1 - β c */
  linear: (beta: number): Law => ({
    tension: (c) => max(scalar(1).minus(c.times(beta)), 0),
    energy: (c) => entropy(c).minus(c).times(beta).plus(1),
    limit: 1 / beta,
  }),
  /** s = 1 + β ln(1 - c) */
  langmuir(beta: number): Law {
    const least = Math.max(Math.exp(-1 / beta), LEAST_ROOM);
    const room = (c: Scalar): Scalar => scalar(1).minus(c);
    return {
      tension: (c) =>
        log(max(room(c), least))
          .times(beta)
          .plus(1),
      energy: (c) =>
        entropy(c)
          .plus(entropy(room(c)))
          .times(beta)
          .plus(1),
      limit: 1 - least,
    };
  },
};
