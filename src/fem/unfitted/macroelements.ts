// Macroelements (Larson and Zahedi 2023): each small cut cell is tied to one large cell, and ghost
// penalties act only within these groups.
import { distance } from "../../geometry/coordinates.js";
import { facetCount } from "../../geometry/mesh/cell-types.js";
import { verticesOf } from "../../geometry/mesh/checks.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { Options } from "../../support/options.js";
import { scalar } from "../forms/algebra.js";
import { momentsOf } from "../problems/integrate.js";
import { cellOfFacet, regionOf } from "../regions/cells.js";
import { facetsWhere, listedFacets } from "../regions/facets.js";
import { type Place, Region } from "../regions/region.js";
import { Space } from "../spaces/space.js";

/** A small quadrilateral looks below, right, above and left, as in Myrbäck and Zahedi (2024). */
const QUADRILATERAL_ORDER = [2, 1, 3, 0];

/**
 * The facets within macroelements, to give to `ghostPenalty`. A cell is large if, at all times, the
 * region has more than `threshold` of its measure: 0.5 by default. For an interface the measure is
 * that of a flat piece as wide as the cell. A part of the region with no large cell is one group.
 */
export function macroelements(place: Place, options: { threshold?: number } = {}): Region {
  const region = regionOf("macroelements: the region", place);
  const read = new Options("macroelements", options, ["threshold"]);
  const isShare = (value: unknown): boolean => typeof value === "number" && value > 0 && value <= 1;
  const threshold = read.matching("threshold", "above 0 and at most 1", isShare, 0.5);
  const groups = groupCells(region, findLargeCells(region, threshold));
  const { active } = region;
  const within = (cell: number, other: number): unknown =>
    active[cell] && active[other] && groups[cell] === groups[other];
  return listedFacets(region, facetsWhere(region.mesh, within));
}

export function findLargeCells(region: Region, threshold: number): Set<number> {
  const { mesh, layers, kind } = region.parts;
  const space = Space.discontinuous(region, { degree: 0 });
  const measures = layers.map(({ domain }) => {
    const instant = Region.of({ ...region.parts, layers: [{ domain, weight: 1 }] });
    return momentsOf("macroelements", space, [instant], scalar(1));
  });
  const isLarge = (cell: number, k: number): boolean => {
    const whole =
      kind === "cells" ? mesh.cellMeasures[cell] : diameterOf(mesh, cell) ** (mesh.dimension - 1);
    return region.full[cell] === 1 || measures.every((own) => own[k] > threshold * whole);
  };
  return new Set(region.cells.filter(isLarge));
}

function diameterOf(mesh: Mesh, cell: number): number {
  const vertices = Array.from(verticesOf(mesh, cell));
  return Math.max(
    ...vertices.flatMap((a) => vertices.map((b) => distance(mesh.points, mesh.dimension, a, b))),
  );
}

/** In rounds, each cell joins its first neighbour that was placed before. Others stay at -1. */
function groupCells({ mesh, cells }: Region, large: Set<number>): Int32Array {
  const groups = new Int32Array(mesh.cellCount).fill(-1);
  for (const cell of large) groups[cell] = cell;
  const count = facetCount(mesh.shape);
  const order =
    mesh.cellType === "quadrilateral"
      ? QUADRILATERAL_ORDER
      : Array.from({ length: count }, (_, f) => f);
  const groupBeyond = (facet: number): number =>
    mesh.neighbours[facet] < 0 ? -1 : groups[cellOfFacet(mesh, mesh.neighbours[facet])];
  for (
    let left = cells.filter((cell) => groups[cell] < 0), before = Infinity;
    left.length < before;
  ) {
    const joined = left.map(
      (cell) => order.map((f) => groupBeyond(cell * count + f)).find((group) => group >= 0) ?? -1,
    );
    left.forEach((cell, k) => (groups[cell] = joined[k]));
    [before, left] = [left.length, left.filter((cell) => groups[cell] < 0)];
  }
  return groups;
}
