import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { SparseMatrix } from "../sparse/matrix";
import { Operator } from "../sparse/operator";
import { Pattern } from "../sparse/pattern";

export { fromTriplets, rowsOfEntries } from "../sparse/algebra";

export function createMatrix(
  arena: Arena,
  columns: i32,
  start: Ints,
  column: Ints,
  values: Floats,
): SparseMatrix {
  return SparseMatrix.of(arena, Pattern.of(arena, columns, start, column), values);
}

export function matrixStarts(matrix: SparseMatrix): Ints {
  return matrix.pattern.start;
}

export function matrixColumns(matrix: SparseMatrix): Ints {
  return matrix.pattern.column;
}

export function matrixValues(matrix: SparseMatrix): Floats {
  return matrix.values;
}

export function transposeMatrix(arena: Arena, matrix: SparseMatrix): SparseMatrix {
  return matrix.transpose(arena);
}

export function mayBePositiveDefinite(matrix: SparseMatrix): bool {
  const scope = openScope();
  const result = matrix.mayBePositiveDefinite(matrix.diagonal(scope));
  closeScope(scope);
  return result;
}

export function applyOperator(operator: Operator, x: Floats, y: Floats): void {
  operator.apply(x, y);
}
