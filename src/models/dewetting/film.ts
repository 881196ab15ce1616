// Open curves that stand on the substrate y = 0.
import { findCrossing } from "../../engine/search.js";
import { boundsOf, describeVertex, extentOf } from "../../geometry/coordinates.js";
import { Curve } from "../../geometry/curve.js";
import { Threads } from "../../geometry/editing/curve-surgery.js";
import { curveEnds } from "../../geometry/network/bubbles.js";
import type { Shape } from "../../geometry/shape.js";
import type { Piece, Topology } from "../../geometry/topology.js";
import { MeniscusError } from "../../support/error.js";
import type { Surgery } from "../front/method.js";
import { unsupported } from "../front/options.js";

/** An end this near the substrate, relative to the size of the film, is put on it. */
const ON_SUBSTRATE = 1e-9;

/** An island's contact points, and the vertices next to them. */
export interface Island {
  readonly left: number;
  readonly right: number;
  /** 1 if the vertices are numbered from left to right, and otherwise -1. */
  readonly direction: number;
}

/** Edges have the film on their left, so they lead from the right contact point to the left one. */
export function islandsOf(topology: Topology): Island[] {
  const ends = curveEnds(topology);
  return Array.from(topology.holes, (_, k) => {
    const [first, last] = [ends[2 * k], ends[2 * k + 1]];
    // Each earlier island has one edge fewer than vertices.
    const startsRight = topology.cells[2 * (first - k)] === first;
    return startsRight
      ? { left: last, right: first, direction: -1 }
      : { left: first, right: last, direction: 1 };
  });
}

/** The shape with its ends exactly on the substrate, if it is a film. */
export function checkFilm(owner: string, shape: Shape): Curve {
  const { topology } = shape;
  if (topology.kind !== "curve" || topology.closed || topology.dimension !== 2) {
    const remedy = "Build it with Curve.fromPoints(points, { closed: false }).";
    throw unsupported(
      { owner },
      `shape must be an open plane curve with its ends on y = 0. ${remedy}`,
    );
  }
  const points = shape.points.slice();
  const invalid = (vertex: number, problem: string): MeniscusError =>
    new MeniscusError(
      "invalid-shape",
      `${owner}: vertex ${describeVertex(points, 2, vertex)} ${problem}`,
    );
  const slack = ON_SUBSTRATE * extentOf(boundsOf(points, 2));
  const islands = islandsOf(topology);
  for (const { left, right } of islands) {
    for (const end of [left, right]) {
      if (Math.abs(points[2 * end + 1]) > slack)
        throw invalid(end, "is an end, and must lie on y = 0.");
      points[2 * end + 1] = 0;
    }
    if (Math.abs(right - left) < 2) {
      const message = `${owner}: an island needs a vertex between its two ends.`;
      throw new MeniscusError("too-few-vertices", message);
    }
  }
  const sunk = findSunkVertex({ points, topology });
  if (sunk >= 0)
    throw invalid(sunk, "must lie above y = 0. Give separate islands as separate curves.");
  const crossing = findCrossing(2, points, topology.cells);
  if (crossing) throw invalid(topology.cells[2 * crossing[0]], "is where the film crosses itself.");
  const covered = findOverlap(points, islands);
  if (covered >= 0)
    throw invalid(covered, "lies under an island. Islands must stand side by side.");
  return Curve.of({ points, topology });
}

/** The deepest vertex that is on or below the substrate without being a contact point, or -1. */
export function findSunkVertex({ points, topology: { componentOf } }: Piece): number {
  let deepest = -1;
  for (let i = 1; i + 1 < componentOf.length; i++) {
    const level = deepest < 0 ? 0 : points[2 * deepest + 1];
    if (!(points[2 * i + 1] > level) && componentOf[i - 1] === componentOf[i + 1]) deepest = i;
  }
  return deepest;
}

/** A contact point that is out of the order left, right, left, ... along the substrate, or -1. */
export function findOverlap(points: Float64Array, islands: readonly Island[]): number {
  return findMisplacedEnds(points, islands)?.[1] ?? -1;
}

/** Two contact points that have passed each other. The roof of a void has its `right` end on the left. */
function findMisplacedEnds(
  points: Float64Array,
  islands: readonly Island[],
): [number, number] | undefined {
  const ends = islands
    .flatMap(({ left, right }) => [
      { vertex: right, parity: 1 },
      { vertex: left, parity: 0 },
    ])
    .sort((a, b) => points[2 * a.vertex] - points[2 * b.vertex] || a.parity - b.parity);
  const at = ends.findIndex(({ parity }, k) => parity !== k % 2);
  return at < 0 ? undefined : [ends[at + 1].vertex, ends[at].vertex];
}

/** Breaks the film where it has come to touch the substrate, or joins two contact points that have met. */
export function mendFilm(before: Piece, after: Piece): Surgery | undefined {
  const { cells } = before.topology;
  const threads = new Threads(before);
  const sunk = findSunkVertex(after);
  const met = findMisplacedEnds(after.points, islandsOf(after.topology));
  if (sunk >= 0) {
    const { points } = threads.draft;
    for (const end of threads.cutAt(sunk)) points[end] = [points[end][0], 0];
    const shape = threads.finish();
    return shape && { shape, kind: "pinch-off", place: [points[sunk][0], 0] };
  }
  if (!met) return undefined;
  const [a, c] = met.map((end) => cells[cells.indexOf(end) & ~1]);
  threads.reconnect(a, c);
  const shape = threads.finish();
  return shape && { shape, kind: "contact", place: threads.draft.points[met[0]] };
}

/** The angle inside the film at a contact point, whose edge leads to `next`. */
export function angleAt(points: Float64Array, end: number, next: number, inward: number): number {
  return Math.atan2(points[2 * next + 1], inward * (points[2 * next] - points[2 * end]));
}
