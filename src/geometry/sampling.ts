// The vertices of standard curves.
import { callUser } from "../support/callback.js";
import { distance, flatten, rowWidth } from "./coordinates.js";

/** How vertices are spread along a curve: evenly in its parameter, or in its length. */
export type Spacing = "parameter" | "arc-length";
export const SPACINGS: readonly Spacing[] = ["parameter", "arc-length"];

/** The position at each parameter from 0 to 1. */
export type Path = (parameter: number) => ArrayLike<number>;

/** Arc length is measured on a polygon this fine, which is good to about ten digits. */
const FINE_EDGES = 2 ** 17;

export function samplePath(
  owner: string,
  path: Path,
  { vertices, closed, spacing }: { vertices: number; closed: boolean; spacing: Spacing },
): ArrayLike<number>[] {
  const at: Path = (s) =>
    callUser(
      () => `${owner}: the path at ${s}`,
      () => path(s),
    );
  const edges = closed ? vertices : vertices - 1;
  const shares = Array.from({ length: vertices }, (_, i) => i / edges);
  return (spacing === "parameter" ? shares : parametersByLength(owner, at, shares)).map(at);
}

/** The parameters at which the given rising shares of the path's length are reached. */
function parametersByLength(owner: string, path: Path, shares: number[]): number[] {
  const edges = Math.max(FINE_EDGES, 4 * shares.length);
  const samples = Array.from({ length: edges + 1 }, (_, i) => path(i / edges));
  const dimension = rowWidth(samples) ?? 2;
  const points = flatten(owner, "point", samples, dimension);
  const reached = new Float64Array(edges + 1);
  for (let i = 0; i < edges; i++)
    reached[i + 1] = reached[i] + distance(points, dimension, i, i + 1);

  let i = 0;
  return shares.map((share) => {
    if (share === 0 || share === 1 || reached[edges] === 0) return share;
    const length = share * reached[edges];
    while (reached[i + 1] < length) i++;
    return (i + (length - reached[i]) / (reached[i + 1] - reached[i])) / edges;
  });
}

export function ellipsePath([cx, cy]: number[], [a, b]: number[]): Path {
  return (s) => [cx + a * Math.cos(2 * Math.PI * s), cy + b * Math.sin(2 * Math.PI * s)];
}

/** Anticlockwise from the lower left corner. Every corner is a vertex. */
export function rectanglePoints(center: number[], size: number[], vertices: number): number[][] {
  const half = Math.floor(vertices / 2);
  const across = Math.min(
    half - 1,
    Math.max(1, Math.round((half * size[0]) / (size[0] + size[1]))),
  );
  const edges = [across, half - across, across, half - across];
  if (vertices % 2 === 1) edges[size[0] >= size[1] ? 0 : 1]++;
  const corners = [
    [-0.5, -0.5],
    [0.5, -0.5],
    [0.5, 0.5],
    [-0.5, 0.5],
  ];
  return corners.flatMap((from, side) => {
    const to = corners[(side + 1) % 4];
    return Array.from({ length: edges[side] }, (_, i) =>
      center.map(
        (c, axis) => c + size[axis] * (from[axis] + ((to[axis] - from[axis]) * i) / edges[side]),
      ),
    );
  });
}
