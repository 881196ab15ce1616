import type { FrontSystem, StepGuess, StepSetup, StepSolution } from "../../engine/front.js";
import type { FrontSettings } from "./options.js";

export interface StepProblem {
  readonly system: FrontSystem;
  readonly law: { addTerms(system: FrontSystem): void };
  readonly setup: StepSetup;
  readonly settings: FrontSettings;
}

export type Solved = StepSolution & { readonly damping: number };

export function hasConverged({ report }: StepSolution): boolean {
  return report.outcome === "converged";
}

function solveOnce(problem: StepProblem, damping: number, guess?: StepGuess): Solved {
  const { system, law, setup, settings } = problem;
  system.begin(setup);
  law.addTerms(system);
  if (damping > 0) system.addDamping(damping);
  if (setup.reach > 0) return { ...system.solve(settings.solver, settings, guess), damping };
  // The step is linear. Further passes with the same factors only remove rounding error.
  const solution = system.solve("chord", settings);
  return { ...solution, damping, report: { ...solution.report, iterations: 1 } };
}

/** Solves the scheme as it stands, from the guess and, should that mislead, from the old front. */
export function solveStep(problem: StepProblem, guess?: StepGuess): Solved {
  const solved = solveOnce(problem, 0, guess);
  return hasConverged(solved) || !guess ? solved : solveOnce(problem, 0);
}

const DAMPINGS = [0, 1 / 16, 1 / 4, 1, 4, 16, 64, 256, 1024, 4096];

/**
 * A shorter step does not help on a very uneven mesh, since vertices slide along the front by an
 * amount that does not depend on dt. This damps them until the step has a good solution, and then
 * follows that back towards no damping for as long as it stays good.
 */
export function solveWithDamping(
  problem: StepProblem,
  isGood: (solved: Solved) => boolean,
): Solved | undefined {
  for (let level = DAMPINGS.indexOf(1); level < DAMPINGS.length; level++) {
    let best = solveOnce(problem, DAMPINGS[level]);
    if (!isGood(best)) continue;
    for (const damping of DAMPINGS.slice(0, level).reverse()) {
      const next = solveOnce(problem, damping, { ...best, stretch: 1 });
      if (!isGood(next)) break;
      best = next;
    }
    return best;
  }
  return undefined;
}
