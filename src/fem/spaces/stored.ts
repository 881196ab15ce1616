// Fields as plain data, for the states of simulations.
import { numberNodes } from "../../engine/mesh.js";
import { centreOf, verticesOf } from "../../geometry/mesh/checks.js";
import { MeniscusError } from "../../support/error.js";
import { describePoint } from "../../support/wording.js";
import { marksOf } from "../regions/region.js";
import { Field } from "./field.js";
import type { Nodes } from "./nodes.js";
import type { Slot, Space } from "./space.js";

/** For each phase of a field on a mesh, its active cells and its values on them. */
export type StoredField = readonly { readonly cells: Int32Array; readonly values: Float64Array }[];

export function storeField({ slots, values }: Field): StoredField {
  return slots.map(({ nodes, first, width, table }) => ({
    cells: (nodes as Nodes).region.cells,
    values: values.slice(first, first + width * table.count),
  }));
}

/**
 * The stored field in a space with the same mesh and elements, which may have other active cells.
 * Nodes without a stored value get the value `elsewhere`. Without that, they are an error.
 */
export function restoreField<R extends 0 | 1>(
  stored: StoredField,
  space: Space<R>,
  elsewhere?: number,
): Field<R> {
  const missing = elsewhere === undefined ? findUnstored(stored, space) : undefined;
  if (missing) {
    const message = `A stored field is needed at ${describePoint(missing)}, which lies outside its cells.`;
    throw new MeniscusError("outside-domain", message);
  }
  const values = new Float64Array(space.size).fill(elsewhere ?? NaN);
  for (const [copy, slot] of space.slots().entries()) {
    const own = stored[copy];
    copyCells(own, numberingOf(own.cells, space.parts.copies[copy]).nodes, slot, values);
  }
  return Field.of(space, values);
}

/** `from` numbers the nodes of the stored values. */
function copyCells(
  own: StoredField[number],
  from: Int32Array,
  slot: Slot,
  values: Float64Array,
): void {
  const { first, width, table } = slot;
  const { nodes, perCell } = table;
  for (let item = 0; item < own.cells.length; item++) {
    for (let k = own.cells[item] * perCell, end = k + perCell; k < end; k++) {
      for (let c = 0; c < width && nodes[k] >= 0; c++) {
        values[first + width * nodes[k] + c] = own.values[width * from[k] + c];
      }
    }
  }
}

/** The centre of a cell of the space on which the stored field has no values, if there is one. */
export function findUnstored(
  stored: readonly { readonly cells: Int32Array }[],
  space: Space,
): number[] | undefined {
  for (const [copy, { region }] of space.parts.copies.entries()) {
    const { mesh } = region;
    const isStored = marksOf(mesh, stored[copy].cells);
    const cell = region.cells.find((own) => !isStored[own]);
    if (cell === undefined) continue;
    const { x, y, z } = centreOf(mesh, verticesOf(mesh, cell));
    return [x, y, z].slice(0, mesh.dimension);
  }
  return undefined;
}

/** Whether data from outside, such as a checkpoint, is a field with the elements of a space. */
export function fitsSpace(stored: StoredField, space: Space): boolean {
  const slots = space.slots();
  const fits = ({ cells, values }: StoredField[number], copy: number): boolean => {
    const nodes = space.parts.copies[copy];
    const { cellCount } = nodes.region.mesh;
    return (
      cells.every((cell, k) => cell > (k > 0 ? cells[k - 1] : -1) && cell < cellCount) &&
      values.length === slots[copy].width * numberingOf(cells, nodes).count &&
      values.every(Number.isFinite)
    );
  };
  return stored.length === slots.length && stored.every(fits);
}

function numberingOf(cells: Int32Array, like: Nodes): ReturnType<typeof numberNodes> {
  return numberNodes(like.region.mesh, like.lattice, cells, like.isContinuous);
}
