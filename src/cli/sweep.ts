// Runs a case over a grid of parameters, each point in a process of its own.
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { AnyCase } from "../cases/case.js";
import { writeCsv } from "../io/csv.js";
import { saveFile } from "../node/files.js";
import type { Measures, TopologyEvent } from "../simulation/types.js";
import { MeniscusError, messageOf } from "../support/error.js";
import { checkLimit } from "../support/limits.js";
import { Arguments, parseNumber, usageError } from "./arguments.js";
import { findCase, type Parameters, readParameters, readValue, splitSetting } from "./cases.js";
import { loadJson } from "./outputs.js";
import { Progress, rounded } from "./progress.js";

/** `point` is how a sweep tells one of its processes what to do. */
const FLAGS = {
  vary: "string",
  set: "string",
  out: "string",
  jobs: "string",
  share: "string",
  force: "boolean",
  json: "boolean",
  point: "string",
} as const;
type Flags = Arguments<keyof typeof FLAGS>;

const MOST_POINTS = 100_000;

interface Point {
  readonly varied: Readonly<Record<string, number | string>>;
  readonly parameters: Parameters;
  readonly file: string;
}

interface Result {
  readonly parameters: Parameters;
  readonly status: string;
  readonly time?: number;
  readonly measures?: Measures;
  readonly events?: readonly TopologyEvent[];
  readonly error?: string;
}

export async function sweep(args: string[]): Promise<void> {
  const flags = new Arguments("sweep", args, FLAGS);
  const entry = await findCase(flags.operand("case"));
  const folder = flags.text("out") ?? path.join("out", `${entry.name}-sweep`);
  const points = gridOf(entry, flags, folder);
  if (flags.has("point")) return runPoint(entry, points[Number(flags.text("point"))]);

  const [rank, count] = readShare(flags);
  const due = [...points.keys()].filter(
    (k) => k % count === rank && (flags.has("force") || !isFinished(points[k])),
  );
  const jobs =
    flags.number("jobs") ?? (Number(process.env.SLURM_CPUS_PER_TASK) || os.availableParallelism());
  if (!Number.isInteger(jobs) || jobs < 1)
    throw usageError("--jobs must be a whole number, at least 1.");
  console.error(`${due.length} of ${points.length} points to run`);
  await runAll(args, due, jobs, (k, problem) =>
    saveResult(points[k], { status: "failed", error: problem }),
  );

  const results = points.map(resultOf);
  const missing = results.filter((result) => !result).length;
  if (missing > 0)
    return console.error(
      `${missing} points are not done yet. The run that does the last writes the table.`,
    );
  const rows = points.map(({ varied }, k) => {
    const { status, time, measures, error } = results[k] as Result;
    return { ...varied, status, time, ...measures, ...(error && { error }) };
  });
  const file = path.join(folder, "table.csv");
  saveFile(file, writeCsv(rows), { overwrite: true });
  console.log(flags.has("json") ? JSON.stringify(rows) : `${tableOf(rows)}\n\nWrote ${file}`);
  if (rows.some(({ status }) => status === "failed")) process.exitCode = 1;
}

function gridOf(entry: AnyCase, flags: Flags, folder: string): Point[] {
  if (!flags.has("vary"))
    throw usageError("sweep needs --vary name=a,b,c or --vary name=from:to:count.");
  const fixed = readParameters(entry, flags.all("set"));
  let grid: Point["varied"][] = [{}];
  for (const setting of flags.all("vary")) {
    const [name, text] = splitSetting(entry, "--vary", setting);
    if (name in grid[0]) throw usageError(`${name} is varied twice.`);
    const values = [...new Set(valuesOf(entry, name, text))];
    checkLimit("The number of points of the sweep", grid.length * values.length, MOST_POINTS);
    grid = grid.flatMap((varied) => values.map((value) => ({ ...varied, [name]: value })));
  }
  return grid.map((varied) => {
    const pairs = Object.keys(varied)
      .sort()
      .map((name) => [name, varied[name]].map(encodeURIComponent).join("="));
    return {
      varied,
      parameters: { ...fixed, ...varied },
      file: path.join(folder, `${pairs.join(",")}.json`),
    };
  });
}

