import type { MeniscusError } from "../support/error.js";
import type { Options } from "../support/options.js";
import type { Data } from "./checkpoint.js";
import type { Ending, Exact, Simulation, TopologyEvent } from "./types.js";

/** A state that has been changed in no time. */
export interface Change<State> {
  readonly changed: State;
  readonly events?: readonly Omit<TopologyEvent, "time">[];
}

/** What came of trying one step. */
export type Attempt<State> =
  /** The step was taken, and is the last if there is an ending. */
  | { readonly state: State; readonly ending?: Ending }
  /** The step cannot be taken, because of something that happens within it. */
  | { readonly ending: Ending }
  /** The step must be tried again, from another state. */
  | Change<State>
  /** The step failed, and a shorter one may not. If that `isRoutine`, it is only too coarse. */
  | { readonly tooLong: MeniscusError; readonly isRoutine?: boolean };

/**
 * A discretised problem, as the time loop sees it.
 *
 * A state is plain data that is never changed, and holds all that decides the next step. That is
 * why a failed step harms nothing, and why a checkpoint continues bit for bit. Whatever a model
 * keeps in Wasm is a cache.
 */
export interface Model<State extends Data, S, F, M> {
  readonly name: string;
  /** The options on which the meaning of a state depends. A checkpoint must agree on them. */
  readonly signature: Readonly<Record<string, string | number | boolean>>;
  readonly initial: State;
  /** Is called once before each step, and may change the cells of the shape. */
  prepare?(
    state: State,
    time: number,
    dt: number,
  ): Change<State> | { readonly ending: Ending } | undefined;
  attempt(state: State, time: number, dt: number): Attempt<State>;
  shape(state: State): S;
  fields(state: State): F;
  measure(state: State, time: number): M;
  error?(state: State, time: number, exact: Exact): ReturnType<Simulation["error"]>;
  /** The dimensionless rate of change over a step, which `steady` is compared with. */
  unrest(before: State, after: State, dt: number): number;
  /** For step control: the order in time, and the distance of two results for the shape's size. */
  readonly accuracy?: { readonly order: number; gap(first: State, second: State): number };
  /** Whether a stored state, which has the form of `initial`, is safe to continue from. */
  isSound(state: State): boolean;
  dispose(): void;
}

/** The options that every model has. */
export interface TimeOptions {
  /** The time step. */
  dt: number;
}

export const TIME_OPTIONS = ["dt"] as const;

export function readTimeOptions(read: Options<(typeof TIME_OPTIONS)[number]>): TimeOptions {
  const dt = read.raw("dt");
  if (typeof dt === "number" && dt > 0 && dt < Infinity) return { dt };
  throw read.invalid("dt", "a positive, finite time step", "invalid-time-step");
}
