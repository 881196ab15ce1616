// What the schemes with a level set share: all that can be said of a state without taking a step.
import { dot, pow, vector } from "../../../fem/forms/algebra.js";
import { normal } from "../../../fem/forms/calculus.js";
import { type Coefficient, type Expression, named } from "../../../fem/forms/expression.js";
import { errorNorms, integrate } from "../../../fem/problems/integrate.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import type { Field } from "../../../fem/spaces/field.js";
import type { Cut } from "../../../fem/unfitted/cut.js";
import type { Curve } from "../../../geometry/curve.js";
import { largestMagnitude } from "../../../geometry/measures.js";
import type { Surface } from "../../../geometry/surface.js";
import type { Point } from "../../../simulation/types.js";
import { Evolution, type LevelSetMeasures, type LevelSetState } from "../../level-set/evolution.js";
import { cutBy } from "../../level-set/field.js";
import { type Sizes, sizesOf } from "../../sizes.js";
import { propertyOf } from "../forms.js";
import { measureFlow, type TwoPhaseMeasures } from "../measures.js";
import { capillaryTime } from "../problem.js";
import type { TwoPhaseFields } from "../tracked.js";
import type { CapturedSettings } from "./options.js";

export type CapturedState = {
  readonly levelSet: LevelSetState;
  readonly time: number;
  readonly velocity: Float64Array;
  /** With a copy for each phase. Empty until a flow has been solved for. */
  readonly pressure: Float64Array;
  readonly unknowns: number;
};

export type CapturedFields = TwoPhaseFields & { readonly levelSet: Field<0> };
export type CapturedMeasures = TwoPhaseMeasures & LevelSetMeasures & Sizes;

/** That of the circle or sphere with the same ratio of volume to surface. */
export function radiusOfCut({ inside, interface: rim }: Cut): number {
  const { dimension, measure } = inside.mesh;
  return Math.min(
    (dimension * integrate(inside, 1)) / integrate(rim, 1),
    measure ** (1 / dimension),
  );
}

export abstract class CapturedModel<
  State extends CapturedState,
  Settings extends CapturedSettings,
> {
  readonly name: string;
  protected readonly evolution: Evolution;

  constructor(protected readonly settings: Settings) {
    const { name, bulk, walls } = settings.problem;
    this.name = name;
    this.evolution = new Evolution(bulk, settings.levelSet, (mesh) => walls.openings(mesh));
    walls.checkFlux(0);
  }

  shape(state: State): Curve | Surface {
    return cutBy(this.levelSetOf(state)).shape();
  }

  measure(state: State, time: number): CapturedMeasures {
    const { problem } = this.settings;
    const phases = cutBy(this.levelSetOf(state));
    const densities = vector([1, this.surfaceEnergyOf(state)]);
    const [interfaceSize, surfaceEnergy] = integrate(phases.interface, densities, { time });
    const [velocity, rho] = [this.velocityOf(state), propertyOf(problem, "density")];
    const flow = measureFlow(problem, { phases, velocity, rho, domain: phases, interfaceSize });
    return {
      ...sizesOf(phases.inside.mesh.dimension, flow.volume, interfaceSize),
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

  /** The normal speed and the other rates of change, in radii of the drop and capillary times. */
  unrest(before: State, after: State, dt: number): number {
    const { problem, tension } = this.settings;
    const phases = cutBy(this.levelSetOf(after));
    const u = this.motionOf(after);
    const moments = vector([1, tension, pow(dot(u, normal), 2)]);
    const [size, energy, squared] = integrate(phases.interface, moments, { time: after.time });
    const radius = radiusOfCut(phases);
    const natural = capillaryTime({ ...problem, gamma: energy / size || 0 }, radius) || dt;
    const change = interpolate(u.space, this.motionOf(before)).values.map(
      (old, k) => u.values[k] - old,
    );
    const speed = Math.max(
      Math.sqrt(squared / size) || 0,
      (largestMagnitude(change) * natural) / dt,
    );
    return Math.max(speed / radius, (this.otherChange?.(before, after) ?? 0) / dt) * natural;
  }

  dispose(): void {
    // All the work is done on the engine that one-shot calls share.
  }

  protected levelSetOf({ levelSet }: CapturedState): Field<0> {
    return this.evolution.fieldOf(levelSet);
  }

  protected get hasInertia(): boolean {
    const { inside, outside } = this.settings.problem;
    return inside.density + outside.density > 0;
  }

  protected abstract velocityOf(state: State): Field<1>;
  /** The continuous velocity that carries the level set. */
  protected abstract motionOf(state: State): Field<1>;
  /** Per size of the interface. */
  protected abstract surfaceEnergyOf(state: State): Expression<0>;
  /** The relative change of any further field. */
  protected otherChange?(before: State, after: State): number;
}
