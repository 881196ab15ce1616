import { MeniscusError } from "../../support/error.js";
import type { Piece } from "../topology.js";
import { Mesh } from "./mesh.js";

const meshes = new WeakMap<Piece, Mesh>();

/** The edges of a plane curve, or the triangles of a surface, as a mesh. */
export function meshOfFront(owner: string, front: Piece): Mesh {
  const { kind, dimension, cells } = front.topology;
  if (dimension !== (kind === "curve" ? 2 : 3)) {
    const message = `${owner} takes a curve in the plane or a surface, but not a ${kind} in ${dimension} dimensions.`;
    throw new MeniscusError("unsupported", message);
  }
  const cellType = kind === "curve" ? "interval" : "triangle";
  const mesh =
    meshes.get(front) ??
    Mesh.of({ cellType, dimension, points: front.points, cells, boundaries: () => new Map() });
  meshes.set(front, mesh);
  return mesh;
}
