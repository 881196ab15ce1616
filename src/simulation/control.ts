// Step control. Each step is taken whole and in two halves, which are kept; the gap between the
// two results estimates the error.
import { MeniscusError } from "../support/error.js";
import type { Data } from "./checkpoint.js";
import { type Clock, clockAt } from "./clock.js";
import { Progress, type Stepper } from "./splitting.js";
import type { Ending } from "./types.js";

const SAFETY = 0.85;
const LEAST_FACTOR = 0.1;
/** By the order of the scheme. Multistep formulas of high order are unstable if steps grow fast. */
const MOST_FACTOR = [0, 3, 2, 1.5, 1.4];
/** The share of a step in which nothing happens but the sliding of vertices. */
const INSTANT = 1e-9;
/** A step grows no longer than this many times all the time so far. */
const MOST_OF_PAST = 1e3;
/** In a steady state steps would grow until they overflow. */
const LONGEST = 1e100;

type Outcome<State> = { state: State; ending?: Ending };

/** Takes one step, which is at most the clock's `dt`. The new clock has the next one to try. */
export function controlStep<State extends Data>(
  model: Stepper<State>,
  start: State,
  clock: Clock,
  until: number,
  tolerance: number,
): Progress<State> {
  const { order = 1, gap = () => 0 } = model.accuracy ?? {};
  const { time } = clock;
  const progress = new Progress(model, start, clock);
  const plain = (state: State, from: number, dt: number): Outcome<State> | undefined => {
    const result = model.attempt(state, from, dt);
    return "state" in result ? result : undefined;
  };
  const halves = (dt: number): Outcome<State> | undefined => {
    const middle = plain(progress.state, time, dt / 2);
    return middle && !middle.ending ? plain(middle.state, time + dt / 2, dt / 2) : undefined;
  };
  /** Vertices slide by as much in any step. No shorter one would remove the gap that this makes. */
  const floorOf = (dt: number): number => {
    const [once, twice] = [plain(progress.state, time, INSTANT * dt), halves(INSTANT * dt)];
    return once && twice ? 2 * gap(once.state, twice.state) : 0;
  };

  let floor: { state: State; size: number } | undefined;
  for (let wanted = clock.dt; !progress.ending;) {
    const left = until - time;
    // Two equal steps leave no sliver before the end.
    const dt = left <= wanted * (1 + 1e-9) ? left : Math.min(wanted, left / 2);
    const whole = progress.attempt(time, dt);
    if (!whole) continue;
    const fine = "state" in whole ? halves(dt) : undefined;
    if ("tooLong" in whole || (!fine && !whole.ending)) {
      progress.reject(
        "tooLong" in whole ? whole : { tooLong: tooRough(time, tolerance) },
        dt / clock.dt,
      );
      wanted = dt / 2;
      continue;
    }
    const error = fine ? gap(whole.state, fine.state) : 0;
    if (error > tolerance && floor?.state !== progress.state)
      floor = { state: progress.state, size: floorOf(dt) };
    const allowed = tolerance + (floor?.size ?? 0);
    const factor = SAFETY * (allowed / error) ** (1 / (order + 1));
    if (error <= allowed) {
      progress.accept(fine ?? whole);
      const next = Math.min(
        factor * dt,
        MOST_FACTOR[order] * wanted,
        MOST_OF_PAST * (time + dt),
        LONGEST,
      );
      progress.clock = clockAt(
        dt === left ? until : time + dt,
        dt < wanted / 2 ? Math.max(next, wanted) : next,
      );
      break;
    }
    progress.reject({ tooLong: tooRough(time, tolerance) }, dt / clock.dt);
    wanted = dt * Math.max(LEAST_FACTOR, factor || 0);
  }
  return progress;
}

function tooRough(time: number, tolerance: number): MeniscusError {
  const message = `No step from t = ${time} is short enough for the tolerance ${tolerance}. Use a larger one, or remesh: true.`;
  return new MeniscusError("no-convergence", message);
}
