import { MeniscusError } from "../support/error.js";
import { describe, isList } from "../support/wording.js";
import type { Data } from "./checkpoint.js";
import { hasReached } from "./clock.js";
import { controlStep } from "./control.js";
import type { Model, TimeOptions } from "./model.js";
import { firstMoment, loadMoment, type Moment, saveMoment } from "./moment.js";
import { readRunPlan, stallWatch } from "./run-plan.js";
import { coverStep } from "./splitting.js";
import type { RunOptions, RunResult, Simulation, Status, TopologyEvent } from "./types.js";

/** How long `runAsync` computes before it lets other tasks in: about one frame. */
const SLICE_MILLISECONDS = 16;

export function simulate<State extends Data, S, F, M>(
  model: Model<State, S, F, M>,
  options: TimeOptions & { tolerance?: number },
): Simulation<S, F, M> {
  return new TimeLoop(model, options);
}

class TimeLoop<State extends Data, S, F, M> implements Simulation<S, F, M> {
  readonly #name: string;
  readonly #dt: number;
  readonly #tolerance?: number;
  #model?: Model<State, S, F, M>;
  #now: Moment<State>;
  /** What users were shown of the present moment. */
  #shown: { shape?: S; fields?: F } = {};
  #isStepping = false;

  constructor(
    model: Model<State, S, F, M>,
    { dt, tolerance }: TimeOptions & { tolerance?: number },
  ) {
    this.#name = model.name;
    this.#dt = dt;
    this.#tolerance = model.accuracy && tolerance;
    this.#model = model;
    this.#now = firstMoment(model, dt);
  }

  get time(): number {
    return this.#now.clock.time;
  }

  get steps(): number {
    return this.#now.steps;
  }

  get shape(): S {
    return (this.#shown.shape ??= this.#live().shape(this.#now.state));
  }

  get fields(): F {
    return (this.#shown.fields ??= this.#live().fields(this.#now.state));
  }

  get events(): readonly TopologyEvent[] {
    return this.#now.events.map((event) => ({ ...event, place: [...event.place] }));
  }

  step(...stray: unknown[]): RunResult {
    this.#idle();
    if (typeof stray[0] === "number") {
      const message = "step takes no length. To stop at some time, use run({ until }).";
      throw new MeniscusError("invalid-option", message);
    }
    // Returning quietly would make `while (flow.time < end) flow.step()` spin for ever.
    if (this.#now.ending) {
      throw new MeniscusError(
        "ended",
        `${this.#name} has ended with the status "${this.#now.ending}" at t = ${this.time}, ` +
          "and can take no more steps. Check the status that step() and run() return.",
      );
    }
    this.#advance(Infinity);
    return this.#result(this.#now.ending || "done");
  }

  run(options: RunOptions<Simulation<S, F, M>>): RunResult {
    const run = this.#running("run", options);
    let turn = run.next();
    while (!turn.done) turn = run.next();
    return this.#result(turn.value);
  }

  async runAsync(options: RunOptions<Simulation<S, F, M>>): Promise<RunResult> {
    const run = this.#running("runAsync", options);
    for (let sliceStart = performance.now(); ;) {
      const turn = run.next();
      if (turn.done) return this.#result(turn.value);
      if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      sliceStart = performance.now();
    }
  }

  measure(): M & { substeps: number } {
    return { ...this.#live().measure(this.#now.state, this.time), substeps: this.#now.substeps };
  }

  error(exact: Parameters<Simulation["error"]>[0]): ReturnType<Simulation["error"]> {
    const model = this.#live();
    if (!model.error) {
      throw new MeniscusError(
        "unsupported",
        `${this.#name} has no field to compare with an exact solution. ` +
          "Compare shapes with symmetricDifferenceArea or vertexDistance.",
      );
    }
    if (typeof exact === "function") return model.error(this.#now.state, this.time, exact);
    if (typeof exact === "number" || isList(exact)) return this.error(() => exact);
    const message = `error takes a function or a constant, not ${describe(exact)}.`;
    throw new MeniscusError("invalid-option", message);
  }

  checkpoint(): Uint8Array {
    return saveMoment(this.#live(), this.#now);
  }

  restore(bytes: Uint8Array | ArrayBuffer): void {
    this.#enter(
      loadMoment(this.#idle(), bytes, this.#tolerance === undefined ? this.#dt : undefined),
    );
  }

  dispose(): void {
    if (this.#model) this.#idle().dispose();
    this.#model = undefined;
    this.#shown = {};
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Yields after each step, and returns why it stopped. */
  *#running(owner: string, options: unknown): Generator<void, Status> {
    this.#idle();
    const plan = readRunPlan<Simulation<S, F, M>>(
      owner,
      options,
      this.#now.clock,
      this.#tolerance !== undefined,
    );
    const checkProgress = stallWatch(this.#name, plan);
    for (let taken = 0; !this.#now.ending; taken++) {
      const before = this.#now;
      if (plan.until < Infinity && hasReached(before.clock, plan.until)) {
        this.#now = { ...before, clock: { ...before.clock, time: plan.until } };
        return "done";
      }
      if (taken >= plan.steps) return "done";
      if (plan.signal?.aborted) return "aborted";

      this.#advance(plan.until);
      const after = this.#now;
      const elapsed = after.clock.time - before.clock.time;
      const isWatched = plan.steady > 0 && !after.ending;
      const unrest = isWatched ? this.#live().unrest(before.state, after.state, elapsed) : NaN;
      if (after.steps > before.steps) plan.onStep?.(this);
      if (unrest <= plan.steady) return "steady";
      checkProgress(unrest);
      yield;
    }
    return this.#now.ending;
  }

  #advance(until: number): void {
    const model = this.#idle();
    const now = this.#now;
    this.#isStepping = true;
    try {
      const {
        clock,
        state,
        substeps,
        events,
        ending = "",
      } = this.#tolerance === undefined
        ? coverStep(model, now.state, now.clock, until)
        : controlStep(model, now.state, now.clock, until, this.#tolerance);
      const steps = now.steps + Math.sign(substeps);
      this.#enter({
        state,
        clock,
        steps,
        substeps,
        ending,
        events: events.length > 0 ? [...now.events, ...events] : now.events,
      });
    } finally {
      this.#isStepping = false;
    }
  }

  #enter(moment: Moment<State>): void {
    this.#now = moment;
    this.#shown = {};
  }

  #result(status: Status): RunResult {
    return { status, time: this.time, steps: this.steps };
  }

  #live(): Model<State, S, F, M> {
    if (this.#model) return this.#model;
    throw new MeniscusError("disposed", `This ${this.#name} simulation has been disposed.`);
  }

  #idle(): Model<State, S, F, M> {
    if (!this.#isStepping) return this.#live();
    throw new MeniscusError(
      "busy",
      `${this.#name} is in the middle of a step, so its own coefficients may not step, restore ` +
        "or dispose it. Do that in onStep.",
    );
  }
}
