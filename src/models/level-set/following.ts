// A mesh that is fine at the zero set of a level set.
import { zeroSetCorners } from "../../engine/level-set.js";
import type { Field } from "../../fem/spaces/field.js";
import { sum } from "../../geometry/measures.js";
import { Mesh } from "../../geometry/mesh/mesh.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import type { FollowingMesh } from "../coupled/following.js";
import { nodesOf } from "./field.js";

export function meshAround(bulk: FollowingMesh, phi: Field<0>, last: Mesh): Mesh {
  if (bulk.halvings === 0) return bulk.root;
  const { dimension } = bulk.root;
  const points = zeroSetCorners(nodesOf(phi), phi.values);
  if (points.length === 0) return last;
  const cells = new Int32Array(points.length / dimension).map((_, k) => k);
  const cellType = dimension === 2 ? "interval" : "triangle";
  const zeroSet = Mesh.of({ cellType, dimension, points, cells, boundaries: () => new Map() });
  // Where the level set vanishes at a node, a piece can shrink to a point, which has no measure.
  return bulk.aroundCells(zeroSet, sum(zeroSet.cellMeasures.filter(Number.isFinite)), last);
}

/**
 * A drop may hide between the nodes of the coarsest mesh. So the search halves every cell in which the
 * level set is nearer to zero than it varies.
 */
export function firstMesh(
  owner: string,
  bulk: FollowingMesh,
  levelSetOn: (mesh: Mesh) => Field<0>,
): Mesh {
  const { root, halvings } = bulk;
  if (halvings === 0) return root;
  let mesh = root;
  for (let level = 1; level <= halvings; level++) {
    const phi = levelSetOn(mesh);
    const { nodes, perCell } = nodesOf(phi).table;
    let count = 0;
    const wanted = mesh.lineage.generations.map((generation, cell) => {
      const values = Array.from(
        nodes.subarray(cell * perCell, (cell + 1) * perCell),
        (node) => phi.values[node],
      );
      const [low, high] = [Math.min(...values), Math.max(...values)];
      if (Math.max(low, -high) >= high - low) return generation;
      count += 2 ** root.dimension;
      return Math.max(generation, level * root.dimension);
    });
    // The cells at an interface multiply by 2^(d - 1) with each further halving.
    const expected = count * 2 ** ((root.dimension - 1) * (halvings - level));
    checkLimit(`${owner}: with this refine, the number of cells`, expected, LIMITS.cells);
    mesh = mesh.withGenerations(wanted);
  }
  return meshAround(bulk, levelSetOn(mesh), root);
}
