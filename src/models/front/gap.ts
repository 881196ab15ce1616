import { vertexNormals } from "../../geometry/measures.js";
import { cornersOf, type Piece } from "../../geometry/topology.js";

/**
 * The largest distance between two fronts with the same cells, across them. Along the mean of the two
 * normals, a vertex that has only slid along a circle has not moved.
 */
export function gapBetween(first: Piece, second: Piece): number {
  const { dimension: d, componentOf } = first.topology;
  const hasNormals = d === cornersOf(first.topology);
  const [own, other] = [first, second].map(hasNormals ? vertexNormals : vertexTangents);
  let most = 0;
  for (let v = 0; v < componentOf.length; v++) {
    let [along, squared, moved] = [0, 0, 0];
    for (let k = d * v; k < d * (v + 1); k++) {
      const [move, direction] = [second.points[k] - first.points[k], own[k] + other[k]];
      along += move * direction;
      squared += direction * direction;
      moved += move * move;
    }
    const parallel = squared > 0 ? (along * along) / squared : 0;
    most = Math.max(most, hasNormals ? parallel : moved - parallel);
  }
  return Math.sqrt(most);
}

function vertexTangents({ points, topology: { cells, dimension: d } }: Piece): Float64Array {
  const tangents = new Float64Array(points.length);
  cells.forEach((vertex, k) => {
    for (let c = 0; c < d; c++)
      tangents[d * vertex + c] += points[d * cells[k | 1] + c] - points[d * cells[k & ~1] + c];
  });
  return tangents;
}
