import type { Curve } from "../../geometry/curve.js";
import {
  cellSizes,
  coneSizes,
  edgeLengths,
  largestOverSmallest,
  sum,
} from "../../geometry/measures.js";
import type { Piece } from "../../geometry/topology.js";

export type CurveMeasures = {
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

export type ShapeMeasures<S> = S extends Curve ? CurveMeasures : SurfaceMeasures;

export function measureShape(shape: Piece): CurveMeasures | SurfaceMeasures {
  const sizes = cellSizes(shape);
  const enclosed = sum(coneSizes(shape));
  const meshRatio = largestOverSmallest(edgeLengths(shape));
  if (shape.topology.kind === "curve") return { area: enclosed, length: sum(sizes), meshRatio };
  return { volume: enclosed, area: sum(sizes), meshRatio, areaRatio: largestOverSmallest(sizes) };
}
