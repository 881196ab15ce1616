import { cross3, dot3, subtract3, VECTOR3 } from "../dense/vector3";
import { closeScope, openScope } from "../memory/arena";
import { identity, NONE, representative } from "../memory/integers";
import { Floats, Ints } from "../memory/pointer";

const offset = memory.data(VECTOR3, 8);
const side = memory.data(VECTOR3, 8);

/**
 * A vertex on a neck thinner than `share` times the radius of a sphere of equal area, or `NONE`.
 *
 * The edges shorter than that width, with the triangles between them, form clusters. A small cluster
 * that is a patch of surface has V - E + F = 1. One that runs round a neck has 0.
 */
export function findNeck(points: Floats, triangles: Ints, share: f64): i32 {
  const width = share * sqrt(areaOf(points, triangles) / (4 * Math.PI));
  const scope = openScope();
  const n = points.length / 3;
  const cluster = identity(scope, n);
  // Twice V - E + F, since each edge is met from both of its triangles.
  const euler = scope.ints(n).fill(2);
  for (let t = 0; t < triangles.length; t += 3) {
    let shortEdges = 0;
    for (let k = 0; k < 3; k++) {
      const a = triangles[t + k];
      const b = triangles[t + ((k + 1) % 3)];
      if (!areWithin(points, a, b, width)) continue;
      cluster[representative(cluster, a)] = representative(cluster, b);
      euler[a] -= 1;
      shortEdges++;
    }
    if (shortEdges == 3) euler[triangles[t]] += 2;
  }
  const isWide = scope.ints(n).clear();
  for (let v = 0; v < n; v++) {
    const root = representative(cluster, v);
    if (root != v) euler[root] += euler[v];
    if (!areWithin(points, v, root, width)) isWide[root] = 1;
  }
  let neck = NONE;
  for (let v = 0; v < n; v++) if (cluster[v] == v && euler[v] <= 0 && !isWide[v]) neck = v;
  closeScope(scope);
  return neck;
}

function areWithin(points: Floats, a: i32, b: i32, distance: f64): bool {
  subtract3(offset, points.at(3 * a), points.at(3 * b));
  return dot3(offset, offset) < distance * distance;
}

function areaOf(points: Floats, triangles: Ints): f64 {
  let area = 0.0;
  for (let t = 0; t < triangles.length; t += 3) {
    subtract3(offset, points.at(3 * triangles[t + 1]), points.at(3 * triangles[t]));
    subtract3(side, points.at(3 * triangles[t + 2]), points.at(3 * triangles[t]));
    cross3(side, offset, side);
    area += 0.5 * sqrt(dot3(side, side));
  }
  return area;
}
