import { multiplyEntries } from "../../dense/vector";
import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { SparseMatrix } from "../../sparse/matrix";
import { Operator } from "../../sparse/operator";

@final
export class Identity extends Operator {
  apply(x: Floats, y: Floats): void {
    y.copyFrom(x);
  }
}

/** Divides by the size of the diagonal. That is positive definite for any matrix, as MINRES needs. */
@final
export class Jacobi extends Operator {
  private factors: Floats;

  static of(arena: Arena, a: SparseMatrix): Jacobi {
    const self = arena.create<Jacobi>();
    self.factors = inverseDiagonal(arena, a);
    for (let i = 0; i < a.rows; i++) self.factors[i] = abs(self.factors[i]);
    return self;
  }

  apply(x: Floats, y: Floats): void {
    multiplyEntries(y, this.factors, x);
  }
}

/** Where the diagonal is zero, the largest entry of the row stands in for it. */
export function inverseDiagonal(arena: Arena, a: SparseMatrix): Floats {
  const result = a.diagonal(arena);
  for (let i = 0; i < a.rows; i++) result[i] = 1 / (result[i] != 0 ? result[i] : sizeOfRow(a, i));
  return result;
}

/** The largest magnitude in row i, or 1 if the row is zero. */
export function sizeOfRow(a: SparseMatrix, i: i32): f64 {
  let largest = 0.0;
  for (let p = a.pattern.start[i]; p < a.pattern.start[i + 1]; p++) {
    largest = max(largest, abs(a.values[p]));
  }
  return largest > 0 ? largest : 1;
}
