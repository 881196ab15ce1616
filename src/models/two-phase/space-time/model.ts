// A step moves the level set through a slab of time with a predicted velocity, and then solves for the
// flow and the surfactant around it. What the prediction missed is made up for in the next step.
import { abs, dot, scalar, vector } from "../../../fem/forms/algebra.js";
import { cellSize, normal } from "../../../fem/forms/calculus.js";
import { integrate } from "../../../fem/problems/integrate.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import { transfer } from "../../../fem/problems/transfer.js";
import { PHASES } from "../../../fem/regions/region.js";
import { Slab } from "../../../fem/regions/slab.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import { combination, concatenate } from "../../../geometry/coordinates.js";
import type { Curve } from "../../../geometry/curve.js";
import type { Surface } from "../../../geometry/surface.js";
import type { Attempt, Model } from "../../../simulation/model.js";
import { hasCode, MeniscusError } from "../../../support/error.js";
import { lazy } from "../../../support/lazy.js";
import { unsupported } from "../../front/options.js";
import { cutBy } from "../../level-set/field.js";
import type { Scalar } from "../../moving/forms.js";
import { largestOn } from "../../moving/scales.js";
import {
  type CapturedFields,
  type CapturedMeasures,
  CapturedModel,
  type CapturedState,
} from "../captured/model.js";
import { doubled, extended } from "../doubled.js";
import { meshOf, propertyOf, velocitySpace } from "../forms.js";
import { withZeroMean } from "../measures.js";
import { insideWeight } from "../nitsche.js";
import { INSTANT } from "../tracked.js";
import type { SpaceTimeSettings } from "./options.js";
import { type SlabSolution, solveSlab } from "./step.js";
import { massOf, withMass } from "./surfactant.js";

/** The velocity is doubled: each phase has a copy on the whole mesh. */
type State = CapturedState & {
  /** Of the surfactant, on the whole mesh. Empty if there is none. */
  readonly concentration: Float64Array;
  /** How far the fluid has moved beyond the level set. */
  readonly lag: Float64Array;
  /** About the length of the steps in which the lag arose, or 0 at the start. */
  readonly span: number;
};

type Fields = CapturedFields & { readonly surfactant?: Field<0> };
type Measures = CapturedMeasures & { readonly mass?: number };

const NOTHING = new Float64Array(0);
/** In cells: how far the interface may move between two times of a slab, and how far it may lag. */
const MOST_CROSSED = 0.5;
const MOST_LAG = 0.25;
/** In steps longer than this share of `dt`, too much surfactant may be an error of the step. */
const OVERSHOOTING = 0.2;
/** A failed step that is shorter than this share of the time so far is not split again. */
const SHORTEST = 1e-9;

