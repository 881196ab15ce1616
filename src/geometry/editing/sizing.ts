// How long the edges of a front should be.
import { boundsOf, distance, extentOf } from "../coordinates.js";
import { cornersOf, type Piece } from "../topology.js";

export interface Sizing {
  readonly longest: number;
  /** Curvature asks for no shorter edges than this. A small component still may. */
  readonly shortest: number;
  /** In radians, the turn of the normal along one edge. */
  readonly angle: number;
}

/** In units of the wanted length. An edge outside the first range sets off a remeshing to the second. */
export const TOLERATED = { least: 0.4, most: 1.7 };
export const AIMED = { least: 0.62, most: 1.4 };
/** The wanted length grows by at most this, for each unit of distance along the front. */
const GRADING = 0.3;
/** A component has at least this many edges across its bounding box. */
const ACROSS = 6;

/** Calls `visit` for each edge of each cell. */
export function forEdges({ topology }: Piece, visit: (a: number, b: number) => void): void {
  const { cells } = topology;
  if (cornersOf(topology) === 2)
    for (let k = 0; k < cells.length; k += 2) visit(cells[k], cells[k + 1]);
  else for (let k = 0; k < cells.length; k++) visit(cells[k], cells[k % 3 === 2 ? k - 2 : k + 1]);
}

/** The length for each vertex, given its largest curvature. */
export function wantedLengths(
  shape: Piece,
  curvatures: Float64Array,
  sizing: Sizing,
): Float64Array {
  const { componentOf, dimension } = shape.topology;
  const caps = componentExtents(shape).map((extent) => extent / ACROSS);
  const lengths = curvatures.map((curvature, v) =>
    Math.min(
      Math.max(sizing.angle / curvature, sizing.shortest),
      sizing.longest,
      caps[componentOf[v]],
    ),
  );
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    forEdges(shape, (a, b) => {
      if (lengths[a] === lengths[b]) return;
      const [fine, coarse] = lengths[a] < lengths[b] ? [a, b] : [b, a];
      const most = lengths[fine] + GRADING * distance(shape.points, dimension, a, b);
      if (lengths[coarse] <= 1.02 * most) return;
      lengths[coarse] = most;
      isSettled = false;
    });
  }
  return lengths;
}

export function isWellSized(shape: Piece, wanted: Float64Array): boolean {
  let isWell = true;
  forEdges(shape, (a, b) => {
    const share =
      (2 * distance(shape.points, shape.topology.dimension, a, b)) / (wanted[a] + wanted[b]);
    isWell &&= share >= TOLERATED.least && share <= TOLERATED.most;
  });
  return isWell;
}

/** The diagonal of the bounding box of each component. */
export function componentExtents({ points, topology }: Piece): Float64Array {
  const { componentOf, dimension: d, holes } = topology;
  if (holes.length === 1) return Float64Array.of(extentOf(boundsOf(points, d)));
  const own = Array.from(holes, (): number[] => []);
  points.forEach((x, k) => own[componentOf[Math.floor(k / d)]].push(x));
  return Float64Array.from(own, (list) => extentOf(boundsOf(Float64Array.from(list), d)));
}
