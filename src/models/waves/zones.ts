// The two parts into which the locally implicit scheme divides a line of linear elements.
import { Mesh } from "../../geometry/mesh/mesh.js";
import { indicesWhere } from "../../geometry/mesh/selection.js";
import type { Motion } from "./sweep.js";

/** The cells near the interface, or the others, as a mesh of their own. */
export interface Zone {
  readonly mesh: Mesh;
  /** The numbers of its cells in the whole mesh. */
  readonly cells: Int32Array;
  /** Its facets towards the other zone. */
  readonly junctions: Int32Array;
  /** Its own numbers for those of some facets of the whole mesh that it has. */
  within(facets: Int32Array): Int32Array;
  /** The place in a state of the value just beyond the junction at x. */
  placeBeyond(x: number): number;
}

/**
 * For each cell, 0 if it is near the interface, and else -1 inside or 1 outside. Near are the cells
 * that are cut in the slab and their neighbours. So is a lone cell between those, whose first stage
 * would depend on the slab that it feeds.
 */
export function zoneSides({ neighbours, cellCount }: Mesh, motion: Motion): Int32Array {
  const widened = (sides: Int32Array, needed: number): Int32Array =>
    sides.map((side, cell) => {
      const isNear = (facet: number): number =>
        Number(neighbours[facet] >= 0 && sides[neighbours[facet] >> 1] === 0);
      return isNear(2 * cell) + isNear(2 * cell + 1) >= needed ? 0 : side;
    });
  const own = new Int32Array(cellCount).map((_, cell) => motion.sideOf(cell));
  return widened(widened(own, 1), 2);
}

export function zoneOf(whole: Mesh, sides: Int32Array, isNear: boolean): Zone {
  const isOwn = (cell: number): boolean => (sides[cell] === 0) === isNear;
  const cells = indicesWhere(whole.cellCount, isOwn);
  const corners = Array.from(cells).flatMap((cell) => [
    ...whole.cells.subarray(2 * cell, 2 * cell + 2),
  ]);
  const numbers = new Map([...new Set(corners)].map((vertex, k) => [vertex, k]));
  const mesh = Mesh.of({
    cellType: "interval",
    dimension: 1,
    points: Float64Array.from(numbers.keys(), (vertex) => whole.points[vertex]),
    cells: Int32Array.from(corners, (vertex) => numbers.get(vertex) ?? -1),
    boundaries: () => new Map(),
  });
  const inWhole = (facet: number): number => 2 * cells[facet >> 1] + (facet & 1);
  const ends = indicesWhere(2 * cells.length, (facet) => {
    const beyond = whole.neighbours[inWhole(facet)];
    return beyond < 0 || !isOwn(beyond >> 1);
  });
  const junctions = ends.filter((facet) => whole.neighbours[inWhole(facet)] >= 0);
  // Facet f of an interval is its corner 1 - f.
  const beyond = Array.from(junctions, inWhole).map((facet) => {
    const other = whole.neighbours[facet];
    const phase = Number(sides[facet >> 1] + sides[other >> 1] > 0);
    const place = 2 * (2 * (other >> 1) + phase) + 1 - (other & 1);
    return { x: whole.points[whole.cells[facet ^ 1]], place };
  });
  return {
    mesh,
    cells,
    junctions,
    within: (facets) => ends.filter((facet) => facets.includes(inWhole(facet))),
    placeBeyond: (x) =>
      beyond.reduce((best, own) => (Math.abs(own.x - x) < Math.abs(best.x - x) ? own : best)).place,
  };
}
