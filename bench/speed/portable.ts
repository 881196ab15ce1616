// The work whose own side needs no files, and so also runs in a browser.
import type { Comparison } from "./comparison.js";
import { assemblyComparisons, cutPoissonComparisons } from "./fem.js";
import { flowComparisons } from "./flows.js";
import { surfaceDiffusionComparisons } from "./surface-diffusion.js";

export const portableComparisons: readonly Comparison[] = [
  ...flowComparisons,
  ...surfaceDiffusionComparisons,
  ...cutPoissonComparisons,
  ...assemblyComparisons,
];

/**
 * In seconds by the clock, since a browser tells no CPU time: the first run, and the best of those
 * that fit into a second, or of four.
 */
export function timeByClock(name: string): { first: number; warm: number } {
  const work = (portableComparisons.find((own) => own.name === name) as Comparison).prepare();
  const times: number[] = [];
  for (const end = performance.now() + 1000; times.length < 4 || performance.now() < end;) {
    const start = performance.now();
    work();
    times.push((performance.now() - start) / 1000);
  }
  return { first: times[0], warm: Math.min(...times) };
}
