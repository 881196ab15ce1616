import { cellOfFacet } from "../../../fem/regions/cells.js";
import type { Region } from "../../../fem/regions/region.js";
import { facetCount } from "../../../geometry/mesh/cell-types.js";

/** The cells of a phase that no chain of facets, and so no ghost penalty, ties to a cell that it fills. */
export function specksOf({ mesh, cells, full }: Region): Int32Array {
  const { neighbours } = mesh;
  const sides = facetCount(mesh.shape);
  const around = (cell: number): number[] =>
    Array.from(neighbours.subarray(sides * cell, sides * (cell + 1)))
      .filter((facet) => facet >= 0)
      .map((facet) => cellOfFacet(mesh, facet));
  const loose = new Set(cells.filter((cell) => !full[cell]));
  const tied = [...loose].filter((cell) => around(cell).some((other) => full[other]));
  for (const cell of tied) if (loose.delete(cell)) tied.push(...around(cell));
  return Int32Array.from(loose);
}
