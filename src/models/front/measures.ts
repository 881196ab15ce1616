import {
  cellSizes,
  coneSizes,
  edgeLengths,
  largestOverSmallest,
  sum,
} from "../../geometry/measures.js";
import { bubbleAreas } from "../../geometry/network/bubbles.js";
import type { Surface } from "../../geometry/surface.js";
import type { Piece } from "../../geometry/topology.js";

export type CurveMeasures = {
  /** Of all that is enclosed. A curve in space has none, and leaves this out. */
  readonly area: number;
  readonly length: number;
  /** The longest edge over the shortest. */
  readonly meshRatio: number;
};

export type SurfaceMeasures = {
  readonly volume: number;
  readonly area: number;
  /** The longest edge over the shortest. */
  readonly meshRatio: number;
  /** The largest triangle over the smallest. */
  readonly areaRatio: number;
};

export type ShapeMeasures<S> = S extends Surface ? SurfaceMeasures : CurveMeasures;

export function measureShape(
  shape: Piece,
): Omit<CurveMeasures, "area"> | CurveMeasures | SurfaceMeasures {
  const { kind, dimension } = shape.topology;
  const sizes = cellSizes(shape);
  const meshRatio = largestOverSmallest(edgeLengths(shape));
  if (kind === "curve" && dimension > 2) return { length: sum(sizes), meshRatio };
  const enclosed = sum(
    kind === "network" ? Float64Array.from(bubbleAreas(shape)) : coneSizes(shape),
  );
  if (kind !== "surface") return { area: enclosed, length: sum(sizes), meshRatio };
  return { volume: enclosed, area: sum(sizes), meshRatio, areaRatio: largestOverSmallest(sizes) };
}
