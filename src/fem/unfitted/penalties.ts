// The terms that make unfitted methods work: Nitsche's, and ghost penalties.
import { Options } from "../../support/options.js";
import { inner, ofRank, pow, scalar, sum } from "../forms/algebra.js";
import { cellSize, normalDerivative } from "../forms/calculus.js";
import {
  type Coefficient,
  Context,
  Expression,
  scalarOf,
  toExpression,
} from "../forms/expression.js";
import { isAtom, nodesBelow } from "../forms/graph.js";
import { integral, type Integral } from "../forms/integral.js";
import { interior, jump, patchProjection } from "../forms/sides.js";
import { type Places, regionsOf } from "../regions/cells.js";
import { ghostFacets, patches } from "../regions/facets.js";
import type { Region } from "../regions/region.js";

/** An expression that depends on the highest degree of the spaces in another. */
function withDegree(of: Expression, build: (degree: number) => Expression<0>): Expression<0> {
  return new Expression(0, (context: Context) => {
    const leaves = nodesBelow(context.expand(of).entries).map(({ leaf }) => leaf);
    const degree = Math.max(0, ...leaves.filter(isAtom).map(({ slot }) => slot.space.degree));
    return scalarOf(context.expand(build(degree)).entries[0]);
  });
}

/** The options of `nitsche`. */
export interface NitscheOptions<R extends 0 | 1> {
  /** 0 by default. */
  value?: Coefficient<R>;
  /** The factor of the Laplacian; 1 by default. */
  diffusivity?: Coefficient;
  /** γ in the penalty γ diffusivity / h; by default 20 times the square of the degree. */
  penalty?: Coefficient;
}

/**
 * Imposes u = g weakly for the operator -div(D grad u), by the symmetric terms of Nitsche:
 * D (-∂u/∂n v - ∂v/∂n (u - g) + (γ / h) (u - g) v). On an interface, n leaves the phase of u.
 */
export function nitsche<R extends 0 | 1>(
  place: Places,
  u: Expression<R>,
  v: Expression<R>,
  options: NitscheOptions<R> = {},
): Integral {
  new Options("nitsche", options, ["value", "diffusivity", "penalty"]);
  const gap = (toExpression("nitsche", u) as Expression<R>).minus(
    (options.value ?? 0) as Coefficient<R>,
  );
  const penalty =
    options.penalty ?? withDegree(v, (degree) => scalar(20 * Math.max(degree, 1) ** 2));
  const fluxes = inner(normalDerivative(u), v).plus(inner(normalDerivative(v), gap));
  const terms = inner(gap, v)
    .times(penalty)
    .over(cellSize)
    .minus(fluxes.times(outwardSign(v)));
  return integral(place, terms.times(options.diffusivity ?? 1));
}

/** -1 where the normal points into the domain of a function. */
function outwardSign(of: Expression): Expression<0> {
  return new Expression(0, (context) => {
    const leaves = nodesBelow(context.expand(of).entries).map(({ leaf }) => leaf);
    const isBeyond = leaves.some((leaf) => isAtom(leaf) && leaf.side === "neighbour");
    return scalarOf(context.graph.constant(isBeyond ? -1 : 1));
  });
}

export const GHOST_METHODS = ["patch", "face", "projection"] as const;

/** The options of `ghostPenalty`. */
export interface GhostOptions {
  /**
   * `"patch"`, the default, compares the polynomials of two cells on both. `"face"` takes the jumps
   * of all normal derivatives, and `"projection"` the distance from one polynomial.
   */
  method?: (typeof GHOST_METHODS)[number];
  /**
   * At 1 the penalty scales like ∫ ∇u · ∇v, and at h² like ∫ u v. The default, 1 or for `"face"`
   * 0.1, keeps the matrix positive definite beside the default of `nitsche`.
   */
  weight?: Coefficient;
}

/**
 * Ties the cut cells of a region to their neighbours, so that small cuts do no harm. Given a region
 * of facets, such as `macroelements` makes, it acts on those.
 */
export function ghostPenalty<R extends 0 | 1>(
  place: Places,
  u: Expression<R>,
  v: Expression<R>,
  options: GhostOptions = {},
): Integral {
  const read = new Options("ghostPenalty", options, ["method", "weight"]);
  const method = read.choice("method", GHOST_METHODS, "patch");
  const weight = ofRank("ghostPenalty: weight", options.weight ?? (method === "face" ? 0.1 : 1), 0);
  const facets = regionsOf("ghostPenalty: the region", place).map((region): Region =>
    region.parts.kind === "facets" ? region : ghostFacets(region),
  );
  if (method === "face") return integral(facets, derivativeJumps(u, v).times(weight));
  const gap = method === "patch" ? jump : distanceFromPolynomial;
  return integral(facets.map(patches), inner(gap(u), gap(v)).times(weight).over(pow(cellSize, 2)));
}

/** A jump xᵏ lies 2ᵏ⁺¹ times nearer than its own norm to a polynomial. The factor makes up for it. */
function distanceFromPolynomial<R extends 0 | 1>(w: Expression<R>): Expression<R> {
  const factor = withDegree(interior(w), (degree) => scalar(2 ** (degree + 1)));
  return interior(w).minus(patchProjection(w)).times(factor);
}

/** Σ_j h^(2j - 1) [∂ʲu/∂nʲ] [∂ʲv/∂nʲ] / j!², which weighs the terms as Taylor's series does. */
function derivativeJumps<R extends 0 | 1>(u: Expression<R>, v: Expression<R>): Expression<0> {
  return withDegree(interior(v), (degree) => {
    let factorial = 1;
    const terms = Array.from({ length: degree + 1 }, (_, j) => {
      factorial *= Math.max(j, 1);
      const jumps = inner(jump(normalDerivative(u, j)), jump(normalDerivative(v, j)));
      return jumps.times(pow(cellSize, 2 * j - 1)).over(factorial ** 2);
    });
    return sum(...terms);
  });
}
