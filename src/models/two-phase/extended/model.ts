// A step moves the level set with the present velocity, and then solves for the flow around it.
import type { Expression } from "../../../fem/forms/expression.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import type { Curve } from "../../../geometry/curve.js";
import type { Surface } from "../../../geometry/surface.js";
import type { Attempt, Model } from "../../../simulation/model.js";
import { lazy } from "../../../support/lazy.js";
import type { LevelSetState } from "../../level-set/evolution.js";
import { cutBy } from "../../level-set/field.js";
import {
  type CapturedFields,
  type CapturedMeasures,
  CapturedModel,
  type CapturedState as State,
} from "../captured/model.js";
import { withZeroMean } from "../measures.js";
import { INSTANT } from "../tracked.js";
import type { ExtendedSettings } from "./options.js";
import { type ExtendedSolution, solveFlow } from "./step.js";

export class ExtendedModel
  extends CapturedModel<State, ExtendedSettings>
  implements Model<State, Curve | Surface, CapturedFields, CapturedMeasures>
{
  readonly signature: Record<string, string | number>;
  readonly initial: State;

  constructor(settings: ExtendedSettings) {
    super(settings);
    this.signature = { scheme: "extended", ...this.evolution.signature };
    const levelSet = this.evolution.start();
    const phi = this.evolution.fieldOf(levelSet);
    const u = interpolate(phi.space.vector(), settings.problem.initial, { time: 0 });
    // Without inertia, the velocity follows from the interface alone.
    this.initial = this.hasInertia
      ? { levelSet, time: 0, velocity: u.values, pressure: new Float64Array(0), unknowns: 0 }
      : stateOf(levelSet, 0, solveFlow(settings, phi, u, 0, settings.dt));
  }

  attempt(state: State, time: number, dt: number): Attempt<State> {
    const u = this.velocityOf(state);
    const moved = this.evolution.advance(state.levelSet, [u, u], time, dt);
    if (!("state" in moved)) return moved;
    const phi = this.evolution.fieldOf(moved.state);
    const w = interpolate(phi.space.vector(), u);
    return {
      state: stateOf(moved.state, time + dt, solveFlow(this.settings, phi, w, time + dt, dt)),
    };
  }

  fields(state: State): CapturedFields {
    const { settings } = this;
    const [phi, u] = [this.levelSetOf(state), this.velocityOf(state)];
    const pressure = lazy(() => {
      const known =
        state.pressure.length > 0
          ? Field.of(Space.continuous(cutBy(phi)), state.pressure)
          : solveFlow(settings, phi, u, 0, INSTANT * settings.dt).pressure;
      return withZeroMean(settings.problem, cutBy(phi), known);
    });
    return {
      levelSet: Field.of(phi.space, phi.values.slice()),
      velocity: Field.of(u.space, u.values.slice()),
      get pressure() {
        return pressure();
      },
    };
  }

  isSound(state: State): boolean {
    const { levelSet, time, velocity, pressure } = state;
    if (!this.evolution.isSound(levelSet)) return false;
    const phi = this.levelSetOf(state);
    return (
      velocity.length === phi.space.vector().size &&
      [0, Space.continuous(cutBy(phi)).size].includes(pressure.length) &&
      [velocity, pressure, Float64Array.of(time)].every((values) => values.every(Number.isFinite))
    );
  }

  protected velocityOf(state: State): Field<1> {
    return Field.of(this.levelSetOf(state).space.vector(), state.velocity);
  }

  protected motionOf(state: State): Field<1> {
    return this.velocityOf(state);
  }

  protected surfaceEnergyOf(): Expression<0> {
    return this.settings.tension;
  }
}

function stateOf(
  levelSet: LevelSetState,
  time: number,
  { velocity, pressure, unknowns }: ExtendedSolution,
): State {
  return { levelSet, time, velocity: velocity.values, pressure: pressure.values, unknowns };
}
