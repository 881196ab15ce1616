import { position } from "../../fem/forms/calculus.js";
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import { errorNorms, integrate } from "../../fem/problems/integrate.js";
import { interpolate } from "../../fem/problems/interpolate.js";
import { Field } from "../../fem/spaces/field.js";
import { readDegree } from "../../fem/spaces/space.js";
import type { Curve } from "../../geometry/curve.js";
import { largestMagnitude } from "../../geometry/measures.js";
import type { Surface } from "../../geometry/surface.js";
import {
  type Attempt,
  type Model,
  readTimeOptions,
  TIME_OPTIONS,
  type TimeOptions,
} from "../../simulation/model.js";
import { simulate } from "../../simulation/time-loop.js";
import type { Point, Simulation } from "../../simulation/types.js";
import { Options } from "../../support/options.js";
import { readVectorCoefficient } from "../coefficients.js";
import { BULK_OPTIONS, type BulkOptions, FollowingMesh } from "../coupled/following.js";
import { type Sizes, sizesOf } from "../sizes.js";
import { Evolution, type LevelSetMeasures, type LevelSetState } from "./evolution.js";
import { cutBy } from "./field.js";
import { LEVEL_SET_OPTIONS, type LevelSetOptions, readLevelSetOptions } from "./options.js";

/** The options of `levelSetTransport`. */
export interface LevelSetTransportOptions extends BulkOptions, LevelSetOptions, TimeOptions {
  velocity: Coefficient<1>;
  /** Of the level set's elements; 2 by default. */
  degree?: number;
}

type Measures = LevelSetMeasures &
  Sizes & {
    /** Of the inside. In the plane that is its area. */
    readonly volume: number;
    readonly centroidX: number;
    readonly centroidY: number;
    readonly centroidZ: number;
    readonly unknowns: number;
  };

type Fields = { readonly levelSet: Field<0> };

const NAME = "levelSetTransport";
const OPTIONS = [
  ...BULK_OPTIONS,
  ...LEVEL_SET_OPTIONS,
  ...TIME_OPTIONS,
  "velocity",
  "degree",
] as const;

/** A level set that a given velocity carries along: φ_t + u · ∇φ = 0. */
export function levelSetTransport(
  options: LevelSetTransportOptions,
): Simulation<Curve | Surface, Fields, Measures> {
  const read = new Options(NAME, options, OPTIONS);
  const time = readTimeOptions(read);
  const bulk = new FollowingMesh(read);
  const degree = read.has("degree") ? readDegree(read, "degree", 1) : 2;
  const settings = readLevelSetOptions(read, bulk.root, { degree, isOfFlow: false });
  if (!read.has("velocity")) throw read.invalid("velocity", "an array, a function or a field");
  const velocity = readVectorCoefficient(read, "velocity", bulk.root);
  return simulate(new TransportModel(new Evolution(bulk, settings), velocity), time);
}

class TransportModel implements Model<LevelSetState, Curve | Surface, Fields, Measures> {
  readonly name = NAME;
  readonly signature: Evolution["signature"];
  readonly initial: LevelSetState;
  /** The velocity at the end of one step is that at the start of the next. */
  private last?: { readonly time: number; readonly u: Field<1> };

  constructor(
    private readonly evolution: Evolution,
    private readonly velocity: Expression<1>,
  ) {
    this.signature = evolution.signature;
    this.initial = evolution.start();
  }

  attempt(state: LevelSetState, time: number, dt: number): Attempt<LevelSetState> {
    const phi = this.evolution.fieldOf(state);
    const velocities = [time, time + dt].map((t) => this.velocityAt(phi, t));
    return this.evolution.advance(state, velocities, time, dt);
  }

  shape(state: LevelSetState): Curve | Surface {
    return cutBy(this.evolution.fieldOf(state)).shape();
  }

  fields(state: LevelSetState): Fields {
    const { space, values } = this.evolution.fieldOf(state);
    return { levelSet: Field.of(space, values.slice()) };
  }

  measure(state: LevelSetState): Measures {
    const parts = cutBy(this.evolution.fieldOf(state));
    const volume = integrate(parts.inside, 1);
    const [centroidX, centroidY, centroidZ = 0] = integrate(parts.inside, position).map(
      (moment) => moment / volume,
    );
    return {
      ...sizesOf(parts.inside.mesh.dimension, volume, integrate(parts.interface, 1)),
      volume,
      centroidX,
      centroidY,
      centroidZ,
      ...this.evolution.measure(state),
      unknowns: state.values.length,
    };
  }

  error(state: LevelSetState, time: number, exact: (point: Point) => unknown): { l2: number } {
    return { l2: errorNorms(this.evolution.fieldOf(state), exact as Coefficient, { time }).l2 };
  }

  /** A given flow has no time of its own, so this is the relative change in one step. */
  unrest(before: LevelSetState, after: LevelSetState): number {
    const [old, phi] = [before, after].map((state) => this.evolution.fieldOf(state));
    const change = interpolate(phi.space, old).values.map((value, i) => value - phi.values[i]);
    return largestMagnitude(change) / largestMagnitude(phi.values);
  }

  isSound(state: LevelSetState): boolean {
    return this.evolution.isSound(state);
  }

  dispose(): void {
    // All the work is done on the engine that one-shot calls share.
  }

  private velocityAt({ space }: Field<0>, time: number): Field<1> {
    if (this.last?.time !== time || this.last.u.space.mesh !== space.mesh) {
      this.last = { time, u: interpolate(space.vector(), this.velocity, { time }) };
    }
    return this.last.u;
  }
}
