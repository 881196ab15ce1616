import { vertexNormals } from "../../geometry/measures.js";
import { type Piece, rimOf } from "../../geometry/topology.js";

/** A number in [-1, 1) that depends only on some integers, by the finaliser of MurmurHash3. */
function hashed(...keys: number[]): number {
  let hash = 0;
  for (const key of keys) {
    hash = (hash + 0x9e3779b9) ^ key;
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return hash / 2 ** 31;
}

/** The points, each moved along its normal at random. A rim stays on its wall. */
export function shaken(front: Piece, amplitude: number, seed: number, round: number): Float64Array {
  const d = front.topology.dimension;
  const normals = vertexNormals(front);
  for (const vertex of rimOf(front.topology)) normals.fill(0, d * vertex, d * (vertex + 1));
  return front.points.map((x, k) => {
    const vertex = Math.floor(k / d);
    const length = Math.hypot(...normals.subarray(d * vertex, d * (vertex + 1)));
    return length > 0 ? x + (amplitude * hashed(seed, round, vertex) * normals[k]) / length : x;
  });
}
