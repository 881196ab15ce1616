import { describe } from "../support/wording.js";
import {
  type Data,
  decodeCheckpoint,
  encodeCheckpoint,
  hasFormOf,
  invalidCheckpoint,
} from "./checkpoint.js";
import { type Clock, clockAt } from "./clock.js";
import type { Model } from "./model.js";
import type { Ending, TopologyEvent } from "./types.js";

/** All that a simulation is at one time. */
export type Moment<State extends Data> = {
  readonly state: State;
  readonly clock: Clock;
  readonly steps: number;
  readonly substeps: number;
  readonly ending: Ending | "";
  readonly events: readonly TopologyEvent[];
};

type AnyModel<State extends Data> = Model<State, unknown, unknown, unknown>;

export function firstMoment<State extends Data>(model: AnyModel<State>, dt: number): Moment<State> {
  return {
    state: model.initial,
    clock: clockAt(0, dt),
    steps: 0,
    substeps: 0,
    ending: "",
    events: [],
  };
}

export function saveMoment<State extends Data>(
  model: AnyModel<State>,
  moment: Moment<State>,
): Uint8Array {
  return encodeCheckpoint({ model: model.name, signature: model.signature, moment });
}

/** The stored moment, with its clock set to go on in steps of `dt` if that is given. */
export function loadMoment<State extends Data>(
  model: AnyModel<State>,
  bytes: unknown,
  dt?: number,
): Moment<State> {
  const content = decodeCheckpoint(bytes);
  if (!hasFormOf({ model: "", signature: {}, moment: {} }, content)) {
    throw invalidCheckpoint("it is corrupted (it names no model)");
  }
  if (content.model !== model.name) {
    throw invalidCheckpoint(`it is from ${describe(content.model)}, and this is ${model.name}`);
  }
  for (const [option, own] of Object.entries(model.signature)) {
    const stored: unknown = Reflect.get(content.signature, option);
    if (stored === own) continue;
    throw invalidCheckpoint(
      `its ${option} is ${describe(stored)}, and this simulation's is ${describe(own)}. ` +
        "Build the simulation with the same options",
    );
  }
  const { moment } = content;
  if (
    !hasFormOf(firstMoment(model, 1), moment) ||
    !(moment.clock.dt > 0) ||
    !moment.events.every((event) => hasFormOf({ kind: "", time: 0, place: [0] }, event)) ||
    !Object.values(moment.clock).every(Number.isFinite) ||
    !model.isSound(moment.state)
  ) {
    throw invalidCheckpoint("it is corrupted (its state does not fit together)");
  }
  return dt === undefined || moment.clock.dt === dt
    ? moment
    : { ...moment, clock: clockAt(moment.clock.time, dt) };
}
