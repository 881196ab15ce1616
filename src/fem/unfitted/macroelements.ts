// Macroelements (Larson and Zahedi 2023): each small cut cell is tied to one large cell, and ghost
// penalties act only within these groups.
import type { Pieces } from "../../engine/cut.js";
import { distance } from "../../geometry/coordinates.js";
import { facetCount } from "../../geometry/mesh/cell-types.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { Options } from "../../support/options.js";
import { scalar } from "../forms/algebra.js";
import { momentsOf } from "../problems/integrate.js";
import { cellOfFacet, cutMarks, markedCells, regionOf } from "../regions/cells.js";
import { facetsFromTo, listedFacets } from "../regions/facets.js";
import { filterPieces, marksOf, type Place, Region } from "../regions/region.js";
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
  const { mesh, active } = region;
  const small = findSmallCells(region, threshold);
  const groupOf = groupCells(region, small);
  const isWithin = (facet: number): boolean =>
    groupOf(cellOfFacet(mesh, facet)) === groupOf(cellOfFacet(mesh, mesh.neighbours[facet]));
  const fromLower = (facet: number): number => Math.min(facet, mesh.neighbours[facet]);
  const facets = facetsFromTo(mesh, marksOf(mesh, small), active).filter(isWithin);
  return listedFacets(region, facets.map(fromLower).sort());
}

export function findSmallCells(region: Region, threshold: number): Int32Array {
  const { mesh, layers, kind } = region.parts;
  const cut = cutMarks(region);
  const candidates = markedCells(region, cut);
  const space = Space.discontinuous(candidates, { degree: 0 });
  const measures = layers.map(({ domain }) => {
    const pieces = (degree: number): Pieces[] =>
      domain.pieces(degree).map((own) => withinCells(own, cut));
    const instant = Region.of({
      ...region.parts,
      layers: [{ domain: { ...domain, pieces }, weight: 1 }],
    });
    return momentsOf("macroelements", space, [instant], scalar(1));
  });
  return candidates.cells.filter((cell, k) => {
    const whole =
      kind === "cells" ? mesh.cellMeasures[cell] : diameterOf(mesh, cell) ** (mesh.dimension - 1);
    return !measures.every((own) => own[k] > threshold * whole);
  });
}

/** Of whole cells, only the marked ones. Parts of cells lie in those anyway. */
function withinCells(pieces: Pieces, marks: Int32Array): Pieces {
  if (pieces.layout !== "whole") return pieces;
  return filterPieces(pieces, (item) => marks[pieces.cells[item]]);
}

function diameterOf({ cells, cellCount, points, dimension }: Mesh, cell: number): number {
  const corners = cells.length / cellCount;
  let diameter = 0;
  for (let a = corners * cell + 1; a < corners * (cell + 1); a++) {
    for (let b = corners * cell; b < a; b++) {
      diameter = Math.max(diameter, distance(points, dimension, cells[a], cells[b]));
    }
  }
  return diameter;
}

/** In rounds, each small cell joins its first neighbour that was placed before. Others stay at -1. */
function groupCells({ mesh, active }: Region, small: Int32Array): (cell: number) => number {
  const groups = new Map(Array.from(small, (cell) => [cell, -1]));
  const groupOf = (cell: number): number => groups.get(cell) ?? (active[cell] ? cell : -1);
  const count = facetCount(mesh.shape);
  const order =
    mesh.cellType === "quadrilateral"
      ? QUADRILATERAL_ORDER
      : Array.from({ length: count }, (_, f) => f);
  const groupBeyond = (facet: number): number =>
    mesh.neighbours[facet] < 0 ? -1 : groupOf(cellOfFacet(mesh, mesh.neighbours[facet]));
  for (let left = small, before = Infinity; left.length < before;) {
    const joined = left.map(
      (cell) => order.map((f) => groupBeyond(cell * count + f)).find((group) => group >= 0) ?? -1,
    );
    left.forEach((cell, k) => groups.set(cell, joined[k]));
    [before, left] = [left.length, left.filter((cell) => groupOf(cell) < 0)];
  }
  return groupOf;
}
