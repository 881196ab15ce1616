import { copy3, largest3, narrow3, subtract3, widen3 } from "../dense/vector3";
import { closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList } from "../memory/list";
import { Floats, Ints } from "../memory/pointer";
import { CellMap } from "./cell-map";
import { Mesh } from "./mesh";

const point = memory.data(24, 8);
const offset = memory.data(24, 8);
const trial = memory.data(24, 8);
const best = memory.data(24, 8);
/** A point may lie outside its cell by this share of the cell, besides rounding. */
const SLACK = 1e-9;

/**
 * The cell of each probe, or `NONE`, and the ξ in it of the matching point. If `allowed` is not
 * empty, only the cells that it marks are tried. If `hints` is not empty, it has a first and a last
 * cell for each probe. A probe that is in one of those is not searched for.
 */
export function locatePoints(
  mesh: Mesh,
  probes: Floats,
  points: Floats,
  allowed: Ints,
  hints: Ints,
  cells: Ints,
  xi: Floats,
): void {
  const scope = openScope();
  const map = CellMap.create(scope, mesh);
  const near = createList<i32>(scope);
  const d = mesh.dimension;
  const own = mesh.shape.dimension;
  for (let i = 0; i < cells.length; i++) {
    widen3(point, probes.at(d * i), d);
    const rounding = 8 * f64.EPSILON * largest3(point);
    cells[i] = hints.length > 0 ? firstHolder(map, hints[2 * i], hints[2 * i + 1], allowed) : NONE;
    near.length = 0;
    if (cells[i] == NONE)
      mesh.tree().collect(point, point, rounding + SLACK * mesh.tree().extent, near);
    let deepest = -Infinity;
    for (let k = 0; k < near.length; k++) {
      if (allowed.length > 0 && allowed[near[k]] == 0) continue;
      const depth = depthIn(map, near[k]);
      if (!(depth > deepest && depth >= -SLACK - rounding / map.extent())) continue;
      deepest = depth;
      cells[i] = near[k];
      copy3(best, trial);
    }
    if (points != probes && cells[i] != NONE) {
      widen3(point, points.at(d * i), d);
      depthIn(map, cells[i]);
      copy3(best, trial);
    }
    narrow3(xi.at(own * i), best, own);
  }
  closeScope(scope);
}

/** Sets `best` to the ξ of `point`, if it finds a cell. */
function firstHolder(map: CellMap, first: i32, last: i32, allowed: Ints): i32 {
  for (let cell = first; cell <= last; cell++) {
    if ((allowed.length > 0 && allowed[cell] == 0) || depthIn(map, cell) < -SLACK) continue;
    copy3(best, trial);
    return cell;
  }
  return NONE;
}

/** How far `point` lies within a cell, as a share of the cell. Sets `trial` to its ξ. */
function depthIn(map: CellMap, cell: i32): f64 {
  const shape = map.mesh.shape;
  map.load(cell);
  subtract3(offset, point, map.origin);
  if (!map.locate(offset, trial)) return -Infinity;
  let depth = Infinity;
  for (let f = 0; f < shape.facets; f++) depth = min(depth, shape.depth(f, trial));
  if (shape.dimension == map.mesh.dimension) return depth;
  map.moveTo(trial);
  subtract3(offset, offset, map.offset);
  return min(depth, -largest3(offset) / map.extent());
}
