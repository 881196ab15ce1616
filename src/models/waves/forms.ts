// The terms of cut DG, with the equation numbers of Fu, Frachon, Kreiss and Zahedi (2022). Their
// jumps are exterior minus interior, and ours the reverse.
import { dot, inner, pow, scalar, sum } from "../../fem/forms/algebra.js";
import { cellSize, grad, normal, normalDerivative } from "../../fem/forms/calculus.js";
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import { integral, type Integral } from "../../fem/forms/integral.js";
import { exterior, interior, jump } from "../../fem/forms/sides.js";
import { integrate } from "../../fem/problems/integrate.js";
import type { Terms } from "../../fem/problems/problem.js";
import { solve } from "../../fem/problems/solve.js";
import { cellOfFacet, cutMarks } from "../../fem/regions/cells.js";
import { clipFacets, facets, facetsFromTo, listedFacets } from "../../fem/regions/facets.js";
import { marksOf, PHASES, type Phases, type Region } from "../../fem/regions/region.js";
import type { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { findSmallCells } from "../../fem/unfitted/macroelements.js";
import type { Conserved, Discretisation, Law, Parts, Wall } from "./law.js";

/** A cell that is cut exactly in half is small, whatever the rounding. */
const LARGE_SHARE = 0.5 + 1e-6;
/** γ_A over the speed. The paper has 0.75 at the speed 2. */
const FLUX_PENALTY = 0.375;

export function spaceOn(phases: Phases, { law, degree }: Discretisation): Space<1> {
  return Space.discontinuous(phases, { degree }).vector(law.components);
}

/** The degree of the quadrature for users' data. */
export function dataDegree({ degree }: Discretisation): number {
  return 2 * degree + 4;
}

/**
 * In each phase, the facets of the cut cells that need a ghost penalty. In a slab, a cut cell next
 * to a small one is treated like it.
 */
export function ghostFacetsOf(phases: Phases, { stabilize }: Discretisation): Region[] {
  return PHASES.map((phase) => {
    const region = phases[phase];
    const { mesh, active } = region;
    const cut = cutMarks(region);
    const weak = stabilize === "all" ? cut : marksOf(mesh, findSmallCells(region, LARGE_SHARE));
    if (region.parts.layers.length > 1) {
      for (const facet of facetsFromTo(mesh, cut, weak)) weak[cellOfFacet(mesh, facet)] = 1;
    }
    const chosen = facetsFromTo(mesh, weak, active);
    return listedFacets(region, chosen);
  });
}

/** (3.13): J₀ = Σ_k h²ᵏ [∂ᵏU] · [∂ᵏv] / (k!² (2k + 1)), and J₁ = h J₀. */
function derivativeJumps(U: Conserved, v: Conserved, degree: number): Expression<0> {
  let factorial = 1;
  const terms = Array.from({ length: degree + 1 }, (_, k) => {
    factorial *= Math.max(k, 1);
    const jumps = inner(jump(normalDerivative(U, k)), jump(normalDerivative(v, k)));
    return jumps.times(pow(cellSize, 2 * k)).over(factorial ** 2 * (2 * k + 1));
  });
  return sum(...terms);
}

/** (3.15): {F·n} + (λ_e / 2) [U] */
function laxFriedrichs(law: Law, own: Conserved, other: Conserved): Conserved {
  const dissipation = own.minus(other).times(law.normalSpeed);
  return dot(law.flux(own.plus(other)), normal)
    .plus(dissipation)
    .times(0.5);
}

/** The flux through the walls. The constant test function `tally` picks up what enters in all. */
export function wallTerms(
  law: Law,
  phases: Phases,
  walls: readonly Wall[],
): (U: Conserved, v: Conserved, tally: Conserved) => Terms {
  const regions = walls.map((wall) =>
    PHASES.map((phase) => clipFacets("A wall", phases[phase], "boundary", wall.facets)),
  );
  return (U, v, tally) =>
    walls.map(({ beyond, isJunction }, k) =>
      integral(regions[k], inner(laxFriedrichs(law, U, beyond(U)), isJunction ? v : v.plus(tally))),
    );
}

/** The terms on one cut, or on one slab. */
export class Forms {
  constructor(
    private readonly method: Discretisation,
    private readonly parts: Parts,
    private readonly ghostFacets = ghostFacetsOf(parts, method),
  ) {}

  /** (U, v) + γ_M J₁(U, v) */
  mass(U: Conserved, v: Conserved): Integral[] {
    return [integral(this.parts, inner(U, v)), integral(this.ghostFacets, this.massJumps(U, v))];
  }

  /** The second of those terms, for two fields. */
  ghostMass(U: Conserved, W: Conserved): number {
    return integrate(this.ghostFacets, this.massJumps(U, W));
  }

  /** (3.10), the stabilised projection. */
  project(f: Conserved): Field<1> {
    const degree = dataDegree(this.method);
    return solve(spaceOn(this.parts, this.method), (U, v) => [
      this.mass(U, v),
      integral(this.parts, inner(f, v).negated(), { degree }),
    ]);
  }

  /** -(F(U), ∇v) + Σ_e F̂_e [v] + γ_A J₀(U, v), where the default of γ_A follows `speed`. */
  bulk(U: Conserved, v: Conserved, speed: Coefficient = this.method.law.speed): Integral[] {
    const { law, degree, ghost } = this.method;
    const edges = PHASES.map((phase) => facets(this.parts[phase]));
    const gammaA = ghost.flux ?? scalar(speed).times(FLUX_PENALTY);
    return [
      integral(this.parts, inner(law.flux(U), grad(v)).negated()),
      integral(edges, inner(laxFriedrichs(law, interior(U), exterior(U)), jump(v))),
      integral(this.ghostFacets, derivativeJumps(U, v, degree).times(gammaA)),
    ];
  }

  /**
   * (4.8): [G · v] - [G] · [λ v], with the flux G = F·n - V U through an interface of speed V. If
   * time is not integrated by parts, the first term has F·n for G (4.11).
   */
  coupling(U: Conserved, v: Conserved, V = scalar(0), isByParts = true): Integral {
    const { law } = this.method;
    const Fn = dot(law.flux(U), normal);
    const G = Fn.minus(U.times(V));
    const penalty = inner(jump(G), jump(v.times(law.interfacePenalty(V))));
    return integral(this.parts.interface, jump(inner(isByParts ? G : Fn, v)).minus(penalty));
  }

  private massJumps(U: Conserved, v: Conserved): Expression<0> {
    const { degree, ghost } = this.method;
    return derivativeJumps(U, v, degree).times(cellSize).times(ghost.mass);
  }
}
