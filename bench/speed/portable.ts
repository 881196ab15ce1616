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

/** In seconds by the clock, since a browser tells no CPU time: the first of four runs, and the best. */
export function timeByClock(name: string): { first: number; warm: number } {
  const work = (portableComparisons.find((own) => own.name === name) as Comparison).prepare();
  const times = Array.from({ length: 4 }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return { first: times[0], warm: Math.min(...times) };
}
