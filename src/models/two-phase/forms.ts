// The terms of the Navier-Stokes equations in the bulk. About an axis, x is the radius r.
import { dot, inner, scalar, symmetric } from "../../fem/forms/algebra.js";
import { div, grad, normal, position, tangentialGrad } from "../../fem/forms/calculus.js";
import type { Expression } from "../../fem/forms/expression.js";
import { type Integral, integral } from "../../fem/forms/integral.js";
import { byPhase } from "../../fem/forms/sides.js";
import { markedCells } from "../../fem/regions/cells.js";
import { marksOf, type Phases, type Region } from "../../fem/regions/region.js";
import type { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import type { Fluid, Fluids } from "./fluids.js";

/** The velocity and the pressure, and their test functions. */
export interface FlowFunctions {
  readonly u: Expression<1>;
  readonly p: Expression<0>;
  readonly v: Expression<1>;
  readonly q: Expression<0>;
}

type Symmetry = Pick<Fluids, "isAxisymmetric">;

export function velocitySpace(place: Mesh | Phases): Space<1> {
  return Space.continuous(place, { degree: 2 }).vector();
}

export function meshOf({ space }: Field): Mesh {
  return space.parts.copies[0].region.mesh;
}

/** The factor in every integral: r about an axis, and else 1. */
export function weightOf({ isAxisymmetric }: Symmetry): Expression<0> {
  return isAxisymmetric ? position.component(0) : scalar(1);
}

export function propertyOf(problem: Fluids, name: keyof Fluid): Expression<0> {
  return byPhase(problem.inside[name], problem.outside[name]);
}

/** 2 μ D(u) : D(v) - p div v - q div u, with the weight. */
export function stokes(
  symmetry: Symmetry,
  mu: Expression<0>,
  { u, p, v, q }: FlowFunctions,
): Expression<0> {
  const r = weightOf(symmetry);
  const planar = inner(symmetric(grad(u)), grad(v))
    .times(mu.times(2))
    .minus(p.times(div(v)))
    .minus(q.times(div(u)));
  if (!symmetry.isAxisymmetric) return planar;
  const [uR, vR] = [u.component(0), v.component(0)];
  const hoop = uR.times(vR).times(mu.times(2).over(r));
  return planar.times(r).plus(hoop).minus(p.times(vR)).minus(q.times(uR));
}

/** σ(u, p) n */
export function tractionOf(mu: Expression<0>, u: Expression<1>, p: Expression<0>): Expression<1> {
  return dot(symmetric(grad(u)), normal)
    .times(mu.times(2))
    .minus(normal.times(p));
}

/** (n · ∇_Γ d) · (n · ∇_Γ v): what a unit tension gains as the displacement d turns the interface. */
export function turning(d: Expression<1>, v: Expression<1>): Expression<0> {
  return dot(dot(normal, tangentialGrad(d)), dot(normal, tangentialGrad(v)));
}

/** ρ g + f */
export function load({ gravity, force }: Fluids, rho: Expression<0>): Expression<1> {
  return gravity.times(rho).plus(force);
}

/** ½ [(w · ∇u) · v - (w · ∇v) · u], which does no work whatever w is. */
export function skewConvection(w: Expression<1>, { u, v }: FlowFunctions): Expression<0> {
  return dot(dot(grad(u), w), v)
    .minus(dot(dot(grad(v), w), u))
    .times(0.5);
}

/** w · ∇u + u · ∇w - w · ∇w, which is u · ∇u to second order in u - w. */
export function linearizedConvection(w: Expression<1>, u: Expression<1>): Expression<1> {
  return dot(grad(u), w).plus(dot(grad(w), u.minus(w)));
}

/**
 * Walls leave the pressure free up to a constant. This makes it vanish at the centre of one cell of
 * a region, and changes nothing else.
 */
export function pinPressure(
  problem: Fluids,
  region: Region,
  p: Expression<0>,
  q: Expression<0>,
): Integral {
  const filled = region.full.indexOf(1);
  const marks = marksOf(region.mesh, Int32Array.of(filled < 0 ? region.cells[0] : filled));
  const integrand = p.times(q).times(weightOf(problem)).over(-problem.outside.viscosity);
  return integral(markedCells(region, marks), integrand, { degree: 0 });
}
