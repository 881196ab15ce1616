import { Options } from "../../support/options.js";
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
import { SlabScheme } from "../moving/slab-scheme.js";
import { readSpecies, SPECIES_OPTIONS, type SpeciesOptions } from "../moving/species.js";

/** The options of `surfaceTransport`. */
export interface SurfaceTransportOptions extends MovingOptions, SpeciesOptions, SlabOptions {
  /** `"space-time"`, the default, conserves mass to rounding. */
  scheme?: SlabSchemeName;
}

/** Solves u_t + w · ∇u + u div_Γ w - div_Γ(D ∇_Γ u) = f on the zero set Γ of a moving level set. */
export function surfaceTransport(options: SurfaceTransportOptions): MovingSimulation {
  const names = [...MOVING_OPTIONS, ...SPECIES_OPTIONS, ...SLAB_OPTIONS, "scheme"] as const;
  const read = new Options("surfaceTransport", options, names);
  const settings = readMovingOptions(read);
  const scheme = read.choice("scheme", SLAB_SCHEMES, "space-time");
  const slabs = readSlabOptions(read, scheme, settings.degree);
  const species = readSpecies(read, settings, "concentration", "surface");
  const problem = new MovingProblem(settings, [species]);
  return simulateMoving(problem, new SlabScheme(problem, slabs));
}
