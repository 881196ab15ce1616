// Checks lists of points, and joins them into the edges of a curve.
import { MeniscusError } from "../support/error.js";
import { describe, isList } from "../support/wording.js";
import {
  boundsOf,
  concatenate,
  describeVertex,
  distance,
  extentOf,
  flatten,
  rowWidth,
} from "./coordinates.js";
import { orientOutward } from "./orientation.js";
import type { Piece, Topology } from "./topology.js";

/** Lengths below this share of a loop's coordinates are rounding error. */
const ROUNDING = 8 * Number.EPSILON;

export function connectLoops(owner: string, loops: unknown, closed: boolean): Piece {
  const { points, topology } = listEdges(owner, loops, closed, "loop");
  return { points, topology: orientOutward(owner, points, topology) };
}

/** Checked points, with edges that point from each vertex to the next. `noun` names one list. */
export function listEdges(owner: string, loops: unknown, closed: boolean, noun: string): Piece {
  if (!isList(loops) || loops.length === 0) {
    const message = `${owner} needs an array of at least one ${noun}, but got ${describe(loops)}.`;
    throw new MeniscusError("invalid-shape", message);
  }
  const dimension = Math.max(2, rowWidth(loops[0]) ?? 2);
  const cells: number[] = [];
  const componentOf: number[] = [];
  const arrays = Array.from(loops, (loop, component) => {
    const name = loops.length > 1 ? `${owner}, ${noun} ${component}` : owner;
    const points = flatten(name, "point", loop, dimension);
    checkLoop(name, points, dimension, closed);
    const first = componentOf.length;
    const count = points.length / dimension;
    for (let i = 0; i < count; i++) {
      componentOf.push(component);
      if (closed || i + 1 < count) cells.push(first + i, first + ((i + 1) % count));
    }
    return points;
  });
  const topology: Topology = {
    kind: "curve",
    dimension,
    closed,
    cells: Int32Array.from(cells),
    componentOf: Int32Array.from(componentOf),
    holes: new Int32Array(loops.length),
  };
  return { points: concatenate(arrays), topology };
}

export function checkVertexCount(owner: string, count: number, closed: boolean): void {
  if (count >= (closed ? 3 : 2)) return;
  const need = closed ? "a closed curve needs at least 3" : "an open curve needs at least 2";
  throw new MeniscusError("too-few-vertices", `${owner}: ${need} vertices, but got ${count}.`);
}

function checkLoop(owner: string, points: Float64Array, dimension: number, closed: boolean): void {
  const count = points.length / dimension;
  checkVertexCount(owner, count, closed);
  const noise = ROUNDING * points.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0);
  for (let i = 0; i < (closed ? count : count - 1); i++) {
    const next = (i + 1) % count;
    if (distance(points, dimension, i, next) > noise) continue;
    const remedy =
      next === 0
        ? "A closed curve joins its ends by itself, so leave the last point out."
        : "Remove one of them.";
    throw new MeniscusError(
      "repeated-point",
      `${owner}: point ${describeVertex(points, dimension, Math.max(i, next))} repeats point ` +
        `${Math.min(i, next)}. ${remedy}`,
    );
  }
  if (closed && areCollinear(points, dimension, noise)) {
    const message = `${owner}: all points lie on one line, so the closed curve has no inside.`;
    throw new MeniscusError("degenerate-shape", message);
  }
}

function areCollinear(points: Float64Array, dimension: number, noise: number): boolean {
  const bounds = boundsOf(points, dimension);
  const axis = bounds.max.findIndex((high, c) => high - bounds.min[c] === extentOf(bounds));
  const along = (k: number): number => points[k - (k % dimension) + axis] - points[axis];
  let far = 0;
  for (let k = 0; k < points.length; k += dimension) {
    if (Math.abs(along(k)) > Math.abs(along(far))) far = k;
  }
  return points.every((x, k) => {
    const c = k % dimension;
    return (
      Math.abs(x - points[c] - (along(k) / along(far)) * (points[far + c] - points[c])) <= noise
    );
  });
}
