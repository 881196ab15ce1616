import { sum } from "../geometry/measures.js";
import type { Mesh } from "../geometry/mesh/mesh.js";

/** Tells meshes apart in a checkpoint's signature, though not by the rounding of their coordinates. */
export function fingerprintOf({ cellCount, points, dimension }: Mesh): string {
  const terms = points.map(
    (x, k) => Math.abs(k < dimension ? x : x - points[k % dimension]) * (1 + (k % 7)),
  );
  return `${cellCount} cells, sum ${sum(terms).toPrecision(9)}`;
}
