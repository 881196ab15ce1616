// A law and a time scheme on the one front step.
import { FrontSystem, type StepGuess, type StepSolution } from "../../engine/front.js";
import type { Rebuilt } from "../../geometry/editing/draft.js";
import { cellSizes, radiusOf, sum } from "../../geometry/measures.js";
import type { Piece, Topology } from "../../geometry/topology.js";
import { hasFormOf } from "../../simulation/checkpoint.js";
import type { Ending } from "../../simulation/types.js";
import { isResolved } from "./endings.js";
import { carryLevel, type Level, recall, remember } from "./history.js";
import type { FlowLaw } from "./law.js";
import { layoutOf, surfaceEnergy } from "./layout.js";
import {
  type Advance,
  type Front,
  type FrontFields,
  type FrontMethod,
  hasConverged,
  type StepRequest,
  type Surgery,
} from "./method.js";
import type { FrontSettings } from "./options.js";
import { type FrontScheme, type Geometry, SCHEMES, type TimeScheme } from "./schemes.js";
import { solveStep, withLeastDamping } from "./solving.js";
import type { Workshop } from "./workshop.js";

type Memory = {
  /** The last solution, from which the next iteration starts. Empty before the first step. */
  readonly displacement: Float64Array;
  readonly curvature: Float64Array;
  readonly dt: number;
  readonly history: readonly Level[];
};

/** A step of higher order is split if it changes the size of the front by more than this share. */
const HASTY = 0.1;
/** A zigzag has grown too large if one step changes the size of a cell by this factor. */
const DISTORTION = 1.25;

export class StepMethod implements FrontMethod<Memory> {
  readonly order: number;
  readonly timeOrder: number;
  readonly shrinks: boolean;
  readonly signature: { readonly scheme: FrontScheme };
  private readonly scheme: TimeScheme;

  constructor(
    private readonly law: FlowLaw,
    scheme: FrontScheme,
    private readonly settings: FrontSettings,
  ) {
    this.order = law.order;
    this.shrinks = law.shrinks ?? false;
    this.signature = { scheme };
    this.scheme = SCHEMES[scheme];
    this.timeOrder = this.scheme.order;
  }

  start({ points }: Piece): { points: Float64Array; memory: Memory } {
    const nothing = new Float64Array(0);
    return { points, memory: { displacement: nothing, curvature: nothing, dt: 0, history: [] } };
  }

  advance(request: StepRequest<Memory>): Advance<Memory> {
    const { front } = request;
    const advance = this.take(this.scheme, request, 0, this.guess(request));
    if (this.scheme.isStable || advance.isCoarse) return advance;
    if (this.scheme.zigzags && front.memory.history.length > 0 && distorts(front, advance.points)) {
      const memory = { ...front.memory, history: [] };
      return this.advance({ ...request, front: { ...front, memory } });
    }
    return { ...advance, isCoarse: this.isHasty(request, advance) };
  }

  rescue(
    request: StepRequest<Memory>,
    failed: Advance<Memory>,
    isGood: (advance: Advance<Memory>) => boolean,
  ): Advance<Memory> | undefined {
    if (!this.isMeshAtFault(request, failed, isGood)) return undefined;
    return withLeastDamping<Advance<Memory>>(
      (damping, near) =>
        this.take(this.scheme, request, damping, near && { ...near.memory, stretch: 1 }),
      isGood,
    );
  }

  obstacle(front: Piece): Ending | undefined {
    return this.law.obstacle?.(front);
  }

  overcome(before: Piece, after: Piece): Surgery | undefined {
    return this.law.overcome?.(before, after);
  }

  rebuild({ points, memory }: Front<Memory>, after: Rebuilt, keepsHistory: boolean): Memory {
    if (!keepsHistory) return this.start(after).memory;
    const history = memory.history.map((level) => ({
      ...level,
      points: carryLevel(level.points, points, after),
    }));
    return {
      ...memory,
      displacement: after.carry(memory.displacement),
      curvature: after.carry(memory.curvature),
      history,
    };
  }

  fields(front: Front<Memory>, workshop: Workshop): FrontFields {
    return { curvature: { values: this.curvatureOf(front, workshop).slice() } };
  }

  measure(front: Front<Memory>, workshop: Workshop): { energy: number } {
    const energy = surfaceEnergy(front, this.law.anisotropy);
    return this.law.measure?.(front, energy, () => this.curvatureOf(front, workshop)) ?? { energy };
  }

  fits({ points, topology, memory: { displacement, curvature, history } }: Front<Memory>): boolean {
    const isLevel = (level: unknown): boolean =>
      hasFormOf({ points, age: 0 }, level) && level.points.length === points.length;
    return (
      displacement.length === topology.dimension * curvature.length &&
      [0, points.length].includes(displacement.length) &&
      history.every(isLevel)
    );
  }

