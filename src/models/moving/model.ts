// The model that all equations on moving domains and surfaces share. A scheme supplies the step.
import { position } from "../../fem/forms/calculus.js";
import type { Coefficient } from "../../fem/forms/expression.js";
import { errorNorms, type ErrorNorms, integrate } from "../../fem/problems/integrate.js";
import type { Field } from "../../fem/spaces/field.js";
import {
  findUnstored,
  fitsSpace,
  restoreField,
  type StoredField,
} from "../../fem/spaces/stored.js";
import type { Curve } from "../../geometry/curve.js";
import { largestMagnitude } from "../../geometry/measures.js";
import type { Surface } from "../../geometry/surface.js";
import type { Data } from "../../simulation/checkpoint.js";
import type { Attempt, Model } from "../../simulation/model.js";
import { simulate } from "../../simulation/time-loop.js";
import type { Measures, Point, Simulation } from "../../simulation/types.js";
import { hasCode, MeniscusError } from "../../support/error.js";
import { fingerprintOf } from "../fingerprint.js";
import type { MonitoredMeasures } from "./monitor.js";
import type { MovingProblem, MovingState, Scheme } from "./problem.js";
import { scalesOn } from "./scales.js";
import { sizesOf } from "../sizes.js";

export type MovingMeasures = Measures & MonitoredMeasures & { readonly mass: number };

/** A simulation of some named fields on a moving domain or surface. */
export type MovingSimulation<Names extends string = "concentration"> = Simulation<
  Curve | Surface,
  Readonly<Record<Names, Field<0>>>,
  MovingMeasures
>;

/** What fails in so small a share of `dt` is a jump, which no shorter step can follow. */
const SHORTEST_SHARE = 2 ** -20;

export function simulateMoving<Names extends string, Memory extends Data>(
  problem: MovingProblem,
  scheme: Scheme<Memory>,
): MovingSimulation<Names> {
  return simulate(new MovingModel(problem, scheme), problem.settings) as MovingSimulation<Names>;
}

class MovingModel<Memory extends Data> implements Model<
  MovingState<Memory>,
  Curve | Surface,
  Record<string, Field<0>>,
  MovingMeasures
> {
  readonly name: string;
  readonly signature: Record<string, string | number | boolean>;
  readonly initial: MovingState<Memory>;

  constructor(
    private readonly problem: MovingProblem,
    private readonly scheme: Scheme<Memory>,
  ) {
    const { owner, mesh, degree, geometryOrder, rule, advectLevelSet, monitor } = problem.settings;
    this.name = owner;
    this.signature = {
      ...scheme.signature,
      ...monitor.signature,
      mesh: fingerprintOf(mesh),
      degree,
      geometryOrder,
      quadratureDegree: rule.degree,
      advectLevelSet,
    };
    this.initial = scheme.start();
  }

  attempt(state: MovingState<Memory>, time: number, dt: number): Attempt<MovingState<Memory>> {
    const result = this.tryStep(state, time + dt);
    const isShortest = dt <= SHORTEST_SHARE * this.problem.settings.dt;
    if ("tooLong" in result && isShortest) throw result.tooLong;
    return result;
  }

  shape({ pose }: MovingState<Memory>): Curve | Surface {
    return this.problem.motion.cutAt(pose).shape();
  }

  fields(state: MovingState<Memory>): Record<string, Field<0>> {
    const { species } = this.problem;
    return Object.fromEntries(species.map(({ name }, k) => [name, this.problem.fieldOf(state, k)]));
  }

  measure(state: MovingState<Memory>): MovingMeasures {
    const { species, settings, motion } = this.problem;
    const { rule, mesh, monitor } = settings;
    const cut = motion.cutAt(state.pose);
    const masses = species.map(({ home }, k) =>
      integrate(cut[home], this.problem.fieldOf(state, k), rule),
    );
    const parts = species.map(({ name }, k) => [`${name}Mass`, masses[k]]);
    const [size, rim] = [cut.inside, cut.interface].map((region) => integrate(region, 1, rule));
    return {
      mass: masses.reduce((total, mass) => total + mass),
      ...(species.length > 1 && Object.fromEntries(parts)),
      ...sizesOf(mesh.dimension, size, rim),
      ...monitor.measures(state.tally),
    };
  }

  error(
    state: MovingState<Memory>,
    _time: number,
    exact: (point: Point) => unknown,
  ): ErrorNorms & Measures {
    return errorNorms(this.problem.fieldOf(state, 0), exact as Coefficient) as ErrorNorms &
      Measures;
  }

  /** The natural time is that in which the slowest field diffuses or is carried across the domain. */
  unrest(before: MovingState<Memory>, after: MovingState<Memory>, dt: number): number {
    const { species, motion, settings } = this.problem;
    const [from, to] = [before, after].map((state) => this.extentOf(state));
    const moved = Math.hypot(...to.map((x, k) => x - from[k])) / to[0];
    const changes = species.map((_, k) =>
      changeOf(before.fields[k], this.problem.fieldOf(after, k)),
    );
    const { inside, interface: rim } = motion.cutAt(after.pose);
    const rates = species.map((own) => {
      const { diffusivity, speed } = scalesOn([rim], own);
      return diffusivity / to[0] ** 2 + speed / to[0];
    });
    const mean = integrate(inside, species[0].diffusivity) / to[0] ** (settings.mesh.dimension + 2);
    return Math.max(moved, ...changes) / (dt * (Math.min(...rates) || mean || 1 / dt));
  }

  isSound(state: MovingState<Memory>): boolean {
    const { species, motion } = this.problem;
    if (!motion.isSound(state.pose) || state.fields.length !== species.length) return false;
    const fits = (stored: StoredField, k: number): boolean => {
      const space = this.problem.spaceAt(state.pose, k);
      return fitsSpace(stored, space) && !findUnstored(stored, space);
    };
    return (
      state.fields.every(fits) &&
      [state.tally.supplied, state.tally.squaredError].every(Number.isFinite) &&
      this.scheme.isSound(state)
    );
  }

  dispose(): void {
    // All the work is done on the engine that one-shot calls share.
  }

  private tryStep(state: MovingState<Memory>, end: number): Attempt<MovingState<Memory>> {
    try {
      return this.scheme.advance(state, end);
    } catch (cause) {
      if (!hasCode(cause, "singular-matrix") && !hasCode(cause, "no-convergence")) throw cause;
      const { code, message } = cause as MeniscusError;
      const step = `${this.name}: the step from t = ${state.pose.time} to ${end} failed`;
      const remedy = "The mesh may be too coarse for the domain, or the stabilization too weak.";
      return { tooLong: new MeniscusError(code, `${step}. ${message} ${remedy}`, { cause }) };
    }
  }

  /** The side of a cube with the domain's measure, and then the domain's centroid. */
  private extentOf({ pose }: MovingState<Memory>): number[] {
    const { inside } = this.problem.motion.cutAt(pose);
    const size = integrate(inside, 1);
    const centroid = integrate(inside, position.over(size));
    return [size ** (1 / inside.mesh.dimension), ...centroid];
  }
}

/** The largest change at a node, relative to the largest value. New nodes count as a full change. */
function changeOf(before: StoredField, after: Field<0>): number {
  if (findUnstored(before, after.space)) return 1;
  const { values } = restoreField(before, after.space);
  const change = largestMagnitude(after.values.map((value, i) => value - values[i]));
  return change === 0 ? 0 : change / largestMagnitude(after.values);
}
