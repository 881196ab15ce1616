// The changes of topology that a front can go through.
import { type CellPair, findCrossing } from "../../engine/search.js";
import { pointAt } from "../../geometry/coordinates.js";
import { reconnectEdges } from "../../geometry/editing/curve-surgery.js";
import {
  dot,
  halfway,
  norm,
  plus,
  rowsOf,
  unit,
  type Vector,
} from "../../geometry/editing/draft.js";
import { reconnectSheets } from "../../geometry/editing/surface-surgery.js";
import { componentVolumes, keepTotalVolume } from "../../geometry/editing/volumes.js";
import { cellNormal, firstVertices, vertexNormals } from "../../geometry/measures.js";
import { keepComponents } from "../../geometry/rebuilding.js";
import { cornersOf, type Piece, rimOf } from "../../geometry/topology.js";
import type { Surgery } from "./method.js";

/** Cells can be joined once they meet in a step that moves them by less than this share of their size. */
const NEAR = 0.25;

function placeOf({ points, topology }: Piece, vertex: number): number[] {
  return Array.from(pointAt(points, topology.dimension, vertex));
}

export function cutNeck(surface: Piece, place: Vector): Surgery | undefined {
  const distances = rowsOf(surface.points, 3).map((point) => norm(plus(point, -1, place)));
  const nearest = distances.reduce((best, own, v) => (own < distances[best] ? v : best), 0);
  const shape = reconnectSheets(surface, [nearest]);
  return shape && { shape, kind: "pinch-off", place };
}

/** Whether two cells that cross in `after` were near each other before. */
export function wereNear(before: Piece, after: Float64Array, pair: CellPair): boolean {
  const { cells, dimension: d } = before.topology;
  const normals = pair.map((cell) => cellNormal(before, cell));
  const size = Math.min(...normals.map((normal) => norm(normal) ** (1 / (d - 1))));
  return pair.every((cell, k) =>
    cells.subarray(d * cell, d * (cell + 1)).every((v) => {
      const move = plus(placeOf({ ...before, points: after }, v), -1, placeOf(before, v));
      return Math.abs(dot(move, unit(normals[k]))) <= NEAR * size;
    }),
  );
}

/** It is a contact if the two cells meet from outside, and a pinch-off if the inside parts. */
export function joinCells(front: Piece, pair: CellPair): Surgery | undefined {
  const { cells, dimension: d } = front.topology;
  const corners = pair.map((cell) => Array.from(cells.subarray(d * cell, d * (cell + 1))));
  const shape = d === 2 ? reconnectEdges(front, pair) : reconnectSheets(front, corners.flat());
  const [here, there] = corners.map((own) =>
    own.map((v) => placeOf(front, v)).reduce((a, b, k) => plus(a, 1 / (k + 1), plus(b, -1, a))),
  );
  const [own, other] = pair.map((cell) => unit(cellNormal(front, cell)));
  const isOuter = dot(plus(there, -1, here), plus(own, -1, other)) > 0;
  if (!shape) return undefined;
  const [before, after] = [front, shape].map(countSolids);
  const isContact = after === before ? isOuter : after < before;
  return { shape, kind: isContact ? "contact" : "pinch-off", place: halfway(here, there) };
}

/** Two edges of a plane curve that face each other within a distance. */
export function findNearEdges(curve: Piece, distance: number): CellPair | undefined {
  const { cells } = curve.topology;
  const normals = vertexNormals(curve);
  for (const v of rimOf(curve.topology)) normals.fill(0, 2 * v, 2 * v + 2);
  for (const side of [0.5, -0.5]) {
    const swollen = curve.points.map(
      (x, k) => x + (side * distance * normals[k]) / (Math.hypot(normals[k], normals[k ^ 1]) || 1),
    );
    const found = findCrossing(2, swollen, cells);
    if (found) return found;
  }
  return undefined;
}

/** The other components make up for the little that is left of one. */
export function dropComponent(front: Piece, component: number): Surgery {
  const { topology } = front;
  const kept = keepComponents(
    front,
    Array.from(topology.holes, (_, k) => k !== component),
  );
  const shape = topology.dimension === cornersOf(topology) ? keepTotalVolume(front, kept) : kept;
  return { shape, kind: "vanished", place: placeOf(front, firstVertices(topology)[component]) };
}

/** The components that are neither holes nor the roofs of voids. */
function countSolids(shape: Piece): number {
  const { topology } = shape;
  return topology.dimension === cornersOf(topology)
    ? componentVolumes(shape).filter((volume) => volume > 0).length
    : 0;
}

/** A surgery that changes no number of components, holes or handles has only trimmed a seam. */
export function changesTopology(before: Piece, after: Piece): boolean {
  const euler = ({ topology: { cells, componentOf, kind } }: Piece): number =>
    kind === "surface" ? componentOf.length - cells.length / 6 : 0;
  const counts = (shape: Piece): string => `${shape.topology.holes.length} ${countSolids(shape)}`;
  return (
    counts(before) !== counts(after) || (before.topology.closed && euler(before) !== euler(after))
  );
}
