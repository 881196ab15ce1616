// Multifrontal LU factorisation with threshold pivoting (Duff and Reid 1984). A column with no
// acceptable pivot in its own front is delayed to the parent, where more rows are complete.
import { subtractOuterProduct } from "../../dense/gemm";
import { factorLuPanel } from "../../dense/lu";
import { bytesOf, swapStrips } from "../../dense/strip";
import { divideByUnitTranspose } from "../../dense/triangular";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { NONE } from "../../memory/integers";
import { Floats, Ints, Ptr } from "../../memory/pointer";
import { SparseMatrix } from "../matrix";
import { Analysis } from "./analysis";
import { scatterAdd } from "./extend-add";
import { Factors, Panel } from "./factors";

/** Factorises a matrix whose entries are of order 1. Returns null if a column has no pivot. */
export function factorLu(
  arena: Arena,
  a: SparseMatrix,
  analysis: Analysis,
  threshold: f64,
): Factors | null {
  const scope = openScope();
  const factors = arena.create<Factors>();
  factors.lower = arena.array<Panel>(analysis.fronts);
  factors.upper = arena.array<Panel>(analysis.fronts);
  factors.smallestPivot = 1;

  const job = scope.create<LuJob>();
  job.arena = arena;
  job.scope = scope;
  job.a = a;
  job.transposed = a.transpose(scope);
  job.analysis = analysis;
  job.threshold = threshold;
  job.factors = factors;
  job.updates = scope.array<Floats>(analysis.fronts);
  job.rowPosition = scope.ints(a.rows);
  job.columnPosition = scope.ints(a.rows);
  job.place = scope.ints(a.rows);
  let f = 0;
  while (f < analysis.fronts && job.eliminate(f)) f++;
  closeScope(scope);
  return f == analysis.fronts ? factors : null;
}

@final
class LuJob {
  arena: Arena;
  scope: Arena;
  a: SparseMatrix;
  transposed: SparseMatrix;
  analysis: Analysis;
  threshold: f64;
  factors: Factors;
  /** The Schur complement that each front leaves, delayed rows and columns first. */
  updates: Ptr<Floats>;
  rowPosition: Ints;
  columnPosition: Ints;
  place: Ints;

  // The current front is m by m, with k complete rows and columns and a border of r.
  private m: i32;
  private k: i32;
  private r: i32;
  private rows: Ints;
  private columns: Ints;
  /** The first k columns, m by k. They become L. */
  private left: Floats;
  /** The transpose of the first k rows, m by k, of which the border part is used. It becomes Uᵀ. */
  private top: Floats;
  /** The border's own block, r by r. */
  private rest: Floats;

  eliminate(f: i32): bool {
    this.assemble(f);
    const m = this.m;
    const k = this.k;
    const r = this.r;
    const left = this.left.at(0);
    const top = this.top.at(k);
    const exchanged = this.place;
    const e = factorLuPanel(m, k, left, this.threshold, this.rows, this.columns, exchanged);
    if (e < k && this.analysis.parent[f] == NONE) return false;

    for (let p = 0; p < e; p++) {
      if (exchanged[p] != p)
        swapStrips(r, top + bytesOf(p * m), top + bytesOf(exchanged[p] * m), 1);
    }
    divideByUnitTranspose(r, e, left, m, top, m);
    subtractOuterProduct(r, k - e, e, top, m, left + bytesOf(e), m, top + bytesOf(e * m), m);
    subtractOuterProduct(r, r, e, left + bytesOf(k), m, top, m, this.rest.at(0), r);
    this.updates[f] = e == k ? this.rest : this.updateWithDelays(e);
    this.keepPanels(f, e);
    return true;
  }

  private assemble(f: i32): void {
    const analysis = this.analysis;
    const children = analysis.children;
    this.listRowsAndColumns(f);
    this.left = this.arena.floats(<i64>this.m * this.k).clear();
    this.top = this.arena.floats(<i64>this.m * this.k).clear();
    this.rest = this.scope.floats(<i64>this.r * this.r).clear();
    const end = analysis.firstPivot[f + 1];
    for (let pivot = analysis.firstPivot[f]; pivot < end; pivot++) {
      const offset = this.rowPosition[pivot] * this.m;
      this.addLine(this.transposed, pivot, analysis.firstPivot[f], this.left, offset);
      this.addLine(this.a, pivot, end, this.top, offset);
    }
    for (let p = children.start[f]; p < children.start[f + 1]; p++)
      this.addChild(children.items[p]);
  }

