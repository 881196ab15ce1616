// Multifrontal Cholesky factorisation (Duff and Reid 1983; Liu 1992).
import { factorCholeskyPanel } from "../../dense/cholesky";
import { subtractSquare } from "../../dense/gemm";
import { bytesOf } from "../../dense/strip";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Floats, Ints, Ptr } from "../../memory/pointer";
import { SparseMatrix } from "../matrix";
import { Analysis } from "./analysis";
import { scatterAdd } from "./extend-add";
import { Factors, Panel } from "./factors";

/** Factorises a symmetric matrix with this diagonal. Returns null if it is not positive definite. */
export function factorCholesky(
  arena: Arena,
  a: SparseMatrix,
  diagonal: Floats,
  analysis: Analysis,
): Factors | null {
  const scope = openScope();
  const factors = arena.create<Factors>();
  factors.lower = factors.upper = arena.array<Panel>(analysis.fronts);
  factors.smallestPivot = 1;

  const job = scope.create<CholeskyJob>();
  job.arena = arena;
  job.scope = scope;
  job.a = a;
  job.diagonal = diagonal;
  job.analysis = analysis;
  job.factors = factors;
  job.updates = scope.array<Floats>(analysis.fronts);
  job.position = scope.ints(a.rows);
  job.place = scope.ints(a.rows);
  let f = 0;
  while (f < analysis.fronts && job.eliminate(f)) f++;
  closeScope(scope);
  return f == analysis.fronts ? factors : null;
}

@final
class CholeskyJob {
  arena: Arena;
  scope: Arena;
  a: SparseMatrix;
  diagonal: Floats;
  analysis: Analysis;
  factors: Factors;
  /** The Schur complement that each front leaves on its border, until its parent takes it. */
  updates: Ptr<Floats>;
  /** The row of each unknown in the current front. */
  position: Ints;
  /** The row in the current front of each row of a child's update. */
  place: Ints;

  eliminate(f: i32): bool {
    const analysis = this.analysis;
    const first = analysis.firstPivot[f];
    const k = analysis.firstPivot[f + 1] - first;
    const r = analysis.borderStart[f + 1] - analysis.borderStart[f];
    const m = k + r;
    const rows = this.arena.ints(m);
    for (let i = 0; i < k; i++) rows[i] = first + i;
    rows.copyRange(k, analysis.border, analysis.borderStart[f], r);
    for (let i = 0; i < m; i++) this.position[rows[i]] = i;

    const left = this.arena.floats(<i64>m * k).clear();
    const rest = this.scope.floats(<i64>r * r).clear();
    for (let j = 0; j < k; j++) this.addColumn(first + j, left, j * m);
    for (let p = analysis.children.start[f]; p < analysis.children.start[f + 1]; p++) {
      this.addChild(analysis.children.items[p], left, rest, k, r);
    }
    if (!factorCholeskyPanel(m, k, left.at(0), m)) return false;
    subtractSquare(r, r, k, left.at(k), m, rest.at(0), r);

    const factors = this.factors;
    for (let j = 0; j < k; j++) {
      const root = left[j + j * m];
      const share = (root * root) / this.diagonal[analysis.order[first + j]];
      factors.smallestPivot = min(factors.smallestPivot, share);
    }
    factors.tallest = max(factors.tallest, m);
    factors.lower[f] = Panel.of(this.arena, rows, k, left);
    this.updates[f] = rest;
    return true;
  }

  private addColumn(pivot: i32, left: Floats, offset: i32): void {
    const pattern = this.a.pattern;
    const old = this.analysis.order[pivot];
    for (let p = pattern.start[old], end = pattern.start[old + 1]; p < end; p++) {
      const i = this.analysis.rank[pattern.column[p]];
      if (i >= pivot) left[offset + this.position[i]] = this.a.values[p];
    }
  }

  private addChild(child: i32, left: Floats, rest: Floats, k: i32, r: i32): void {
    const panel = this.factors.lower[child];
    const update = this.updates[child];
    const place = this.place;
    const size = panel.rows.length - panel.width;
    for (let i = 0; i < size; i++) place[i] = this.position[panel.rows[panel.width + i]];
    for (let j = 0; j < size; j++) {
      const to = place[j];
      const column = to < k ? left.at(to * (k + r)) : rest.at((to - k) * r) - bytesOf(k);
      scatterAdd(update.at(j * size), place, j, size, column);
    }
    this.scope.free(update);
  }
}
