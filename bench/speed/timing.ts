import { execFileSync } from "node:child_process";

export interface Timed<Result> {
  /** CPU time, with that of V8's compiler and collector threads. */
  readonly seconds: number;
  readonly result: Result;
}

export function timeOnce<Result>(work: () => Result): Timed<Result> {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, result };
}

export function fastest<T extends { seconds: number }>(runs: readonly T[]): T {
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

/** The best of the runs that fit into a second, and of at least three. */
export function timeWarm<Result>(work: () => Result): Timed<Result> {
  let best = timeOnce(work);
  for (let count = 1, start = Date.now(); count < 3 || Date.now() - start < 1000; count++) {
    best = fastest([best, timeOnce(work)]);
  }
  return best;
}

/** Runs one of the `JOBS` of job.ts in a new process. */
export function inNewProcess<Result>(job: string, ...words: string[]): Result {
  const args = ["scripts/run.mjs", "bench/speed/job.ts", job, ...words];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}
