import { checkLimit } from "../../support/limits.js";
import { Options } from "../../support/options.js";
import { type Places, regionsOf } from "../regions/cells.js";
import type { Region } from "../regions/region.js";
import { ofRank } from "./algebra.js";
import { HIGHEST_RULE } from "./degree.js";
import type { Coefficient, Expression } from "./expression.js";

/** The options of `integrate`, `project` and `errorNorms`. */
export interface IntegralOptions {
  /** The degree to which the quadrature is exact. By default it is estimated from the integrand. */
  degree?: number;
  /** The time of coefficients, and of functions on a slab. By default that of the region. */
  time?: number;
}

/** The options of `integral`. */
export interface TermOptions extends IntegralOptions {
  /** Takes the values at the corners of each cell or straight piece, with equal weights. */
  lumped?: boolean;
}

/** One term of a form. */
export class Integral {
  /** @internal */
  constructor(
    /** @internal */ readonly regions: readonly Region[],
    /** @internal */ readonly integrand: Expression,
    /** @internal */ readonly options: TermOptions,
  ) {}
}

export function readIntegralOptions(read: Options<"degree" | "time">): IntegralOptions {
  const degree = read.has("degree") ? read.integer("degree", 0) : undefined;
  checkLimit(`${read.owner}: the degree`, degree ?? 0, HIGHEST_RULE);
  return { degree, time: read.has("time") ? read.number("time") : undefined };
}

/** An integral over a region, over several, or over both sides of a cut, as a term of a form. */
export function integral(
  place: Places,
  integrand: Coefficient,
  options: TermOptions = {},
): Integral {
  const read = new Options("integral", options, ["degree", "time", "lumped"]);
  return new Integral(regionsOf("integral: the region", place), ofRank("integral", integrand, 0), {
    ...readIntegralOptions(read),
    lumped: read.boolean("lumped", false),
  });
}
