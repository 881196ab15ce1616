// From the polygons of a mesh file to a surface.
import earcut from "earcut";
import { triangleNormal } from "../geometry/measures.js";
import { connectTriangles } from "../geometry/manifold.js";
import { Surface } from "../geometry/surface.js";
import { hasCode } from "../support/error.js";

/**
 * Splits polygons and drops unused vertices. Exporters double vertices along seams, so if the
 * surface is open as it stands, vertices at the same place are welded.
 */
export function surfaceFromFaces(
  owner: string,
  points: Float64Array,
  faces: number[][],
  mayBeOpen: boolean,
): Surface {
  try {
    return build(owner, points, faces, false);
  } catch (error) {
    if (!hasCode(error, "open-surface") && !hasCode(error, "repeated-point")) throw error;
    return build(owner, points, weld(points, faces), mayBeOpen);
  }
}

function build(
  owner: string,
  points: Float64Array,
  faces: number[][],
  mayBeOpen: boolean,
): Surface {
  const triangles = faces.flatMap((face) => triangulate(points, face));
  const number = new Int32Array(points.length / 3).fill(-1);
  for (const vertex of triangles) number[vertex] = 0;
  const kept: number[] = [];
  number.forEach((mark, vertex) => {
    if (mark === 0)
      number[vertex] = kept.push(...points.subarray(3 * vertex, 3 * vertex + 3)) / 3 - 1;
  });
  const renumbered = triangles.map((vertex) => number[vertex]);
  return Surface.of(connectTriangles(owner, kept, renumbered, mayBeOpen));
}

export function weld(points: Float64Array, faces: number[][]): number[][] {
  const firstAt = new Map<string, number>();
  const original = new Int32Array(points.length / 3).map((_, vertex) => {
    const place = points.subarray(3 * vertex, 3 * vertex + 3).join();
    if (!firstAt.has(place)) firstAt.set(place, vertex);
    return firstAt.get(place) ?? vertex;
  });
  return faces
    .map((face) => face.map((vertex) => original[vertex]))
    .map((face) => face.filter((vertex, k) => vertex !== face.at(k - 1)))
    .filter((face) => face.length >= 3);
}

/** Polygons with more corners than this go straight to ear clipping if the first fan folds. */
const MOST_FANS = 16;

/** A fan from the first corner that gives one without folds or flat triangles, or else ears. */
export function triangulate(points: Float64Array, face: number[]): number[] {
  if (face.length === 3) return face;
  const fanFrom = (apex: number): number[][] =>
    face.slice(2).map((_, k) => [0, k + 1, k + 2].map((step) => face[(apex + step) % face.length]));
  const normalOf = ([a, b, c]: number[]): number[] => triangleNormal(points, a, b, c);
  const normal = fanFrom(0)
    .map(normalOf)
    .reduce((total, part) => total.map((x, axis) => x + part[axis]));
  const along = (vector: number[]): number =>
    vector.reduce((s, x, axis) => s + x * normal[axis], 0);

  for (let apex = 0; apex < Math.min(face.length, MOST_FANS); apex++) {
    const fan = fanFrom(apex);
    if (fan.every((triangle) => along(normalOf(triangle)) > 1e-10 * along(normal)))
      return fan.flat();
  }
  const sizes = normal.map(Math.abs);
  const dropped = sizes.indexOf(Math.max(...sizes));
  const outline = face.flatMap((v) => [1, 2].map((step) => points[3 * v + ((dropped + step) % 3)]));
  const ears = earcut(outline).map((corner) => face[corner]);
  // Ear clipping skips corners that it cannot place, which would tear the surface.
  return ears.length === 3 * (face.length - 2) ? ears : fanFrom(0).flat();
}
