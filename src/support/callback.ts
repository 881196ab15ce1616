import { MeniscusError, messageOf } from "./error.js";

/** Where and when a coefficient is evaluated. Coordinates that a problem lacks are 0. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly t: number;
}

/** Runs a user's function. `name` says which, and where it was evaluated, if it throws. */
export function callUser<T>(name: () => string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    throw new MeniscusError("callback-failed", `${name()} threw: ${messageOf(cause)}`, { cause });
  }
}
