// Runs a simulation for a command: progress, checkpoints, a summary, and the files.
import { loadFile } from "../node/files.js";
import { presentScene } from "../shell/scene.js";
import type { Measures, Status } from "../simulation/types.js";
import { describePoint } from "../support/wording.js";
import { type Arguments, usageError } from "./arguments.js";
import type { Outputs, Snapshot } from "./outputs.js";
import { Progress, rounded } from "./progress.js";
import type { Job, Report } from "./types.js";

export const OUTPUT_FLAGS = {
  out: "string",
  force: "boolean",
  resume: "boolean",
  json: "boolean",
  frames: "string",
  "checkpoint-every": "string",
} as const;

/** The shares of a run at which the picture shows it. Flows change fastest at the start. */
const SNAPSHOTS = { curve: [0.04, 0.15, 0.4], surface: [0.15, 0.5], field: [1 / 3, 2 / 3] };
const CHECKPOINT_SECONDS = 60;
const ROUNDING = 1e-9;

export async function runJob(
  job: Job,
  outputs: Outputs,
  flags: Arguments<keyof typeof OUTPUT_FLAGS>,
): Promise<void> {
  const say = flags.has("json") ? () => {} : console.log;
  const run = new Run(job, outputs, flags);
  const interrupt = new AbortController();
  // A scheduler ends a job with the second of these.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => interrupt.abort());
  say(job.title);
  let status: Report["status"] = "failed";
  try {
    status = await run.go(interrupt.signal);
    say(summary(run.report(status), run.history[0]));
    if (status === "aborted") process.exitCode = 130;
  } finally {
    // What was computed before a failure is kept.
    if (status !== "failed" || job.simulation.steps > 0)
      say(`Wrote ${run.finish(status).join(", ")}`);
  }
  if (flags.has("json")) console.log(JSON.stringify(run.report(status)));
}

class Run {
  readonly history: Measures[];
  private readonly frames: number[] = [];
  private readonly snapshots: Snapshot[];
  private readonly frameCount: number;
  private readonly checkpointSeconds: number;

  constructor(
    private readonly job: Job,
    private readonly outputs: Outputs,
    flags: Arguments<keyof typeof OUTPUT_FLAGS>,
  ) {
    const { simulation } = job;
    this.frameCount = flags.number("frames") ?? 0;
    this.checkpointSeconds = flags.number("checkpoint-every") ?? CHECKPOINT_SECONDS;
    if (!Number.isInteger(this.frameCount) || this.frameCount < 0)
      throw usageError("--frames must be a whole number.");
    if (flags.has("resume") && flags.has("force"))
      throw usageError("Give --resume or --force, but not both.");
    outputs.claim(simulation.shape, flags.has("force") || flags.has("resume"));
    this.snapshots = [this.snapshot()];
    this.history = [this.row()];
    if (!flags.has("resume")) {
      if (this.frameCount > 0) this.addFrame();
      return;
    }
    simulation.restore(loadFile(outputs.files.checkpoint));
    this.history = outputs.loadHistory().filter(({ time }) => time <= simulation.time);
    this.frames = outputs.loadReport().frames.filter((time) => time <= simulation.time);
  }

  async go(signal: AbortSignal): Promise<Status> {
    const { simulation, stop, field } = this.job;
    const shareNow = (): number =>
      Math.max(
        simulation.time / (stop.until ?? Infinity),
        simulation.steps / (stop.steps ?? Infinity),
      ) + ROUNDING;
    const due =
      SNAPSHOTS[
        field ? "field" : simulation.shape?.topology.kind === "surface" ? "surface" : "curve"
      ];
    let [share, savedAt] = [shareNow(), performance.now()];
    const progress = new Progress(share);
    const onStep = (): void => {
      const before = share;
      share = shareNow();
      progress.show(share, `t = ${rounded(simulation.time)}`);
      this.history.push(this.row());
      if (due.some((own) => before < own && own <= share)) this.snapshots.push(this.snapshot());
      if (Math.floor(share * this.frameCount) > Math.floor(before * this.frameCount))
        this.addFrame();
      if (performance.now() - savedAt < 1000 * this.checkpointSeconds) return;
      this.outputs.saveProgress(this.report("running"), this.history, simulation.checkpoint());
      savedAt = performance.now();
    };
    const steps = stop.steps === undefined ? undefined : Math.max(0, stop.steps - simulation.steps);
    const result = await simulation
      .runAsync({ until: stop.until, steps, onStep, signal })
      .finally(() => progress.close());
    return result.status;
  }

  finish(status: Report["status"]): string[] {
    const { job, outputs, snapshots } = this;
    outputs.saveProgress(this.report(status), this.history, job.simulation.checkpoint());
    if (job.simulation.time > snapshots[snapshots.length - 1].time) snapshots.push(this.snapshot());
    const { history, report, checkpoint, series } = outputs.files;
    return [
      ...outputs.saveResults(job, snapshots),
      ...(this.frames.length > 0 ? [series] : []),
      history,
      report,
      checkpoint,
    ];
  }

  report(status: Report["status"]): Report {
    const { history, frames } = this;
    const { title, parameters, conserved, simulation } = this.job;
    const driftOf = (name: string): number =>
      history.reduce((most, row) => Math.max(most, Math.abs(row[name] / history[0][name] - 1)), 0);
    const drift = Object.fromEntries(conserved.map((name) => [name, driftOf(name)]));
    const { time, steps, events } = simulation;
    return {
      title,
      parameters,
      status,
      time,
      steps,
      measures: simulation.measure(),
      drift,
      events,
      frames,
    };
  }

  private row(): Measures {
    return { time: this.job.simulation.time, ...this.job.simulation.measure() };
  }

  private addFrame(): void {
    this.frames.push(this.job.simulation.time);
    this.outputs.saveFrame(this.job, this.snapshot(), this.frames);
  }

  private snapshot(): Snapshot {
    const { simulation } = this.job;
    return { time: simulation.time, scene: presentScene(simulation, this.job) };
  }
}

function summary(
  { status, time, steps, measures, drift, events }: Report,
  first: Measures,
): string {
  const row = (name: string, start: string, end: string, note = ""): string =>
    `${name.padEnd(16)}${start.padStart(18)}${end.padStart(18)}  ${note}`.trimEnd();
  const rows = Object.keys(measures)
    .filter((name) => !["iterations", "damping", "substeps"].includes(name))
    .map((name) => {
      const note = name in drift ? `conserved to ${drift[name].toExponential(1)}` : "";
      return row(name, first[name]?.toPrecision(10) ?? "", measures[name].toPrecision(10), note);
    });
  return [
    ...events.map(
      (event) => `${event.kind} at t = ${rounded(event.time)}, near ${describePoint(event.place)}`,
    ),
    `${status} at t = ${rounded(time)} after ${steps} steps\n`,
    row("", "start", "end"),
    ...rows,
    "",
  ].join("\n");
}
