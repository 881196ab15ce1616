import { Floats, Ints } from "../memory/pointer";
import { SparseMatrix } from "../sparse/matrix";

/**
 * Changes A x = b so that x_i = `values[i]` wherever `isFixed` is set. Columns are cleared along
 * with rows, which keeps a symmetric matrix symmetric. The pattern must hold the diagonal.
 */
export function fixValues(matrix: SparseMatrix, b: Floats, isFixed: Ints, values: Floats): void {
  for (let i = 0; i < matrix.rows; i++) fixRow(matrix, i, b, isFixed, values);
}

function fixRow(matrix: SparseMatrix, i: i32, b: Floats, isFixed: Ints, values: Floats): void {
  const column = matrix.pattern.column;
  const entries = matrix.values;
  const start = matrix.pattern.start[i];
  const end = matrix.pattern.start[i + 1];
  if (!isFixed[i]) {
    for (let p = start; p < end; p++) {
      if (!isFixed[column[p]]) continue;
      b[i] -= entries[p] * values[column[p]];
      entries[p] = 0;
    }
    return;
  }
  // The row keeps its size, which spares the condition number.
  let size = 0.0;
  for (let p = start; p < end; p++) size = max(size, abs(entries[p]));
  if (size == 0) size = 1;
  for (let p = start; p < end; p++) entries[p] = column[p] == i ? size : 0;
  b[i] = size * values[i];
}
