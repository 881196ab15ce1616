// Which side of an open curve or surface is the inside. It has none of its own, so the mesh decides.
import { signedDistances } from "../../engine/cut.js";
import { concatenate, pointAt } from "../../geometry/coordinates.js";
import { meshOfFront } from "../../geometry/mesh/front.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { firstVertices } from "../../geometry/measures.js";
import { cellComponents, flipCell, type Piece } from "../../geometry/topology.js";
import { keepComponents } from "../../geometry/rebuilding.js";
import { integrate } from "../problems/integrate.js";
import { cutByFront } from "../regions/cutting.js";

/** The measure of the part of a mesh that lies inside a front, as that is oriented. */
export function measureInside(mesh: Mesh, front: Piece): number {
  return integrate(cutByFront(mesh, meshOfFront("cut", front)).inside, 1);
}

/** The same vertices, with the inside where a point is, or else in the smaller part of the mesh. */
export function orientIn(mesh: Mesh, front: Piece, inside?: readonly number[]): Piece {
  const { points, topology } = front;
  if (topology.closed) return front;
  const { dimension, holes } = topology;
  const marks = concatenate(
    Array.from(firstVertices(topology), (v) => pointAt(points, dimension, v)),
  );
  // Entry [j][k] says whether component k lies behind component j.
  const isBehind = Array.from(holes, (_, j) => {
    const own = keepComponents(
      front,
      Array.from(holes, (__, k) => k === j),
    );
    return Array.from(signedDistances(meshOfFront("cut", own), marks), (distance) => distance < 0);
  });
  // Two components agree if they face each other with like sides, and an even number lies between.
  const isOpposed = (k: number): boolean => {
    const between = isBehind.filter((row, j) => j !== 0 && j !== k && row[0] !== row[k]).length;
    return k > 0 && (isBehind[0][k] !== isBehind[k][0]) !== (between % 2 === 1);
  };
  const consistent = turned(
    front,
    Array.from(holes, (_, k) => isOpposed(k)),
  );
  const isRight = inside
    ? signedDistances(meshOfFront("cut", consistent), Float64Array.from(inside))[0] < 0
    : measureInside(mesh, consistent) <= (0.5 + 1e-9) * mesh.measure;
  return isRight
    ? consistent
    : turned(
        consistent,
        Array.from(holes, () => true),
      );
}

function turned({ points, topology }: Piece, isTurned: readonly boolean[]): Piece {
  const cells = topology.cells.slice();
  cellComponents(topology).forEach((component, cell) => {
    if (isTurned[component]) flipCell(cells, topology.dimension, cell);
  });
  return { points, topology: { ...topology, cells } };
}
