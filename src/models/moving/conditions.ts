// What holds on the moving boundary of a domain, and where the domain meets the walls of the mesh.
import { dot, min } from "../../fem/forms/algebra.js";
import { normal } from "../../fem/forms/calculus.js";
import { integral, type IntegralOptions } from "../../fem/forms/integral.js";
import { integrate } from "../../fem/problems/integrate.js";
import type { Terms } from "../../fem/problems/problem.js";
import { cellOfFacet } from "../../fem/regions/cells.js";
import { clipFacets } from "../../fem/regions/facets.js";
import type { Region } from "../../fem/regions/region.js";
import { nitsche } from "../../fem/unfitted/penalties.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { Options } from "../../support/options.js";
import { readScalar } from "../coefficients.js";
import {
  type Condition as BoundaryCondition,
  CONDITION_KEYS,
  groupWalls,
  readEachWall,
  readFluxOrValue,
  type Walls,
} from "../walls.js";
import type { Scalar, Transport } from "./forms.js";

/** Through an `"outflow"`, the velocity carries the field and nothing diffuses. */
export type WallConditions = Walls<BoundaryCondition | "outflow">;

interface Condition {
  readonly flux?: Scalar;
  readonly value?: Scalar;
  /** Whether the velocity carries the field through. */
  readonly isOpen: boolean;
}

const NO_FLUX: Condition = { isOpen: false };

/** A domain and its moving boundary, at one time or over a slab. */
type Bounded = { readonly inside: Region; readonly interface: Region };

/** The parts of some facets of the walls that lie in a region, unless it is nowhere near them. */
export function wetted(region: Region, facets: Int32Array): Region | undefined {
  const near = facets.filter((facet) => region.active[cellOfFacet(region.mesh, facet)]);
  return near.length > 0 ? clipFacets("A wall", region, "boundary", near) : undefined;
}

export class Conditions {
  constructor(
    private readonly moving: Condition,
    private readonly walls: readonly { condition: Condition; facets: Int32Array }[],
  ) {}

  get fixesMovingBoundary(): boolean {
    return this.moving.value !== undefined;
  }

  /** Whether all that enters or leaves the domain is given. */
  get isSealed(): boolean {
    return !this.moving.isOpen && this.walls.every(({ condition }) => !condition.isOpen);
  }

  /** The integral of the given fluxes. */
  supply(domain: Bounded, rule: IntegralOptions): number {
    return this.sidesOf(domain).reduce(
      (total, [region, { flux }]) => total + (flux ? integrate(region, flux, rule) : 0),
      0,
    );
  }

  /** A form whose convection is integrated by parts lets nothing through a wall; another, w u. */
  terms(
    domain: Bounded,
    u: Scalar,
    v: Scalar,
    { velocity, diffusivity }: Transport,
    { isByParts, rule }: { isByParts: boolean; rule: IntegralOptions },
  ): Terms {
    const outward = dot(velocity, normal);
    return this.sidesOf(domain).map(([region, { flux, value, isOpen }]) => {
      const isWall = region !== domain.interface;
      const missing = isWall ? Number(isOpen) - Number(!isByParts) : 0;
      return [
        missing !== 0 && integral(region, u.times(v).times(outward).times(missing), rule),
        flux && integral(region, v.times(flux).negated(), rule),
        value && nitsche(region, u, v, { value, diffusivity }),
        // Nitsche's terms vanish with D, but what flows in must still have the value.
        value && isWall && integral(region, value.minus(u).times(v).times(min(outward, 0)), rule),
      ];
    });
  }

  private sidesOf(domain: Bounded): [Region, Condition][] {
    const walls = this.walls.flatMap(({ condition, facets }): [Region, Condition][] => {
      const region = wetted(domain.inside, facets);
      return region ? [[region, condition]] : [];
    });
    return [[domain.interface, this.moving], ...walls];
  }
}

function readCondition(outer: Options<string>, name: string, words: string[]): Condition {
  const given = readFluxOrValue(outer, name, readScalar, words);
  if (!given) return { isOpen: outer.raw(name) === "outflow" };
  return { [given.kind]: given.value, isOpen: given.kind === "value" };
}

export function readConditions(read: Options<"boundary" | "walls">, mesh: Mesh): Conditions {
  const walls = readEachWall(read, mesh, CONDITION_KEYS, (outer, name) =>
    readCondition(outer, name, ["no-flux", "outflow"]),
  );
  return new Conditions(
    readCondition(read, "boundary", ["no-flux"]),
    groupWalls(mesh, walls, NO_FLUX),
  );
}
