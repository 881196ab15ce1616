// A flow of a front by its own geometry: a law, a time scheme and the one front step.
import type { FrontSystem, StepGuess, StepSetup, StepSolution } from "../../engine/front.js";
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
      mayCross: findCrossing(dimension, points, cells) !== undefined,
    };
  }

  attempt(state: FrontState, time: number, dt: number): Attempt<FrontState> {
    const system = this.workshop.systemFor(state.topology);
    const { report, ...solution } = this.solve(system, this.scheme.setUp(state, dt), state);
    if (report.outcome !== "converged") {
      if (isAboutToPinch(system, state.points)) return { ending: "pinch-off" };
      return this.tooLong(state, time, `the solver ${describeFailure(report)}`);
    }
    const isWatched = !state.mayCross && !this.settings.allowCrossing;
    const collision = isWatched ? findCollision(system, state, solution.points) : undefined;
    if (collision === "unresolved") return this.tooLong(state, time, "the front crosses itself");
    if (collision) return { ending: collision };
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
    return { ...measureShape(state), energy: this.law.energy(state), iterations: state.iterations };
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

  private solve(system: FrontSystem, setup: StepSetup, state: FrontState): StepSolution {
    const { settings } = this;
    system.begin(setup);
    this.law.addTerms(system);
    if (setup.reach === 0) {
      // The step is linear. Further passes with the same factors only remove rounding error.
      const solution = system.solve("chord", settings);
      return { ...solution, report: { ...solution.report, iterations: 1 } };
    }
    const guess = this.guess(state, setup.dt);
    const solution = system.solve(settings.solver, settings, guess);
    const isSettled = solution.report.outcome === "converged" || !guess;
    return isSettled ? solution : system.solve(settings.solver, settings);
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

  private tooLong(state: FrontState, time: number, problem: string): Attempt<FrontState> {
    const ratio = measureShape(state).meshRatio.toPrecision(3);
    const message =
      `${this.name} cannot go on from t = ${time}: ${problem}, even in much shorter steps. ` +
      `The longest edge is ${ratio} times the shortest. Use a smaller dt or a more even mesh.`;
    return { tooLong: new MeniscusError("no-convergence", message) };
  }
}
