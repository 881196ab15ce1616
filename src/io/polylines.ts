// From the line elements of a file to a curve or a network.
import { withDimension } from "../geometry/coordinates.js";
import { Curve } from "../geometry/curve.js";
import { connectLoops } from "../geometry/loops.js";
import { Network } from "../geometry/network/network.js";
import { MeniscusError } from "../support/error.js";
import { describePoint } from "../support/wording.js";

/**
 * Joins polylines that share ends, in whatever order they come. Points level in z are plane. Where
 * three separate ends lie at one place, the result is a network.
 */
export function shapeFromPolylines(
  owner: string,
  points: Float64Array,
  lines: number[][],
): Curve | Network {
  const place = (vertex: number): Float64Array => points.subarray(3 * vertex, 3 * vertex + 3);
  const neighbours = new Map<number, number[]>();
  const link = (from: number, to: number): void => {
    const own = [...(neighbours.get(from) ?? []), to];
    neighbours.set(from, own);
    if (own.length <= 2) return;
    const message = `${owner}: more than two lines meet at ${describePoint(place(from))}.`;
    throw new MeniscusError(
      "non-manifold",
      `${message} A curve cannot branch. In a network, each line ends at a vertex of its own.`,
    );
  };
  for (const line of lines) {
    for (let k = 1; k < line.length; k++) {
      link(line[k - 1], line[k]);
      link(line[k], line[k - 1]);
    }
  }

  const vertices = [...neighbours.keys()];
  const ends = vertices.filter((vertex) => neighbours.get(vertex)?.length === 1);
  const isPlane = vertices.every((vertex) => place(vertex)[2] === place(vertices[0])[2]);
  const pointsOf = (path: number[]): Float64Array[] =>
    path.map((vertex) => withDimension(place(vertex), 3, isPlane ? 2 : 3));
  const walks = [...ends, ...vertices].flatMap((start) =>
    neighbours.has(start) ? [walk(neighbours, start)] : [],
  );
  const junctions = new Set(ends.map((end) => place(end).join()));
  if (isPlane && ends.length === 2 * walks.length && ends.length === 3 * junctions.size) {
    return Network.fromCurves(walks.map(pointsOf));
  }

  const paths = walks.map((path) => {
    const [start] = path;
    const returns = place(start).join() === place(path[path.length - 1]).join();
    // An outline is often closed by a second vertex at the place of its first.
    if (path.length > 1 && returns) return { path: path.slice(0, -1), closed: true };
    return { path, closed: !ends.includes(start) };
  });
  if (paths.some(({ closed }) => closed !== paths[0].closed)) {
    throw new MeniscusError(
      "invalid-shape",
      `${owner}: some lines are closed and others are open.`,
    );
  }
  const loops = paths.map(({ path }) => pointsOf(path));
  return Curve.of(connectLoops(owner, loops, paths[0].closed));
}

/** Follows the links from `start`, and removes the vertices that it passes. */
function walk(neighbours: Map<number, number[]>, start: number): number[] {
  const path = [];
  for (let vertex: number | undefined = start; vertex !== undefined;) {
    const next: number[] = neighbours.get(vertex) ?? [];
    neighbours.delete(vertex);
    path.push(vertex);
    vertex = next.find((other) => neighbours.has(other));
  }
  return path;
}
