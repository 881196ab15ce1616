// What joins two phases that each have a velocity and a pressure of their own. With [a] = a₋ - a₊,
// k₋ = μ₊ / (μ₋ + μ₊) and k₊ = 1 - k₋, the means are {a} = k₋ a₋ + k₊ a₊ and ⟨a⟩ = k₊ a₋ + k₋ a₊.
import { dot, pow } from "../../fem/forms/algebra.js";
import { cellSize } from "../../fem/forms/calculus.js";
import type { Expression, Rank } from "../../fem/forms/expression.js";
import { type Integral, integral } from "../../fem/forms/integral.js";
import { byPhase, exterior, interior, jump, mean } from "../../fem/forms/sides.js";
import { ghostFacets, patches } from "../../fem/regions/facets.js";
import type { Phases } from "../../fem/regions/region.js";
import { type FlowFunctions, propertyOf, tractionOf } from "./forms.js";
import type { FlowProblem } from "./problem.js";

// With a quarter of the first and half of the second, some cuts leave the viscous block indefinite.
const NITSCHE = 400;
const VELOCITY_GHOST = 0.1;
const PRESSURE_GHOST = 1e-4;
const INERTIAL_GHOST = 10;

export function insideWeight({ inside, outside }: FlowProblem): number {
  return outside.viscosity / (inside.viscosity + outside.viscosity);
}

/** ⟨a⟩, which leans to the more viscous side. Forces on the interface act on it, and it moves with it. */
export function onInterface<R extends Rank>(problem: FlowProblem, a: Expression<R>): Expression<R> {
  return mean(a, 1 - insideWeight(problem));
}

/** λ [u] · [v] - {σ(u, p) n} · [v] - {σ(v, q) n} · [u], with λ = 400 {μ} / h. */
export function coupling(problem: FlowProblem, { u, p, v, q }: FlowFunctions): Expression<0> {
  const mu = propertyOf(problem, "viscosity");
  const k = insideWeight(problem);
  const traction = (w: Expression<1>, pressure: Expression<0>): Expression<1> =>
    mean(tractionOf(mu, w, pressure), k);
  const lambda = mean(mu, k).times(NITSCHE).over(cellSize);
  return dot(jump(u), jump(v).times(lambda).minus(traction(v, q))).minus(
    dot(traction(u, p), jump(v)),
  );
}

/**
 * The viscosity of ghost penalties. `sweep` is the interface's speed times the size of the cut cells.
 * Once their Reynolds number ρ sweep / μ exceeds 1, μ grows with it: viscosity alone would not tame
 * the values with which a phase enters new cells.
 */
export function ghostViscosity(problem: FlowProblem, sweep: number): Expression<0> {
  const [inside, outside] = [problem.inside, problem.outside].map(({ density, viscosity }) => {
    const reynolds = (density * sweep) / viscosity;
    return viscosity * Math.max(1, reynolds * Math.min(reynolds, INERTIAL_GHOST));
  });
  return byPhase(inside, outside);
}

/** Over the two cells at each facet of a cut cell: 0.1 μ [u] · [v] / (|T₁| + |T₂|) - 1e-4 [p] [q] / μ. */
export function ghostPenalties(
  problem: FlowProblem,
  { inside, outside }: Phases,
  { u, p, v, q }: FlowFunctions,
  sweep: number,
): Integral {
  const mu = ghostViscosity(problem, sweep);
  const area = pow(interior(cellSize), 2)
    .plus(pow(exterior(cellSize), 2))
    .times(0.5);
  return integral(
    [inside, outside].map((phase) => patches(ghostFacets(phase))),
    dot(jump(u), jump(v))
      .times(mu.times(VELOCITY_GHOST).over(area))
      .minus(jump(p).times(jump(q)).times(PRESSURE_GHOST).over(mu)),
  );
}
