// The front step, with a flow law that is a weak form in the bulk.
import { Assembly } from "../../engine/assembly.js";
import { type BulkSystem, solveCoupled } from "../../engine/coupled.js";
import type { SolverChoice } from "../../engine/equations.js";
import {
  type FrontLayout,
  FrontSystem,
  type StepSetup,
  type StepSolution,
} from "../../engine/front.js";
import { buildPreconditioner, type PreconditionerPlan } from "../../engine/iterative.js";
import { withSharedEngine } from "../../engine/shared.js";
import { type Form, Problem } from "../../fem/problems/problem.js";
import type { Spaces } from "../../fem/problems/unknowns.js";
import type { Space } from "../../fem/spaces/space.js";

/** The first are the hat functions of the front, for its curvature κ. */
export type CoupledSpaces = readonly [Space<0>, ...Spaces[]];

export interface CoupledProblem<S extends CoupledSpaces> {
  /** Names the model in errors. */
  readonly owner: string;
  readonly layout: FrontLayout;
  readonly setup: StepSetup;
  readonly choice: SolverChoice;
  /** A multiple of the isotropic stiffness, which holds the vertices back. */
  readonly damping: number;
  /** The front's own terms, if they are others than those of the surface tension. */
  readonly addTerms?: (front: FrontSystem) => void;
  /** Where a nonlinear step starts. Without it, or if it is empty, that is 0. */
  readonly curvature?: Float64Array;
  readonly spaces: S;
  /** Linear. Its terms with κ's test function χ are minus ∫ χ V dt, for the normal speed V. */
  readonly form: Form<S>;
  readonly time: number;
  /** For a system that is too large to factorise: see assembly/solve/split.ts. */
  readonly iteration?: Pick<NonNullable<BulkSystem["iteration"]>, "split" | "scale"> & {
    readonly relief: Form<S>;
    readonly preconditioner: PreconditionerPlan;
  };
}

/** `values` holds those of all the spaces, one after the other. */
export function solveWithBulk<S extends CoupledSpaces>(
  problem: CoupledProblem<S>,
): StepSolution & { values: Float64Array } {
  const { owner, spaces, time, damping, iteration: plan } = problem;
  const bulk = new Problem(owner, spaces, problem.form, { time });
  return withSharedEngine((engine, scope) => {
    const assembly = new Assembly(engine, scope);
    const assemble = (own: Problem<S>): BulkSystem => {
      const target = own.matrixIn(assembly);
      return { matrix: target.pointer, right: own.linearize(assembly, target) };
    };
    const iteration: BulkSystem["iteration"] = plan && {
      ...plan,
      relief: assemble(new Problem(owner, spaces, plan.relief, { time })).matrix,
      invert: (block) => buildPreconditioner(engine, scope, plan.preconditioner, block),
    };
    const front = new FrontSystem(engine, scope, problem.layout);
    front.begin(problem.setup);
    if (problem.addTerms) problem.addTerms(front);
    else front.addSurfaceTension();
    if (damping > 0) front.addDamping(damping);
    const system = { ...assemble(bulk), iteration };
    return solveCoupled(engine, scope, front, system, problem.choice, problem.curvature);
  });
}
