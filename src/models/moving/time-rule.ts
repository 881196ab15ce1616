// How many points the rule in time of a slab has by default.
//
// The integral over a cut cell has kinks in time, and that over a piece of surface has jumps. The
// non-conservative form is exact for the true solution at each point, and needs few. The conservative
// one is so only once integrated, and its order stalls unless the rule is accurate.
import type { SlabSettings } from "./slab-options.js";

/** With the default rule, a slab in which the interface crosses more cells than this is split. */
export const MOST_CELLS = 4;

/** For the conservative form: the least points by the degree, and more for each cell that is crossed. */
const LEAST = [3, 3, 6, 16, 24, 32, 40];
const PER_CELL = { bulk: 3, surface: 8 };

export function usualTimePoints(
  { isConservative, timeDegree }: SlabSettings,
  degree: number,
  hasSurface: boolean,
  cellsCrossed: number,
): number {
  const forPolynomials = Math.max(3, timeDegree + 2);
  if (!isConservative || cellsCrossed === 0) return forPolynomials + Math.floor(cellsCrossed);
  const perCell = hasSurface ? PER_CELL.surface : PER_CELL.bulk;
  return LEAST[Math.max(degree, timeDegree)] + Math.floor(perCell * cellsCrossed);
}
