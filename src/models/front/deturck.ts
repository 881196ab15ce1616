// Curve shortening and curve diffusion of a closed curve x(ρ) in any dimension, with the
// tangential motion of DeTurck's trick: Deckelnick and Nürnberg.
import {
  type ParametrizedSetup,
  type ParametrizedSolution,
  ParametrizedSystem,
} from "../../engine/curves.js";
import type { Arena, Engine } from "../../engine/engine.js";
import type { SolverChoice } from "../../engine/equations.js";
import { withSharedEngine } from "../../engine/shared.js";
import {
  cellSizes,
  firstVertices,
  largestMagnitude,
  radiusOf,
  sum,
  turningCurvature,
} from "../../geometry/measures.js";
import type { Piece } from "../../geometry/topology.js";
import type { NodalValues } from "../../simulation/types.js";
import { evaluateForcing, type Forcing, spacingOf } from "./deturck-options.js";
import { blend, displaced } from "./history.js";
import {
  type Advance,
  type Front,
  type FrontFields,
  type FrontMethod,
  hasConverged,
  type StepRequest,
} from "./method.js";
import type { FrontSettings } from "./options.js";

export const DETURCK_SCHEMES = ["deturck", "deturck-second-order"] as const;

export interface DeTurckSettings {
  /** 2 for curve shortening, and 4 for curve diffusion. */
  readonly order: number;
  readonly scheme: (typeof DETURCK_SCHEMES)[number];
  readonly predictor: "linearized" | "implicit";
  readonly parameters: Float64Array;
  readonly forcing?: Forcing;
}

export type DeTurckMeasures = {
  /** ∫ |x_ρ|² dρ, which the DeTurck schemes never raise without forcing. Only they have it. */
  readonly dirichletEnergy?: number;
};

export type DeTurckFields = {
  /** x_ρρ / |x_ρ|², a vector at each vertex. Only the DeTurck schemes of surface diffusion have it. */
  readonly bending?: NodalValues;
};

type Memory = {
  /** ρ at each vertex. */
  readonly parameters: Float64Array;
  /** y now, and as the last solve gave it. Both are empty in curve shortening. */
  readonly bending: Float64Array;
  readonly lagged: Float64Array;
};

const MOST_ITERATIONS = 60;
/** In curve diffusion the lagged terms make a circle of radius R unstable in steps of about R⁴. */
const LONG_STEP = 0.25;
/** A step that long is trusted only if it moves no vertex by more than this share of R. */
const RESTING_SHIFT = 1e-4;
/**
 * The midpoint rule does not damp what a step cannot resolve, such as a corner. A step is split if
 * its predictor and its corrector differ by more than this share of R.
 */
const LARGEST_CORRECTION = 1e-2;

export class DeTurckMethod implements FrontMethod<Memory> {
  readonly order: number;
  readonly timeOrder: number;
  /** These schemes keep no area, so even curve diffusion can shrink a curve away. */
  readonly shrinks = true;
  readonly signature: { readonly scheme: string };
  private readonly size: number;
  private readonly choice: SolverChoice;

  constructor(
    private readonly own: DeTurckSettings,
    private readonly settings: FrontSettings,
  ) {
    this.order = own.order;
    this.timeOrder = own.scheme === "deturck" ? 1 : 2;
    this.signature = { scheme: own.scheme };
    this.size = radiusOf(settings.shape);
    const { tolerance } = settings;
    this.choice = { solver: "anderson", tolerance, maxIterations: MOST_ITERATIONS };
  }

  /** A step of no time projects x_ρρ / |x_ρ|² on the mesh. */
  start(
    { points, topology }: Piece,
    parameters = this.own.parameters,
  ): { points: Float64Array; memory: Memory } {
    const zero = new Float64Array(this.order === 4 ? points.length : 0);
    const memory = { parameters, bending: zero, lagged: zero };
    if (this.order === 2) return { points, memory };
    const { bending } = withSharedEngine((engine, scope) =>
      this.build(engine, scope, { points, topology, memory }).solve(
        { geometry: points, base: points, dt: 0, bending: zero, coefficients: "known" },
        this.choice,
      ),
    );
    return { points, memory: { parameters, bending, lagged: bending } };
  }

