// What bisection needs besides the bisecting, which assembly/mesh/bisection.ts does.
import type { MeshData } from "../../engine/mesh.js";
import { MeniscusError } from "../../support/error.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { indicesWhere } from "./selection.js";

/** Cells may become this small, relative to their coordinates. */
const FINEST = 1e-13;

export function checkWishes(
  owner: string,
  mesh: MeshData & { readonly cellMeasures: Float64Array },
  generations: Int32Array,
  wanted: Int32Array,
): void {
  const { shape, points, dimension, cells } = mesh;
  if (shape.isBox) {
    const message = `${owner}: only meshes of intervals, triangles or tetrahedra can be bisected.`;
    throw new MeniscusError("unsupported", message);
  }
  const growth = (cell: number): number => 2 ** (wanted[cell] - generations[cell]);
  const total = wanted.reduce((sum, _, cell) => sum + growth(cell), 0);
  checkLimit(`${owner}: the number of cells`, total, LIMITS.cells);
  const tooFine = wanted.findIndex((_, cell) => {
    if (growth(cell) <= 1) return false;
    const first = dimension * cells[(dimension + 1) * cell];
    let magnitude = 0;
    for (let c = 0; c < dimension; c++)
      magnitude = Math.max(magnitude, Math.abs(points[first + c]));
    const least = Math.max((FINEST * magnitude) ** dimension, 1e-250);
    return mesh.cellMeasures[cell] / growth(cell) < least;
  });
  if (tooFine < 0) return;
  const message = `${owner}: cell ${tooFine} would become too small for double precision.`;
  throw new MeniscusError("too-large", message);
}

/** `rootFacets` has, for each facet, the facet of the first mesh that holds it. */
export function inheritBoundaries(
  boundaries: ReadonlyMap<string, Int32Array>,
  rootFacets: Int32Array,
): Map<string, Int32Array> {
  const onRoot = indicesWhere(rootFacets.length, (facet) => rootFacets[facet] >= 0);
  return new Map(
    Array.from(boundaries, ([name, facets]) => {
      const named = new Set(facets);
      return [name, onRoot.filter((facet) => named.has(rootFacets[facet]))];
    }),
  );
}

/**
 * For each cell of one bisection of a mesh, the first and the last cell of another that it overlaps.
 * Cells are listed depth first, so the two lists can be walked together.
 */
export function overlappingCells(own: Int32Array, other: Int32Array): Int32Array {
  const ranges = new Int32Array(2 * own.length);
  // The generations of the subtrees that are still to be met within the coarser cell.
  const open: number[] = [];
  for (let i = 0, j = 0; i < own.length; i++, j++) {
    const isCoarser = own[i] < other[j];
    open.push(Math.min(own[i], other[j]));
    for (const first = j; ;) {
      ranges[2 * i] = first;
      ranges[2 * i + 1] = j;
      const leaf = isCoarser ? other[j] : own[i];
      for (let g = (open.pop() ?? leaf) + 1; g <= leaf; g++) open.push(g);
      if (open.length === 0) break;
      if (isCoarser) j++;
      else i++;
    }
  }
  return ranges;
}

/** Whether some generations, listed depth first, are the leaves of a number of binary trees. */
export function isForest(generations: Int32Array, trees: number, deepest: number): boolean {
  const open: number[] = [];
  let begun = 0;
  for (const leaf of generations) {
    if (open.length === 0) begun++;
    const top = open.pop() ?? 0;
    if (leaf < top || leaf > deepest) return false;
    for (let g = top + 1; g <= leaf; g++) open.push(g);
  }
  return begun === trees && open.length === 0;
}
