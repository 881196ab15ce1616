import { length3, set3, vectorAt } from "../dense/vector3";
import { Arena, closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats } from "../memory/pointer";
import { CellMap } from "./cell-map";
import { Mesh } from "./mesh";

const xi = memory.data(24, 8);
/** Half the distance between the two Gauss points of [0, 1]. */
const GAUSS = 0.28867513459481287;
/** A corner is flat if its edges span less than this share of the box with their lengths. */
const FLAT = 1e-14;

export function cellMeasures(arena: Arena, mesh: Mesh): Floats {
  const measures = arena.floats(mesh.count);
  const map = CellMap.create(arena, mesh);
  for (let cell = 0; cell < mesh.count; cell++) {
    map.load(cell);
    measures[cell] = mesh.isAffine ? mesh.shape.measure * abs(map.determinant) : measureOfBox(map);
  }
  return measures;
}

function measureOfBox(map: CellMap): f64 {
  const corners = map.mesh.shape.corners;
  let sum = 0.0;
  for (let bits = 0; bits < corners; bits++) {
    moveTowardsCorner(map, bits, GAUSS);
    sum += abs(map.determinant);
  }
  return sum / corners;
}

/** The first cell that is flat, twisted or not convex, or `NONE`. */
export function findBadCell(mesh: Mesh): i32 {
  const scope = openScope();
  const map = CellMap.create(scope, mesh);
  let cell = 0;
  while (cell < mesh.count && isGood(map, cell)) cell++;
  closeScope(scope);
  return cell < mesh.count ? cell : NONE;
}

function isGood(map: CellMap, cell: i32): bool {
  map.load(cell);
  const corners = map.mesh.isAffine ? 1 : map.mesh.shape.corners;
  let sign = 0.0;
  for (let bits = 0; bits < corners; bits++) {
    moveTowardsCorner(map, bits, 0.5);
    if (bits == 0) sign = Math.sign(map.determinant);
    let box = 1.0;
    for (let a = 0; a < 3; a++) box *= length3(vectorAt(map.tangents, a));
    if (!(sign * map.determinant > FLAT * box)) return false;
  }
  return true;
}

function moveTowardsCorner(map: CellMap, bits: i32, reach: f64): void {
  const low = 0.5 - reach;
  const high = 0.5 + reach;
  set3(xi, bits & 1 ? high : low, bits & 2 ? high : low, bits & 4 ? high : low);
  map.moveTo(xi);
}