  /** The curve starts anew, with its arc length as the parameter. */
  rebuild(_: Front<Memory>, after: Piece): Memory {
    const { componentOf, holes } = after.topology;
    const lengths = new Float64Array(holes.length);
    const arcs = cellSizes(after).map((length, k) => (lengths[componentOf[k]] += length) - length);
    const first = firstVertices(after.topology);
    return this.start(
      after,
      arcs.map((arc, k) => (k === first[componentOf[k]] ? 0 : arc / lengths[componentOf[k]])),
    ).memory;
  }

  advance(request: StepRequest<Memory>): Advance<Memory> {
    const advance = this.take(request);
    return this.order === 4 && isUnstable(request, advance.points)
      ? { ...advance, isCoarse: true }
      : advance;
  }

  private take({ front, time, dt, workshop }: StepRequest<Memory>): Advance<Memory> {
    const { points, topology, memory } = front;
    const system = workshop.tool("deturck", topology, (engine, arena) =>
      this.build(engine, arena, front),
    );
    const solve = (
      geometry: Float64Array,
      bending: Float64Array,
      coefficients: ParametrizedSetup["coefficients"],
      share: number,
    ): ParametrizedSolution => {
      const forcing = this.forcingAt({ ...front, points: geometry }, time + (1 - share) * dt);
      const setup = { geometry, base: points, dt: share * dt, forcing, bending, coefficients };
      return system.solve(setup, this.choice);
    };

    if (this.own.scheme === "deturck") {
      const { displacement, bending, report } = solve(points, memory.lagged, "known", 1);
      const next = { ...memory, bending, lagged: bending };
      return { points: displaced(points, 1, displacement), memory: next, report, damping: 0 };
    }
    const first = solve(points, memory.lagged, this.own.predictor, 0.5);
    const predicted = displaced(points, 1, first.displacement);
    const second = hasConverged(first) ? solve(predicted, first.bending, "known", 0.5) : first;
    const gap = largestMagnitude(displaced(first.displacement, -1, second.displacement));
    const bending = blend(second.bending, [-1, memory.bending]);
    return {
      points: displaced(points, 2, second.displacement),
      memory: { ...memory, bending, lagged: second.bending },
      predicted,
      isCoarse: gap > LARGEST_CORRECTION * radiusOf(front),
      report: { ...second.report, iterations: first.report.iterations + 1 },
      damping: 0,
    };
  }

  fields(front: Front<Memory>): FrontFields & DeTurckFields {
    const curvature = { values: turningCurvature(front) };
    if (this.order === 2) return { curvature };
    return { curvature, bending: { values: front.memory.bending.slice() } };
  }

  measure(front: Front<Memory>): { energy: number } & DeTurckMeasures {
    const lengths = cellSizes(front);
    const spacing = spacingOf(front.topology, front.memory.parameters);
    const dirichletEnergy = sum(lengths.map((length, k) => length ** 2 / spacing[k]));
    return { energy: sum(lengths), dirichletEnergy };
  }

  fits({ points, topology, memory: { parameters, bending, lagged } }: Front<Memory>): boolean {
    return (
      parameters.length === topology.componentOf.length &&
      topology.cells.length === 2 * parameters.length &&
      [bending, lagged].every(({ length }) => length === (this.order === 4 ? points.length : 0))
    );
  }

  private forcingAt(front: Front<Memory>, time: number): Float64Array | undefined {
    const { forcing } = this.own;
    const { name } = this.settings;
    return forcing && evaluateForcing(name, forcing, front, front.memory.parameters, time);
  }

  private build(
    engine: Engine,
    arena: Arena,
    { topology, memory }: Front<Memory>,
  ): ParametrizedSystem {
    const { dimension, cells } = topology;
    const spacing = spacingOf(topology, memory.parameters);
    const { order, size } = this;
    return new ParametrizedSystem(engine, arena, { dimension, cells, size, order, spacing });
  }
}

function isUnstable({ front, dt }: StepRequest<Memory>, after: Float64Array): boolean {
  const radius = radiusOf(front);
  if (dt <= LONG_STEP * radius ** 4) return false;
  return largestMagnitude(displaced(after, -1, front.points)) > RESTING_SHIFT * radius;
}
