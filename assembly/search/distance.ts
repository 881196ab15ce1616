import { set3, VECTOR3 } from "../dense/vector3";
import { closeScope, openScope } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { BoxTree, cellBoxes, DistanceTo } from "./box-tree";
import { squaredDistanceToSegment, squaredDistanceToTriangle } from "./triangle";

const query = memory.data(VECTOR3, 8);

/** The greatest distance from a query point to the segments or triangles. Points are in space. */
export function greatestDistance(queries: Floats, points: Floats, cells: Ints, corners: i32): f64 {
  const scope = openScope();
  const tree = BoxTree.of(
    scope,
    cellBoxes(scope, points, 3, cells, corners),
    cells.length / corners,
  );
  const distance = scope.create<DistanceToCell>();
  distance.points = points;
  distance.cells = cells;
  distance.corners = corners;
  let greatest = 0.0;
  for (let k = 0; k < queries.length; k += 3) {
    greatest = max(greatest, tree.nearest(queries[k], queries[k + 1], queries[k + 2], distance));
  }
  closeScope(scope);
  return sqrt(greatest);
}

class DistanceToCell extends DistanceTo {
  points: Floats;
  cells: Ints;
  corners: i32;

  squared(cell: i32, x: f64, y: f64, z: f64): f64 {
    set3(query, x, y, z);
    const first = this.corners * cell;
    const a = this.points.at(3 * this.cells[first]);
    const b = this.points.at(3 * this.cells[first + 1]);
    if (this.corners == 2) return squaredDistanceToSegment(query, a, b);
    return squaredDistanceToTriangle(query, a, b, this.points.at(3 * this.cells[first + 2]));
  }
}