  /** The front's own pivots, those that its children delayed, and its border. */
  private listRowsAndColumns(f: i32): void {
    const analysis = this.analysis;
    const children = analysis.children;
    const own = analysis.firstPivot[f + 1] - analysis.firstPivot[f];
    this.k = own;
    for (let p = children.start[f]; p < children.start[f + 1]; p++) {
      this.k += this.delayedBy(children.items[p]);
    }
    this.r = this.borderOf(f);
    this.m = this.k + this.r;

    const rows = this.arena.ints(this.m);
    for (let i = 0; i < own; i++) rows[i] = analysis.firstPivot[f] + i;
    rows.copyRange(this.k, analysis.border, analysis.borderStart[f], this.r);
    const columns = this.arena.copy(rows);
    for (let p = children.start[f], next = own; next < this.k; p++) {
      const child = children.items[p];
      const lower = this.factors.lower[child];
      const delayed = this.delayedBy(child);
      rows.copyRange(next, lower.rows, lower.width, delayed);
      columns.copyRange(next, this.factors.upper[child].rows, lower.width, delayed);
      next += delayed;
    }
    for (let i = 0; i < this.m; i++) {
      this.rowPosition[rows[i]] = i;
      this.columnPosition[columns[i]] = i;
    }
    this.rows = rows;
    this.columns = columns;
  }

  private borderOf(f: i32): i32 {
    return this.analysis.borderStart[f + 1] - this.analysis.borderStart[f];
  }

  private delayedBy(child: i32): i32 {
    const panel = this.factors.lower[child];
    return panel.rows.length - panel.width - this.borderOf(child);
  }

  /** Copies the entries from unknown `from` on, in one row of `matrix`, to a column of a panel. */
  private addLine(matrix: SparseMatrix, pivot: i32, from: i32, panel: Floats, offset: i32): void {
    const pattern = matrix.pattern;
    const rank = this.analysis.rank;
    const old = this.analysis.order[pivot];
    for (let p = pattern.start[old], end = pattern.start[old + 1]; p < end; p++) {
      const other = rank[pattern.column[p]];
      // Unknowns that were never delayed have one position as a row and as a column.
      if (other >= from) panel[offset + this.rowPosition[other]] = matrix.values[p];
    }
  }

  private addChild(child: i32): void {
    const lower = this.factors.lower[child];
    const columns = this.factors.upper[child].rows;
    const update = this.updates[child];
    const size = lower.rows.length - lower.width;
    const place = this.place;
    const m = this.m;
    const k = this.k;
    const top = this.top;
    let complete = 0;
    for (let i = 0; i < size; i++) {
      place[i] = this.rowPosition[lower.rows[lower.width + i]];
      complete += i32(place[i] < k);
    }
    for (let j = 0; j < size; j++) {
      const to = this.columnPosition[columns[lower.width + j]];
      const source = update.at(j * size);
      if (to < k) {
        scatterAdd(source, place, 0, size, this.left.at(to * m));
        continue;
      }
      for (let i = 0; i < complete; i++) top[to + place[i] * m] += update[i + j * size];
      scatterAdd(source, place, complete, size, this.rest.at((to - k) * this.r) - bytesOf(k));
    }
    this.scope.free(update);
  }

  /** All of the front beyond its first e rows and columns. */
  private updateWithDelays(e: i32): Floats {
    const m = this.m;
    const k = this.k;
    const size = m - e;
    const update = this.scope.floats(<i64>size * size);
    for (let j = e; j < k; j++) update.copyRange((j - e) * size, this.left, e + j * m, size);
    for (let j = k; j < m; j++) {
      for (let i = e; i < k; i++) update[i - e + (j - e) * size] = this.top[j + i * m];
      update.copyRange(k - e + (j - e) * size, this.rest, (j - k) * this.r, this.r);
    }
    this.scope.free(this.rest);
    return update;
  }

  /** Moves the square part of U over to Uᵀ, and gives up the columns that were delayed. */
  private keepPanels(f: i32, e: i32): void {
    const m = this.m;
    const left = this.left;
    const top = this.top;
    const factors = this.factors;
    for (let p = 0; p < e; p++) {
      for (let j = p; j < this.k; j++) top[j + p * m] = left[p + j * m];
      factors.smallestPivot = min(factors.smallestPivot, abs(left[p + p * m]));
      left[p + p * m] = 1;
    }
    factors.tallest = max(factors.tallest, m);
    factors.lower[f] = Panel.of(this.arena, this.rows, e, this.arena.trim(left, m * e));
    factors.upper[f] = Panel.of(this.arena, this.columns, e, this.arena.trim(top, m * e));
  }
}
