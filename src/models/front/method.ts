import type { IterationReport } from "../../engine/iteration.js";
import type { Rebuilt } from "../../geometry/editing/draft.js";
import type { Piece, Topology } from "../../geometry/topology.js";
import type { Data } from "../../simulation/checkpoint.js";
import type { Change, Model } from "../../simulation/model.js";
import type { Ending, Exact, NodalValues, TopologyEvent } from "../../simulation/types.js";
import type { Workshop } from "./workshop.js";

/** A front, with what its method remembers of earlier steps: numbers, and arrays over vertices. */
export interface Front<Memory> extends Piece {
  readonly memory: Memory;
}

export type FrontState<Memory extends Data> = {
  readonly topology: Topology;
  readonly points: Float64Array;
  readonly memory: Memory;
  /** Of each component at the start. It is empty until a step needs it. */
  readonly firstExtents: Float64Array;
  /** Whether it is kept remeshed, as it is from the first change of topology on. */
  readonly isRemeshed: boolean;
  readonly mayCross: boolean;
  readonly iterations: number;
  readonly damping: number;
};

export interface Advance<Memory> {
  readonly points: Float64Array;
  readonly memory: Memory;
  /** The first prediction on the way, if the scheme makes one. */
  readonly predicted?: Float64Array;
  /** Whether the step is too long to be trusted, even if it was solved. */
  readonly isCoarse?: boolean;
  readonly report: IterationReport;
  readonly damping: number;
}

export type FrontFields = {
  /**
   * The sum of the principal curvatures, positive on a circle or sphere. With an anisotropy or
   * weights it is the weighted curvature, also called the chemical potential.
   */
  readonly curvature: NodalValues;
};

/** A change of topology, and where it takes place. */
export interface Surgery {
  readonly shape: Rebuilt;
  readonly kind: TopologyEvent["kind"];
  readonly place: readonly number[];
}

export interface StepRequest<Memory> {
  readonly front: Front<Memory>;
  readonly time: number;
  readonly dt: number;
  readonly workshop: Workshop;
}

/** How a flow is discretised. `FrontModel` adds what all share: checks, endings and measures. */
export interface FrontMethod<Memory extends Data> {
  /** Times scale like lengths to this power. */
  readonly order: number;
  /** Whether a part of the front can shrink to nothing. */
  readonly shrinks: boolean;
  readonly signature: Model<Data, unknown, unknown, unknown>["signature"];
  /** The time that the law takes to cross the shape, if that is not its radius to the `order`. */
  naturalTime?(front: Piece): number;
  start(shape: Piece): Pick<Front<Memory>, "points" | "memory"> & Partial<Piece>;
  /** For a method that changes the cells of the front before a step: the front to step from. */
  prepare?(request: StepRequest<Memory>): Change<Front<Memory>> | { readonly ending: Ending };
  /** The memory for a front whose cells have changed. Without this, they cannot. */
  rebuild?(before: Front<Memory>, after: Rebuilt, keepsHistory: boolean): Memory;
  /** The order of the error in time; 1 by default. */
  readonly timeOrder?: number;
  /** The size of the cells of a bulk mesh at the front, if there is one. */
  readonly resolution?: number;
  /** With `topology`, parts of a curve that come this near are in contact. */
  readonly contactDistance?: number;
  advance(request: StepRequest<Memory>): Advance<Memory>;
  /** Another way to take a step that has failed, for when a shorter one would not help. */
  rescue?(
    request: StepRequest<Memory>,
    failed: Advance<Memory>,
    isGood: (advance: Advance<Memory>) => boolean,
  ): Advance<Memory> | undefined;
  /** Whether obstacles stop even a front that may cross itself. */
  readonly isConfined?: boolean;
  /** How the front has run into something other than itself, if it has. */
  obstacle?(front: Piece): Ending | undefined;
  /** With `topology`: the front as it was before it ran into an obstacle, changed to get past it. */
  overcome?(before: Piece, after: Piece): Surgery | undefined;
  fields(front: Front<Memory>, workshop: Workshop): FrontFields;
  measure(front: Front<Memory>, workshop: Workshop): { readonly energy: number };
  error?(front: Front<Memory>, time: number, exact: Exact): { l2: number };
  /** Whether a stored memory fits its front. */
  fits(front: Front<Memory>): boolean;
}

export function hasConverged({ report }: { readonly report: IterationReport }): boolean {
  return report.outcome === "converged";
}
