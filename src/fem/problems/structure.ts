import type { Link, NodeTable, Placement, Structure } from "../../engine/assembly.js";
import { indicesOf } from "../../geometry/mesh/selection.js";

/** The structure that was last used with a first table, and all that decided it. */
const latest = new WeakMap<NodeTable, { signature: unknown[]; structure: Structure }>();

/** The same object as last time if spaces and regions are the same, so that its pattern is kept. */
export function structureOf(
  rows: readonly Placement[],
  columns: readonly Placement[],
  links: readonly Link[],
  hasDiagonal: boolean,
): Structure {
  const signature = [
    hasDiagonal,
    rows.length,
    ...[...rows, ...columns].flatMap(({ table, width }) => [table, width]),
    ...links.flatMap((link) => [
      rows.indexOf(link.row),
      link.rowCells,
      columns.indexOf(link.column),
      link.columnCells,
    ]),
  ];
  const key = rows.find(({ table }) => table.stride > 0)?.table;
  const known = key && latest.get(key);
  if (
    known?.signature.length === signature.length &&
    known.signature.every((item, k) => item === signature[k])
  ) {
    return known.structure;
  }
  const structure = { rows, columns, hasDiagonal, links: () => withoutRepeats(links) };
  if (key) latest.set(key, { signature, structure });
  return structure;
}

/** Integrals, and the instants of a slab, mostly link the same cells. */
function withoutRepeats(links: readonly Link[]): Link[] {
  const groups: Link[][] = [];
  for (const link of links) {
    const isAlike = ([other]: Link[]): boolean =>
      other.row === link.row &&
      other.column === link.column &&
      (isWithinCells(link)
        ? isWithinCells(other)
        : other.rowCells === link.rowCells && other.columnCells === link.columnCells);
    if (!groups.find(isAlike)?.push(link)) groups.push([link]);
  }
  return groups.map((group) => {
    const lists = [...new Set(group.map(({ rowCells }) => rowCells))];
    if (lists.length === 1) return group[0];
    const cells = distinct(lists);
    return { ...group[0], rowCells: cells, columnCells: cells };
  });
}

function isWithinCells({ rowCells, columnCells }: Link): boolean {
  return rowCells === columnCells;
}

function distinct(lists: Int32Array[]): Int32Array {
  let last = 0;
  for (const list of lists) for (let k = 0; k < list.length; k++) last = Math.max(last, list[k]);
  const marks = new Int32Array(last + 1);
  for (const list of lists) for (let k = 0; k < list.length; k++) marks[list[k]] = 1;
  return indicesOf(marks, 1);
}
