import { Arena, closeScope, openScope } from "../memory/arena";
import { accumulate, Groups, NONE } from "../memory/integers";
import { Ints } from "../memory/pointer";

/** Compressed rows: row i has entries in `column[start[i] .. start[i + 1])`, in rising order. */
@final
export class Pattern {
  rows: i32;
  columns: i32;
  start: Ints;
  column: Ints;

  static of(arena: Arena, columns: i32, start: Ints, column: Ints): Pattern {
    const pattern = arena.create<Pattern>();
    pattern.rows = start.length - 1;
    pattern.columns = columns;
    pattern.start = start;
    pattern.column = column;
    return pattern;
  }

  /**
   * The distinct positions among (i[k], j[k]). Position k becomes entry `slot[k]`, so that values
   * can be summed into place any number of times.
   */
  static ofPositions(arena: Arena, rows: i32, columns: i32, i: Ints, j: Ints, slot: Ints): Pattern {
    const scope = openScope();
    const byColumn = Groups.byKey(scope, j, columns).items;
    const lastColumn = scope.ints(rows).fill(NONE);
    const start = arena.ints(rows + 1).clear();
    for (let p = 0, n = byColumn.length; p < n; p++) {
      const k = byColumn[p];
      const row = i[k];
      if (lastColumn[row] != j[k]) start[row + 1] += 1;
      lastColumn[row] = j[k];
      slot[k] = start[row + 1] - 1;
    }
    const column = arena.ints(accumulate(start));
    for (let k = 0, n = slot.length; k < n; k++) {
      slot[k] += start[i[k]];
      column[slot[k]] = j[k];
    }
    closeScope(scope);
    return Pattern.of(arena, columns, start, column);
  }

  get entries(): i32 {
    return this.column.length;
  }

  /** The entry at (i, j), or `NONE`. */
  find(i: i32, j: i32): i32 {
    const column = this.column;
    const end = this.start[i + 1];
    let low = this.start[i];
    for (let high = end; low < high;) {
      const middle = (low + high) >>> 1;
      if (column[middle] < j) low = middle + 1;
      else high = middle;
    }
    return low < end && column[low] == j ? low : NONE;
  }

  /** The transposed pattern, whose entry p is entry `source[p]` of this one. */
  transpose(arena: Arena, source: Ints): Pattern {
    const column = this.column;
    const start = arena.ints(this.columns + 1).clear();
    for (let p = 0, n = column.length; p < n; p++) start[column[p] + 1] += 1;
    const row = arena.ints(accumulate(start));
    const next = arena.copy(start);
    for (let i = 0, n = this.rows; i < n; i++) {
      for (let p = this.start[i], end = this.start[i + 1]; p < end; p++) {
        const q = next[column[p]];
        next[column[p]] = q + 1;
        row[q] = i;
        source[q] = p;
      }
    }
    arena.free(next);
    return Pattern.of(arena, this.rows, start, row);
  }
}