  /** Extrapolating from a step that changes the front this much can give any shape at all. */
  private isHasty(request: StepRequest<Memory>, advance: Advance<Memory>): boolean {
    const { front } = request;
    const size = radiusOf(front);
    const changeTo = (points = front.points): number =>
      Math.abs(radiusOf({ ...front, points }) / size - 1);
    if (!hasConverged(advance)) return false;
    if (Math.max(changeTo(advance.predicted), changeTo(advance.points)) <= HASTY) return false;
    // On a jagged mesh the sliding alone can do that, and a shorter step would not help.
    const still = this.take(SCHEMES.linear, { ...request, dt: this.instant(front) }, 0);
    return changeTo(still.points) < HASTY / 4;
  }

  /** What also goes wrong in a step of no time at all is the mesh's fault, and not the flow's. */
  private isMeshAtFault(
    request: StepRequest<Memory>,
    failed: Advance<Memory>,
    isGood: (advance: Advance<Memory>) => boolean,
  ): boolean {
    if (failed.isCoarse) return false;
    if (!hasConverged(failed) && !this.shrinks) return true;
    const { front, dt } = request;
    const single = (length: number, reach: number): Advance<Memory> =>
      this.take({ ...SCHEMES.linear, reach }, { ...request, dt: length }, 0);
    if (isGood(single(this.instant(front), this.scheme.reach))) return false;
    if (!this.shrinks) return true;
    // Damping also holds back the flow, and so would put off its end. A long step is split first.
    const [still, moved] = [single(this.instant(front), 0), single(dt, 0)];
    return !hasConverged(still) || isResolved({ ...front, points: still.points }, moved.points);
  }

  private take(
    scheme: TimeScheme,
    { front, dt, workshop }: StepRequest<Memory>,
    damping: number,
    guess?: StepGuess,
  ): Advance<Memory> {
    const { law, settings } = this;
    const { points, topology, memory } = front;
    const system = this.systemFor(topology, workshop);
    const tension = damping > 0 ? surfaceEnergy(front, law.anisotropy) / sum(cellSizes(front)) : 0;
    const common = { system, topology, law, choice: settings, damping: damping * tension };

    const solves: StepSolution[] = [];
    const solve = (geometry: Geometry, base: Float64Array, length: number): StepSolution => {
      // Once a solve has failed, the rest of the scheme only passes that on.
      const last = solves[solves.length - 1];
      if (last && !hasConverged(last)) return last;
      const setup = {
        geometry: geometry.points,
        base,
        dt: length,
        reach: scheme.reach,
        isSequel: Boolean(last),
      };
      const problem = { ...common, setup, curvature: geometry.curvature };
      solves.push(solveStep(problem, last ? undefined : guess));
      return solves[solves.length - 1];
    };
    const now = { points, curvature: memory.curvature.length > 0 ? memory.curvature : undefined };
    const stepped = scheme.step(solve, now, dt, recall(memory.history, dt));
    const end = settings.redistribute
      ? solve(stepped, stepped.points, this.instant(front))
      : stepped;

    const history = remember(memory.history, points, dt, scheme.levels);
    const iterations = solves.reduce((total, { report }) => total + report.iterations, 0);
    return {
      points: end.points,
      memory: { displacement: stepped.displacement, curvature: stepped.curvature, dt, history },
      predicted: solves.length > 1 ? solves[0].points : undefined,
      isCoarse: law.longestStep && dt > law.longestStep(this.curvatureOf(front, workshop)),
      report: { ...end.report, iterations },
      damping,
    };
  }

  /**
   * A step of no time at all. A network needs a trace of it, or three normal speeds could each hold
   * a junction in place, and its equations would be singular.
   */
  private instant(front: Piece): number {
    if (!front.topology.graph) return 0;
    const lengths = cellSizes(front);
    return 1e-8 * (sum(lengths) / lengths.length) ** this.order;
  }

  /** The plain methods start from the old front, as in the paper. */
  private guess({ front: { memory }, dt }: StepRequest<Memory>): StepGuess | undefined {
    if (memory.curvature.length === 0) return undefined;
    const stretch = this.settings.solver === "chord" ? Math.min(1, dt / memory.dt) : 0;
    return { displacement: memory.displacement, curvature: memory.curvature, stretch };
  }

  private curvatureOf(
    { points, topology, memory }: Front<Memory>,
    workshop: Workshop,
  ): Float64Array {
    if (memory.curvature.length > 0) return memory.curvature;
    return this.systemFor(topology, workshop).fitCurvature(points);
  }

  private systemFor(topology: Topology, workshop: Workshop): FrontSystem {
    return workshop.tool(
      "front step",
      topology,
      (engine, arena) => new FrontSystem(engine, arena, layoutOf(topology, this.law)),
    );
  }
}

function distorts(before: Piece, points: Float64Array): boolean {
  const old = cellSizes(before);
  return cellSizes({ ...before, points }).some(
    (size, cell) => !(size < DISTORTION * old[cell] && old[cell] < DISTORTION * size),
  );
}
