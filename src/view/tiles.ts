// Regions and fields as segments or polygons, with a value at each corner.
import { draw, type Drawing } from "../fem/drawing.js";
import { norm, scalar } from "../fem/forms/algebra.js";
import type { Region } from "../fem/regions/region.js";
import type { Field } from "../fem/spaces/field.js";
import { cornerCount } from "../geometry/mesh/cell-types.js";
import { boundsOf } from "../geometry/coordinates.js";

export interface Tiles {
  /** Three coordinates for each corner. Tiles share none. */
  readonly points: Float64Array;
  readonly values: Float64Array;
  /** Where the corners of each tile end. */
  readonly ends: readonly number[];
  /** Whether they lie in space, and not in the plane of the picture. */
  readonly isSpatial: boolean;
}

/** x, y, z and the value. */
type Corner = number[];

/** Six tetrahedra around the diagonal of a hexahedron. */
const HEXAHEDRON = [1, 2, 3, 7, 4, 5].map((corner, k, ring) => [0, 6, corner, ring[(k + 1) % 6]]);

/** A vector's value is its length. Solid cells are sliced across the middle of the y axis. */
export function tilesOf(regions: readonly Region[], field?: Field): Tiles {
  const value = !field ? scalar(0) : field.rank === 0 ? field : norm(field);
  const { mesh } = regions[0];
  const drawings = regions.flatMap((region) => draw(region, [value], {}));
  const isSolid = drawings.some(({ shape }) => shape.dimension === 3);
  const { min, max } = boundsOf(mesh.points, mesh.dimension);
  const tiles = drawings.flatMap((drawing) => {
    const cells = cornersOf(drawing, mesh.dimension);
    return isSolid ? cells.flatMap((cell) => slice(cell, (min[1] + max[1]) / 2)) : cells;
  });
  const corners = tiles.flat();
  let end = 0;
  return {
    points: new Float64Array(3 * corners.length).map((_, k) => corners[Math.floor(k / 3)][k % 3]),
    values: Float64Array.from(corners, (corner) => corner[3]),
    ends: tiles.map(({ length }) => (end += length)),
    isSpatial: mesh.dimension === 3 && !isSolid,
  };
}

function cornersOf({ shape, cells, samples }: Drawing, d: number): Corner[][] {
  const count = cornerCount(shape);
  const corner = (point: number): Corner => {
    const at = (d + 1) * point;
    return [samples[at], d > 1 ? samples[at + 1] : 0, d > 2 ? samples[at + 2] : 0, samples[at + d]];
  };
  return Array.from({ length: cells.length / count }, (_, cell) =>
    Array.from(cells.subarray(count * cell, count * (cell + 1)), corner),
  );
}

/** What a plane of constant y has in common with a solid cell, with z turned into y. */
function slice(cell: Corner[], y: number): Corner[][] {
  const [near, far] = [cell.filter((own) => own[1] <= y), cell.filter((own) => own[1] > y)];
  if (near.length === 0 || far.length === 0) return [];
  if (cell.length === 8)
    return HEXAHEDRON.flatMap((own) =>
      slice(
        own.map((k) => cell[k]),
        y,
      ),
    );
  const crossing = (a: Corner, b: Corner): Corner => {
    const [x, , z, value] = a.map((own, k) => own + ((y - a[1]) / (b[1] - a[1])) * (b[k] - own));
    return [x, z, 0, value];
  };
  return [near.flatMap((a, k) => (k % 2 ? far.toReversed() : far).map((b) => crossing(a, b)))];
}
