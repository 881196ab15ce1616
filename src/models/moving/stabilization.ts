// The penalties that extend a field from the domain or surface to all its active cells.
import { pow } from "../../fem/forms/algebra.js";
import { cellSize } from "../../fem/forms/calculus.js";
import type { Coefficient } from "../../fem/forms/expression.js";
import { integral, type Integral, type IntegralOptions } from "../../fem/forms/integral.js";
import { ghostFacets } from "../../fem/regions/facets.js";
import type { Region } from "../../fem/regions/region.js";
import { macroelements } from "../../fem/unfitted/macroelements.js";
import { GHOST_METHODS, type GhostOptions, ghostPenalty } from "../../fem/unfitted/penalties.js";
import { Options } from "../../support/options.js";
import { readNonnegative } from "../coefficients.js";
import { normalPenalty, type Scalar } from "./forms.js";
import type { Scales } from "./scales.js";

export interface StabilizationOptions extends Pick<GhostOptions, "method"> {
  /** Of the ghost penalty. It is a diffusivity, and by default follows the problem's own. */
  weight?: Coefficient;
  /** On slabs: the facets within macroelements, or all those of cut cells. */
  facets?: "macroelements" | "all";
  /** The share of a cell that must be inside for it to found a macroelement; 0.5 by default. */
  threshold?: number;
  /** On a surface, the weight of the normal derivatives. By default it is `weight`. */
  normalWeight?: Coefficient;
  /** In Eulerian steps, whether `weight` is multiplied by the strip's width in cells, as by default. */
  growsWithStrip?: boolean;
}

export interface Stabilization {
  readonly method: NonNullable<GhostOptions["method"]>;
  readonly weight?: Scalar;
  readonly facets: NonNullable<StabilizationOptions["facets"]>;
  readonly threshold: number;
  readonly normalWeight?: Scalar;
  readonly growsWithStrip: boolean;
}

const NAMES = {
  bulk: ["method", "weight", "facets", "threshold"],
  surface: ["method", "weight", "facets", "threshold", "normalWeight"],
  strip: ["method", "weight", "growsWithStrip"],
} as const;

export function readStabilization(
  outer: Options<"stabilization">,
  kind: keyof typeof NAMES,
): Stabilization {
  const owner = `${outer.owner}: stabilization`;
  const read = new Options<keyof Stabilization>(
    owner,
    outer.raw("stabilization") ?? {},
    NAMES[kind],
  );
  const optional = (name: "weight" | "normalWeight"): Scalar | undefined =>
    read.has(name) ? readNonnegative(read, name) : undefined;
  const isShare = (value: unknown): boolean => typeof value === "number" && value > 0 && value <= 1;
  const usualFacets = kind === "bulk" || read.has("threshold") ? "macroelements" : "all";
  return {
    method: read.choice("method", GHOST_METHODS, "patch"),
    weight: optional("weight"),
    facets: read.choice("facets", ["macroelements", "all"], usualFacets),
    threshold: read.matching("threshold", "above 0 and at most 1", isShare, 0.5),
    normalWeight: optional("normalWeight"),
    growsWithStrip: read.boolean("growsWithStrip", true),
  };
}

/** Where nothing moves or diffuses, this share of the mass term keeps the matrix regular. */
const SHARE_OF_MASS = 1e-6;

/** The default weights of the penalties on slabs, as shares of D and of |w| h. */
export const SLAB_SHARES = {
  inside: { diffusion: 1, convection: 1 },
  interface: { diffusion: 0.1, convection: 0.5 },
};

/** Some shares of D and of |w| h, which are the diffusivities that a penalty must match. */
export function naturalWeight(
  { diffusivity, speed }: Scales,
  dt: number,
  shares = { diffusion: 1, convection: 1 },
): Scalar {
  const ofMass = pow(cellSize, 2).times(SHARE_OF_MASS / dt);
  return cellSize
    .times(shares.convection * speed)
    .plus(shares.diffusion * diffusivity)
    .plus(ofMass);
}

export function penalizedFacets(region: Region, { facets, threshold }: Stabilization): Region {
  return facets === "all" ? ghostFacets(region) : macroelements(region, { threshold });
}

/**
 * The ghost penalty of a surface has one more power of 1/h than that of a domain, and is joined by
 * the normal derivatives. `degree` is that of the elements.
 */
export function surfacePenalty(
  surface: Region,
  u: Scalar,
  v: Scalar,
  options: Stabilization & { weight: Scalar; degree: number; rule: IntegralOptions },
): Integral[] {
  const { method, weight, normalWeight = weight, degree, rule } = options;
  // Higher derivatives exist only on cells with parallel sides.
  const normalTerms = normalPenalty(u, v, surface.mesh.isAffine ? degree : 1);
  return [
    ghostPenalty(penalizedFacets(surface, options), u, v, {
      method,
      weight: weight.over(cellSize),
    }),
    integral(surface, normalTerms.times(normalWeight), rule),
  ];
}
