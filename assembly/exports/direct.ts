import { Arena } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Factorization } from "../sparse/direct/factorization";
import { SparseMatrix } from "../sparse/matrix";
import { Ordering } from "../sparse/ordering/choice";

export { estimateCondition } from "../solve/condition";
export { factorChecked, solveChecked } from "../solve/direct";

export function createFactorization(
  arena: Arena,
  matrix: SparseMatrix,
  points: Floats,
  ordering: Ordering,
  expectedUses: f64,
): Factorization {
  const inverse = Factorization.create(arena, matrix, expectedUses);
  inverse.points = points;
  inverse.ordering = ordering;
  return inverse;
}

export function hasFactors(inverse: Factorization): bool {
  return inverse.factors != null;
}

export function isCholesky(inverse: Factorization): bool {
  return inverse.factors!.isCholesky;
}

export function factorNonzeros(inverse: Factorization): f64 {
  return inverse.factors!.nonzeros();
}

export function analysisCount(inverse: Factorization): i32 {
  return inverse.analyses;
}

export function unmatchedRow(inverse: Factorization): i32 {
  return inverse.unmatchedRow;
}

/** Analyses the matrix, and returns the operations of its Cholesky factorisation. */
export function choleskyOperations(inverse: Factorization): f64 {
  return inverse.choleskyOperations();
}
