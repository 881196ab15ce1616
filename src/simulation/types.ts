/// <reference lib="esnext.disposable" preserve="true" />
import type { Shape } from "../geometry/shape.js";
import type { Point } from "../support/callback.js";

/** Something that has happened to the shape, after which the model cannot go on. */
export type Ending = "pinch-off" | "contact" | "vanished" | "left-mesh";

/** A change of topology that a simulation has gone through. */
export type TopologyEvent = {
  readonly kind: Exclude<Ending, "left-mesh">;
  readonly time: number;
  readonly place: readonly number[];
};

/** Why `run` or `step` returned. */
export type Status = "done" | "steady" | "aborted" | Ending;

/** Where `run` or `step` has left a simulation, and why. */
export interface RunResult {
  readonly status: Status;
  readonly time: number;
  /** All the steps of the simulation so far. */
  readonly steps: number;
}

/** A run stops at the first of these that applies. At least one must be able to. */
export interface RunOptions<Self = Simulation> {
  /** The time to reach. The last step is shortened to land on it. */
  until?: number;
  /** The most steps to take in this run. */
  steps?: number;
  /** Stop when the relative rate of change, per natural time, is below this. `true` is 1e-9. */
  steady?: number | boolean;
  /** Called after each step. */
  onStep?: (simulation: Self) => void;
  /** Checked between steps. */
  signal?: AbortSignal;
}

/** What all fields have. Those on a mesh are `Field`s, which can also be evaluated. */
export interface NodalValues {
  /** On a shape, one value for each vertex, or one vector after another. */
  readonly values: Float64Array;
}

export type { Point };

/** An exact solution. */
export type Exact = (point: Point) => number | ArrayLike<number>;

export type Measures = Readonly<Record<string, number>>;
export type Fields = Readonly<Record<string, NodalValues>>;

/** What every model returns. */
export interface Simulation<S = Shape, F = Fields, M = Measures> extends Disposable {
  readonly time: number;
  readonly steps: number;
  /** The interface now. Later steps do not change it. */
  readonly shape: S;
  readonly fields: F;
  /** The changes of topology so far, in order. */
  readonly events: readonly TopologyEvent[];
  /** Takes one step, of `dt` unless there is a `tolerance`. If that throws, the state is as it was. */
  step(): RunResult;
  run(options: RunOptions<Simulation<S, F, M>>): RunResult;
  /** Like `run`, but lets other tasks in between steps. */
  runAsync(options: RunOptions<Simulation<S, F, M>>): Promise<RunResult>;
  /** Named numbers. `substeps` counts the parts into which the last step had to be split. */
  measure(): M & { readonly substeps: number };
  /** Norms of the error of the main field, for a model that has one. */
  error(exact: number | ArrayLike<number> | Exact): Measures & { readonly l2: number };
  checkpoint(): Uint8Array;
  /** Continues from the checkpoint of a simulation with the same options. */
  restore(bytes: Uint8Array | ArrayBuffer): void;
  /** Frees the simulation's memory now, and not whenever it is collected. */
  dispose(): void;
}
