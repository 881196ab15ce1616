// What is measured of a two-phase flow. About an axis, all is of the revolved body.
import { dot, vector } from "../../fem/forms/algebra.js";
import { position } from "../../fem/forms/calculus.js";
import type { Expression } from "../../fem/forms/expression.js";
import { integrate } from "../../fem/problems/integrate.js";
import type { Places } from "../../fem/regions/cells.js";
import type { Phases } from "../../fem/regions/region.js";
import { Field } from "../../fem/spaces/field.js";
import { weightOf } from "./forms.js";
import type { FlowProblem } from "./problem.js";

export type TwoPhaseMeasures = {
  /** Of the inside. In the plane that is its area. */
  readonly volume: number;
  /** Kinetic energy and that of the interface. */
  readonly energy: number;
  readonly kineticEnergy: number;
  /** Of the inside. In the plane and about an axis, the last is 0. */
  readonly centroidX: number;
  readonly centroidY: number;
  readonly centroidZ: number;
  /** The mean over the inside of the velocity along the last axis. */
  readonly riseVelocity: number;
  /** The perimeter of the circle with the same area, over that of the interface. In the plane only. */
  readonly circularity: number;
  /** The same for the sphere with the same volume. In space and about an axis only. */
  readonly sphericity: number;
  /** The greatest at the nodes of the velocity. */
  readonly maxSpeed: number;
  /** Of the last step's system. */
  readonly unknowns: number;
};

export interface FlowSnapshot {
  readonly phases: Phases;
  readonly velocity: Field<1>;
  /** The density, and where to integrate it. */
  readonly rho: Expression<0>;
  readonly domain: Places;
  /** The integral of the weight over the interface. */
  readonly interfaceSize: number;
}

export function measureFlow(
  problem: FlowProblem,
  { phases, velocity, rho, domain, interfaceSize }: FlowSnapshot,
): Partial<TwoPhaseMeasures> & { volume: number; energy: number } {
  const { isAxisymmetric, gamma } = problem;
  const d = phases.inside.mesh.dimension;
  const r = weightOf(problem);
  const turn = isAxisymmetric ? 2 * Math.PI : 1;
  const coordinates = Array.from({ length: d }, (_, c) => position.component(c));
  const moments = vector([1, velocity.component(d - 1), ...coordinates]).times(r);
  const [size, rise, x, y, z = 0] = integrate(phases.inside, moments);
  const kineticEnergy = (turn * integrate(domain, dot(velocity, velocity).times(rho).times(r))) / 2;
  const [volume, surface] = [turn * size, turn * interfaceSize];
  return {
    volume,
    energy: kineticEnergy + gamma * surface,
    kineticEnergy,
    centroidX: isAxisymmetric ? 0 : x / size,
    centroidY: y / size,
    centroidZ: z / size,
    riseVelocity: rise / size,
    ...(d === 2 && !isAxisymmetric
      ? { circularity: (2 * Math.sqrt(Math.PI * volume)) / surface }
      : { sphericity: Math.cbrt(36 * Math.PI * volume ** 2) / surface }),
    maxSpeed: greatestSpeed(velocity),
  };
}

/** A phase's own values go on beyond it, so each node counts with the phase in which it lies. */
function greatestSpeed(velocity: Field<1>): number {
  const { space } = velocity;
  const d = space.parts.components;
  const values = space.parts.copies.length > 1 ? velocity.valuesAt(space.points) : velocity.values;
  let most = 0;
  for (let at = 0; at < values.length; at += d) {
    let squared = 0;
    for (let c = 0; c < d; c++) squared += values[at + c] ** 2;
    most = Math.max(most, squared);
  }
  return Math.sqrt(most);
}

/** The same pressure, less its mean with some weight. */
export function withZeroMean(
  problem: FlowProblem,
  phases: Phases,
  pressure: Field<0>,
  weight = weightOf(problem),
): Field<0> {
  const [size, total] = integrate(phases, vector([1, pressure]).times(weight));
  return Field.of(
    pressure.space,
    pressure.values.map((value) => value - total / size),
  );
}
