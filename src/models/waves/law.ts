import type { Expression } from "../../fem/forms/expression.js";
import type { Phases, Region } from "../../fem/regions/region.js";

/** The conserved quantities U, or a test function for them. */
export type Conserved = Expression<1>;

/** U_t + div F(U) = 0, where F is linear and goes by phase, and F·n - V U does not jump. */
export interface Law {
  readonly components: number;
  /** F(U), with a row for each component. */
  flux(U: Conserved): Expression<2>;
  /** The speed of the fastest wave. */
  readonly speed: Expression<0>;
  /** The same along the normal of a facet. */
  readonly normalSpeed: Expression<0>;
  /** λ in each phase, on an interface that moves with the normal speed V. */
  interfacePenalty(V: Expression<0>): Expression<0>;
  /** Throws if the problem or its penalty makes no sense on such an interface. */
  checkInterface?(gamma: Region, V: Expression<0>): void;
  /** B U, where U · B U / 2 is the density of energy. */
  weighted(U: Conserved): Conserved;
}

/** Some facets of the mesh's boundary, and the state that the flux sees beyond them. */
export interface Wall {
  readonly facets: Int32Array;
  beyond(U: Conserved): Conserved;
  /** Whether that state may change with time, apart from its dependence on U. */
  readonly varies: boolean;
  /** Another part of the domain lies beyond, so what passes does not count as influx. */
  readonly isJunction?: boolean;
}

/** A cut, at one instant or through a slab. */
export interface Parts extends Phases {
  readonly interface: Region;
}

/** What all the schemes share. */
export interface Discretisation {
  readonly owner: string;
  readonly law: Law;
  readonly degree: number;
  /** γ_M and γ_A. By default the second follows the speed of the waves. */
  readonly ghost: { readonly mass: number; readonly flux?: number };
  readonly stabilize: "small" | "all";
}
