// Runs a simulation for a command: progress, a summary, and the files.
import type { Measures } from "../simulation/types.js";
import { describePoint } from "../support/wording.js";
import type { Arguments } from "./arguments.js";
import { Progress } from "./progress.js";
import { type Job, prepareFiles, rounded, saveResults, snapshotOf } from "./results.js";

export const OUTPUT_FLAGS = { out: "string", force: "boolean" } as const;

/** The shares of a run at which the picture shows it. Flows change fastest at the start. */
const SNAPSHOTS = { curve: [0.04, 0.15, 0.4], surface: [0.15, 0.5], field: [1 / 3, 2 / 3] };

export async function runJob(job: Job, flags: Arguments<keyof typeof OUTPUT_FLAGS>): Promise<void> {
  const { simulation, stop, conserved } = job;
  const overwrite = flags.has("force");
  const files = prepareFiles(flags.text("out") ?? "out", job.name, overwrite);
  const first = simulation.measure();
  const drift = new Map(conserved.map((name) => [name, 0]));
  const snapshots = [snapshotOf(job)];
  const due = [
    ...SNAPSHOTS[
      job.field ? "field" : simulation.shape?.topology.kind === "surface" ? "surface" : "curve"
    ],
  ];
  const progress = new Progress();

  const onStep = ({ time, steps }: Job["simulation"]): void => {
    const share = Math.max(time / (stop.until ?? Infinity), steps / (stop.steps ?? Infinity));
    progress.show(share, `t = ${rounded(time)}`);
    const now = simulation.measure();
    drift.forEach((most, name) =>
      drift.set(name, Math.max(most, Math.abs(now[name] / first[name] - 1))),
    );
    if (!(share + 1e-9 >= due[0])) return;
    while (share + 1e-9 >= due[0]) due.shift();
    snapshots.push(snapshotOf(job));
  };

  const save = (): void => {
    if (simulation.time > snapshots[snapshots.length - 1].time) snapshots.push(snapshotOf(job));
    console.log(`Wrote ${saveResults(job, snapshots, files, overwrite).join(", ")}`);
  };

  const interrupt = new AbortController();
  process.once("SIGINT", () => interrupt.abort());
  console.log(job.title);
  try {
    const { status, time, steps } = await simulation
      .runAsync({ ...stop, onStep, signal: interrupt.signal })
      .finally(() => progress.close());
    for (const event of simulation.events) {
      console.log(
        `${event.kind} at t = ${rounded(event.time)}, near ${describePoint(event.place)}`,
      );
    }
    console.log(`${status} at t = ${rounded(time)} after ${steps} steps\n`);
    console.log(summary(first, simulation.measure(), drift));
    if (status === "aborted") process.exitCode = 130;
  } catch (error) {
    // What was computed before the failure is kept.
    if (simulation.steps > 0) save();
    throw error;
  }
  save();
}

function summary(first: Measures, last: Measures, drift: Map<string, number>): string {
  const row = (name: string, start: string, end: string, note = ""): string =>
    `${name.padEnd(16)}${start.padStart(18)}${end.padStart(18)}  ${note}`.trimEnd();
  const rows = Object.keys(last)
    .filter((name) => !["iterations", "damping", "substeps"].includes(name))
    .map((name) => {
      const most = drift.get(name);
      const note = most === undefined ? "" : `conserved to ${most.toExponential(1)}`;
      return row(name, first[name].toPrecision(10), last[name].toPrecision(10), note);
    });
  return [row("", "start", "end"), ...rows, ""].join("\n");
}
