import type { Coefficient } from "../../fem/forms/expression.js";
import { Options } from "../../support/options.js";
import { refuseOptions } from "../front/options.js";
import { readConditions, type WallConditions } from "../moving/conditions.js";
import { type MovingSimulation, simulateMoving } from "../moving/model.js";
import { MOVING_OPTIONS, type MovingOptions, readMovingOptions } from "../moving/options.js";
import { MovingProblem } from "../moving/problem.js";
import { SLAB_OPTIONS, SLAB_SCHEMES, type SlabOptions } from "../moving/slab-options.js";
import { readSpecies, SPECIES_OPTIONS, type SpeciesOptions } from "../moving/species.js";
import { EulerianScheme } from "./eulerian.js";
import { EULERIAN_OPTIONS, type EulerianOptions, readEulerianOptions } from "./eulerian-options.js";
import { spaceTimeScheme } from "./space-time.js";
import type { Condition } from "../walls.js";
import { readScalar } from "../coefficients.js";

const SCHEMES = [...SLAB_SCHEMES, "eulerian"] as const;

/** The options of `convectionDiffusion`. */
export interface ConvectionDiffusionOptions
  extends MovingOptions, SpeciesOptions, SlabOptions, EulerianOptions {
  /** `"space-time"`, the default, conserves mass to rounding. */
  scheme?: (typeof SCHEMES)[number];
  /** On the zero set; `"no-flux"` by default. */
  boundary?: Condition;
  /** Where the domain meets the walls of the mesh; `"no-flux"` by default. */
  walls?: WallConditions;
  /** That of the velocity, for the schemes that need it. By default it is found by differences. */
  divergence?: Coefficient;
}

/** Solves u_t + div(w u) - div(D ∇u) = f in the domain where a moving level set is negative. */
export function convectionDiffusion(options: ConvectionDiffusionOptions): MovingSimulation {
  const read = new Options("convectionDiffusion", options, [
    ...MOVING_OPTIONS,
    ...SPECIES_OPTIONS,
    ...SLAB_OPTIONS,
    ...EULERIAN_OPTIONS,
    "scheme",
    "boundary",
    "walls",
    "divergence",
  ]);
  const scheme = read.choice("scheme", SCHEMES, "space-time");
  const isEulerian = scheme === "eulerian";
  const foreign = isEulerian ? SLAB_OPTIONS : EULERIAN_OPTIONS;
  refuseOptions(read, foreign, `does not go with the scheme "${scheme}".`);
  const settings = readMovingOptions(read);
  const conditions = readConditions(read, settings.mesh);
  if (!conditions.isSealed) {
    refuseOptions(read, ["preserveMass"], "needs all fluxes given, and so no value or outflow.");
  }
  const species = {
    ...readSpecies(read, settings, "concentration", isEulerian ? "strip" : "bulk"),
    divergence: read.has("divergence") ? readScalar(read, "divergence") : undefined,
    conditions,
  };
  const problem = new MovingProblem(settings, [species]);
  return isEulerian
    ? simulateMoving(problem, new EulerianScheme(problem, readEulerianOptions(read)))
    : simulateMoving(problem, spaceTimeScheme(read, scheme, problem));
}
