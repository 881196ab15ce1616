// The time scheme: BDF2 with steps of any length, on a front that is extrapolated to third order.
import type { Field } from "../../../fem/spaces/field.js";
import { blend, type Level } from "../../front/history.js";

/** A front and its flow, `age` before the present. */
export interface FlowLevel extends Level {
  velocity(): Field<1>;
}

/** One solve, for a state z with the time derivative (z - base) / τ. */
export interface Stage {
  readonly tau: number;
  readonly time: number;
  /** Positions: the last that is known, the prediction, and the base. */
  readonly present: Float64Array;
  readonly geometry: Float64Array;
  readonly base: Float64Array;
  /** Known velocities, and the weights that make the base and the prediction of them. */
  readonly velocities: readonly Field<1>[];
  readonly baseWeights: readonly number[];
  readonly guessWeights: readonly number[];
}

/** From the present and one or two earlier levels. */
export function multistepStage(levels: readonly FlowLevel[], time: number, dt: number): Stage {
  const [now, ...earlier] = levels;
  const ratio = dt / earlier[0].age;
  const lag = ratio ** 2 / (1 + 2 * ratio);
  // Lagrange's polynomials through the levels, at the end of the step.
  const weightOf = (own: Level): number =>
    levels.reduce(
      (product, { age }) => (age === own.age ? product : (product * (dt + age)) / (age - own.age)),
      1,
    );
  const terms = earlier.map((level): [number, Float64Array] => [weightOf(level), level.points]);
  return {
    tau: (dt * (1 + ratio)) / (1 + 2 * ratio),
    time: time + dt,
    present: now.points,
    geometry: blend(now.points, ...terms),
    base: blend(now.points, [-lag, earlier[0].points]),
    velocities: [now.velocity(), earlier[0].velocity()],
    baseWeights: [1 + lag, -lag],
    guessWeights: [1 + ratio, -ratio],
  };
}

/** Implicit Euler. */
export function eulerStage({ points, velocity }: FlowLevel, time: number, dt: number): Stage {
  return {
    tau: dt,
    time: time + dt,
    present: points,
    geometry: points,
    base: points,
    velocities: [velocity()],
    baseWeights: [1],
    guessWeights: [1],
  };
}

/**
 * Ends a step without history that began with an Euler stage over dt / 4. That gives the middle of
 * the step as 2 z(dt / 4) - z(0), and BDF2 takes the second half. The midpoint rule alone would
 * overshoot wherever the start is abrupt, as it is in a viscous fluid or at a moving wall.
 */
export function closingStage(
  start: FlowLevel,
  quarter: Omit<FlowLevel, "age">,
  time: number,
  dt: number,
): Stage {
  const along = (weight: number): Float64Array => blend(start.points, [weight, quarter.points]);
  return {
    tau: dt / 3,
    time: time + dt,
    present: along(2),
    geometry: along(4),
    base: along(8 / 3),
    velocities: [quarter.velocity(), start.velocity()],
    baseWeights: [8 / 3, -5 / 3],
    guessWeights: [1, 0],
  };
}
