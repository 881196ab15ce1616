// Sparse matrices made from others.
import { Arena, closeScope, openScope } from "../memory/arena";
import { accumulate, NONE } from "../memory/integers";
import { Floats, Ints } from "../memory/pointer";
import { SparseMatrix } from "./matrix";
import { Pattern } from "./pattern";

/** The sum of the entries `values[k]` at (i[k], j[k]). */
export function fromTriplets(
  arena: Arena,
  rows: i32,
  columns: i32,
  i: Ints,
  j: Ints,
  values: Floats,
): SparseMatrix {
  const slot = arena.ints(i.length);
  const pattern = Pattern.ofPositions(arena, rows, columns, i, j, slot);
  const sums = arena.floats(pattern.entries).clear();
  for (let k = 0, n = slot.length; k < n; k++) sums[slot[k]] += values[k];
  arena.free(slot);
  return SparseMatrix.of(arena, pattern, sums);
}

/** The row of each entry. */
export function rowsOfEntries(arena: Arena, start: Ints): Ints {
  const rows = arena.ints(start[start.length - 1]);
  for (let i = 0, p = 0; i + 1 < start.length; i++) {
    for (const end = start[i + 1]; p < end; p++) rows[p] = i;
  }
  return rows;
}

export function diagonalMatrix(arena: Arena, diagonal: Floats): SparseMatrix {
  const n = diagonal.length;
  const start = arena.ints(n + 1);
  const column = arena.ints(n);
  for (let i = 0; i < n; i++) start[i] = column[i] = i;
  start[n] = n;
  return SparseMatrix.of(arena, Pattern.of(arena, n, start, column), diagonal);
}

/** A + factor B, with an entry wherever either has one. */
export function add(arena: Arena, a: SparseMatrix, factor: f64, b: SparseMatrix): SparseMatrix {
  const first = a.pattern;
  const second = b.pattern;
  const start = arena.ints(a.rows + 1);
  const column = arena.ints(<i64>first.entries + second.entries);
  const values = arena.floats(column.length);
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < a.rows; i++) {
    start[i] = count;
    if (q == second.start[i + 1]) {
      const length = first.start[i + 1] - p;
      column.copyRange(count, first.column, p, length);
      values.copyRange(count, a.values, p, length);
      p += length;
      count += length;
    }
    for (; p < first.start[i + 1] || q < second.start[i + 1]; count++) {
      const inA = p < first.start[i + 1] ? first.column[p] : i32.MAX_VALUE;
      const inB = q < second.start[i + 1] ? second.column[q] : i32.MAX_VALUE;
      column[count] = min(inA, inB);
      values[count] = (inA <= inB ? a.values[p++] : 0) + (inB <= inA ? factor * b.values[q++] : 0);
    }
  }
  start[a.rows] = count;
  const pattern = Pattern.of(arena, first.columns, start, arena.trim(column, count));
  return SparseMatrix.of(arena, pattern, arena.trim(values, count));
}

/** The rows from `top` to `bottom` and the columns from `left` to `right`, ends excluded. */
export function submatrix(
  arena: Arena,
  a: SparseMatrix,
  top: i32,
  bottom: i32,
  left: i32,
  right: i32,
): SparseMatrix {
  const old = a.pattern;
  const start = arena.ints(bottom - top + 1);
  const column = arena.ints(old.start[bottom] - old.start[top]);
  const values = arena.floats(column.length);
  let count = 0;
  for (let i = top; i < bottom; i++) {
    start[i - top] = count;
    for (let p = old.start[i], end = old.start[i + 1]; p < end; p++) {
      if (old.column[p] < left || old.column[p] >= right) continue;
      column[count] = old.column[p] - left;
      values[count++] = a.values[p];
    }
  }
  start[bottom - top] = count;
  const pattern = Pattern.of(arena, right - left, start, arena.trim(column, count));
  return SparseMatrix.of(arena, pattern, arena.trim(values, count));
}

/** A B, row by row (Gustavson 1978). */
export function multiply(arena: Arena, a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  const scope = openScope();
  const lastRow = scope.ints(b.pattern.columns).fill(NONE);
  const found = scope.ints(b.pattern.columns + 1);
  const start = arena.ints(a.rows + 1).clear();
  let total: i64 = 0;
  for (let i = 0; i < a.rows; i++) {
    start[i + 1] = columnsOfProduct(a.pattern, b.pattern, i, lastRow, found);
    total += start[i + 1];
  }
  const values = arena.floats(total);
  const column = arena.ints(accumulate(start));
  const sums = scope.floats(b.pattern.columns).clear();
  lastRow.fill(NONE);
  for (let i = 0; i < a.rows; i++) {
    const count = columnsOfProduct(a.pattern, b.pattern, i, lastRow, found);
    sort(found, count);
    addRowOfProduct(a, b, i, sums);
    for (let k = 0, q = start[i]; k < count; k++, q++) {
      column[q] = found[k];
      values[q] = sums[found[k]];
      sums[found[k]] = 0;
    }
  }
  closeScope(scope);
  return SparseMatrix.of(arena, Pattern.of(arena, b.pattern.columns, start, column), values);
}

function columnsOfProduct(a: Pattern, b: Pattern, i: i32, lastRow: Ints, found: Ints): i32 {
  const start = b.start;
  const column = b.column;
  let count = 0;
  for (let p = a.start[i], end = a.start[i + 1]; p < end; p++) {
    const k = a.column[p];
    for (let q = start[k], last = start[k + 1]; q < last; q++) {
      const j = column[q];
      found[count] = j;
      count += i32(lastRow[j] != i);
      lastRow[j] = i;
    }
  }
  return count;
}

function addRowOfProduct(a: SparseMatrix, b: SparseMatrix, i: i32, sums: Floats): void {
  const start = b.pattern.start;
  const column = b.pattern.column;
  const values = b.values;
  for (let p = a.pattern.start[i], end = a.pattern.start[i + 1]; p < end; p++) {
    const k = a.pattern.column[p];
    const factor = a.values[p];
    for (let q = start[k], last = start[k + 1]; q < last; q++)
      sums[column[q]] += factor * values[q];
  }
}

/** Shell's sort of the first `count` items, which is insertion sort for the usual short rows. */
function sort(items: Ints, count: i32): void {
  let gap = 1;
  while (gap < count / 16) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let k = gap; k < count; k++) {
      const item = items[k];
      let place = k;
      for (; place >= gap && items[place - gap] > item; place -= gap)
        items[place] = items[place - gap];
      items[place] = item;
    }
  }
}
