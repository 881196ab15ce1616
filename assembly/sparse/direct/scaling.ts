import { Arena, closeScope, openScope } from "../../memory/arena";
import { identity } from "../../memory/integers";
import { Floats, Ints } from "../../memory/pointer";
import { SparseMatrix } from "../matrix";
import { denseLimit } from "../ordering/choice";
import { Pattern } from "../pattern";

const MOST_SWEEPS = 30;

/** What is factorised in place of A: B(k, j) = row[i] A(i, j) column[j], for i = `source[k]`. */
export class Scaling {
  row: Floats;
  column: Floats;
  source: Ints;

  static identity(arena: Arena, n: i32): Scaling {
    const scaling = arena.create<Scaling>();
    scaling.row = arena.floats(n).fill(1);
    scaling.column = arena.floats(n).fill(1);
    scaling.source = identity(arena, n);
    return scaling;
  }

  reset(): void {
    this.row.fill(1);
    this.column.fill(1);
  }

  /**
   * Brings the largest entry of every row and column near 1 (Ruiz 2001). Powers of two add no
   * rounding error.
   */
  equilibrate(a: SparseMatrix): void {
    const scope = openScope();
    const inRow = scope.floats(a.rows);
    const inColumn = scope.floats(a.rows);
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.findLargest(a, inRow, inColumn.clear());
      const changes = rescale(this.row, inRow) + rescale(this.column, inColumn);
      if (changes == 0) break;
    }
    closeScope(scope);
  }

  /**
   * Gives dense rows a sum of 1. They gather whole subdomains during the elimination, and would
   * otherwise outgrow every pivot and delay it.
   */
  shrinkDenseRows(a: SparseMatrix): void {
    const start = a.pattern.start;
    for (let i = 0, limit = denseLimit(a.rows); i < a.rows; i++) {
      if (start[i + 1] - start[i] <= limit) continue;
      let sum = 0.0;
      for (let p = start[i]; p < start[i + 1]; p++) {
        sum += abs(a.values[p]) * this.column[a.pattern.column[p]];
      }
      if (sum > 0) this.row[i] = powerOfTwo(-exponentOf(sum));
    }
  }

  applyTo(arena: Arena, a: SparseMatrix): SparseMatrix {
    const old = a.pattern;
    const start = arena.ints(a.rows + 1);
    const column = arena.ints(old.entries);
    const values = arena.floats(old.entries);
    let q = 0;
    for (let k = 0; k < a.rows; k++) {
      const i = this.source[k];
      start[k] = q;
      for (let p = old.start[i], end = old.start[i + 1]; p < end; p++, q++) {
        column[q] = old.column[p];
        values[q] = this.row[i] * a.values[p] * this.column[old.column[p]];
      }
    }
    start[a.rows] = q;
    return SparseMatrix.of(arena, Pattern.of(arena, a.rows, start, column), values);
  }

  private findLargest(a: SparseMatrix, inRow: Floats, inColumn: Floats): void {
    const start = a.pattern.start;
    const column = a.pattern.column;
    const values = a.values;
    const factors = this.column;
    for (let i = 0, p = 0, n = a.rows; i < n; i++) {
      const factor = this.row[i];
      // These maxima have no branches, which would be mispredicted half the time.
      let largest = f64x2.splat(0);
      for (const end = start[i + 1]; p < end; p++) {
        const j = column[p];
        const size = f64x2.splat(factor * abs(values[p]) * factors[j]);
        largest = f64x2.pmax(largest, size);
        inColumn[j] = f64x2.extract_lane(f64x2.pmax(f64x2.splat(inColumn[j]), size), 0);
      }
      inRow[i] = f64x2.extract_lane(largest, 0);
    }
  }
}

/** Divides each factor by about the root of its line's largest entry. Returns how many changed. */
function rescale(factors: Floats, largest: Floats): i32 {
  let changes = 0;
  for (let i = 0; i < factors.length; i++) {
    const half = largest[i] > 0 ? exponentOf(largest[i]) / 2 : 0;
    factors[i] *= powerOfTwo(-half);
    changes += i32(half != 0);
  }
  return changes;
}

function exponentOf(positive: f64): i32 {
  return <i32>(reinterpret<u64>(positive) >> 52) - 1023;
}

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>((<u64>(min(max(exponent, -1022), 1023) + 1023)) << 52);
}
