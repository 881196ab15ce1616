// Meshes of a box, on grid lines along each axis.
import type { CellShape } from "../../engine/mesh.js";
import { boxCorner, cornerCount, facetCorners } from "./cell-types.js";

export const DIAGONALS = ["rising", "alternating"] as const;
export type Diagonals = (typeof DIAGONALS)[number];

/** Kuhn's simplices, as the bits of their corners: the paths through a cube along its edges. */
const PATHS = [
  [[0, 1]],
  [
    [0, 1, 3],
    [0, 2, 3],
  ],
  [
    [0, 1, 3, 7],
    [0, 1, 5, 7],
    [0, 2, 3, 7],
    [0, 2, 6, 7],
    [0, 4, 5, 7],
    [0, 4, 6, 7],
  ],
];

const SIDE_NAMES = [
  ["left", "right"],
  ["left", "right", "bottom", "top"],
  ["left", "right", "front", "back", "bottom", "top"],
];

export function cellsPerBox(shape: CellShape): number {
  return shape.isBox ? 1 : PATHS[shape.dimension - 1].length;
}

/** From `min` to `max`, where the last cell is `grading` times as long as the first. */
export function gridLines(min: number, max: number, cells: number, grading: number): Float64Array {
  const rate = cells > 1 ? Math.log(grading) / (cells - 1) : 0;
  return new Float64Array(cells + 1).map((_, k) => {
    if (k === cells) return max;
    if (rate === 0) return min + ((max - min) * k) / cells;
    return min + ((max - min) * Math.expm1(rate * k)) / Math.expm1(rate * cells);
  });
}

export function gridPoints(lines: readonly Float64Array[]): Float64Array {
  const d = lines.length;
  const [xs, ys = [0], zs = [0]] = lines;
  const points = new Float64Array(d * xs.length * ys.length * zs.length);
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        points[at++] = x;
        if (d > 1) points[at++] = y;
        if (d > 2) points[at++] = z;
      }
    }
  }
  return points;
}

export function gridCells(counts: number[], shape: CellShape, diagonals: Diagonals): Int32Array {
  const [nx, ny = 1, nz = 1] = counts;
  const boxCorners = Array.from({ length: cornerCount(shape) }, (_, k) => boxCorner(k));
  const corners = shape.isBox ? boxCorners : PATHS[shape.dimension - 1].flat();
  const mirrors = !shape.isBox && shape.dimension > 1 && diagonals === "alternating";
  const cells = new Int32Array(nx * ny * nz * corners.length);
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const mirror = mirrors ? (i & 1) | ((j & 1) << 1) | ((k & 1) << 2) : 0;
        for (const corner of corners) {
          const bits = corner ^ mirror;
          const row = j + ((bits >> 1) & 1) + (ny + 1) * (k + (bits >> 2));
          cells[at++] = i + (bits & 1) + (nx + 1) * row;
        }
      }
    }
  }
  return cells;
}

/** The facets on each side of the box. */
export function gridBoundaries(
  counts: number[],
  shape: CellShape,
  cells: Int32Array,
): Map<string, Int32Array> {
  const sidesAt = sidesOfVertices(counts);
  const onFacets = facetCorners(shape);
  const corners = cornerCount(shape);
  const names = SIDE_NAMES[shape.dimension - 1];
  const found = names.map((): number[] => []);
  for (let first = 0, facet = 0; first < cells.length; first += corners) {
    for (const onFacet of onFacets) {
      let sides = -1;
      for (let k = 0; sides !== 0 && k < onFacet.length; k++)
        sides &= sidesAt[cells[first + onFacet[k]]];
      if (sides !== 0) found[Math.log2(sides)].push(facet);
      facet++;
    }
  }
  return new Map(names.map((name, side) => [name, Int32Array.from(found[side])]));
}

/** A bit for each side that the vertex lies on. */
function sidesOfVertices(counts: number[]): Uint8Array {
  const sides = new Uint8Array(counts.reduce((total, count) => total * (count + 1), 1));
  let stride = 1;
  counts.forEach((count, axis) => {
    for (let block = 0; block < sides.length; block += stride * (count + 1)) {
      for (let v = block; v < block + stride; v++) {
        sides[v] |= 1 << (2 * axis);
        sides[v + stride * count] |= 2 << (2 * axis);
      }
    }
    stride *= count + 1;
  });
  return sides;
}
