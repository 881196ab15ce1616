/** What a peer prints: one line of JSON. */
export type PeerResult = { seconds: number } & Record<string, number>;

/** One piece of work, done by us and by a peer. */
export interface Comparison<Result = unknown> {
  readonly name: string;
  readonly description: string;
  /** The peer's name, and the command of each of its variants, from bench/peers. */
  readonly peer: string;
  variants(): string[][];
  /** The least speed, as a multiple of the fastest variant's, that we aim for. */
  readonly target: number;
  /** Whether our time is that of a whole new process. */
  readonly isCold?: boolean;
  /** Sets the problem up, and returns the part that is timed. */
  prepare(): () => Result;
  /** How well the two sides agree. `peer` is the fastest variant's result. */
  compare(ours: Result, peer: PeerResult): Agreement[];
}

export interface Agreement {
  readonly name: string;
  readonly value: number;
  readonly most: number;
}

export function defineComparison<Result>(comparison: Comparison<Result>): Comparison {
  return comparison;
}
