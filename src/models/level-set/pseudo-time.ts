import { surveySlopes } from "../../engine/level-set.js";
import { dot, norm, pow, sqrt } from "../../fem/forms/algebra.js";
import { cellSize, grad } from "../../fem/forms/calculus.js";
import { integral } from "../../fem/forms/integral.js";
import { solve } from "../../fem/problems/solve.js";
import { Field } from "../../fem/spaces/field.js";
import { cut } from "../../fem/unfitted/cut.js";
import { nodesOf } from "./field.js";

/** Each carries the distance about one cell further from the zero set. */
const STEPS = 16;
/** Over the cell size. It rounds the ridges of the distance, where characteristics meet. */
const DIFFUSIVITY = 0.1;
/** Holds the zero set in its place. */
const PENALTY = 100;
/** A slope below this has no direction to speak of. */
const FLAT = 1e-2;

/**
 * Implicit Euler steps of ∂ψ/∂τ + w · ∇ψ = S, with S = φ / √(φ² + h² |∇φ|²) and w = S ∇ψ / |∇ψ| from
 * the step before. Each cell takes its own size h as the step, and ψ is tested with v + ½ h w · ∇v.
 */
export function relaxToDistance(phi: Field<0>): Field<0> {
  const { space } = phi;
  const { mesh } = nodesOf(phi).region;
  const { least, most } = surveySlopes(nodesOf(phi), phi.values);
  const start = Field.of(
    space,
    phi.values.map((value) => (2 * value) / (least + most)),
  );
  const zeroSet = cut(mesh, start).interface;
  const h = cellSize;
  const sign = start.over(sqrt(pow(start, 2).plus(pow(norm(grad(start)).plus(FLAT).times(h), 2))));
  let psi = start;
  for (let step = 0; step < STEPS; step++) {
    const before = psi;
    const slope = sqrt(dot(grad(before), grad(before)).plus(FLAT ** 2));
    const w = grad(before).times(sign.over(slope));
    psi = solve(space, (u, v) => {
      const residual = u
        .minus(before)
        .over(h)
        .plus(dot(w, grad(u)))
        .minus(sign);
      const tested = residual.times(v.plus(dot(w, grad(v)).times(h).times(0.5)));
      // Only the departure from a unit slope diffuses, so that a distance is left as it is.
      const excess = grad(u).minus(grad(before).over(slope));
      const diffusion = dot(excess, grad(v)).times(h).times(DIFFUSIVITY);
      return [
        integral(mesh, tested.plus(diffusion), { degree: 2 * space.degree + 1 }),
        integral(zeroSet, u.times(v).times(PENALTY)),
      ];
    });
  }
  return psi;
}
