import { findCrossing } from "../engine/search.js";
import { MeniscusError } from "../support/error.js";
import { describePoint } from "../support/wording.js";
import { boundsOf, pointAt } from "./coordinates.js";
import { coneSizes, sum } from "./measures.js";
import {
  cellComponents,
  cornersOf,
  flipCell,
  type Piece,
  splitComponents,
  type Topology,
} from "./topology.js";

/**
 * Finds the holes, and turns cells over until all normals point out of the region. The cells of
 * each component must already agree with one another.
 */
export function orientOutward(
  owner: string,
  points: Float64Array,
  unoriented: Omit<Topology, "holes">,
): Topology {
  const { cells, closed, componentOf, dimension } = unoriented;
  const count = componentOf.reduce((a, b) => Math.max(a, b)) + 1;
  const topology = { ...unoriented, holes: new Int32Array(count) };
  const corners = cornersOf(topology);
  if (dimension !== corners) return topology;

  const groupOf = cellComponents(topology);
  const parts = count > 1 ? splitComponents({ points, topology }) : [{ points, topology }];
  if (count > 1) {
    refuseCrossing(owner, { points, topology }, groupOf);
    if (closed) topology.holes.set(findHoles(parts));
  }
  const isInverted = parts.map((part, k) => sum(coneSizes(part)) < 0 !== (topology.holes[k] === 1));
  groupOf.forEach((component, cell) => {
    if (isInverted[component]) flipCell(cells, corners, cell);
  });
  return topology;
}

function refuseCrossing(owner: string, { points, topology }: Piece, groupOf: Int32Array): void {
  const { cells, dimension } = topology;
  const pair = findCrossing(dimension, points, cells, groupOf);
  if (!pair) return;
  const [first, second] = pair.map((cell) => groupOf[cell]).sort((a, b) => a - b);
  const place = describePoint(pointAt(points, dimension, cells[dimension * pair[0]]));
  throw new MeniscusError(
    "invalid-shape",
    `${owner}: components ${first} and ${second} touch or cross near ${place}, so there is no ` +
      "telling inside from outside. Move them apart, or join them into one.",
  );
}

/** A component is a hole if an odd number of the others surround it. */
export function findHoles(parts: readonly Piece[]): number[] {
  const { dimension } = parts[0].topology;
  const boxes = parts.map(({ points }) => boundsOf(points, dimension));
  return parts.map((inner) => {
    const probe = pointAt(inner.points, dimension, 0);
    const around = parts.filter((outer, k) => {
      const { min, max } = boxes[k];
      if (outer === inner || probe.some((x, axis) => x < min[axis] || x > max[axis])) return false;
      return Math.abs(windingNumber(outer, probe)) > 0.5;
    });
    return around.length % 2;
  });
}

/** The angle or solid angle that a closed shape subtends at a point, in whole turns. */
function windingNumber({ points, topology }: Piece, probe: Float64Array): number {
  const { cells, dimension } = topology;
  const ray = (k: number): number[] =>
    Array.from(probe, (x, axis) => points[dimension * cells[k] + axis] - x);
  const dot = (u: number[], v: number[]): number => u.reduce((s, x, axis) => s + x * v[axis], 0);
  let angle = 0;
  for (let k = 0; k < cells.length; k += dimension) {
    const a = ray(k);
    const b = ray(k + 1);
    const turn = a[0] * b[1] - a[1] * b[0];
    if (dimension === 2) {
      angle += Math.atan2(turn, dot(a, b));
      continue;
    }
    // Half the solid angle of a triangle: van Oosterom and Strackee (1983).
    const c = ray(k + 2);
    const [la, lb, lc] = [a, b, c].map((v) => Math.hypot(...v));
    const determinant = dot(c, [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], turn]);
    angle += Math.atan2(
      determinant,
      la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb,
    );
  }
  return angle / (2 * Math.PI);
}
