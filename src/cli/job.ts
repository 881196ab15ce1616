// Runs a simulation for a command: progress, a summary, and the files.
import fs from "node:fs";
import path from "node:path";
import { accessing, saveFile, saveShape } from "../node/files.js";
import type { Measures, Simulation } from "../simulation/types.js";
import { MeniscusError } from "../support/error.js";
import { toSvg } from "../view/svg.js";
import type { Arguments } from "./arguments.js";
import { Progress } from "./progress.js";

export const OUTPUT_FLAGS = { out: "string", force: "boolean" } as const;

export interface Job {
  /** The name of the files, less the extension. */
  readonly name: string;
  readonly title: string;
  readonly simulation: Simulation;
  readonly stop: { until?: number; steps?: number };
  readonly conserved: readonly string[];
  readonly up?: "y" | "z";
}

/** The shares of a run at which the picture shows it. Flows change fastest at the start. */
const SNAPSHOTS = { curve: [0.04, 0.15, 0.4], surface: [0.15, 0.5] };

export async function runJob(job: Job, flags: Arguments<keyof typeof OUTPUT_FLAGS>): Promise<void> {
  const { simulation, stop, conserved } = job;
  const overwrite = flags.has("force");
  const files = prepareFiles(flags.text("out") ?? "out", job.name, overwrite);
  const first = simulation.measure();
  const drift = new Map(conserved.map((name) => [name, 0]));
  const snapshots = [{ time: simulation.time, shape: simulation.shape }];
  const due = [...SNAPSHOTS[simulation.shape.topology.kind === "surface" ? "surface" : "curve"]];
  const progress = new Progress();

  const onStep = ({ time, steps }: Simulation): void => {
    const share = Math.max(time / (stop.until ?? Infinity), steps / (stop.steps ?? Infinity));
    progress.show(share, `t = ${rounded(time)}`);
    const now = simulation.measure();
    drift.forEach((most, name) =>
      drift.set(name, Math.max(most, Math.abs(now[name] / first[name] - 1))),
    );
    if (!(share + 1e-9 >= due[0])) return;
    while (share + 1e-9 >= due[0]) due.shift();
    snapshots.push({ time, shape: simulation.shape });
  };

  const save = (): void => {
    const { time, shape } = simulation;
    if (time > snapshots[snapshots.length - 1].time) snapshots.push({ time, shape });
    const labels = snapshots.map((snapshot) => `t = ${rounded(snapshot.time)}`);
    const shapes = snapshots.map((snapshot) => snapshot.shape);
    saveShape(files.shape, shape, { overwrite });
    saveFile(files.picture, toSvg(shapes, { title: job.title, up: job.up, labels }), { overwrite });
    console.log(`Wrote ${files.shape} and ${files.picture}`);
  };

  const interrupt = new AbortController();
  process.once("SIGINT", () => interrupt.abort());
  console.log(job.title);
  try {
    const { status, time, steps } = await simulation
      .runAsync({ ...stop, onStep, signal: interrupt.signal })
      .finally(() => progress.close());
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

/** Finds out before the run whether its results can be written. `out` is a folder or an OBJ file. */
function prepareFiles(
  out: string,
  name: string,
  overwrite: boolean,
): { shape: string; picture: string } {
  const shape = /\.obj$/i.test(out) ? out : path.join(out, `${name}.obj`);
  const files = { shape, picture: shape.replace(/\.obj$/i, ".svg") };
  const existing = Object.values(files).find((file) => fs.existsSync(file));
  if (existing && !overwrite) {
    const message = `${existing} exists. Pass --force to replace it, or choose another --out.`;
    throw new MeniscusError("file-exists", message);
  }
  const folder = path.dirname(shape);
  accessing("write to", folder, () => {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
  });
  return files;
}

function summary(first: Measures, last: Measures, drift: Map<string, number>): string {
  const row = (name: string, start: string, end: string, note = ""): string =>
    `${name.padEnd(12)}${start.padStart(18)}${end.padStart(18)}  ${note}`.trimEnd();
  const rows = Object.keys(last)
    .filter((name) => !["iterations", "damping", "substeps"].includes(name))
    .map((name) => {
      const most = drift.get(name);
      const note = most === undefined ? "" : `conserved to ${most.toExponential(1)}`;
      return row(name, first[name].toPrecision(10), last[name].toPrecision(10), note);
    });
  return [row("", "start", "end"), ...rows, ""].join("\n");
}

export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}
