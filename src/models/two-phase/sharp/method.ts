// The sharp scheme for planar flow: second order in time, with a kink and a jump at the front.
import { findCrossing } from "../../../engine/search.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import { concatenate } from "../../../geometry/coordinates.js";
import { cellNormal, cellSizes, sum } from "../../../geometry/measures.js";
import type { Rebuilt } from "../../../geometry/rebuilding.js";
import type { Piece } from "../../../geometry/topology.js";
import type { Measures, Point } from "../../../simulation/types.js";
import { carryLevel, type Level, recall, remember } from "../../front/history.js";
import {
  type Advance,
  type Front,
  type FrontFields,
  type FrontMethod,
  hasConverged,
  type StepRequest,
} from "../../front/method.js";
import { doubled } from "../doubled.js";
import { meshOf, propertyOf, velocitySpace } from "../forms.js";
import { measureFlow, withZeroMean } from "../measures.js";
import { type FrontCut, INSTANT, TrackedFlow } from "../tracked.js";
import { closingStage, eulerStage, type FlowLevel, multistepStage, type Stage } from "./stages.js";
import { type SharpSolution, solveSharpStage } from "./step.js";
import {
  CORRECTION,
  leakOf,
  lostStability,
  MOST_LEAK,
  MOST_DRIFT,
  PREDICTION,
  SHORTEST_SHARE,
  staysWithin,
} from "./trust.js";

/** A mesh, and the velocities of both phases on all of it. */
type StoredFlow = { readonly generations: Int32Array; readonly values: Float64Array };

type Memory = {
  /** Earlier positions. Without any, the scheme starts anew from the present front and flow. */
  readonly history: readonly Level[];
  /** The present flow, and then one for each level of the history. */
  readonly flows: readonly StoredFlow[];
  /** These two are empty before the first step. */
  readonly curvature: Float64Array;
  readonly pressure: Float64Array;
  /** The longest step so far, and the sum of the steps' relative changes of the area. */
  readonly longest: number;
  readonly drift: number;
  readonly unknowns: number;
};

/** A stage that was not solved: it is too long, or its prediction has run into something. */
type Refusal = { readonly points: Float64Array; readonly isCoarse: boolean };

const UNSOLVED = { outcome: "converged", iterations: 0, linearizations: 0, error: 0 } as const;
const EARLIER_LEVELS = 2;

export class SharpMethod extends TrackedFlow implements FrontMethod<Memory> {
  readonly signature = { scheme: "sharp", ...this.problem.bulk.signature };
  readonly timeOrder = 2;
  private readonly fieldsByValues = new WeakMap<Float64Array, Field<1>>();

  start(shape: Piece): Front<Memory> {
    const { bulk, initial } = this.problem;
    const { space, values } = interpolate(velocitySpace(bulk.around(shape)), initial, { time: 0 });
    const flows = [this.stored(Field.of(doubled(space), concatenate([values, values])))];
    const [curvature, pressure] = [new Float64Array(0), new Float64Array(0)];
    const memory = { history: [], flows, curvature, pressure, longest: 0, drift: 0, unknowns: 0 };
    return { ...shape, memory };
  }

  rebuild({ points, memory }: Front<Memory>, after: Rebuilt, keepsHistory: boolean): Memory {
    const history = (keepsHistory ? memory.history : []).map((level) => ({
      ...level,
      points: carryLevel(level.points, points, after),
    }));
    return { ...memory, history, curvature: after.carry(memory.curvature) };
  }

  advance({ front, time, dt }: StepRequest<Memory>): Advance<Memory> {
    const { memory } = front;
    const result = this.take(front, time, dt);
    if ("isCoarse" in result) {
      if (result.isCoarse && dt < SHORTEST_SHARE * memory.longest)
        throw lostStability(this.problem.name, time, "the front moves ever more abruptly");
      return { ...result, memory: { ...memory, history: [] }, report: UNSOLVED, damping: 0 };
    }
    const { points, curvature, report, unknowns } = result;
    const drift = memory.drift + leakOf(front, points);
    if (hasConverged(result) && Math.abs(drift) > MOST_DRIFT)
      throw lostStability(this.problem.name, time, `the area is off by over ${100 * MOST_DRIFT} %`);
    const history = remember(memory.history, front.points, dt, EARLIER_LEVELS);
    const flows = [this.stored(result.velocity), ...memory.flows.slice(0, history.length)];
    const [pressure, longest] = [result.pressure.values, Math.max(memory.longest, dt)];
    const next = { history, flows, curvature, pressure, longest, drift, unknowns };
    return { points, memory: next, report, damping: 0 };
  }

  fields(front: Front<Memory>): FrontFields {
    const { flows, curvature } = front.memory;
    const { phases, velocity } = this.presentFlow(front);
    return this.show(
      curvature.length > 0 ? curvature : this.fittedCurvature(front),
      velocity,
      () => {
        const whole = doubled(Space.continuous(meshOf(this.fieldOf(flows[0]))));
        const { pressure } = front.memory;
        const known = pressure.length > 0 ? Field.of(whole, pressure) : this.firstPressure(front);
        return withZeroMean(this.problem, phases, interpolate(Space.continuous(phases), known));
      },
    );
  }

  measure(front: Front<Memory>): Measures & { energy: number } {
    const { phases, velocity } = this.presentFlow(front);
    const rho = propertyOf(this.problem, "density");
    const snapshot = { phases, velocity, rho, domain: phases, interfaceSize: smoothLength(front) };
    return { ...measureFlow(this.problem, snapshot), unknowns: front.memory.unknowns };
  }

