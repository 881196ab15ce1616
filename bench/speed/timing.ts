import { execFileSync } from "node:child_process";
import benny from "benny";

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

/** The best of the samples that benny takes in about a second, and of at least two. */
export async function timeWarm<Result>(name: string, work: () => Result): Promise<Timed<Result>> {
  const runs: Timed<Result>[] = [];
  const sample = (): void => void runs.splice(0, 1, fastest([...runs, timeOnce(work)]));
  await benny.suite(name, benny.add("Meniscus", sample, { minSamples: 2, maxTime: 1 }));
  return runs[0];
}

/** The first call in a new process, which includes compiling the Wasm. */
export function timeCold(name: string): number {
  return Number(
    execFileSync(process.execPath, [process.argv[1], "--cold", name], { encoding: "utf8" }),
  );
}
