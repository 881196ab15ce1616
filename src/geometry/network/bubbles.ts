// The regions that a network encloses.
import { firstVertices, sum } from "../measures.js";
import type { Piece, Topology } from "../topology.js";

/** The first and the last vertex of each open curve in turn. */
export function curveEnds(topology: Topology): number[] {
  const firsts = Array.from(firstVertices(topology));
  return firsts.flatMap((first, k) => [first, (firsts[k + 1] ?? topology.componentOf.length) - 1]);
}

/** The vertices from one end of a curve up to the other, which is left out. */
function verticesBetween(from: number, to: number): number[] {
  const direction = Math.sign(to - from);
  return Array.from({ length: Math.abs(to - from) }, (_, i) => from + direction * i);
}

/** The signed area of the polygon through some vertices. */
export function outlineArea(points: Float64Array, outline: readonly number[]): number {
  const offset = (k: number, axis: number): number =>
    points[2 * outline[k % outline.length] + axis] - points[2 * outline[0] + axis];
  const crosses = Float64Array.from(
    outline,
    (_, k) => offset(k, 0) * offset(k + 1, 1) - offset(k, 1) * offset(k + 1, 0),
  );
  return sum(crosses) / 2;
}

export interface Face {
  /** For each curve on the way, twice its number, plus 1 if it is followed backwards. */
  readonly sides: number[];
  readonly outline: number[];
}

/**
 * Walks round each face with it on the left, by taking the next curve clockwise at each junction.
 * Such a walk encloses a positive area, unless it runs round the outside.
 */
export function walkFaces(topology: Topology, junctions: Int32Array): Face[] {
  const ends = curveEnds(topology);
  const sideOf = new Map(ends.map((end, side) => [end, side]));
  const sides = junctions.map((end) => sideOf.get(end) ?? 0);
  const clockwise = new Int32Array(ends.length);
  sides.forEach((side, k) => (clockwise[side] = sides[k % 3 === 0 ? k + 2 : k - 1]));
  const isSeen = new Uint8Array(ends.length);
  return ends.flatMap((_, first) => {
    const walk = [];
    for (let side = first; !isSeen[side]; side = clockwise[side ^ 1]) {
      isSeen[side] = 1;
      walk.push(side);
    }
    const outline = walk.flatMap((side) => verticesBetween(ends[side], ends[side ^ 1]));
    return walk.length > 0 ? [{ sides: walk, outline }] : [];
  });
}

/** The vertices round each bubble, anticlockwise. */
export function bubbleOutlines(topology: Topology): number[][] {
  const { graph } = topology;
  if (!graph) return [];
  return walkFaces(topology, graph.junctions)
    .filter(({ sides }) => graph.sides[sides[0]] >= 0)
    .map(({ outline }) => outline);
}

export function bubbleAreas({ points, topology }: Piece): number[] {
  return bubbleOutlines(topology).map((outline) => outlineArea(points, outline));
}
