import { mulAdd } from "../dense/strip";
import { createList, List } from "../memory/list";
import { Batch } from "./batch";
import { addProducts, dotPairs } from "./strips";

/**
 * An element matrix of two scalar bases, for each item of a batch:
 *
 *   K_ij = Σ_terms Σ_q (test table)_iq c_q (trial table)_jq,
 *
 * where the strip c includes the weights. Without a trial table it is an element vector. Several
 * components, or modes in time, can share one block: it is added to each of its destinations.
 */
@final
export class Block {
  /** Entry (i, j) of a pair of items is at `values + 16 ((pair rows + i) columns + j)`. */
  values: usize;
  rows: i32;
  columns: i32;
  /** For each destination: the offsets within a test node and a trial node, and a factor. */
  offsets: List<i32>;
  factors: List<f64>;

  private batch: Batch;
  private testSize: i32;
  private trialSize: i32;
  /** A test table, a coefficient and a trial table. Terms with one test table are consecutive. */
  private terms: List<usize>;
  /** For each distinct test table: itself, and Σ c (trial table) over its terms. */
  private pairings: List<usize>;

  /** `trialSize` is 0 for a vector. */
  static create(batch: Batch, testSize: i32, trialSize: i32): Block {
    const block = batch.arena.create<Block>();
    block.batch = batch;
    block.testSize = testSize;
    block.trialSize = trialSize;
    block.rows = (testSize + 1) & ~1;
    block.columns = trialSize == 0 ? 1 : (trialSize + 3) & ~3;
    block.values = batch.arena.floats(2 * batch.pairs * block.rows * block.columns).at(0);
    block.offsets = createList<i32>(batch.arena);
    block.factors = createList<f64>(batch.arena);
    block.terms = createList<usize>(batch.arena);
    block.pairings = createList<usize>(batch.arena);
    return block;
  }

  addTerm(test: usize, coefficient: usize, trial: usize): void {
    const pairings = this.pairings;
    if (this.trialSize == 0 || pairings.length == 0 || pairings[pairings.length - 2] != test) {
      pairings.push(test);
      pairings.push(this.trialSize == 0 ? coefficient : this.batch.strips(this.columns));
    }
    this.terms.push(test);
    this.terms.push(coefficient);
    this.terms.push(trial);
  }

  /** The address of entry (0, 0) of an item. */
  of(item: i32): usize {
    return this.values + <usize>(16 * (item >> 1) * this.rows * this.columns + 8 * (item & 1));
  }

  compute(): void {
    const batch = this.batch;
    if (this.trialSize > 0) this.scaleTrials();
    for (let k = 0; k < batch.count; k += 2) {
      if (this.trialSize > 0) this.computeMatrices(batch.startOf(k), this.of(k));
      else this.computeVectors(batch.startOf(k), this.of(k));
    }
  }

  /** Adds the entries of an item to those of the next. */
  passOn(item: i32): void {
    const from = this.of(item);
    const to = this.of(item + 1);
    for (let p: usize = 0, end = <usize>(16 * this.rows * this.columns); p < end; p += 16) {
      store<f64>(to + p, load<f64>(to + p) + load<f64>(from + p));
    }
  }

  private scaleTrials(): void {
    const terms = this.terms;
    for (let t = 0, pairing = -2; t < terms.length; t += 3) {
      const adds = t > 0 && terms[t] == terms[t - 3];
      if (!adds) pairing += 2;
      const out = this.pairings[pairing + 1];
      addProducts(this.batch.bytes, this.trialSize, terms[t + 1], terms[t + 2], out, adds);
    }
  }

  private computeVectors(at: usize, out: usize): void {
    const pairings = this.pairings;
    const length = <usize>(16 * this.batch.n);
    for (let i = 0, row = at; i < this.testSize; i++, row += this.batch.bytes) {
      let sum = f64x2.splat(0);
      for (let t = 0; t < pairings.length; t += 2) {
        sum = f64x2.add(sum, dotPairs(length, pairings[t] + row, pairings[t + 1] + at));
      }
      v128.store(out + <usize>(16 * i), sum);
    }
  }

  /** Tiles of two by four entries, for two items at once, fill the eight vector registers. */
  private computeMatrices(at: usize, out: usize): void {
    const bytes = this.batch.bytes;
    const length = <usize>(16 * this.batch.n);
    const first = this.pairings.at(0);
    const last = this.pairings.at(this.pairings.length);
    const row = <usize>(16 * this.columns);
    for (let i = 0; i < this.rows; i += 2, out += row) {
      for (let j = 0; j < this.columns; j += 4, out += 64) {
        let upper0 = f64x2.splat(0);
        let upper1 = upper0;
        let upper2 = upper0;
        let upper3 = upper0;
        let lower0 = upper0;
        let lower1 = upper0;
        let lower2 = upper0;
        let lower3 = upper0;
        for (let pairing = first; pairing < last; pairing += 8) {
          let test = load<usize>(pairing) + at + i * bytes;
          let trial = load<usize>(pairing, 4) + at + j * bytes;
          const end = test + length;
          do {
            const upper = v128.load(test);
            const lower = v128.load(test + bytes);
            let factor = v128.load(trial);
            upper0 = mulAdd(upper0, upper, factor);
            lower0 = mulAdd(lower0, lower, factor);
            factor = v128.load(trial + bytes);
            upper1 = mulAdd(upper1, upper, factor);
            lower1 = mulAdd(lower1, lower, factor);
            factor = v128.load(trial + 2 * bytes);
            upper2 = mulAdd(upper2, upper, factor);
            lower2 = mulAdd(lower2, lower, factor);
            factor = v128.load(trial + 3 * bytes);
            upper3 = mulAdd(upper3, upper, factor);
            lower3 = mulAdd(lower3, lower, factor);
            test += 16;
            trial += 16;
          } while (test < end);
        }
        storeFour(out, upper0, upper1, upper2, upper3);
        storeFour(out + row, lower0, lower1, lower2, lower3);
      }
    }
  }
}

function storeFour(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
}
