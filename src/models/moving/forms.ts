// The weak forms of transport on a slab. Every coefficient may be a field.
import { dot, pow, sum } from "../../fem/forms/algebra.js";
import {
  cellSize,
  div,
  grad,
  normalDerivative,
  tangentialDiv,
  tangentialGrad,
  timeDerivative,
} from "../../fem/forms/calculus.js";
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import { integral, type Integral, type IntegralOptions } from "../../fem/forms/integral.js";
import type { Region } from "../../fem/regions/region.js";
import type { Tube } from "./tube.js";

/** u_t + w · ∇u + u div w - div(D ∇u) = f. On a surface, div and the ∇ beside D are tangential. */
export interface Transport {
  readonly velocity: Expression<1>;
  readonly diffusivity: Coefficient;
  readonly source: Coefficient;
  /** div w, if it is known. */
  readonly divergence?: Coefficient;
}

export type Scalar = Expression<0>;

function isSurface({ parts }: Region): boolean {
  return parts.kind === "interface";
}

/** D ∇u · ∇v - f v */
export function diffusionAndSource(
  region: Region,
  u: Scalar,
  v: Scalar,
  { diffusivity, source }: Transport,
): Scalar {
  const slope = (of: Scalar): Expression<1> => (isSurface(region) ? tangentialGrad(of) : grad(of));
  return dot(slope(u), slope(v)).times(diffusivity).minus(v.times(source));
}

function divergenceOn(region: Region, { velocity, divergence }: Transport): Coefficient {
  return divergence ?? (isSurface(region) ? tangentialDiv(velocity) : div(velocity));
}

/** (w · ∇u + u div w) v */
export function convection(region: Region, u: Scalar, v: Scalar, transport: Transport): Scalar {
  const dilution = u.times(divergenceOn(region, transport));
  return dot(transport.velocity, grad(u)).plus(dilution).times(v);
}

export interface SlabTransport extends Transport {
  /** The solution at the end of the slab before. */
  readonly before: Coefficient;
  /** Mass is conserved if the end of one slab and the start of the next have the same rule. */
  readonly rule: IntegralOptions;
}

/**
 * (u, v)_last - (u⁻, v)_first + ∫ [-(u, v_t + w · ∇v) + (D ∇u, ∇v) - (f, v)] dt
 *
 * Reynolds' theorem has moved the derivatives to v, so v = 1 gives the balance of mass.
 */
export function conservativeSlab(
  { whole, first, last }: Tube,
  u: Scalar,
  v: Scalar,
  transport: SlabTransport,
): Integral[] {
  const { velocity, before, rule } = transport;
  const carried = u.times(timeDerivative(v).plus(dot(velocity, grad(v))));
  return [
    integral(last, u.times(v), rule),
    integral(first, v.times(before).negated(), rule),
    integral(whole, diffusionAndSource(whole, u, v, transport).minus(carried), rule),
  ];
}

/** (u - u⁻, v)_first + ∫ [(u_t + w · ∇u + u div w, v) + (D ∇u, ∇v) - (f, v)] dt */
export function nonconservativeSlab(
  { whole, first }: Tube,
  u: Scalar,
  v: Scalar,
  transport: SlabTransport,
): Integral[] {
  const { before, rule } = transport;
  const change = timeDerivative(u)
    .times(v)
    .plus(convection(whole, u, v, transport));
  return [
    integral(first, u.minus(before).times(v), rule),
    integral(whole, change.plus(diffusionAndSource(whole, u, v, transport)), rule),
  ];
}

/**
 * Σ_j h^(2j - 2) ∂ʲu/∂nʲ ∂ʲv/∂nʲ up to the degree of the elements, which determines a function of a
 * surface beside it (Larson and Zahedi 2020).
 */
export function normalPenalty(u: Scalar, v: Scalar, degree: number): Scalar {
  const terms = Array.from({ length: degree }, (_, k) =>
    normalDerivative(u, k + 1)
      .times(normalDerivative(v, k + 1))
      .times(pow(cellSize, 2 * k)),
  );
  return sum(...terms);
}