  error(front: Front<Memory>, time: number, exact: (point: Point) => unknown): { l2: number } {
    return this.errorOf(this.presentFlow(front).velocity, time, exact);
  }

  fits({ points, memory }: Front<Memory>): boolean {
    const { history, flows, curvature, pressure, longest, drift } = memory;
    const isFinite = (values: Float64Array): boolean => values.every(Number.isFinite);
    const isFlow = (flow: StoredFlow): boolean =>
      this.problem.bulk.fits(flow.generations) &&
      flow.values.length === this.fieldOf(flow).space.size &&
      isFinite(flow.values);
    const isLevel = (level: Level, k: number): boolean =>
      level?.points instanceof Float64Array &&
      level.points.length === points.length &&
      isFinite(level.points) &&
      level.age > (history[k - 1]?.age ?? 0);
    return (
      flows.length > history.length &&
      flows.every(isFlow) &&
      history.every(isLevel) &&
      [0, points.length / 2].includes(curvature.length) &&
      [0, 2 * meshOf(this.fieldOf(flows[0])).vertexCount].includes(pressure.length) &&
      [curvature, pressure, Float64Array.of(longest, drift)].every(isFinite)
    );
  }

  private take(front: Front<Memory>, time: number, dt: number): SharpSolution | Refusal {
    const levels = this.levelsOf(front, dt);
    if (levels.length > 1) return this.solve(front, multistepStage(levels, time, dt));
    const first = this.solve(front, eulerStage(levels[0], time, dt / 4));
    if ("isCoarse" in first || !hasConverged(first)) return first;
    const quarter = { points: first.points, velocity: () => first.velocity };
    return this.solve(front, closingStage(levels[0], quarter, time, dt));
  }

  private solve(front: Piece, stage: Stage): SharpSolution | Refusal {
    const { problem } = this;
    const { topology } = front;
    const points = stage.geometry;
    const predicted = { points, topology };
    const coarse = { points, isCoarse: true };
    if (!staysWithin(PREDICTION, front, points, Infinity)) return coarse;
    if (this.obstacle(predicted) || findCrossing(2, points, topology.cells))
      return { points, isCoarse: false };
    const phases = this.cut(problem.bulk.around(predicted), predicted);
    const h = sizeOfCutCells(phases);
    if (!staysWithin(PREDICTION, front, points, h)) return coarse;
    problem.walls.checkFlux(stage.time);
    const solution = solveSharpStage(problem, this.settings, stage, { predicted, phases, h });
    this.checkRegular(solution.report, stage.time);
    const isTrusted =
      staysWithin(CORRECTION, predicted, solution.points, h) &&
      Math.abs(leakOf(front, solution.points)) <= MOST_LEAK;
    return isTrusted || !hasConverged(solution) ? solution : coarse;
  }

  /** The present, and the earlier levels that suit a step. */
  private levelsOf({ points, memory }: Front<Memory>, dt: number): FlowLevel[] {
    const { history, flows } = memory;
    const chosen = [{ points, age: 0 }, ...recall(history, dt).slice(0, EARLIER_LEVELS)];
    return chosen.map((level) => ({
      ...level,
      velocity: () => this.fieldOf(flows[1 + history.indexOf(level)]),
    }));
  }

  private presentFlow(front: Front<Memory>): { phases: FrontCut; velocity: Field<1> } {
    const whole = this.fieldOf(front.memory.flows[0]);
    const phases = this.cut(meshOf(whole), front);
    return { phases, velocity: interpolate(velocitySpace(phases), whole) };
  }

  private firstPressure(front: Front<Memory>): Field<0> {
    const { problem, settings } = this;
    const stage = eulerStage(this.levelsOf(front, 0)[0], 0, INSTANT * settings.time.dt);
    const phases = this.cut(problem.bulk.around(front), front);
    const site = { predicted: front, phases, h: sizeOfCutCells(phases) };
    const { report, pressure } = solveSharpStage(problem, settings, stage, site);
    this.checkRegular(report, 0);
    return pressure;
  }

  private stored(field: Field<1>): StoredFlow {
    this.fieldsByValues.set(field.values, field);
    return { generations: meshOf(field).lineage.generations, values: field.values };
  }

  private fieldOf({ generations, values }: StoredFlow): Field<1> {
    const field =
      this.fieldsByValues.get(values) ??
      Field.of(doubled(velocitySpace(this.problem.bulk.restore(generations))), values);
    this.fieldsByValues.set(values, field);
    return field;
  }
}

function sizeOfCutCells({ interface: { mesh, cells } }: FrontCut): number {
  const total = sum(Float64Array.from(cells, (cell) => mesh.cellMeasures[cell]));
  return Math.sqrt(((mesh.shape.isBox ? 1 : 2) * total) / cells.length);
}

/** Of the smooth curve with a polygon's area: Σ ½ (ℓ₋ + ℓ₊)(1 - θ² / 24), for the turning angles θ. */
function smoothLength(front: Piece): number {
  const { cells, componentOf } = front.topology;
  const lengths = cellSizes(front);
  const arriving = new Int32Array(componentOf.length);
  lengths.forEach((_, edge) => (arriving[cells[2 * edge + 1]] = edge));
  return sum(
    lengths.map((length, edge) => {
      const before = arriving[cells[2 * edge]];
      const [[a, b], [c, d]] = [cellNormal(front, before), cellNormal(front, edge)];
      const theta = Math.atan2(a * d - b * c, a * c + b * d);
      return ((lengths[before] + length) / 2) * (1 - theta ** 2 / 24);
    }),
  );
}