export class SpaceTimeModel
  extends CapturedModel<State, SpaceTimeSettings>
  implements Model<State, Curve | Surface, Fields, Measures>
{
  readonly signature: Record<string, string | number | boolean>;
  readonly initial: State;

  constructor(settings: SpaceTimeSettings) {
    super(settings);
    const { problem, surfactant } = settings;
    this.signature = {
      scheme: "space-time",
      surfactant: Boolean(surfactant),
      ...this.evolution.signature,
    };
    const levelSet = this.evolution.start();
    const phi = this.evolution.fieldOf(levelSet);
    if (surfactant && problem.walls.isCrossedNear(cutBy(phi).interface, 0)) {
      throw unsupported(
        { owner: this.name },
        "an interface with a surfactant must stay a cell away from where fluid crosses the walls.",
      );
    }
    const { values } = interpolate(phi.space.vector(), problem.initial, { time: 0 });
    const given = {
      levelSet,
      time: 0,
      velocity: concatenate([values, values]),
      pressure: NOTHING,
      unknowns: 0,
      concentration: surfactant?.start(cutBy(phi)).values ?? NOTHING,
      lag: new Float64Array(values.length),
      span: 0,
    };
    // Without inertia, the velocity follows from the interface alone.
    this.initial = this.hasInertia ? given : { ...given, ...this.instantFlow(given) };
  }

  attempt(last: State, time: number, dt: number): Attempt<State> {
    const state = this.remeshed(last);
    const u = this.motionOf(state);
    // A step that is cut short makes up for only its share of the lag.
    const predicted = plus(u, state.lag, 1 / Math.max(dt, state.span));
    const result = this.take(state, predicted, time, dt);
    if (state.span > 0 || !("state" in result)) return result;
    // The initial velocity may be a poor guide, so the first step is taken twice.
    return this.take(state, plus(predicted, result.state.lag, 1 / dt), time, dt);
  }

  fields(state: State): Fields {
    const { problem } = this.settings;
    const phi = this.levelSetOf(state);
    const phases = cutBy(phi);
    const pressure = lazy(() => {
      const { pressure: values } = state.pressure.length > 0 ? state : this.instantFlow(state);
      const fluidity = scalar(1).over(propertyOf(problem, "viscosity"));
      return withZeroMean(problem, phases, Field.of(Space.continuous(phases), values), fluidity);
    });
    const w = this.concentrationOf(state);
    return {
      levelSet: Field.of(phi.space, phi.values.slice()),
      velocity: this.velocityOf(state),
      get pressure() {
        return pressure();
      },
      ...(w && { surfactant: interpolate(Space.continuous(phases.interface), w) }),
    };
  }

  override measure(state: State, time: number): Measures {
    const w = this.concentrationOf(state);
    return { ...super.measure(state, time), ...(w && { mass: massOf(w, this.surfaceOf(state)) }) };
  }

  isSound(state: State): boolean {
    const { levelSet, time, velocity, pressure, concentration, lag, span } = state;
    if (!this.evolution.isSound(levelSet)) return false;
    const phi = this.levelSetOf(state);
    const arrays = [velocity, pressure, concentration, lag, Float64Array.of(time, span)];
    return (
      lag.length === phi.space.vector().size &&
      velocity.length === 2 * lag.length &&
      [0, Space.continuous(cutBy(phi)).size].includes(pressure.length) &&
      concentration.length ===
        (this.settings.surfactant ? Space.continuous(meshOf(phi)).size : 0) &&
      span >= 0 &&
      arrays.every((values) => values.every(Number.isFinite))
    );
  }

  protected velocityOf(state: State): Field<1> {
    return interpolate(velocitySpace(cutBy(this.levelSetOf(state))), this.doubledVelocityOf(state));
  }

  protected motionOf(state: State): Field<1> {
    return this.blended(this.doubledVelocityOf(state));
  }

  protected surfaceEnergyOf(state: State): Scalar {
    const { tension, surfactant } = this.settings;
    const w = this.concentrationOf(state);
    return surfactant && w ? tension.times(surfactant.energy(w)) : tension;
  }

  protected override otherChange(before: State, after: State): number {
    const [old, w] = [before, after].map((state) => this.concentrationOf(state));
    if (!old || !w) return 0;
    const sizes = vector([abs(w.minus(interpolate(w.space, old))), abs(w)]);
    const [change, whole] = integrate(this.surfaceOf(after), sizes);
    return change / whole || 0;
  }

  private take(state: State, predicted: Field<1>, time: number, dt: number): Attempt<State> {
    const { problem, surfactant, timePoints } = this.settings;
    const slab = Slab.between(time, time + dt, { points: timePoints });
    if (this.cellsAcross(state, predicted) * dt > MOST_CROSSED * (timePoints - 1))
      return this.tooFast(time, dt);
    const levelSets = [state.levelSet];
    for (const [k, from] of slab.times.slice(0, -1).entries()) {
      const length = slab.times[k + 1] - from;
      const moved = this.evolution.advance(levelSets[k], [predicted, predicted], from, length, {
        keepsMesh: true,
      });
      if (!("state" in moved)) return moved;
      levelSets.push(moved.state);
    }
    problem.walls.checkFlux(slab.end);
    const cuts = levelSets.map((levelSet) => cutBy(this.evolution.fieldOf(levelSet)));
    // The conservative form has no flux through the rim of the interface.
    if (surfactant && problem.walls.isCrossedNear(cuts[timePoints - 1].interface, slab.end))
      return { ending: "left-mesh" };
    let solution: SlabSolution;
    try {
      solution = solveSlab(this.settings, { ...this.knownOf(state), slab, cuts, predicted });
    } catch (cause) {
      if (!hasCode(cause, "no-convergence") && !hasCode(cause, "singular-matrix")) throw cause;
      const message = `${this.name}: at t = ${time} the equations of a slab cannot be solved. Use a finer mesh.`;
      return this.refused(new MeniscusError(cause.code, message, { cause }), time, dt);
    }
    const mean = this.blended(extended(solution.velocity.atTime(time + dt / 2), 0));
    const missed = plus(mean, predicted.values, -1);
    const moved = { ...state, levelSet: levelSets[timePoints - 1], time: slab.end };
    const next = {
      ...moved,
      ...this.flowAt(moved, solution, slab.end),
      concentration: solution.concentration?.values ?? NOTHING,
      lag: combination([1, state.lag], [dt, missed.values]),
      span: Math.max(dt, state.span - dt),
    };
    if (this.cellsAcross(next, missed) * dt > MOST_LAG) return this.tooFast(time, dt);
    const w = solution.concentration;
    const excess = w && surfactant?.findExcess(w, cuts[timePoints - 1], slab.end);
    if (!excess) return { state: next };
    if (dt > OVERSHOOTING * this.settings.dt) return { tooLong: excess };
    throw excess;
  }

  /** The flow of a very short slab, in which the interface stands still. */
  private instantFlow(state: State): Pick<State, "velocity" | "pressure" | "unknowns"> {
    const slab = Slab.between(0, INSTANT * this.settings.dt, { points: 2 });
    const cuts = slab.times.map(() => cutBy(this.levelSetOf(state)));
    const step = { ...this.knownOf(state), slab, cuts, predicted: this.motionOf(state) };
    return this.flowAt(state, solveSlab({ ...this.settings, timeDegree: 0 }, step), slab.end);
  }

  private flowAt(
    state: State,
    { velocity, pressure, unknowns }: SlabSolution,
    time: number,
  ): Pick<State, "velocity" | "pressure" | "unknowns"> {
    const space = Space.continuous(cutBy(this.levelSetOf(state)));
    return {
      velocity: extended(velocity.atTime(time), 0).values,
      pressure: interpolate(space, pressure.atTime(time)).values,
      unknowns,
    };
  }

  /** The interface stays as it is, except in coarse cells that it has entered and that are now halved. */
  private remeshed(state: State): State {
    const levelSet = this.evolution.remeshed(state.levelSet);
    if (levelSet === state.levelSet) return state;
    const moved = { ...state, levelSet };
    const mesh = meshOf(this.levelSetOf(moved));
    const { velocity, lag, concentration: w } = this.knownOf(state);
    const concentration =
      w && withMass(transfer(w, mesh), this.surfaceOf(moved), massOf(w, this.surfaceOf(state)));
    return {
      ...moved,
      velocity: concatenate(PHASES.map((phase) => transfer(velocity.inPhase(phase), mesh).values)),
      lag: transfer(lag, mesh).values,
      concentration: concentration?.values ?? NOTHING,
    };
  }

  /** The greatest normal part of a vector on the interface, over the size of the cells. */
  private cellsAcross(state: State, u: Field<1>): number {
    return largestOn([this.surfaceOf(state)], [abs(dot(u, normal)).over(cellSize)])[0];
  }

  private tooFast(time: number, dt: number): Attempt<State> {
    const message =
      `${this.name}: at t = ${time} the interface is too fast to follow. Reduce dt, or if the ` +
      "flow has become unstable, use a finer mesh.";
    return {
      ...this.refused(new MeniscusError("no-convergence", message), time, dt),
      isRoutine: true,
    };
  }

  private refused(error: MeniscusError, time: number, dt: number): { tooLong: MeniscusError } {
    if (dt < SHORTEST * Math.max(time, this.settings.dt)) throw error;
    return { tooLong: error };
  }

  /** ⟨u⟩ where both phases have values, and elsewhere those of the one that has. */
  private blended(u: Field<1>): Field<1> {
    const [inside, outside] = PHASES.map((phase) => u.inPhase(phase));
    const k = insideWeight(this.settings.problem);
    return Field.of(inside.space, combination([1 - k, inside.values], [k, outside.values]));
  }

  private knownOf(state: State): { velocity: Field<1>; lag: Field<1>; concentration?: Field<0> } {
    return {
      velocity: this.doubledVelocityOf(state),
      lag: Field.of(this.levelSetOf(state).space.vector(), state.lag),
      concentration: this.concentrationOf(state),
    };
  }

  private doubledVelocityOf(state: State): Field<1> {
    return Field.of(doubled(this.levelSetOf(state).space.vector()), state.velocity);
  }

  private concentrationOf(state: State): Field<0> | undefined {
    if (!this.settings.surfactant) return undefined;
    return Field.of(Space.continuous(meshOf(this.levelSetOf(state))), state.concentration);
  }

  private surfaceOf(state: State): ReturnType<typeof cutBy>["interface"] {
    return cutBy(this.levelSetOf(state)).interface;
  }
}

function plus({ space, values }: Field<1>, others: Float64Array, factor: number): Field<1> {
  return Field.of(space, combination([1, values], [factor, others]));
}
