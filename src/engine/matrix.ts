import type { Arena, ArenaPointer, Engine, Floats, Ints, Pointer } from "./engine.js";
import { withSharedEngine } from "./shared.js";

/** Matrices, factorisations and preconditioners are all operators. */
export type OperatorPointer = Pointer<"operator">;
export type MatrixPointer = OperatorPointer & { readonly isMatrix: true };

interface MatrixKernels {
  createMatrix(
    arena: ArenaPointer,
    columns: number,
    start: Ints,
    column: Ints,
    values: Floats,
  ): MatrixPointer;
  fromTriplets(
    arena: ArenaPointer,
    rows: number,
    columns: number,
    i: Ints,
    j: Ints,
    values: Floats,
  ): MatrixPointer;
  rowsOfEntries(arena: ArenaPointer, start: Ints): Ints;
  matrixStarts(matrix: MatrixPointer): Ints;
  matrixColumns(matrix: MatrixPointer): Ints;
  matrixValues(matrix: MatrixPointer): Floats;
  transposeMatrix(arena: ArenaPointer, matrix: MatrixPointer): MatrixPointer;
  mayBePositiveDefinite(matrix: MatrixPointer): number;
  applyOperator(operator: OperatorPointer, x: Floats, y: Floats): void;
}

/** Compressed rows, with the columns of each row distinct and rising. */
export interface Csr {
  readonly rows: number;
  readonly columns: number;
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
}

export function uploadMatrix(engine: Engine, arena: Arena, matrix: Csr): MatrixPointer {
  const { columns, rowStarts, columnIndices, values } = matrix;
  const arrays = [arena.ints(rowStarts), arena.ints(columnIndices), arena.floats(values)] as const;
  return engine.kernels<MatrixKernels>().createMatrix(arena.pointer, columns, ...arrays);
}

export function downloadMatrix(engine: Engine, matrix: MatrixPointer, columns: number): Csr {
  const kernels = engine.kernels<MatrixKernels>();
  const rowStarts = engine.readInts(kernels.matrixStarts(matrix));
  return {
    rows: rowStarts.length - 1,
    columns,
    rowStarts,
    columnIndices: engine.readInts(kernels.matrixColumns(matrix)),
    values: engine.readFloats(kernels.matrixValues(matrix)),
  };
}

/** Gives an uploaded matrix the values of another, if the two have one pattern. */
export function replaceValues(engine: Engine, target: MatrixPointer, source: Csr): boolean {
  const kernels = engine.kernels<MatrixKernels>();
  const matches = (array: Ints, other: Int32Array): boolean => {
    const own = engine.intView(array);
    return own.length === other.length && own.every((index, k) => index === other[k]);
  };
  const isSame =
    matches(kernels.matrixStarts(target), source.rowStarts) &&
    matches(kernels.matrixColumns(target), source.columnIndices);
  if (isSame) engine.floatView(kernels.matrixValues(target)).set(source.values);
  return isSame;
}

/** Whether the matrix is symmetric with a positive diagonal. */
export function mayBePositiveDefinite(engine: Engine, matrix: MatrixPointer): boolean {
  return engine.kernels<MatrixKernels>().mayBePositiveDefinite(matrix) !== 0;
}

export function applyOperator(
  engine: Engine,
  operator: OperatorPointer,
  x: Float64Array,
  rows: number,
): Float64Array {
  return engine.scoped((scope) => {
    const y = scope.floats(rows);
    engine.kernels<MatrixKernels>().applyOperator(operator, scope.floats(x), y);
    return engine.readFloats(y);
  });
}

/** Sorts entries and adds duplicates. Rows are given entry by entry, or by where they start. */
export function compress(
  entries: Omit<Csr, "rowStarts"> & ({ rowStarts: Int32Array } | { rowIndices: Int32Array }),
): Csr {
  return withSharedEngine((engine, scope) => {
    const kernels = engine.kernels<MatrixKernels>();
    const { rows, columns } = entries;
    const i =
      "rowIndices" in entries
        ? scope.ints(entries.rowIndices)
        : kernels.rowsOfEntries(scope.pointer, scope.ints(entries.rowStarts));
    const j = scope.ints(entries.columnIndices);
    const matrix = kernels.fromTriplets(
      scope.pointer,
      rows,
      columns,
      i,
      j,
      scope.floats(entries.values),
    );
    return downloadMatrix(engine, matrix, columns);
  });
}

export function multiply(matrix: Csr, x: Float64Array): Float64Array {
  return withSharedEngine((engine, scope) =>
    applyOperator(engine, uploadMatrix(engine, scope, matrix), x, matrix.rows),
  );
}

export function transpose(matrix: Csr): Csr {
  return withSharedEngine((engine, scope) => {
    const uploaded = uploadMatrix(engine, scope, matrix);
    const transposed = engine.kernels<MatrixKernels>().transposeMatrix(scope.pointer, uploaded);
    return downloadMatrix(engine, transposed, matrix.rows);
  });
}
