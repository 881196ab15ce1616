// Runge-Kutta methods that preserve strong stability, and the boundary data of their stages.
import type { Tableau } from "../../engine/runge-kutta.js";
import { Slab } from "../../fem/regions/slab.js";
import { nodalTimes, timeBasisAt } from "../../fem/spaces/time-basis.js";

export interface Method {
  readonly tableau: Tableau;
  /** The times at which the data are sampled, as shares of the step. */
  readonly nodes: readonly number[];
  /** For each stage, the weight of each sample. */
  readonly mix: readonly number[][];
}

/**
 * Data taken at the stages' own times would lower the order at the boundary. So stage i gets the
 * Taylor sum Σ_k (aᵏ 1)_i dtᵏ g⁽ᵏ⁾ that it would hold if g were one of the unknowns. The
 * derivatives are those of the polynomial through as many samples as the method's order.
 */
function withData(order: number, tableau: Tableau): Method {
  const basis = { slab: Slab.between(0, 1), degree: order - 1 };
  const stages = tableau.slice(0, -1);
  const nodes = order === 1 ? [0] : nodalTimes(basis);
  const mix = stages.map(() => nodes.map(() => 0));
  let powers = stages.map(() => 1);
  for (let k = 0; k < order; k++) {
    const derivatives = timeBasisAt(basis, 0, k);
    mix.forEach((row, i) => derivatives.forEach((slope, j) => (row[j] += powers[i] * slope)));
    powers = stages.map((row) => row.reduce((total, a, j) => total + a * powers[j], 0));
  }
  return { tableau, nodes, mix };
}

export function euler(): Method {
  return withData(1, [[], [1]]);
}

export function heun(): Method {
  return withData(2, [[], [1], [1 / 2, 1 / 2]]);
}

/** Of third order (Shu and Osher 1988), or of fourth in five stages (Spiteri and Ruuth 2002). */
export function methodForDegree(degree: number): Method {
  if (degree <= 2) return withData(3, [[], [1], [1 / 4, 1 / 4], [1 / 6, 1 / 6, 2 / 3]]);
  return withData(4, [
    [],
    [0.39175222657189],
    [0.217669096261169, 0.368410593050371],
    [0.08269208665781, 0.139958502191895, 0.251891774271694],
    [0.067966283637115, 0.115034698504632, 0.207034898597386, 0.544974750228521],
    [0.146811876084786, 0.248482909444976, 0.104258830331981, 0.27443890090135, 0.226007483236907],
  ]);
}
