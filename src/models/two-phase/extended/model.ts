// A step moves the level set with the present velocity, and then solves for the flow around it.
import { dot, pow, vector } from "../../../fem/forms/algebra.js";
import { normal } from "../../../fem/forms/calculus.js";
import { type Coefficient, named } from "../../../fem/forms/expression.js";
import { errorNorms, integrate } from "../../../fem/problems/integrate.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import type { Curve } from "../../../geometry/curve.js";
import { largestMagnitude } from "../../../geometry/measures.js";
import type { Surface } from "../../../geometry/surface.js";
import type { Attempt, Model } from "../../../simulation/model.js";
import { simulate } from "../../../simulation/time-loop.js";
import type { Point, Simulation } from "../../../simulation/types.js";
import { lazy } from "../../../support/lazy.js";
import { Evolution, type LevelSetMeasures, type LevelSetState } from "../../level-set/evolution.js";
import { cutBy } from "../../level-set/field.js";
import { propertyOf } from "../forms.js";
import { measureFlow, type TwoPhaseMeasures, withZeroMean } from "../measures.js";
import { capillaryTime } from "../problem.js";
import { INSTANT, type TwoPhaseFields } from "../tracked.js";
import { type ExtendedSettings, type LevelSetFlowOptions, readExtendedOptions } from "./options.js";
import { type ExtendedSolution, radiusOfCut, solveFlow } from "./step.js";

type State = {
  readonly levelSet: LevelSetState;
  readonly time: number;
  readonly velocity: Float64Array;
  /** Empty until a flow has been solved for. */
  readonly pressure: Float64Array;
  readonly unknowns: number;
};

type Fields = TwoPhaseFields & { readonly levelSet: Field<0> };
type Measures = TwoPhaseMeasures & LevelSetMeasures;

export type LevelSetFlow = Simulation<Curve | Surface, Fields, Measures>;

export function simulateLevelSetFlow(owner: string, options: LevelSetFlowOptions): LevelSetFlow {
  const settings = readExtendedOptions(owner, options);
  return simulate(new ExtendedModel(settings), { dt: settings.dt });
}

class ExtendedModel implements Model<State, Curve | Surface, Fields, Measures> {
  readonly name: string;
  readonly signature: Evolution["signature"];
  readonly initial: State;
  private readonly evolution: Evolution;

  constructor(private readonly settings: ExtendedSettings) {
    const { problem, dt } = settings;
    this.name = problem.name;
    this.evolution = new Evolution(problem.bulk, settings.levelSet, (mesh) =>
      problem.walls.openings(mesh),
    );
    this.signature = { scheme: "extended", ...this.evolution.signature };
    problem.walls.checkFlux(0);
    const levelSet = this.evolution.start();
    const phi = this.evolution.fieldOf(levelSet);
    const u = interpolate(phi.space.vector(), problem.initial, { time: 0 });
    // Without inertia, the velocity follows from the interface alone.
    this.initial =
      problem.inside.density + problem.outside.density === 0
        ? stateOf(levelSet, 0, solveFlow(settings, phi, u, 0, dt))
        : { levelSet, time: 0, velocity: u.values, pressure: new Float64Array(0), unknowns: 0 };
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

  shape(state: State): Curve | Surface {
    return cutBy(this.levelSetOf(state)).shape();
  }

  fields(state: State): Fields {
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

  measure(state: State, time: number): Measures {
    const { problem, tension } = this.settings;
    const phases = cutBy(this.levelSetOf(state));
    const [interfaceSize, surfaceEnergy] = integrate(phases.interface, vector([1, tension]), {
      time,
    });
    const [velocity, rho] = [this.velocityOf(state), propertyOf(problem, "density")];
    const flow = measureFlow(problem, { phases, velocity, rho, domain: phases, interfaceSize });
    return {
      ...(flow as TwoPhaseMeasures),
      ...this.evolution.measure(state.levelSet),
      energy: flow.energy + surfaceEnergy,
      unknowns: state.unknowns,
    };
  }

  error(state: State, time: number, exact: (point: Point) => unknown): { l2: number } {
    const truth = vector(named("The exact solution", exact as Coefficient<1>));
    return { l2: errorNorms(this.velocityOf(state), truth, { time }).l2 };
  }

  /** The normal speed and the acceleration, in radii of the drop and capillary times. */
  unrest(before: State, after: State, dt: number): number {
    const { problem, tension } = this.settings;
    const phases = cutBy(this.levelSetOf(after));
    const u = this.velocityOf(after);
    const moments = vector([1, tension, pow(dot(u, normal), 2)]);
    const [size, energy, squared] = integrate(phases.interface, moments, { time: after.time });
    const radius = radiusOfCut(phases);
    const natural = capillaryTime({ ...problem, gamma: energy / size || 0 }, radius) || dt;
    const change = interpolate(u.space, this.velocityOf(before)).values.map(
      (old, k) => u.values[k] - old,
    );
    const speed = Math.max(
      Math.sqrt(squared / size) || 0,
      (largestMagnitude(change) * natural) / dt,
    );
    return (speed * natural) / radius;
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

  dispose(): void {
    // All the work is done on the engine that one-shot calls share.
  }

  private levelSetOf({ levelSet }: State): Field<0> {
    return this.evolution.fieldOf(levelSet);
  }

  private velocityOf(state: State): Field<1> {
    return Field.of(this.levelSetOf(state).space.vector(), state.velocity);
  }
}

function stateOf(
  levelSet: LevelSetState,
  time: number,
  { velocity, pressure, unknowns }: ExtendedSolution,
): State {
  return { levelSet, time, velocity: velocity.values, pressure: pressure.values, unknowns };
}
