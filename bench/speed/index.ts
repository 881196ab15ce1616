import type { Comparison } from "./comparison.js";
import { assemblyComparisons, cutPoissonComparison } from "./fem.js";
import { sparseComparisons } from "./sparse.js";
import { surfaceDiffusionComparisons } from "./surface-diffusion.js";

export const comparisons: readonly Comparison[] = [
  ...surfaceDiffusionComparisons,
  ...sparseComparisons,
  ...assemblyComparisons,
  cutPoissonComparison,
];
