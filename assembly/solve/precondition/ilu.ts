import { Arena, closeScope, openScope } from "../../memory/arena";
import { NONE } from "../../memory/integers";
import { Floats, Ints } from "../../memory/pointer";
import { add, diagonalMatrix } from "../../sparse/algebra";
import { SparseMatrix } from "../../sparse/matrix";
import { Operator } from "../../sparse/operator";
import { sizeOfRow } from "./jacobi";

/** A pivot that cancels to below this share of its terms is replaced, so that nothing blows up. */
const SMALLEST_PIVOT = 1e-8;

/** ILU(0): elimination that drops all fill outside the pattern and the diagonal. */
@final
export class IncompleteLu extends Operator {
  /** L below the diagonal, and U above it. The diagonal holds the inverse pivots. */
  private factors: SparseMatrix;
  private diagonal: Ints;

  static of(arena: Arena, a: SparseMatrix): IncompleteLu {
    const scope = openScope();
    const self = arena.create<IncompleteLu>();
    self.factors = add(arena, a, 1, diagonalMatrix(scope, scope.floats(a.rows).clear()));
    self.diagonal = arena.ints(a.rows);
    const entryOf = scope.ints(a.rows).fill(NONE);
    for (let i = 0; i < a.rows; i++) self.eliminateRow(i, entryOf, sizeOfRow(a, i));
    closeScope(scope);
    return self;
  }

  apply(b: Floats, x: Floats): void {
    const start = this.factors.pattern.start;
    const column = this.factors.pattern.column;
    const values = this.factors.values;
    const diagonal = this.diagonal;
    for (let i = 0, n = b.length; i < n; i++) {
      let sum = b[i];
      for (let p = start[i], end = diagonal[i]; p < end; p++) sum -= values[p] * x[column[p]];
      x[i] = sum;
    }
    for (let i = b.length - 1; i >= 0; i--) {
      let sum = x[i];
      for (let p = start[i + 1] - 1, end = diagonal[i]; p > end; p--)
        sum -= values[p] * x[column[p]];
      x[i] = sum * values[diagonal[i]];
    }
  }

  private eliminateRow(i: i32, entryOf: Ints, rowSize: f64): void {
    const start = this.factors.pattern.start;
    const column = this.factors.pattern.column;
    const values = this.factors.values;
    for (let p = start[i]; p < start[i + 1]; p++) entryOf[column[p]] = p;
    const own = entryOf[i];
    const original = abs(values[own]);
    for (let p = start[i]; p < own; p++) {
      const k = column[p];
      values[p] *= values[this.diagonal[k]];
      for (let q = this.diagonal[k] + 1; q < start[k + 1]; q++) {
        const target = entryOf[column[q]];
        if (target != NONE) values[target] -= values[p] * values[q];
      }
    }
    values[own] = 1 / (abs(values[own]) > SMALLEST_PIVOT * original ? values[own] : rowSize);
    this.diagonal[i] = own;
    for (let p = start[i]; p < start[i + 1]; p++) entryOf[column[p]] = NONE;
  }
}
