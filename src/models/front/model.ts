// A flow of a front by its own geometry, as the time loop sees it.
import { describeFailure } from "../../engine/iteration.js";
import { findCrossing } from "../../engine/search.js";
import { radiusOf } from "../../geometry/measures.js";
import { type Shape, shapeOf } from "../../geometry/shape.js";
import { cornersOf, isSound, weldedCells } from "../../geometry/topology.js";
import type { Data } from "../../simulation/checkpoint.js";
import type { Attempt, Change, Model } from "../../simulation/model.js";
import type { Ending, Simulation } from "../../simulation/types.js";
import { MeniscusError } from "../../support/error.js";
import {
  findCollision,
  findVanishing,
  hasPinched,
  isAboutToPinch,
  isResolved,
  lookoutFor,
  shrinksAbruptly,
} from "./endings.js";
import { gapBetween } from "./gap.js";
import { measureShape, type ShapeMeasures } from "./measures.js";
import {
  type Advance,
  type FrontFields,
  type FrontMethod,
  type FrontState,
  hasConverged,
} from "./method.js";
import type { FrontSettings } from "./options.js";
import { Upkeep } from "./upkeep.js";
import { Workshop } from "./workshop.js";

export type FlowMeasures = {
  readonly energy: number;
  /** Of the solver, in the last step. */
  readonly iterations: number;
  /** What the last step needed to be solvable. It is 0 unless the mesh is very uneven. */
  readonly damping: number;
};

/** A geometric flow of a shape, with any further measures and fields of its model. */
export type FrontSimulation<S, Measures = unknown, Fields = unknown> = Simulation<
  S,
  FrontFields & Fields,
  ShapeMeasures<S> & FlowMeasures & Measures
>;

/** Why a step cannot stand. */
type Fault = "unsolved" | "coarse" | Ending;

export class FrontModel<Memory extends Data> implements Model<
  FrontState<Memory>,
  Shape,
  FrontFields,
  FlowMeasures
