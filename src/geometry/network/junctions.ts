// Finds where the ends of open curves meet, and which bubbles the curves enclose.
import { findCrossing } from "../../engine/search.js";
import { MeniscusError } from "../../support/error.js";
import { describePoint } from "../../support/wording.js";
import { boundsOf, distance, extentOf, pointAt } from "../coordinates.js";
import { listEdges } from "../loops.js";
import { findHoles } from "../orientation.js";
import { isStart, type Piece, type Topology, weldedCells } from "../topology.js";
import { curveEnds, outlineArea, walkFaces } from "./bubbles.js";

/** Ends this close, relative to the size of the network, are taken to meet. */
const SAME_PLACE = 1e-9;

/** Joins open plane curves whose edges point forward. The ends are moved to meet exactly. */
export function joinCurves(owner: string, curves: Piece, weights: Float64Array): Piece {
  const { points } = curves;
  const ends = curveEnds(curves.topology);
  const short = ends.findIndex((end, k) => k % 2 === 1 && end - ends[k - 1] < 2);
  if (short >= 0) {
    const message = `${owner}: curve ${(short - 1) / 2} needs a vertex between its two ends.`;
    throw new MeniscusError("too-few-vertices", message);
  }
  const junctions = Int32Array.from(findJunctions(owner, curves, ends).flat());
  junctions.forEach((end, k) => points.set(pointAt(points, 2, junctions[k - (k % 3)]), 2 * end));
  const graph = { junctions, weights, sides: findSides(curves, junctions) };
  const topology: Topology = { ...curves.topology, kind: "network", graph };
  refuseCrossing(owner, { points, topology });
  refuseNesting(owner, curves, junctions);
  return { points, topology };
}

/** The ends of each junction, in anticlockwise order. */
function findJunctions(owner: string, curves: Piece, ends: number[]): number[][] {
  const { points } = curves;
  const bounds = boundsOf(points, 2);
  const magnitude = Math.max(...[...bounds.min, ...bounds.max].map(Math.abs));
  const reach = SAME_PLACE * extentOf(bounds) + 8 * Number.EPSILON * magnitude;
  const byX = [...ends].sort((a, b) => points[2 * a] - points[2 * b]);
  const taken = new Set<number>();
  const junctions = byX.flatMap((end, place) => {
    if (taken.has(end)) return [];
    const group = [];
    for (let k = place; k < byX.length && points[2 * byX[k]] <= points[2 * end] + reach; k++) {
      if (!taken.has(byX[k]) && distance(points, 2, end, byX[k]) <= reach) group.push(byX[k]);
    }
    if (group.length !== 3) throw notTriple(owner, curves, group);
    group.forEach((member) => taken.add(member));
    return [group.sort((a, b) => heading(curves, a) - heading(curves, b))];
  });
  return junctions.sort((a, b) => Math.min(...a) - Math.min(...b));
}

function notTriple(owner: string, { points, topology }: Piece, ends: number[]): MeniscusError {
  const place = describePoint(pointAt(points, 2, ends[0]));
  const curves = ends.map((end) => topology.componentOf[end]).sort((a, b) => a - b);
  const found =
    ends.length === 1
      ? `an end of curve ${curves[0]} is alone`
      : `${ends.length} ends meet, of curves ${curves.join(", ")},`;
  return new MeniscusError(
    "invalid-shape",
    `${owner}: ${found} at ${place}. Exactly three ends must meet at each junction.`,
  );
}

/** The angle at which a curve leaves one of its ends. */
export function heading({ points, topology }: Piece, end: number): number {
  const next = isStart(topology, end) ? end + 1 : end - 1;
  return Math.atan2(points[2 * next + 1] - points[2 * end + 1], points[2 * next] - points[2 * end]);
}

function findSides({ points, topology }: Piece, junctions: Int32Array): Int32Array {
  const bubbleOf = new Int32Array(junctions.length).fill(-1);
  walkFaces(topology, junctions)
    .filter(({ outline }) => outlineArea(points, outline) > 0)
    .forEach(({ sides }, bubble) => sides.forEach((side) => (bubbleOf[side] = bubble)));
  return bubbleOf;
}

function refuseCrossing(owner: string, { points, topology }: Piece): void {
  const pair = findCrossing(2, points, weldedCells(topology));
  if (!pair) return;
  const [first, second] = pair.map((cell) => topology.componentOf[topology.cells[2 * cell]]);
  const place = describePoint(pointAt(points, 2, topology.cells[2 * pair[0]]));
  const subject =
    first === second ? `curve ${first} crosses itself` : `curves ${first} and ${second} cross`;
  const message = `${owner}: ${subject} near ${place}. Curves may meet only at their ends.`;
  throw new MeniscusError("invalid-shape", message);
}

/** A bubble is known by one outline, so it cannot have a hole. */
function refuseNesting(owner: string, { points, topology }: Piece, junctions: Int32Array): void {
  const clusters = walkFaces(topology, junctions)
    .map(({ outline }) => outline)
    .filter((outline) => outlineArea(points, outline) <= 0);
  if (clusters.length === 1) return;
  const loops = clusters.map((outline) => outline.map((vertex) => pointAt(points, 2, vertex)));
  const inner = findHoles(loops.map((loop) => listEdges(owner, [loop], true, "loop"))).indexOf(1);
  if (inner < 0) return;
  throw new MeniscusError(
    "unsupported",
    `${owner}: the curves round ${describePoint(loops[inner][0])} lie inside a bubble, and are ` +
      "not joined to it. Separate clusters must lie side by side.",
  );
}
