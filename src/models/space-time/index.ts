import { assemble } from "../../fem/problems/assemble.js";
import { Space } from "../../fem/spaces/space.js";
import { cut } from "../../fem/unfitted/cut.js";
import { CombinedLevelSet } from "../../fem/unfitted/level-set.js";
import { solve } from "../../linalg/solve.js";
import type { SparseMatrix } from "../../linalg/sparse-matrix.js";
import { hasCode, MeniscusError } from "../../support/error.js";
import { Cylinder, withOwnErrors } from "./cylinder.js";
import { spaceTimeForm } from "./form.js";
import { readSettings, type SpaceTimeDiffusionOptions } from "./options.js";
import { SpaceTimeSolution } from "./solution.js";

/** Over a plane, a system with more unknowns than this is slow to factorise. */
const WORTH_ITERATING = 10_000;

/**
 * Solves u_t - div(D ∇u) = f in a moving domain for all times at once, with linear elements on one
 * mesh of space and time.
 */
export function spaceTimeDiffusion(options: SpaceTimeDiffusionOptions): SpaceTimeSolution {
  const settings = readSettings("spaceTimeDiffusion", options);
  const { owner, mesh, until, layers, levelSet, geometryOrder } = settings;
  const cylinder = new Cylinder(owner, mesh, until, layers);
  return withOwnErrors(() => {
    const members = levelSet.members.map(({ name, given }) => cylinder.lift(name, given));
    const combined = new CombinedLevelSet(members, levelSet.program);
    const domain = cut(cylinder.mesh, combined, { order: geometryOrder });
    if (domain.inside.cells.length === 0) {
      throw new MeniscusError(
        "degenerate-shape",
        `${owner}: the domain is empty at all times. The level set must be negative inside it.`,
      );
    }
    const space = Space.continuous(domain.inside);
    const { matrix, rightSide, fields } = assemble(
      space,
      spaceTimeForm(settings, cylinder, domain),
    );
    const isLarge = mesh.dimension > 1 && space.size > WORTH_ITERATING;
    const values =
      (isLarge ? iterate(matrix, rightSide) : undefined) ?? factorise(owner, matrix, rightSide);
    return new SpaceTimeSolution(settings, cylinder, fields(values), matrix);
  });
}

function iterate(matrix: SparseMatrix, b: Float64Array): Float64Array | undefined {
  try {
    return solve(matrix, b, { method: "bicgstab", tolerance: 1e-12, maxIterations: 1000 });
  } catch (error) {
    if (hasCode(error, "no-convergence") || hasCode(error, "singular-matrix")) return undefined;
    throw error;
  }
}

function factorise(owner: string, matrix: SparseMatrix, b: Float64Array): Float64Array {
  try {
    return solve(matrix, b);
  } catch (cause) {
    if (!hasCode(cause, "singular-matrix")) throw cause;
    throw new MeniscusError(
      "singular-matrix",
      `${owner}: the system is singular. Small cuts need a ghostPenalty above 0, and a part of the ` +
        "domain that appears after t = 0 needs a value on its boundary.",
      { cause },
    );
  }
}
