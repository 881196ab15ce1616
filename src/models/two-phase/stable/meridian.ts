// A curve in the half plane, as the meridian of a surface about the axis x = 0.
import { cellNormal, radiusOf } from "../../../geometry/measures.js";
import { type Piece, rimOf } from "../../../geometry/topology.js";

/** An end this near the axis, for the size of the front, lies on it. */
const ON_AXIS = 1e-8;

/** The curve with its poles exactly on the axis. If it has no other ends, also a point inside. */
export function placeOnAxis(curve: Piece): { shape: Piece; inside?: number[] } {
  const points = curve.points.slice();
  const ends = rimOf(curve.topology);
  const poles = ends.filter((v) => Math.abs(points[2 * v]) <= ON_AXIS * radiusOf(curve));
  for (const pole of poles) points[2 * pole] = 0;
  const [lowest, next] = poles.map((pole) => points[2 * pole + 1]).sort((a, b) => a - b);
  const encloses = ends.length > 0 && poles.length === ends.length;
  return {
    shape: { points, topology: curve.topology },
    inside: encloses ? [0, (lowest + next) / 2] : undefined,
  };
}

/** The sum κ + n_r / r of the surface's principal curvatures, from that of the curve. At a pole both are κ. */
export function revolved(curve: Piece, curvature: Float64Array): Float64Array {
  const { points, topology } = curve;
  const normals = new Float64Array(points.length);
  topology.cells.forEach((vertex, k) =>
    cellNormal(curve, k >> 1).forEach((n, c) => (normals[2 * vertex + c] += n)),
  );
  return curvature.map((kappa, v) => {
    const nR = normals[2 * v] / Math.hypot(normals[2 * v], normals[2 * v + 1]);
    return kappa + (points[2 * v] > 0 ? nR / points[2 * v] : kappa);
  });
}
