/** Time is counted in whole steps from an origin, so that rounding does not add up. */
export type Clock = {
  readonly origin: number;
  readonly ticks: number;
  readonly dt: number;
  readonly time: number;
};

/** A step that ends this close to the target, relative to its length, ends on it. */
const SNAP = 1e-9;

export function clockAt(time: number, dt: number): Clock {
  return { origin: time, ticks: 0, dt, time };
}

function slackOf({ dt, time }: Clock): number {
  return SNAP * dt + 4 * Number.EPSILON * Math.abs(time);
}

/** Whether what is left before `until` is mere rounding. */
export function hasReached(clock: Clock, until: number): boolean {
  return clock.time >= until - (clock.ticks > 0 ? slackOf(clock) : 4 * Number.EPSILON * until);
}

/** Whether `until` lies in the past by more than rounding. */
export function hasPassed(clock: Clock, until: number): boolean {
  return clock.time > until + slackOf(clock);
}

/** The next step, shortened if it would pass `until`, and the clock after it. */
export function nextStep(clock: Clock, until: number): { dt: number; after: Clock } {
  const { origin, dt } = clock;
  const ticks = clock.ticks + 1;
  const time = origin + ticks * dt;
  if (time > until + slackOf(clock)) return { dt: until - clock.time, after: clockAt(until, dt) };
  return { dt, after: { origin, ticks, dt, time: time >= until - slackOf(clock) ? until : time } };
}
