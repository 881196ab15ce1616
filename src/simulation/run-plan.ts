import { MeniscusError } from "../support/error.js";
import { isPositive, Options } from "../support/options.js";
import { type Clock, hasPassed } from "./clock.js";
import type { RunOptions } from "./types.js";

const DEFAULT_STEADY = 1e-9;

export interface RunPlan<Self> extends Pick<RunOptions<Self>, "onStep" | "signal"> {
  readonly until: number;
  readonly steps: number;
  /** Zero if the run does not look for a steady state. */
  readonly steady: number;
}

export function readRunPlan<Self>(
  owner: string,
  options: unknown,
  clock: Clock,
  isControlled: boolean,
): RunPlan<Self> {
  const read = new Options(owner, options ?? {}, ["until", "steps", "steady", "onStep", "signal"]);
  const isTime = (value: unknown): boolean => typeof value === "number" && !Number.isNaN(value);
  const until = read.matching("until", "a time", isTime, Infinity);
  if (hasPassed(clock, until)) throw read.invalid("until", `at least the time now, ${clock.time}`);

  const isLevel = (value: unknown): boolean => typeof value === "boolean" || isPositive(value);
  const level = read.matching<number | boolean>("steady", "true or a tolerance", isLevel, false);
  const isSignal = (value: unknown): boolean =>
    value === undefined || typeof (value as AbortSignal | null)?.aborted === "boolean";
  const plan = {
    until,
    steps: read.integer("steps", 0, Infinity),
    steady: level === true ? DEFAULT_STEADY : Number(level),
    onStep: read.has("onStep") ? read.function<(simulation: Self) => void>("onStep") : undefined,
    signal: read.matching<AbortSignal | undefined>("signal", "an AbortSignal", isSignal),
  };

  if (plan.steps < Infinity || plan.steady > 0 || plan.signal) return plan;
  if (until === Infinity) {
    const message = `${owner} would never stop. Give it until, steps, steady or signal.`;
    throw new MeniscusError("invalid-option", message);
  }
  if (!isControlled && until + clock.dt === until) {
    const message = `${owner}: steps of ${clock.dt} are too short ever to reach ${until}.`;
    throw new MeniscusError("invalid-time-step", message);
  }
  return plan;
}

/** A rate has stalled if its largest value changes by less than a share in some blocks of steps in a row. */
const STALL = { steps: 1000, share: 1e-3, blocks: 3 };

/** For the rate of change after each step. It ends a run that nothing but `steady` could end, and never will. */
export function stallWatch<Self>(owner: string, plan: RunPlan<Self>): (unrest: number) => void {
  const isEndless = plan.until === Infinity && plan.steps === Infinity;
  let [count, largest, before, stalled] = [0, 0, NaN, 0];
  return (unrest) => {
    largest = Math.max(largest, unrest);
    if (!isEndless || ++count % STALL.steps > 0) return;
    stalled = Math.abs(largest / before - 1) < STALL.share ? stalled + 1 : 0;
    [before, largest] = [largest, 0];
    if (stalled < STALL.blocks) return;
    throw new MeniscusError(
      "no-convergence",
      `${owner}: the rate of change stays at ${before.toExponential(1)}, and does not fall to ` +
        `${plan.steady}. The scheme may drift or oscillate, or dt be far too short. Raise steady, ` +
        "give until, or use another scheme.",
    );
  };
}