function valuesOf(entry: AnyCase, name: string, text: string): (number | string)[] {
  const range = text.split(":");
  if (range.length !== 3 || typeof entry.parameters[name] !== "number")
    return text.split(",").map((own) => readValue(entry, name, own));
  const [from, to, count] = range.map((own) => parseNumber(name, own));
  if (!Number.isInteger(count) || count < 2)
    throw usageError(`In ${text}, the count must be a whole number, at least 2.`);
  checkLimit("The number of points of the sweep", count, MOST_POINTS);
  return Array.from({ length: count }, (_, k) =>
    Number((from + ((to - from) * k) / (count - 1)).toPrecision(14)),
  );
}

/** This process's rank among a number of them, from `--share` or from a Slurm job array. */
function readShare(flags: Flags): [rank: number, count: number] {
  if (flags.has("share")) {
    const [own, count] = (flags.text("share") ?? "").split("/").map(Number);
    if (Number.isInteger(own) && Number.isInteger(count) && own >= 1 && own <= count)
      return [own - 1, count];
    throw usageError("--share takes K/N, with K from 1 to N.");
  }
  const [id, min, max, step, count] = ["ID", "MIN", "MAX", "STEP", "COUNT"].map((name) =>
    Number(process.env[`SLURM_ARRAY_TASK_${name}`]),
  );
  if (Number.isNaN(id)) return [0, 1];
  if ((max - min) / (step || 1) + 1 === count) return [(id - min) / (step || 1), count];
  throw usageError("The job array must be one range, such as --array=1-8. Otherwise give --share.");
}

function resultOf({ file }: Point): Result | undefined {
  return fs.existsSync(file) ? (loadJson(file) as Result) : undefined;
}

/** A point that failed is tried again. */
function isFinished(point: Point): boolean {
  const result = resultOf(point);
  const changed = Object.keys(point.parameters).find(
    (name) => result && result.parameters[name] !== point.parameters[name],
  );
  if (!changed) return result !== undefined && result.status !== "failed";
  throw new MeniscusError(
    "file-exists",
    `${point.file} is from a run with another ${changed}. Pass --force to replace it, or choose another --out.`,
  );
}

function saveResult({ file, parameters }: Point, result: Omit<Result, "parameters">): void {
  saveFile(file, `${JSON.stringify({ parameters, ...result }, null, 2)}\n`, { overwrite: true });
}

function runPoint(entry: AnyCase, point: Point): void {
  let result: Omit<Result, "parameters">;
  try {
    const simulation = entry.start(point.parameters);
    const outcome = simulation.run({ until: point.parameters.until });
    result = { ...outcome, measures: simulation.measure(), events: simulation.events };
  } catch (error) {
    result = { status: "failed", error: messageOf(error) };
  }
  saveResult(point, result);
}

async function runAll(
  args: string[],
  due: number[],
  jobs: number,
  onCrash: (point: number, problem: string) => void,
): Promise<void> {
  const progress = new Progress();
  const interrupt = new AbortController();
  const { signal } = interrupt;
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => interrupt.abort());
  const waiting = [...due];
  let done = 0;
  const work = async (): Promise<void> => {
    for (
      let point = waiting.shift();
      point !== undefined && !signal.aborted;
      point = waiting.shift()
    ) {
      const child = spawn(
        process.execPath,
        [process.argv[1], "sweep", ...args, "--point", `${point}`],
        { stdio: ["ignore", 2, 2], signal },
      );
      const end = await new Promise((resolve) =>
        child.on("error", resolve).on("exit", (code, killer) => resolve(killer ?? code)),
      );
      if (end !== 0 && end !== "SIGINT" && !signal.aborted)
        onCrash(point, `Its process ended with ${end}.`);
      progress.show(++done / due.length, `${done} of ${due.length}`);
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, due.length) }, work)).finally(() =>
    progress.close(),
  );
  if (signal.aborted) process.exitCode = 130;
}

function tableOf(rows: readonly Record<string, unknown>[]): string {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const shown = (value: unknown): string =>
    String(typeof value === "number" ? rounded(value) : (value ?? ""));
  const cells = [names, ...rows.map((row) => names.map((name) => shown(row[name])))];
  const widths = names.map((_, k) => cells.reduce((most, row) => Math.max(most, row[k].length), 0));
  return cells
    .map((row) =>
      row
        .map((cell, k) => cell.padEnd(widths[k]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}
