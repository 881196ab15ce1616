// Lagrange elements on evenly spaced nodes. With λ_f the depth below facet f, the basis function of
// a node that lies i_f steps from each facet is, on simplices and boxes alike,
//
//   φ = Π_f L_{i_f}(λ_f),   where L_i(λ) = Π_{j < i} (k λ - j) / (j + 1).
import { addStrip, mulAdd } from "../dense/strip";
import { createList, List } from "../memory/list";
import { Ints } from "../memory/pointer";
import { Lattice } from "../mesh/lattice";
import { Batch, Side } from "./batch";
import { addProducts, fillStrip } from "./strips";

/** A derivative is coded as the number of times along each axis, in three bits each. */
const AXIS_BITS = 3;

@final
class Table {
  derivative: i32;
  values: usize;
}

/** The basis functions of one degree and their derivatives, at the points of a batch. */
@final
export class Basis {
  lattice: Lattice;
  side: Side;
  /** Tables are padded with zeros to this many strips. */
  rows: i32;
  private batch: Batch;
  /** Derivatives with respect to ξ, and to x. */
  private reference: List<Table>;
  private physical: List<Table>;
  private highestOrder: i32;
  /** Strips with the r-th derivative of L_i(λ_f). */
  private factors: usize;
  private orders: Ints;
  private scratch: usize;

  static of(batch: Batch, side: Side, degree: i32): Basis {
    const arena = batch.arena;
    const basis = arena.create<Basis>();
    basis.batch = batch;
    basis.side = side;
    basis.lattice = Lattice.of(arena, side.map.mesh.shape, degree);
    basis.rows = (basis.lattice.size + 3) & ~3;
    basis.reference = createList<Table>(arena);
    basis.physical = createList<Table>(arena);
    basis.orders = arena.ints(basis.lattice.shape.facets).clear();
    return basis;
  }

  /** The table that `update` will fill with a derivative with respect to x. */
  table(derivative: i32): usize {
    if (derivative == 0) return this.find(this.reference, 0);
    this.require(orderOf(derivative), 0);
    return this.find(this.physical, derivative);
  }

  update(): void {
    const bytes = this.batch.bytes;
    if (this.factors == 0 || !this.side.isFixed) {
      this.updateFactors();
      for (let t = 0; t < this.reference.length; t++) {
        const table = this.reference[t];
        memory.fill(table.values, 0, bytes * this.lattice.size);
        this.addReference(table.values, table.derivative, 1);
      }
    }
    for (let t = 0; t < this.physical.length; t++) {
      this.addPhysical(this.physical[t].values, this.physical[t].derivative, 0, 0, false);
    }
  }

  private require(order: i32, derivative: i32): void {
    if (order == 0) {
      this.find(this.reference, derivative);
      this.highestOrder = max(this.highestOrder, orderOf(derivative));
      return;
    }
    for (let a = 0; a < this.lattice.shape.dimension; a++) {
      this.require(order - 1, derivative + once(a));
    }
  }

  private find(tables: List<Table>, derivative: i32): usize {
    for (let t = 0; t < tables.length; t++) {
      if (tables[t].derivative == derivative) return tables[t].values;
    }
    const table = this.batch.arena.create<Table>();
    table.derivative = derivative;
    table.values = this.batch.strips(this.rows);
    tables.push(table);
    return table.values;
  }

  /** ∂/∂x_c = Σ_a (∂ξ_a/∂x_c) ∂/∂ξ_a, for each c that is `left`. `product` is 0 at first. */
  private addPhysical(out: usize, left: i32, done: i32, product: usize, adds: bool): void {
    const bytes = this.batch.bytes;
    if (left == 0) {
      const table = this.find(this.reference, done);
      return addProducts(bytes, this.lattice.size, product, table, out, adds);
    }
    const c = ctz(left) / AXIS_BITS;
    for (let a = 0; a < this.lattice.shape.dimension; a++) {
      let next = this.side.gradients + (3 * a + c) * bytes;
      if (product != 0) {
        const kept = this.scratch + orderOf(done) * bytes;
        addProducts(bytes, 1, product, next, kept, false);
        next = kept;
      }
      this.addPhysical(out, left - once(c), done + once(a), next, adds || a > 0);
    }
  }

