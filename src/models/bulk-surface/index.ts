import { scalar } from "../../fem/forms/algebra.js";
import type { Coefficient } from "../../fem/forms/expression.js";
import { integral } from "../../fem/forms/integral.js";
import { Options } from "../../support/options.js";
import { readNonnegative } from "../coefficients.js";
import { readConditions, type WallConditions } from "../moving/conditions.js";
import { type MovingSimulation, simulateMoving } from "../moving/model.js";
import { MOVING_OPTIONS, type MovingOptions, readMovingOptions } from "../moving/options.js";
import { MovingProblem } from "../moving/problem.js";
import {
  readSlabOptions,
  SLAB_OPTIONS,
  SLAB_SCHEMES,
  type SlabOptions,
  type SlabSchemeName,
} from "../moving/slab-options.js";
import { type Coupling, SlabScheme } from "../moving/slab-scheme.js";
import { readSpecies, SPECIES_OPTIONS, type SpeciesOptions } from "../moving/species.js";

/** The options of `bulkSurfaceTransport`. */
export interface BulkSurfaceTransportOptions extends MovingOptions, SlabOptions {
  /** The field in the domain where the level set is negative. */
  bulk?: SpeciesOptions;
  /** The field on the zero set. */
  surface?: SpeciesOptions;
  /** The rates of the exchange; 1 by default. */
  adsorption?: Coefficient;
  desorption?: Coefficient;
  /** The most that the surface can hold, by Langmuir's law. By default there is no limit (Henry). */
  capacity?: number;
  /** Where the bulk meets the walls of the mesh; `"no-flux"` by default. */
  walls?: WallConditions;
  /** `"space-time"`, the default, conserves the total mass to rounding. */
  scheme?: SlabSchemeName;
}

/** Transport in a moving domain and on its boundary, which exchange mass as a soluble surfactant does. */
export function bulkSurfaceTransport(
  options: BulkSurfaceTransportOptions,
): MovingSimulation<"bulk" | "surface"> {
  const read = new Options<string>("bulkSurfaceTransport", options, [
    ...MOVING_OPTIONS,
    ...SLAB_OPTIONS,
    ...["bulk", "surface", "adsorption", "desorption", "capacity", "walls", "scheme"],
  ]);
  const settings = readMovingOptions(read);
  const scheme = read.choice("scheme", SLAB_SCHEMES, "space-time");
  const slabs = readSlabOptions(read, scheme, settings.degree);
  const [bulk, surface] = (["bulk", "surface"] as const).map((name) => {
    const own = new Options(`${read.owner}: ${name}`, read.raw(name) ?? {}, SPECIES_OPTIONS);
    return readSpecies(own, settings, name, name);
  });
  const exchange = readExchange(read, settings.rule);
  const conditions = readConditions(read, settings.mesh);
  const problem = new MovingProblem(settings, [{ ...bulk, conditions }, surface]);
  return simulateMoving(problem, new SlabScheme(problem, slabs, exchange));
}

/** The flux a u_B (1 - u_S / capacity) - d u_S leaves the bulk, and enters the surface. */
function readExchange(read: Options<string>, rule: { degree: number }): Coupling {
  const adsorption = readNonnegative(read, "adsorption", 1);
  const desorption = readNonnegative(read, "desorption", 1);
  const isCapacity = (value: unknown): boolean => typeof value === "number" && value > 0;
  const capacity = read.matching("capacity", "a positive number", isCapacity, Infinity);
  return (tubes, [uB, uS], [vB, vS]) => {
    const vacant = capacity < Infinity ? scalar(1).minus(uS.over(capacity)) : 1;
    const flux = adsorption.times(uB).times(vacant).minus(desorption.times(uS));
    return integral(tubes.interface.whole, flux.times(vB.minus(vS)), rule);
  };
}
