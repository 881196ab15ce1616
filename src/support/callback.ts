import { MeniscusError, messageOf } from "./error.js";

/** Runs a user's function. `name` says which, and where it was evaluated, if it throws. */
export function callUser<T>(name: () => string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    throw new MeniscusError("callback-failed", `${name()} threw: ${messageOf(cause)}`, { cause });
  }
}
