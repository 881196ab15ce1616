import type { Attempt } from "./model.js";
import type { Ending } from "./types.js";

/** Enough to come down from a step 2^60 times too long, and to climb back. */
const MOST_FAILURES = 150;
/** A shape that shrinks away within one step needs hundreds of ever shorter ones. */
const MOST_REFINEMENTS = 5000;
const SHORTEST_SHARE = 2 ** -60;

export interface Progress<State> {
  readonly state: State;
  /** The share of the step that was covered. It is less than 1 only with an ending. */
  readonly share: number;
  readonly substeps: number;
  readonly ending?: Ending;
}

/** Covers one step: whole if the model can, and else in halves, quarters and so on. */
export function coverStep<State>(
  attempt: (state: State, time: number, dt: number) => Attempt<State>,
  start: State,
  time: number,
  dt: number,
): Progress<State> {
  let progress: Progress<State> = { state: start, share: 0, substeps: 0 };
  let failures = 0;
  let refinements = 0;
  const pending = [1];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    const { state, share, substeps } = progress;
    const result = attempt(state, time + share * dt, part * dt);
    if ("tooLong" in result) {
      const isSpent = result.isRoutine
        ? ++refinements > MOST_REFINEMENTS
        : ++failures > MOST_FAILURES;
      if (isSpent || part < SHORTEST_SHARE) throw result.tooLong;
      pending.push(part / 2, part / 2);
    } else if ("state" in result) {
      progress = { ...result, share: pending.length ? share + part : 1, substeps: substeps + 1 };
      if (result.ending) break;
    } else {
      return { ...progress, ending: result.ending };
    }
  }
  return progress;
}
