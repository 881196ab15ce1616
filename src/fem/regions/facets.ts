// Regions of facets, and of the patches of two cells around them.
import { wholeFacets } from "../../engine/cut.js";
import { facetCount } from "../../geometry/mesh/cell-types.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { indicesOf, wallFacets } from "../../geometry/mesh/selection.js";
import { MeniscusError } from "../../support/error.js";
import { cellOfFacet, cutMarks, regionOf } from "./cells.js";
import { type Domain, type Place, type Region, thinDomain, wholeCells } from "./region.js";

/** The parts of some facets that lie in a region. */
export function clipFacets(
  owner: string,
  region: Region,
  kind: "boundary" | "facets",
  facets: Int32Array,
): Region {
  return region.derive({ kind, facets }, (domain): Domain => {
    const isFront = region.mesh.shape.dimension < region.mesh.dimension;
    if (!domain.clip || isFront) {
      const message = `${owner} takes a mesh, or a region of its cells or of parts of them.`;
      throw new MeniscusError("unsupported", message);
    }
    if (kind === "boundary") return domain.clip(facets);
    // A facet that is part of the interface has the other phase beyond it.
    const { mesh } = region;
    const active = domain.active();
    return domain.clip(facets.filter((facet) => active[cellOfFacet(mesh, mesh.neighbours[facet])]));
  });
}

/** The outer boundary of the mesh, or its named parts, as far as it lies in a region. */
export function boundary(place: Place, ...names: string[]): Region {
  const region = regionOf("boundary: the region", place);
  const { mesh } = region;
  const facets =
    names.length > 0
      ? Int32Array.from(new Set(names.flatMap((name) => Array.from(mesh.facetsNamed(name))))).sort()
      : wallFacets(mesh);
  return clipFacets("boundary", region, "boundary", facets);
}

/** Each facet between a cell with the first mark and one with the second, seen once, from the former. */
export function facetsFromTo(mesh: Mesh, first: Int32Array, second: Int32Array): Int32Array {
  const { neighbours } = mesh;
  const count = facetCount(mesh.shape);
  const found: number[] = [];
  for (const cell of indicesOf(first, 1)) {
    for (let facet = count * cell; facet < count * (cell + 1); facet++) {
      const other = Math.floor(neighbours[facet] / count);
      if (other < 0 || !second[other]) continue;
      if (cell < other || !(first[other] && second[cell])) found.push(facet);
    }
  }
  return Int32Array.from(found);
}

/** The facets between the cells of a mesh, as far as they lie in a region. */
export function facets(place: Place): Region {
  const region = regionOf("facets: the region", place);
  const { active } = region;
  const inner = facetsFromTo(region.mesh, active, active);
  return clipFacets("facets", region, "facets", inner);
}

/** Whole facets, in the phase and at the times of a region. */
export function listedFacets(region: Region, facets: Int32Array): Region {
  const domain = thinDomain(region.mesh, () => [wholeFacets(region.mesh, facets)]);
  return region.derive({ kind: "facets", facets }, () => domain);
}

/** The whole facets between a cell that one region meets and a cell that another meets. */
export function facetsBetween(first: Place, second: Place): Region {
  const [from, to] = [first, second].map((place) => regionOf("facetsBetween: a region", place));
  if (from.mesh !== to.mesh) {
    throw new MeniscusError(
      "invalid-option",
      "facetsBetween: the regions lie on different meshes.",
    );
  }
  return listedFacets(from, facetsFromTo(from.mesh, from.active, to.active));
}

/** The facets that a ghost penalty acts on: those of cut cells, within the active cells. */
export function ghostFacets(place: Place): Region {
  const region = regionOf("ghostFacets: the region", place);
  return listedFacets(region, facetsFromTo(region.mesh, cutMarks(region), region.active));
}

/**
 * The two cells at each of some facets. In each of them `interior(u)` is its own polynomial, and
 * `exterior(u)` that of the other cell, continued.
 */
export function patches(place: Region): Region {
  const region = regionOf("patches: the facets", place);
  const { mesh, kind, facets } = region.parts;
  if (kind !== "facets" || !facets) {
    const message = "patches takes a region of facets, such as ghostFacets gives.";
    throw new MeniscusError("invalid-option", message);
  }
  const domain = thinDomain(mesh, () => {
    const cells = new Int32Array(2 * facets.length).map((_, k) =>
      cellOfFacet(mesh, k & 1 ? mesh.neighbours[facets[k >> 1]] : facets[k >> 1]),
    );
    return [{ ...wholeCells(mesh, cells), neighbours: cells.map((_, k) => cells[k ^ 1]) }];
  });
  return region.derive({ kind: "patches" }, () => domain);
}
