import { Block } from "../dense/small";
import { sumOfLanes } from "../dense/strip";
import { Floats } from "../memory/pointer";
import { Basis } from "./basis";
import { Batch } from "./batch";
import { addPairs, addProducts, dotPairs } from "./strips";

/**
 * The L² projections of basis functions, each cut off outside its cell, onto the polynomials on a
 * patch of two cells. The two items of a pair are the two cells, each the other's neighbour.
 */
@final
export class Projection {
  /** Tables for the functions of an item's own cell, and for those of its neighbour. */
  ofOwn: usize;
  ofNeighbour: usize;

  private batch: Batch;
  private size: i32;
  private own: usize;
  private neighbour: usize;
  /** The basis y of the first cell, continued over both, without and with the weights. */
  private y: usize;
  private weighted: usize;
  private gram: Floats;
  private inverse: Floats;
  /** For one function in each cell, the integrals against y. */
  private moments: Floats;

  static of(batch: Batch, own: Basis, neighbour: Basis): Projection {
    const self = batch.arena.create<Projection>();
    const size = own.lattice.size;
    self.batch = batch;
    self.size = size;
    self.own = own.table(0);
    self.neighbour = neighbour.table(0);
    self.ofOwn = batch.strips(own.rows);
    self.ofNeighbour = batch.strips(own.rows);
    self.y = batch.strips(size);
    self.weighted = batch.strips(size);
    self.gram = batch.arena.floats(size * size);
    self.inverse = batch.arena.floats(size * size);
    self.moments = batch.arena.floats(2 * size);
    return self;
  }

  update(): void {
    const batch = this.batch;
    const end = batch.bytes * this.size;
    for (let p: usize = 0; p < end; p += 16) {
      v128.store(
        this.y + p,
        f64x2.shuffle(v128.load(this.own + p), v128.load(this.neighbour + p), 0, 3),
      );
    }
    addProducts(batch.bytes, this.size, batch.weights, this.y, this.weighted, false);
    memory.fill(this.ofOwn, 0, end);
    memory.fill(this.ofNeighbour, 0, end);
    for (let k = 0; k < batch.count; k += 2) {
      const at = batch.startOf(k);
      this.invertGram(at);
      for (let i = 0; i < this.size; i++) this.project(at, at + i * batch.bytes);
    }
  }

  private invertGram(at: usize): void {
    const bytes = this.batch.bytes;
    const length = <usize>(16 * this.batch.n);
    for (let i = 0, n = this.size; i < n; i++) {
      for (let j = 0; j < n; j++) {
        const sums = dotPairs(length, this.weighted + at + i * bytes, this.y + at + j * bytes);
        this.gram[i * n + j] = sumOfLanes(sums);
      }
    }
    Block.invert(this.size, 1, this.gram.at(0), this.inverse.at(0));
  }

  /** Lane 0 of the coefficients is for the first cell's function, and lane 1 for the second's. */
  private project(at: usize, row: usize): void {
    const n = this.size;
    const bytes = this.batch.bytes;
    const length = <usize>(16 * this.batch.n);
    for (let j = 0; j < n; j++) {
      v128.store(
        this.moments.at(2 * j),
        dotPairs(length, this.weighted + at + j * bytes, this.own + row),
      );
    }
    for (let i = 0; i < n; i++) {
      let c = f64x2.splat(0);
      for (let j = 0; j < n; j++) {
        const entry = f64x2.splat(this.inverse[i * n + j]);
        c = f64x2.add(c, f64x2.mul(entry, v128.load(this.moments.at(2 * j))));
      }
      addPairs(length, c, this.y + at + i * bytes, this.ofOwn + row);
      addPairs(length, f64x2.shuffle(c, c, 1, 0), this.y + at + i * bytes, this.ofNeighbour + row);
    }
  }
}
