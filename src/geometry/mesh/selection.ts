import type { MeshData } from "../../engine/mesh.js";
import { callUser } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { describe, isList } from "../../support/wording.js";
import { centreOf, type Place, verticesOf } from "./checks.js";

/** A cell, by its centre. */
export interface CellInfo extends Place {
  readonly index: number;
  /** The side of a square or cube of a uniform grid with cells of this measure. */
  readonly size: number;
}

/** The numbers of some cells, or a test that picks them. */
export type CellSelection = ArrayLike<number> | ((cell: CellInfo) => boolean);

/** 1 for each cell that is selected. */
export function markCells(
  owner: string,
  mesh: MeshData & { readonly cellMeasures: Float64Array },
  selection: unknown,
): Int32Array {
  const marks = new Int32Array(mesh.cellCount);
  if (typeof selection === "function") {
    const { dimension, isBox } = mesh.shape;
    const perBox = isBox ? 1 : [1, 2, 6][dimension - 1];
    return marks.map((_, index) => {
      const size = (perBox * mesh.cellMeasures[index]) ** (1 / dimension);
      const { x, y, z } = centreOf(mesh, verticesOf(mesh, index));
      const name = (): string => `${owner}: the test of cell ${index}`;
      return callUser(name, () => selection({ x, y, z, index, size })) ? 1 : 0;
    });
  }
  for (const cell of isList(selection) ? Array.from(selection) : [undefined]) {
    if (typeof cell === "number" && marks[cell] !== undefined) {
      marks[cell] = 1;
      continue;
    }
    throw new MeniscusError(
      "invalid-option",
      `${owner} takes a test, or an array of cell numbers from 0 to ${mesh.cellCount - 1}, ` +
        `but got ${describe(isList(selection) ? cell : selection)}.`,
    );
  }
  return marks;
}

/** The places at which a test holds. */
export function indicesWhere(count: number, test: (index: number) => unknown): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (test(index)) indices[found++] = index;
  return found === count ? indices : indices.slice(0, found);
}

/** The places at which an array has a value. On whole meshes this is far faster than a test. */
export function indicesOf(array: Int32Array, value: number): Int32Array {
  let count = 0;
  for (let index = 0; index < array.length; index++) count += Number(array[index] === value);
  const indices = new Int32Array(count);
  for (let index = 0, found = 0; found < count; index++) {
    indices[found] = index;
    found += Number(array[index] === value);
  }
  return indices;
}

/** The facets with no cell beyond them. */
export function wallFacets({ neighbours }: { readonly neighbours: Int32Array }): Int32Array {
  return indicesOf(neighbours, -1);
}