  /** ∂/∂ξ_a = Σ_f (∂λ_f/∂ξ_a) ∂/∂λ_f, for each a that is `left`. */
  private addReference(out: usize, left: i32, sign: f64): void {
    const shape = this.lattice.shape;
    if (left == 0) {
      for (let i = 0; i < this.lattice.size; i++)
        this.addProduct(i, sign, out + i * this.batch.bytes);
      return;
    }
    const a = ctz(left) / AXIS_BITS;
    for (let f = 0; f < shape.facets; f++) {
      if (shape.slope(f, a) == 0) continue;
      this.orders[f] += 1;
      this.addReference(out, left - once(a), sign * shape.slope(f, a));
      this.orders[f] -= 1;
    }
  }

  private addProduct(node: i32, sign: f64, out: usize): void {
    const lattice = this.lattice;
    const bytes = this.batch.bytes;
    for (let f = 0; f < this.orders.length; f++)
      if (this.orders[f] > lattice.depth(node, f)) return;
    let product = this.factor(0, 0, 0);
    for (let f = 0, count = 0; f < this.orders.length; f++) {
      const depth = lattice.depth(node, f);
      if (depth == 0) continue;
      const factor = this.factor(f, this.orders[f], depth);
      if (count > 0) addProducts(bytes, 1, product, factor, this.scratch, false);
      product = count++ > 0 ? this.scratch : factor;
    }
    addStrip(<i32>(bytes >> 3), sign, product, out);
  }

  private factor(f: i32, order: i32, i: i32): usize {
    const strip = (f * (this.highestOrder + 1) + order) * (this.lattice.degree + 1) + i;
    return this.factors + strip * this.batch.bytes;
  }

  private updateFactors(): void {
    const batch = this.batch;
    const shape = this.lattice.shape;
    const degree = this.lattice.degree;
    if (this.factors == 0) {
      this.factors = batch.strips(shape.facets * (this.highestOrder + 1) * (degree + 1));
      this.scratch = batch.strips(this.highestOrder + 1);
      for (let f = 0; f < shape.facets; f++) fillStrip(batch.bytes, 1, this.factor(f, 0, 0));
    }
    for (let f = 0; f < shape.facets; f++) {
      fillStrip(batch.bytes, shape.depthAtOrigin(f), this.scratch);
      for (let a = 0; a < shape.dimension; a++) {
        const xi = this.side.xi + a * batch.bytes;
        if (shape.slope(f, a) != 0)
          addStrip(<i32>(batch.bytes >> 3), shape.slope(f, a), xi, this.scratch);
      }
      for (let i = 0; i < degree; i++) {
        for (let r = 0; r <= min(this.highestOrder, i + 1); r++) this.raise(f, r, i);
      }
    }
  }

  /** (i + 1) L_{i+1}^(r) = (k λ - i) L_i^(r) + r k L_i^(r-1), with λ in `scratch`. */
  private raise(f: i32, r: i32, i: i32): void {
    const k = <f64>this.lattice.degree;
    const slope = f64x2.splat(k / (i + 1));
    const shift = f64x2.splat(-(<f64>i) / (i + 1));
    const ofLower = f64x2.splat((r * k) / (i + 1));
    const same = this.factor(f, r, i);
    const lower = this.factor(f, max(r - 1, 0), i);
    const out = this.factor(f, r, i + 1);
    const lambda = this.scratch;
    for (let p: usize = 0, end = this.batch.bytes; p < end; p += 16) {
      const product = f64x2.mul(mulAdd(shift, slope, v128.load(lambda + p)), v128.load(same + p));
      v128.store(out + p, mulAdd(product, ofLower, v128.load(lower + p)));
    }
  }
}

function once(axis: i32): i32 {
  return 1 << (AXIS_BITS * axis);
}

function orderOf(derivative: i32): i32 {
  return (derivative & 7) + ((derivative >> AXIS_BITS) & 7) + (derivative >> (2 * AXIS_BITS));
}
