import { boundsOf, concatenate, withDimension } from "../geometry/coordinates.js";

/** The direction from which space is seen, in radians, and the axis that points up. */
export interface Viewpoint {
  readonly up: "y" | "z";
  readonly azimuth: number;
  readonly elevation: number;
}

/** The vertices as the viewer has them: to the right, up, and towards the viewer. */
export function turnToViewer(
  shape: { points: Float64Array; dimension: number },
  { up, azimuth, elevation }: Viewpoint,
): Float64Array {
  const points = withDimension(shape.points, shape.dimension, 3);
  if (shape.dimension === 2) return points;
  for (let k = 0; k < points.length; k += 3) {
    const x = points[k];
    const [y, z] = up === "z" ? [points[k + 1], points[k + 2]] : [-points[k + 2], points[k + 1]];
    const near = x * Math.cos(azimuth) + y * Math.sin(azimuth);
    points[k] = y * Math.cos(azimuth) - x * Math.sin(azimuth);
    points[k + 1] = z * Math.cos(elevation) - near * Math.sin(elevation);
    points[k + 2] = z * Math.sin(elevation) + near * Math.cos(elevation);
  }
  return points;
}

/**
 * Moves the points, in place, to pixels with y down, so that all fit a panel of this width and at
 * most as high. Returns the height that they need.
 */
export function fitToPanel(clouds: Float64Array[], width: number, margin: number): number {
  const { min, max } = boundsOf(concatenate(clouds), 3);
  const scale = (width - 2 * margin) / (Math.max(max[0] - min[0], max[1] - min[1]) || 1);
  for (const points of clouds) {
    for (let k = 0; k < points.length; k += 3) {
      points[k] = width / 2 + scale * (points[k] - (min[0] + max[0]) / 2);
      points[k + 1] = margin + scale * (max[1] - points[k + 1]);
      points[k + 2] = scale * (points[k + 2] - min[2]);
    }
  }
  return Math.ceil(2 * margin + scale * (max[1] - min[1]));
}
