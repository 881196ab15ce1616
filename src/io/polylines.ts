// From the line elements of a file to a curve.
import { withDimension } from "../geometry/coordinates.js";
import { Curve } from "../geometry/curve.js";
import { connectLoops } from "../geometry/loops.js";
import { MeniscusError } from "../support/error.js";
import { describePoint } from "../support/wording.js";

/** Joins polylines that share ends, in whatever order they come. Points level in z are plane. */
export function curveFromPolylines(owner: string, points: Float64Array, lines: number[][]): Curve {
  const place = (vertex: number): Float64Array => points.subarray(3 * vertex, 3 * vertex + 3);
  const neighbours = new Map<number, number[]>();
  const link = (from: number, to: number): void => {
    const own = [...(neighbours.get(from) ?? []), to];
    neighbours.set(from, own);
    if (own.length <= 2) return;
    const message = `${owner}: more than two lines meet at ${describePoint(place(from))}.`;
    throw new MeniscusError("non-manifold", `${message} A curve cannot branch.`);
  };
  for (const line of lines) {
    for (let k = 1; k < line.length; k++) {
      link(line[k - 1], line[k]);
      link(line[k], line[k - 1]);
    }
  }

  const vertices = [...neighbours.keys()];
  const ends = vertices.filter((vertex) => neighbours.get(vertex)?.length === 1);
  const paths = [...ends, ...vertices].flatMap((start) => {
    if (!neighbours.has(start)) return [];
    const path = walk(neighbours, start);
    const returns = place(start).join() === place(path[path.length - 1]).join();
    // An outline is often closed by a second vertex at the place of its first.
    if (path.length > 1 && returns) return [{ path: path.slice(0, -1), closed: true }];
    return [{ path, closed: !ends.includes(start) }];
  });
  if (paths.some(({ closed }) => closed !== paths[0].closed)) {
    throw new MeniscusError(
      "invalid-shape",
      `${owner}: some lines are closed and others are open.`,
    );
  }

  const isPlane = vertices.every((vertex) => place(vertex)[2] === place(vertices[0])[2]);
  const loops = paths.map(({ path }) =>
    path.map((v) => withDimension(place(v), 3, isPlane ? 2 : 3)),
  );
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
