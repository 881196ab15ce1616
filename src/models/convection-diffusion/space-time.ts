import type { Options } from "../../support/options.js";
import type { MovingProblem } from "../moving/problem.js";
import { readSlabOptions, type SLAB_OPTIONS, type SlabSchemeName } from "../moving/slab-options.js";
import { SlabScheme } from "../moving/slab-scheme.js";

/**
 * With values on the moving boundary there is no balance of mass to keep. The non-conservative form
 * is taken then, since it holds whether or not the boundary moves with the velocity.
 */
export function spaceTimeScheme(
  read: Options<(typeof SLAB_OPTIONS)[number]>,
  name: SlabSchemeName,
  problem: MovingProblem,
): SlabScheme {
  const hasValues = problem.species[0].conditions?.fixesMovingBoundary;
  const form = hasValues ? "space-time-nonconservative" : name;
  return new SlabScheme(problem, readSlabOptions(read, form, problem.settings.degree));
}
