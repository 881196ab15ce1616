// A flow of a front by its own geometry: a law, a time scheme and the one front step.
import type { FrontSystem, StepGuess, StepSetup } from "../../engine/front.js";
import { describeFailure } from "../../engine/iteration.js";
import { findCrossing } from "../../engine/search.js";
import { cellSizes, sum } from "../../geometry/measures.js";
import { type Shape, shapeOf } from "../../geometry/shape.js";
import { isSound, type Piece, type Topology } from "../../geometry/topology.js";
import type { Attempt, Model } from "../../simulation/model.js";
import type { Field, Simulation } from "../../simulation/types.js";
import { MeniscusError } from "../../support/error.js";
import { findCollision, hasPinched, isAboutToPinch } from "./collision.js";
import { measureShape, type ShapeMeasures } from "./measures.js";
import type { FrontSettings } from "./options.js";
import { hasConverged, type Solved, solveStep, solveWithDamping } from "./solving.js";
import { Workshop } from "./workshop.js";

/** The physics of a flow. */
export interface FlowLaw {
  readonly name: string;
  /** Times scale like lengths to this power. */
  readonly order: number;
  addTerms(system: FrontSystem): void;
  energy(front: Piece): number;
}

export type FrontState = {
  readonly topology: Topology;
  readonly points: Float64Array;
  /** The last step's solution, from which the next one starts. Empty before the first. */
  readonly displacement: Float64Array;
  readonly curvature: Float64Array;
  readonly dt: number;
  readonly iterations: number;
  readonly damping: number;
  readonly mayCross: boolean;
};

/** Chooses the geometry, the old position and the normals of a step. */
export type TimeScheme = (state: FrontState, dt: number) => StepSetup;

export type FrontFields = {
  /** The sum of the principal curvatures, positive on a circle or sphere. */
  readonly curvature: Field;
};

export type FlowMeasures = {
  readonly energy: number;
  /** Of the solver, in the last step. */
  readonly iterations: number;
  /** What the last step needed to be solvable. It is 0 unless the mesh is very uneven. */
  readonly damping: number;
};

/** A geometric flow of a `Curve` or `Surface`. */
export type FrontSimulation<S> = Simulation<S, FrontFields, ShapeMeasures<S> & FlowMeasures>;

export class FrontModel implements Model<FrontState, Shape, FrontFields, FlowMeasures> {
  readonly name: string;
  readonly signature: Record<string, string | number>;
  readonly initial: FrontState;
  private readonly workshop = new Workshop();

  constructor(
    private readonly law: FlowLaw,
    private readonly scheme: { name: string; setUp: TimeScheme },
    private readonly settings: FrontSettings,
  ) {
    const { points, topology } = settings.shape;
    const { kind, dimension, cells } = topology;
    this.name = law.name;
    this.signature = { shape: kind, dimension, scheme: scheme.name };
    this.initial = {
      topology,
      points: points.slice(),
      displacement: new Float64Array(0),
      curvature: new Float64Array(0),
      dt: 0,
      iterations: 0,
      damping: 0,
      mayCross: findCrossing(dimension, points, cells) !== undefined,
    };
  }

  attempt(state: FrontState, time: number, dt: number): Attempt<FrontState> {
    const system = this.workshop.systemFor(state.topology);
    const problem = {
      system,
      law: this.law,
      setup: this.scheme.setUp(state, dt),
      settings: this.settings,
    };
    const isWatched = !state.mayCross && !this.settings.allowCrossing;
    const isGood = (solved: Solved): boolean =>
      hasConverged(solved) && !(isWatched && system.findCrossing(solved.points));

    let solved = solveStep(problem, this.guess(state, dt));
    if (!isGood(solved)) {
      if (isAboutToPinch(system, state.points)) return { ending: "pinch-off" };
      // What also goes wrong in a step of no time at all is the mesh's fault, and not the flow's.
      const still = { ...problem, setup: { ...problem.setup, dt: 0 } };
      const isMeshFault = !hasConverged(solved) || !isGood(solveStep(still));
      const damped = isMeshFault ? solveWithDamping(problem, isGood) : undefined;
      if (!damped) return this.failure(system, state, time, solved);
      solved = damped;
    }
    const { report, ...solution } = solved;
    return {
      state: { ...state, ...solution, dt, iterations: report.iterations },
      ending: hasPinched(system, solution.points) ? "pinch-off" : undefined,
    };
  }

  shape(state: FrontState): Shape {
    return shapeOf(state);
  }

  fields(state: FrontState): FrontFields {
    if (state.curvature.length > 0) return { curvature: { values: state.curvature.slice() } };
    const system = this.workshop.systemFor(state.topology);
    system.begin({ geometry: state.points, base: state.points, dt: 0, reach: 0 });
    system.addSurfaceTension();
    return { curvature: { values: system.fitCurvature() } };
  }

  measure(state: FrontState): FlowMeasures {
    const { iterations, damping } = state;
    return { ...measureShape(state), energy: this.law.energy(state), iterations, damping };
  }

  /** The share of the energy that is lost in the time that the law takes to cross the shape. */
  unrest(before: FrontState, after: FrontState, dt: number): number {
    const [was, is] = [before, after].map((state) => this.law.energy(state));
    const loss = Math.max(0, Math.abs(1 - is / was) - 2 * Number.EPSILON);
    const perTurn = sum(cellSizes(after)) / (2 * Math.PI);
    const radius = after.topology.kind === "curve" ? perTurn : Math.sqrt(perTurn / 2);
    return (loss * radius ** this.law.order) / dt;
  }

  isSound(state: FrontState): boolean {
    const { topology, points, displacement, curvature } = state;
    return (
      topology.kind === this.signature.shape &&
      topology.dimension === this.signature.dimension &&
      isSound(state) &&
      displacement.length === topology.dimension * curvature.length &&
      [0, points.length].includes(displacement.length)
    );
  }

  dispose(): void {
    this.workshop.dispose();
  }

  /** The plain methods start from the old front, as in the paper. */
  private guess(
    { displacement, curvature, dt }: FrontState,
    nextDt: number,
  ): StepGuess | undefined {
    if (curvature.length === 0) return undefined;
    const stretch = this.settings.solver === "chord" ? Math.min(1, nextDt / dt) : 0;
    return { displacement, curvature, stretch };
  }

  private failure(
    system: FrontSystem,
    state: FrontState,
    time: number,
    solved: Solved,
  ): Attempt<FrontState> {
    const ending = hasConverged(solved) ? findCollision(system, state, solved.points) : undefined;
    if (ending) return { ending };
    const problem = hasConverged(solved)
      ? "the front crosses itself"
      : `the solver ${describeFailure(solved.report)}`;
    const ratio = measureShape(state).meshRatio.toPrecision(3);
    const message =
      `${this.name} cannot go on from t = ${time}: ${problem}, even in much shorter steps. ` +
      `The longest edge is ${ratio} times the shortest. Use a smaller dt or a more even mesh.`;
    return { tooLong: new MeniscusError("no-convergence", message) };
  }
}
