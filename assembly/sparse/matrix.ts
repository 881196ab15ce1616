import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints } from "../memory/pointer";
import { Operator } from "./operator";
import { Pattern } from "./pattern";

/** A matrix in compressed rows. Matrices can share a pattern. */
@final
export class SparseMatrix extends Operator {
  pattern: Pattern;
  values: Floats;

  static of(arena: Arena, pattern: Pattern, values: Floats): SparseMatrix {
    const matrix = arena.create<SparseMatrix>();
    matrix.pattern = pattern;
    matrix.values = values;
    return matrix;
  }

  get rows(): i32 {
    return this.pattern.rows;
  }

  apply(x: Floats, y: Floats): void {
    const start = this.pattern.start;
    const column = this.pattern.column;
    const values = this.values;
    for (let i = 0, p = 0, n = this.rows; i < n; i++) {
      let sum = 0.0;
      for (const end = start[i + 1]; p < end; p++) sum += values[p] * x[column[p]];
      y[i] = sum;
    }
  }

  /** y = |A| |x| */
  applyMagnitudes(x: Floats, y: Floats): void {
    const start = this.pattern.start;
    const column = this.pattern.column;
    const values = this.values;
    for (let i = 0, p = 0, n = this.rows; i < n; i++) {
      let sum = 0.0;
      for (const end = start[i + 1]; p < end; p++) sum += abs(values[p] * x[column[p]]);
      y[i] = sum;
    }
  }

  diagonal(arena: Arena): Floats {
    const diagonal = arena.floats(this.rows);
    for (let i = 0, n = this.rows; i < n; i++) {
      const p = this.pattern.find(i, i);
      diagonal[i] = p == NONE ? 0 : this.values[p];
    }
    return diagonal;
  }

  transpose(arena: Arena): SparseMatrix {
    const source = arena.ints(this.pattern.entries);
    const pattern = this.pattern.transpose(arena, source);
    const values = arena.floats(source.length);
    gather(values, this.values, source);
    arena.free(source);
    return SparseMatrix.of(arena, pattern, values);
  }

  /** Whether A(i, j) and A(j, i) agree to rounding, in a matrix whose diagonal is positive. */
  mayBePositiveDefinite(diagonal: Floats): bool {
    const pattern = this.pattern;
    for (let i = 0, n = this.rows; i < n; i++) if (!(diagonal[i] > 0)) return false;
    for (let i = 0, n = this.rows; i < n; i++) {
      for (let p = pattern.start[i], end = pattern.start[i + 1]; p < end; p++) {
        const j = pattern.column[p];
        const mirror = pattern.find(j, i);
        const gap = abs(this.values[p] - (mirror == NONE ? 0 : this.values[mirror]));
        if (gap != 0 && !(gap <= 1e-14 * sqrt(diagonal[i]) * sqrt(diagonal[j]))) return false;
      }
    }
    return true;
  }
}

/** to[p] = from[source[p]] */
export function gather(to: Floats, from: Floats, source: Ints): void {
  for (let p = 0, n = source.length; p < n; p++) to[p] = from[source[p]];
}
