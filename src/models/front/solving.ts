// One solve of the front step for a law, and what to try when that fails.
import type { SolverChoice } from "../../engine/equations.js";
import type { FrontSystem, StepGuess, StepSetup, StepSolution } from "../../engine/front.js";
import { largestMagnitude } from "../../geometry/measures.js";
import type { Topology } from "../../geometry/topology.js";
import { displaced } from "./history.js";
import type { FlowLaw } from "./law.js";
import { hasConverged } from "./method.js";

export interface StepProblem {
  readonly system: FrontSystem;
  readonly topology: Topology;
  readonly law: FlowLaw;
  readonly choice: SolverChoice;
  readonly setup: StepSetup;
  /** Of the geometry, if it is known. */
  readonly curvature?: Float64Array;
  /** A multiple of the isotropic stiffness. */
  readonly damping: number;
}

const MOST_LINEARIZATIONS = 60;
const NOTHING = new Float64Array(0);

/** Solves from the guess and, should that mislead, from the old front. */
export function solveStep(problem: StepProblem, guess?: StepGuess): StepSolution {
  const { system, law, setup, choice } = problem;
  let used = law.usesCurvature
    ? (problem.curvature ?? system.fitCurvature(setup.geometry))
    : NOTHING;
  let solved = solveOnce(problem, used, guess);
  if (guess && !hasConverged(solved)) solved = solveOnce(problem, used);
  for (let iterations = 1; law.relinearize && hasConverged(solved); iterations++) {
    const next = law.relinearize(used, solved.curvature, choice.tolerance);
    if (!next) return { ...solved, report: { ...solved.report, iterations } };
    if (iterations === MOST_LINEARIZATIONS) {
      const gaps = displaced(used, -1, solved.curvature);
      const error = largestMagnitude(gaps) / largestMagnitude(solved.curvature);
      const report = { ...solved.report, outcome: "iteration-limit", iterations, error } as const;
      return { ...solved, report };
    }
    used = next;
    solved = solveOnce(problem, used, { ...solved, stretch: 1 });
  }
  return solved;
}

function solveOnce(problem: StepProblem, curvature: Float64Array, guess?: StepGuess): StepSolution {
  const { system, law, setup, damping } = problem;
  system.begin(setup);
  system.addSurfaceTension();
  law.addTerms(system, problem.topology, curvature);
  if (damping > 0) system.addDamping(damping);
  return system.solve(problem.choice, guess);
}

const DAMPINGS = [0, 1 / 16, 1 / 4, 1, 4, 16, 64, 256, 1024, 4096];

/**
 * A shorter step does not help on a very uneven mesh, since vertices slide along the front by an
 * amount that does not depend on dt. This damps them until the step has a good solution, and then
 * follows that back towards no damping for as long as it stays good.
 */
export function withLeastDamping<Result>(
  attempt: (damping: number, near?: Result) => Result,
  isGood: (result: Result) => boolean,
): Result | undefined {
  for (let level = DAMPINGS.indexOf(1); level < DAMPINGS.length; level++) {
    let best = attempt(DAMPINGS[level]);
    if (!isGood(best)) continue;
    for (const damping of DAMPINGS.slice(0, level).reverse()) {
      const next = attempt(damping, best);
      if (!isGood(next)) break;
      best = next;
    }
    return best;
  }
  return undefined;
}
