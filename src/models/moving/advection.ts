import { dot, inner, min, pow, scalar, sqrt } from "../../fem/forms/algebra.js";
import { cellSize, grad, normal } from "../../fem/forms/calculus.js";
import type { Expression } from "../../fem/forms/expression.js";
import { integral } from "../../fem/forms/integral.js";
import { solve } from "../../fem/problems/solve.js";
import { boundary } from "../../fem/regions/facets.js";
import { Field } from "../../fem/spaces/field.js";

/**
 * One Crank-Nicolson step of φ_t + w · ∇φ = 0, tested with ψ + τ w · ∇ψ (streamline diffusion).
 * Where the flow enters the mesh, φ weakly keeps its values.
 */
export function advect(before: Field<0>, w: Expression<1>, start: number, end: number): Field<0> {
  const { space } = before;
  const { region } = space.parts.copies[0];
  const dt = end - start;
  const tau = scalar(0.5).over(
    sqrt(
      inner(w, w)
        .over(pow(cellSize, 2))
        .plus(dt ** -2),
    ),
  );
  const inflow = min(dot(w, normal), 0).negated();
  // The unknown is the change, so that the solver's tolerance is relative to that.
  const change = solve(
    space,
    (delta, psi) => {
      const residual = delta.over(dt).plus(dot(w, grad(before.plus(delta.times(0.5)))));
      const tested = residual.times(psi.plus(dot(w, grad(psi)).times(tau)));
      return [
        integral(region, tested, { degree: 2 * space.degree + 1 }),
        integral(boundary(region), inflow.times(delta).times(psi)),
      ];
    },
    { time: start + dt / 2, solver: { method: "gmres", tolerance: 1e-10 } },
  );
  return Field.of(
    space,
    before.values.map((value, i) => value + change.values[i]),
  );
}
