// The energy-stable schemes of Garcke, Nürnberg and Zhao, which evolve a curvature ϰ of their own.
import { type ElasticSolution, ElasticSystem } from "../../engine/curves.js";
import type { SolverChoice } from "../../engine/equations.js";
import { FrontSystem } from "../../engine/front.js";
import { describeFailure } from "../../engine/iteration.js";
import { withSharedEngine } from "../../engine/shared.js";
import type { Rebuilt } from "../../geometry/editing/draft.js";
import { cellSizes, largestMagnitude, radiusOf, sum } from "../../geometry/measures.js";
import type { Piece } from "../../geometry/topology.js";
import type { NodalValues } from "../../simulation/types.js";
import { MeniscusError } from "../../support/error.js";
import { displaced } from "../front/history.js";
import { layoutOf } from "../front/layout.js";
import {
  type Advance,
  type Front,
  type FrontFields,
  type FrontMethod,
  hasConverged,
  type StepRequest,
} from "../front/method.js";
import type { FrontSettings } from "../front/options.js";

export const STABLE_SCHEMES = ["stable", "stable-nonlinear"] as const;

export interface StableSettings {
  readonly scheme: (typeof STABLE_SCHEMES)[number];
  readonly lengthPenalty: number;
  readonly squaredCurvature: "evolved" | "geometric";
}

/** Only the stable schemes have these. */
export type StableFields = {
  /** ϰ, which the energy is made of. It has an equation of its own, and can drift from `curvature`. */
  readonly evolvedCurvature?: NodalValues;
  /** Outward, in the last step. */
  readonly normalSpeed?: NodalValues;
};

export type StableMeasures = {
  /** Of the stable schemes: the largest gap between their two curvatures, over the largest one. */
  readonly curvatureDrift?: number;
};

type Memory = {
  /** In the last step. */
  readonly displacement: Float64Array;
  readonly speed: Float64Array;
  readonly curvature: Float64Array;
  readonly evolved: Float64Array;
};

const MOST_ITERATIONS = 100;
/**
 * The equation of ϰ is linear in the turn and the stretch of each edge, and its error is never made
 * good. A step is split if one of them is larger than this.
 */
const LARGEST_CHANGE = 0.3;
/** The same for the stretch of a whole loop, whose errors all have one sign. */
const LARGEST_STRETCH = 0.03;

export class StableMethod implements FrontMethod<Memory> {
  readonly order = 4;
  readonly shrinks = false;
  readonly signature: { readonly scheme: string };
  private readonly size: number;
  private readonly choice: SolverChoice;

  constructor(
    private readonly own: StableSettings,
    private readonly settings: FrontSettings,
  ) {
    this.signature = { scheme: own.scheme };
    this.size = radiusOf(settings.shape);
    const solver = settings.solver === "picard" ? "picard" : "anderson";
    this.choice = { solver, tolerance: settings.tolerance, maxIterations: MOST_ITERATIONS };
  }

  /** A front step of no normal speed gives a polygon and a curvature that belong together. */
  start(shape: Piece): { points: Float64Array; memory: Memory } {
    const solved = withSharedEngine((engine, scope) => {
      const system = new FrontSystem(engine, scope, layoutOf(shape.topology, {}));
      system.begin({ geometry: shape.points, base: shape.points, dt: 0, reach: 0 });
      system.addSurfaceTension();
      return system.solve("linear");
    });
    if (!hasConverged(solved)) {
      throw new MeniscusError(
        "degenerate-shape",
        `${this.settings.name} finds no curvature for the shape: the solver ` +
          `${describeFailure(solved.report)}. The curve may double back on itself at a vertex.`,
      );
    }
    const { points, curvature } = solved;
    const [displacement, speed] = [points, curvature].map(({ length }) => new Float64Array(length));
    return { points, memory: { displacement, speed, curvature, evolved: curvature } };
  }

  advance({ front, dt, workshop }: StepRequest<Memory>): Advance<Memory> {
    const { points, topology, memory } = front;
    const { scheme, lengthPenalty, squaredCurvature } = this.own;
    const layout = { dimension: 2, cells: topology.cells, size: this.size };
    const system = workshop.tool(
      "elastic step",
      topology,
      (engine, arena) => new ElasticSystem(engine, arena, layout),
    );
    const setup = {
      points,
      motion: scheme === "stable" ? memory.displacement : undefined,
      evolved: memory.evolved,
      squared: squaredCurvature === "evolved" ? memory.evolved : memory.curvature,
      lengthPenalty,
      dt,
    };
    const solved = system.solve(setup, this.choice);
    const { displacement, shift, curvature, evolved, report } = solved;
    return {
      points: displaced(points, 1, displacement),
      memory: { displacement, speed: shift.map((x) => -x / dt), curvature, evolved },
      isCoarse: hasConverged(solved) && isCoarse(front, solved),
      report,
      damping: 0,
    };
  }

  rebuild({ memory }: Front<Memory>, after: Rebuilt): Memory {
    const [displacement, speed, curvature, evolved] = [
      memory.displacement,
      memory.speed,
      memory.curvature,
      memory.evolved,
    ].map(after.carry);
    return { displacement, speed, curvature, evolved };
  }

  fields({ memory }: Front<Memory>): FrontFields & StableFields {
    return {
      curvature: { values: memory.curvature.slice() },
      evolvedCurvature: { values: memory.evolved.slice() },
      normalSpeed: { values: memory.speed.slice() },
    };
  }

  /** The linear scheme is stable in an energy that integrates ϰ² over the curve of a step ago. */
  measure(front: Front<Memory>): { energy: number } & StableMeasures {
    const { points, topology, memory } = front;
    const lag = this.own.scheme === "stable" ? -1 : 0;
    const lengths = cellSizes({ topology, points: displaced(points, lag, memory.displacement) });
    const bending = lengths.map((length, k) => {
      const a = memory.evolved[topology.cells[2 * k]];
      const b = memory.evolved[topology.cells[2 * k + 1]];
      return (length * (a * a + a * b + b * b)) / 6;
    });
    const drift = largestMagnitude(displaced(memory.evolved, -1, memory.curvature));
    return {
      energy: sum(bending) + this.own.lengthPenalty * sum(cellSizes(front)),
      curvatureDrift: drift / largestMagnitude(memory.curvature),
    };
  }

  fits({ points, topology, memory }: Front<Memory>): boolean {
    const { displacement, speed, curvature, evolved } = memory;
    return (
      [displacement, topology.cells].every(({ length }) => length === points.length) &&
      [speed, curvature, evolved].every(({ length }) => 2 * length === points.length)
    );
  }
}

function isCoarse(front: Front<Memory>, { change, shift }: ElasticSolution): boolean {
  const { cells, componentOf, holes } = front.topology;
  const loops = Array.from(holes, () => ({ length: 0, stretch: 0 }));
  cellSizes(front).forEach((length, edge) => {
    for (let k = 2 * edge; k < 2 * edge + 2; k++) {
      const loop = loops[componentOf[cells[k]]];
      loop.length += length;
      loop.stretch += length * front.memory.curvature[cells[k]] * shift[cells[k]];
    }
  });
  const isStretched = loops.some(
    ({ length, stretch }) => Math.abs(stretch) > LARGEST_STRETCH * length,
  );
  return isStretched || change > LARGEST_CHANGE;
}
