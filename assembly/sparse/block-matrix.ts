import { item, rowTimes } from "../dense/small";
import { mulAdd, sumOfLanes } from "../dense/strip";
import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { SparseMatrix } from "./matrix";
import { Pattern } from "./pattern";

/** A sparse matrix whose entries are small square blocks, each stored row by row. */
@final
export class BlockMatrix {
  pattern: Pattern;
  blockSize: i32;
  values: Floats;

  static create(arena: Arena, pattern: Pattern, blockSize: i32): BlockMatrix {
    const matrix = arena.create<BlockMatrix>();
    matrix.pattern = pattern;
    matrix.blockSize = blockSize;
    matrix.values = arena.floats(<i64>pattern.entries * blockSize * blockSize).clear();
    return matrix;
  }

  /** The address of the block that is entry p of the pattern. */
  block(p: i32): usize {
    return this.values.at(p * this.blockSize * this.blockSize);
  }

  /** Adds to (row, column) of the block that is entry p of the pattern. */
  add(p: i32, row: i32, column: i32, value: f64): void {
    this.values[(p * this.blockSize + row) * this.blockSize + column] += value;
  }

  /**
   * y += A x, for a matrix whose block rows sum to zero. As Σ_j A_ij (x_j - x_i) the product loses
   * no digits to a large constant in x.
   */
  addProductOfDifferences(x: Floats, y: Floats): void {
    const b = this.blockSize;
    if (b == 3) return addDifferencesOfSize3(this.pattern, this.values, x, y);
    if (b == 4) return addDifferencesOfSize4(this.pattern, this.values, x, y);
    const start = this.pattern.start;
    const column = this.pattern.column;
    const values = this.values;
    for (let i = 0, p = 0, n = this.pattern.rows; i < n; i++) {
      for (const end = start[i + 1]; p < end; p++) {
        for (let c = 0; c < b; c++) {
          const difference = x[b * column[p] + c] - x[b * i + c];
          for (let r = 0; r < b; r++) y[b * i + r] += values[(p * b + r) * b + c] * difference;
        }
      }
    }
  }

  /** A matrix of numbers with the same structure. Its entry p belongs at `values[source[p]]`. */
  expand(arena: Arena, source: Ints): SparseMatrix {
    const b = this.blockSize;
    const blocks = this.pattern;
    const start = arena.ints(blocks.rows * b + 1);
    const column = arena.ints(source.length);
    let q = 0;
    for (let row = 0; row < blocks.rows * b; row++) {
      start[row] = q;
      for (let p = blocks.start[row / b]; p < blocks.start[row / b + 1]; p++) {
        for (let c = 0; c < b; c++, q++) {
          column[q] = blocks.column[p] * b + c;
          source[q] = (p * b + (row % b)) * b + c;
        }
      }
    }
    start[blocks.rows * b] = q;
    const pattern = Pattern.of(arena, blocks.columns * b, start, column);
    return SparseMatrix.of(arena, pattern, arena.floats(q).clear());
  }
}

function addDifferencesOfSize3(pattern: Pattern, values: Floats, x: Floats, y: Floats): void {
  const start = pattern.start;
  const column = pattern.column;
  for (let i = 0, p = 0, n = pattern.rows; i < n; i++) {
    let y0 = y[3 * i];
    let y1 = y[3 * i + 1];
    let y2 = y[3 * i + 2];
    const own0 = x[3 * i];
    const own1 = x[3 * i + 1];
    const own2 = x[3 * i + 2];
    for (const end = start[i + 1]; p < end; p++) {
      if (column[p] == i) continue;
      const block = values.at(9 * p);
      const xj = x.at(3 * column[p]);
      const x0 = item(xj, 0) - own0;
      const x1 = item(xj, 1) - own1;
      const x2 = item(xj, 2) - own2;
      y0 += rowTimes(block, x0, x1, x2);
      y1 += rowTimes(block + 24, x0, x1, x2);
      y2 += rowTimes(block + 48, x0, x1, x2);
    }
    y[3 * i] = y0;
    y[3 * i + 1] = y1;
    y[3 * i + 2] = y2;
  }
}

function addDifferencesOfSize4(pattern: Pattern, values: Floats, x: Floats, y: Floats): void {
  const start = pattern.start;
  const column = pattern.column;
  for (let i = 0, p = 0, n = pattern.rows; i < n; i++) {
    const own = x.at(4 * i);
    let y0 = f64x2.splat(0);
    let y1 = y0;
    let y2 = y0;
    let y3 = y0;
    for (const end = start[i + 1]; p < end; p++) {
      if (column[p] == i) continue;
      const block = values.at(16 * p);
      const other = x.at(4 * column[p]);
      const low = f64x2.sub(v128.load(other), v128.load(own));
      const high = f64x2.sub(v128.load(other, 16), v128.load(own, 16));
      y0 = mulAdd(mulAdd(y0, low, v128.load(block)), high, v128.load(block, 16));
      y1 = mulAdd(mulAdd(y1, low, v128.load(block, 32)), high, v128.load(block, 48));
      y2 = mulAdd(mulAdd(y2, low, v128.load(block, 64)), high, v128.load(block, 80));
      y3 = mulAdd(mulAdd(y3, low, v128.load(block, 96)), high, v128.load(block, 112));
    }
    y[4 * i] += sumOfLanes(y0);
    y[4 * i + 1] += sumOfLanes(y1);
    y[4 * i + 2] += sumOfLanes(y2);
    y[4 * i + 3] += sumOfLanes(y3);
  }
}
