// Regions of whole cells.
import { wholeFacets } from "../../engine/cut.js";
import { facetCount } from "../../geometry/mesh/cell-types.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { type CellSelection, indicesOf, markCells } from "../../geometry/mesh/selection.js";
import { lazy } from "../../support/lazy.js";
import {
  checkRegion,
  type Domain,
  isPhases,
  meshOf,
  type Phases,
  type Place,
  Region,
  thinDomain,
  wholeCells,
} from "./region.js";

export function cellOfFacet(mesh: Mesh, facet: number): number {
  return Math.floor(facet / facetCount(mesh.shape));
}

function domainOfCells(mesh: Mesh, marks: Int32Array): Domain {
  const pieces = lazy(() => [wholeCells(mesh, indicesOf(marks, 1))]);
  return {
    pieces,
    outline: pieces,
    active: () => marks,
    full: () => marks,
    clip: (facets) =>
      thinDomain(mesh, () => [
        wholeFacets(
          mesh,
          facets.filter((facet) => marks[cellOfFacet(mesh, facet)]),
        ),
      ]),
  };
}

const wholeMeshes = new WeakMap<Mesh, Region>();

/** `name` says where the value was given: "integrate: the region". */
export function regionOf(name: string, place: unknown): Region {
  const mesh = meshOf(name, place);
  if (!mesh) return checkRegion(name, place);
  if (!wholeMeshes.has(mesh)) {
    const domain = domainOfCells(mesh, new Int32Array(mesh.cellCount).fill(1));
    wholeMeshes.set(mesh, Region.of({ mesh, kind: "cells", layers: [{ domain, weight: 1 }] }));
  }
  return checkRegion(name, wholeMeshes.get(mesh));
}

/** One place or several. A cut stands for both its sides. */
export type Places = Place | Phases | readonly Place[];

export function regionsOf(name: string, places: unknown): Region[] {
  if (isPhases(places)) return [places.inside, places.outside];
  return (Array.isArray(places) ? places : [places]).map((place) => regionOf(name, place));
}

/** The marked cells, in the phase and at the times of a region. */
export function markedCells(region: Region, marks: Int32Array): Region {
  const domain = domainOfCells(region.mesh, marks);
  return region.derive({ kind: "cells" }, () => domain);
}

/** The whole of every cell that a region meets. */
export function activeCells(place: Place): Region {
  const region = regionOf("activeCells: the region", place);
  return markedCells(region, region.active);
}

/** The whole of every cell that a region meets but does not fill. */
export function cutCells(place: Place): Region {
  const region = regionOf("cutCells: the region", place);
  return markedCells(region, cutMarks(region));
}

/** 1 for each cell that a region meets but does not fill. */
export function cutMarks({ active, full }: Region): Int32Array {
  const marks = new Int32Array(active.length);
  for (let cell = 0; cell < marks.length; cell++) marks[cell] = active[cell] & ~full[cell];
  return marks;
}

/** The whole of those cells that a place meets and a selection picks. */
export function selectCells(place: Place, selection: CellSelection): Region {
  const region = regionOf("selectCells: the region", place);
  const marks = markCells("selectCells", region.mesh, selection);
  return markedCells(
    region,
    marks.map((mark, cell) => mark & region.active[cell]),
  );
}
