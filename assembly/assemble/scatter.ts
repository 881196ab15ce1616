import { createList, List } from "../memory/list";
import { Floats, Ints } from "../memory/pointer";
import { Pattern } from "../sparse/pattern";
import { Batch, Side } from "./batch";
import { Block } from "./block";
import { Sparsity } from "./sparsity";
import { Unknown } from "./unknown";

/** Longer rows are searched by bisection, and shorter ones by counting. */
const LONG_ROW = 256;

/** The blocks that go to the nodes of a test space on one side, and of a trial space on one side. */
export abstract class Scatter {
  batch: Batch;
  blocks: List<Block>;
  test: Unknown;
  testSide: Side;
  trialSide: Side;

  abstract addItem(item: i32): void;

  prepare(batch: Batch, test: Unknown, testSide: Side, trialSide: Side): void {
    this.batch = batch;
    this.blocks = createList<Block>(batch.arena);
    this.test = test;
    this.testSide = testSide;
    this.trialSide = trialSide;
  }

  run(): void {
    const batch = this.batch;
    const blocks = this.blocks;
    for (let b = 0; b < blocks.length; b++) blocks[b].compute();
    for (let k = 0; k < batch.count; k++) {
      // The pieces of a cut cell are summed first.
      const continues =
        k + 1 < batch.count &&
        batch.cellOf(this.testSide, k) == batch.cellOf(this.testSide, k + 1) &&
        batch.cellOf(this.trialSide, k) == batch.cellOf(this.trialSide, k + 1);
      if (continues) for (let b = 0; b < blocks.length; b++) blocks[b].passOn(k);
      else this.addItem(k);
    }
  }
}

@final
export class VectorScatter extends Scatter {
  sums: Floats;
  /** What rounding has lost from each sum (Kahan), since one may run over the whole mesh. */
  lost: Floats;

  addItem(item: i32): void {
    const test = this.test;
    const cell = this.batch.cellOf(this.testSide, item);
    for (let b = 0; b < this.blocks.length; b++) {
      const block = this.blocks[b];
      for (let i = 0, from = block.of(item); i < test.perCell; i++, from += 16) {
        const node = test.node(cell, i);
        for (let t = 0; node >= 0 && t < block.factors.length; t++) {
          const at = test.first + node * test.width + block.offsets[2 * t];
          const term = block.factors[t] * load<f64>(from) + this.lost[at];
          const sum = this.sums[at] + term;
          this.lost[at] = term - (sum - this.sums[at]);
          this.sums[at] = sum;
        }
      }
    }
  }
}

@final
export class MatrixScatter extends Scatter {
  private trial: Unknown;
  private sparsity: Sparsity;
  private values: Floats;
  /** The trial nodes of an item, and for each test node the entries at which it meets them. */
  private columns: Ints;
  private entries: Ints;
  /** An even number of the first columns, none of which is left out. */
  private leading: i32;

  into(trial: Unknown, sparsity: Sparsity, values: Floats): void {
    this.trial = trial;
    this.sparsity = sparsity;
    this.values = values;
    this.columns = this.batch.arena.ints((trial.perCell + 3) & ~3).clear();
    this.entries = this.batch.arena.ints(this.columns.length * this.test.perCell);
  }

  addItem(item: i32): void {
    const trial = this.trial;
    const columns = this.columns;
    const testCell = this.batch.cellOf(this.testSide, item);
    const trialCell = this.batch.cellOf(this.trialSide, item);
    let signs = 0;
    for (let j = 0; j < trial.perCell; j++) {
      const node = trial.node(trialCell, j);
      signs |= node;
      columns[j] = node < 0 ? node : trial.firstNode + node;
    }
    this.leading = signs < 0 ? 0 : trial.perCell & ~1;
    this.findEntries(testCell);
    for (let b = 0; b < this.blocks.length; b++) {
      const block = this.blocks[b];
      for (let t = 0; t < block.factors.length; t++) this.addBlock(block, item, t, testCell);
    }
  }

  private findEntries(cell: i32): void {
    const test = this.test;
    const blocks = this.sparsity.blocks;
    const corner = this.sparsity.corner;
    const columns = this.columns;
    const entries = this.entries;
    const column = blocks.column;
    for (let i = 0, at = 0; i < test.perCell; i++, at += columns.length) {
      const node = test.node(cell, i);
      if (node < 0) continue;
      const start = blocks.start[test.firstNode + node];
      const end = blocks.start[test.firstNode + node + 1];
      if (end - start > LONG_ROW)
        searchLongRow(blocks, test.firstNode + node, columns, entries, at);
      for (let j = 0; end - start <= LONG_ROW && j < columns.length; j += 4) {
        // A column's entry comes after all smaller ones. Counting them needs no branches.
        const wanted = v128.load(columns.at(j));
        let found = i32x4.splat(start);
        let p = column.at(start);
        const last = column.at(end);
        for (; p + 12 < last; p += 16) {
          const first = i32x4.add(isBeyond(wanted, p), isBeyond(wanted, p + 4));
          const second = i32x4.add(isBeyond(wanted, p + 8), isBeyond(wanted, p + 12));
          found = i32x4.sub(found, i32x4.add(first, second));
        }
        for (; p < last; p += 4) found = i32x4.sub(found, isBeyond(wanted, p));
        v128.store(entries.at(at + j), found);
      }
      for (let j = 0; corner.length > 0 && j < this.trial.perCell; j++) {
        if (columns[j] >= 0) entries[at + j] = corner[entries[at + j]];
      }
    }
  }

  private addBlock(block: Block, item: i32, destination: i32, cell: i32): void {
    const test = this.test;
    const start = this.sparsity.pattern.start;
    const columns = this.columns;
    const entries = this.entries;
    const values = this.values;
    const count = this.trial.perCell;
    const factor = block.factors[destination];
    const down = block.offsets[2 * destination];
    const across = block.offsets[2 * destination + 1];
    let from = block.of(item);
    const leading = this.leading;
    const stride = columns.length;
    const rowBytes = <usize>(16 * block.columns);
    for (let i = 0, at = 0, rows = test.perCell; i < rows; i++, at += stride, from += rowBytes) {
      const node = test.node(cell, i);
      if (node < 0) continue;
      let shift = across;
      if (down > 0) {
        const row = test.first + node * test.width;
        shift += start[row + down] - start[row];
      }
      for (let j = 0; j < leading; j += 2) {
        const source = from + <usize>(16 * j);
        const first = values.at(entries[at + j] + shift);
        const second = values.at(entries[at + j + 1] + shift);
        store<f64>(first, load<f64>(first) + factor * load<f64>(source));
        store<f64>(second, load<f64>(second) + factor * load<f64>(source, 16));
      }
      for (let j = leading; j < count; j++) {
        if (columns[j] < 0) continue;
        values[entries[at + j] + shift] += factor * load<f64>(from + <usize>(16 * j));
      }
    }
  }
}

/** -1 in each lane that is greater than the column at an address. */
function isBeyond(wanted: v128, column: usize): v128 {
  return i32x4.gt_s(wanted, v128.load32_splat(column));
}

function searchLongRow(blocks: Pattern, row: i32, columns: Ints, entries: Ints, at: i32): void {
  for (let j = 0; j < columns.length; j++) entries[at + j] = blocks.find(row, columns[j]);
}