> {
  readonly name: string;
  readonly signature: FrontMethod<Memory>["signature"];
  readonly initial: FrontState<Memory>;
  readonly error?: FrontMethod<Memory>["error"];
  readonly accuracy: NonNullable<Model<FrontState<Memory>, unknown, unknown, unknown>["accuracy"]>;
  private readonly workshop = new Workshop();
  private readonly upkeep: Upkeep<Memory>;

  constructor(
    private readonly method: FrontMethod<Memory>,
    private readonly settings: FrontSettings,
  ) {
    const given = { topology: settings.shape.topology, points: settings.shape.points.slice() };
    const { points, topology, memory } = { ...given, ...method.start(given) };
    const { kind, dimension } = topology;
    const canCross = dimension === cornersOf(topology);
    this.name = settings.name;
    this.signature = { shape: kind, dimension, ...method.signature };
    this.error = method.error?.bind(method);
    this.initial = {
      topology,
      points,
      memory,
      firstExtents: new Float64Array(0),
      isRemeshed: settings.remesh !== undefined,
      mayCross: canCross && findCrossing(dimension, points, weldedCells(topology)) !== undefined,
      iterations: 0,
      damping: 0,
    };
    this.upkeep = new Upkeep(method, settings, this.initial, this.workshop);
    // A shape that shrinks away keeps its first size as the measure, or its end would take for ever.
    const size = radiusOf(this.initial);
    this.accuracy = {
      order: method.timeOrder ?? 1,
      gap: (first, second) => gapBetween(first, second) / Math.max(size, radiusOf(first)),
    };
  }

  prepare(
    now: FrontState<Memory>,
    time: number,
    dt: number,
  ): Change<FrontState<Memory>> | { ending: Ending } | undefined {
    const own = this.method.prepare?.({ front: now, time, dt, workshop: this.workshop });
    if (own && "ending" in own) return own;
    const change = own && { ...own, changed: { ...now, ...own.changed } };
    const tended = this.upkeep.tend(change?.changed ?? now);
    if (!tended || "ending" in tended) return tended ?? change;
    return { ...tended, events: [...(change?.events ?? []), ...(tended.events ?? [])] };
  }

  attempt(state: FrontState<Memory>, time: number, dt: number): Attempt<FrontState<Memory>> {
    const { method, workshop } = this;
    const request = { front: state, time, dt, workshop };
    const advance = method.advance(request);
    const fault = this.faultOf(state, advance);
    if (!fault) return this.accept(state, advance);
    const { changesTopology } = this.settings;
    if (!state.isRemeshed && isAboutToPinch(lookoutFor(workshop, state.topology), state.points)) {
      return changesTopology ? this.upkeep.beginRemeshing(state) : { ending: "pinch-off" };
    }
    const rescued = method.rescue?.(request, advance, (other) => !this.faultOf(state, other));
    if (rescued) return this.accept(state, rescued);
    if (fault !== "unsolved" && fault !== "coarse" && isResolved(state, advance.points)) {
      const outcome = changesTopology ? this.upkeep.getPast(state, advance.points) : "stuck";
      if (outcome !== "too far") return outcome === "stuck" ? { ending: fault } : outcome;
    }
    return { tooLong: this.failure(state, time, advance, fault), isRoutine: fault === "coarse" };
  }

  shape(state: FrontState<Memory>): Shape {
    return shapeOf(state);
  }

  fields(state: FrontState<Memory>): FrontFields {
    return this.method.fields(state, this.workshop);
  }

  measure(state: FrontState<Memory>): FlowMeasures {
    const { iterations, damping } = state;
    const own = this.method.measure(state, this.workshop);
    return { ...measureShape(state), ...own, iterations, damping };
  }

  /** The share of the energy that is lost in the time that the law takes to cross the shape. */
  unrest(before: FrontState<Memory>, after: FrontState<Memory>, dt: number): number {
    const [was, is] = [before, after].map((state) => this.method.measure(state, this.workshop));
    if (is.energy === was.energy) return 0;
    const loss = Math.max(0, Math.abs(1 - is.energy / was.energy) - 2 * Number.EPSILON);
    const naturalTime = this.method.naturalTime?.(after) ?? radiusOf(after) ** this.method.order;
    return (loss * naturalTime) / dt;
  }

  isSound(state: FrontState<Memory>): boolean {
    const { topology, firstExtents } = state;
    return (
      topology.kind === this.signature.shape &&
      topology.dimension === this.signature.dimension &&
      topology.closed === this.initial.topology.closed &&
      isSound(state) &&
      [0, topology.holes.length].includes(firstExtents.length) &&
      this.method.fits(state)
    );
  }

  dispose(): void {
    this.workshop.dispose();
  }

  private faultOf(state: FrontState<Memory>, advance: Advance<Memory>): Fault | undefined {
    if (advance.isCoarse) return "coarse";
    if (!hasConverged(advance)) return "unsolved";
    const lookout = lookoutFor(this.workshop, state.topology);
    const isAbrupt = (points?: Float64Array): boolean =>
      points !== undefined && shrinksAbruptly(lookout, state.points, points);
    if (this.method.shrinks && [advance.predicted, advance.points].some(isAbrupt)) return "coarse";
    const after = { topology: state.topology, points: advance.points };
    const mayCross = state.mayCross || this.settings.allowCrossing;
    if (mayCross && !this.method.isConfined) return undefined;
    return (mayCross ? undefined : findCollision(lookout, after)) ?? this.method.obstacle?.(after);
  }

  private accept(
    before: FrontState<Memory>,
    { points, memory, damping, report }: Advance<Memory>,
  ): Attempt<FrontState<Memory>> {
    const lookout = lookoutFor(this.workshop, before.topology);
    const state = { ...before, points, memory, damping, iterations: report.iterations };
    const { changesTopology } = this.settings;
    if (!state.isRemeshed && hasPinched(lookout, points)) {
      return changesTopology
        ? { state: { ...state, isRemeshed: true } }
        : { state, ending: "pinch-off" };
    }
    // A flow that keeps areas can still shrink a wall of a network, or a figure of eight.
    if (!this.method.shrinks && !state.mayCross && !state.topology.graph) return { state };
    if (state.firstExtents.length === 0) state.firstExtents = lookout.extents(before.points);
    if (changesTopology && state.topology.holes.length > 1) return { state };
    return { state, ending: findVanishing(lookout, state, state.firstExtents) };
  }

  private failure(
    state: FrontState<Memory>,
    time: number,
    advance: Advance<Memory>,
    fault: Fault,
  ): MeniscusError {
    const problems: Partial<Record<Fault, string>> = {
      unsolved: `the solver ${describeFailure(advance.report)}`,
      coarse: "the front changes faster than the scheme can follow",
    };
    const problem = problems[fault] ?? "the front crosses itself or a wall";
    const ratio = measureShape(state).meshRatio.toPrecision(3);
    return new MeniscusError(
      "no-convergence",
      `${this.name} cannot go on from t = ${time}: ${problem}, even in much shorter steps. ` +
        `The longest edge is ${ratio} times the shortest. Use a smaller dt, or remesh: true.`,
    );
  }
}
