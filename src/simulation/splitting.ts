import type { MeniscusError } from "../support/error.js";
import type { Data } from "./checkpoint.js";
import { type Clock, clockAt, nextStep } from "./clock.js";
import type { Change, Model } from "./model.js";
import type { Ending, TopologyEvent } from "./types.js";

/** Enough to come down from a step 2^60 times too long, and to climb back. */
const MOST_FAILURES = 150;
/** A shape that shrinks away within one step needs hundreds of ever shorter ones. */
const MOST_REFINEMENTS = 5000;
/** Changes of the state in a row, with no time passing. */
const MOST_CHANGES = 200;
const SHORTEST_SHARE = 2 ** -60;

export type Stepper<State extends Data> = Pick<
  Model<State, unknown, unknown, unknown>,
  "prepare" | "attempt" | "accuracy"
>;

/** How far a step has come. */
export class Progress<State extends Data> {
  substeps = 0;
  ending?: Ending;
  readonly events: TopologyEvent[] = [];
  private isPrepared = false;
  private spent = { failures: 0, refinements: 0, changes: 0 };

  constructor(
    private readonly model: Stepper<State>,
    public state: State,
    public clock: Clock,
  ) {}

  /** Returns the new state if the step can stand, and takes note of all else but a failure. */
  attempt(time: number, dt: number): { state: State; ending?: Ending } | Failure | undefined {
    const { model } = this;
    const result =
      (this.isPrepared ? undefined : model.prepare?.(this.state, time, dt)) ??
      model.attempt(this.state, time, dt);
    this.isPrepared = true;
    if ("tooLong" in result || "state" in result) return result;
    if ("changed" in result) this.change(result, time);
    else this.ending = result.ending;
    return undefined;
  }

  accept({ state, ending }: { state: State; ending?: Ending }): void {
    [this.state, this.ending, this.isPrepared] = [state, ending, false];
    this.spent.changes = 0;
    this.substeps++;
  }

  /** Throws the failure's error if shorter steps have been tried long enough. */
  reject({ tooLong, isRoutine }: Failure, share: number): void {
    const isSpent = isRoutine
      ? ++this.spent.refinements > MOST_REFINEMENTS
      : ++this.spent.failures > MOST_FAILURES;
    if (isSpent || share < SHORTEST_SHARE) throw tooLong;
  }

  private change({ changed, events = [] }: Change<State>, time: number): void {
    this.state = changed;
    this.events.push(...events.map((event) => ({ ...event, time })));
    if (events.length > 0) this.spent = { ...this.spent, failures: 0, refinements: 0 };
    if (++this.spent.changes > MOST_CHANGES) this.ending = "contact";
  }
}

export interface Failure {
  readonly tooLong: MeniscusError;
  readonly isRoutine?: boolean;
}

/** Covers the clock's next step: whole if the model can, and else in halves, quarters and so on. */
export function coverStep<State extends Data>(
  model: Stepper<State>,
  start: State,
  clock: Clock,
  until: number,
): Progress<State> {
  const { dt, after } = nextStep(clock, until);
  const progress = new Progress(model, start, clock);
  const pending = [1];
  let share = 0;
  while (pending.length > 0 && !progress.ending) {
    const part = pending[pending.length - 1];
    const result = progress.attempt(clock.time + share * dt, part * dt);
    if (!result) continue;
    pending.pop();
    if ("tooLong" in result) {
      progress.reject(result, part);
      pending.push(part / 2, part / 2);
    } else {
      progress.accept(result);
      share += part;
    }
  }
  progress.clock = pending.length === 0 ? after : clockAt(clock.time + share * dt, clock.dt);
  return progress;
}
