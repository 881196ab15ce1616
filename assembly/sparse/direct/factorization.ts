import { Arena, closeScope, openScope } from "../../memory/arena";
import { NONE } from "../../memory/integers";
import { Floats } from "../../memory/pointer";
import { SparseMatrix } from "../matrix";
import { Operator } from "../operator";
import { Ordering } from "../ordering/choice";
import { Pattern } from "../pattern";
import { Analysis } from "./analysis";
import { factorCholesky } from "./cholesky";
import { Factors } from "./factors";
import { factorLu } from "./lu";
import { matchLargeDiagonal } from "./matching";
import { Scaling } from "./scaling";

/** Pivots need this share of their column's largest entry: at first, and when that did not do. */
const QUICK_THRESHOLD = 0.01;
const CAREFUL_THRESHOLD = 0.5;

/**
 * The factors of a square matrix, as an operator that applies its inverse. The matrix's values may
 * change between factorisations; the symbolic phase is kept. Nothing here checks the result:
 * `solve/direct.ts` does.
 */
@final
export class Factorization extends Operator {
  matrix: SparseMatrix;
  /** The place of each unknown, for nested dissection. May be empty. */
  points: Floats;
  ordering: Ordering;
  /** How many factorisations are expected, which decides how much an ordering may cost. */
  expectedUses: f64;
  factors: Factors | null;
  analyses: i32;
  /** After a failed matching, a row for which no column was left. */
  unmatchedRow: i32;

  private symbolic: Arena;
  private numeric: Arena;
  private analysis: Analysis | null;
  private scaling: Scaling;
  private rowsAreMoved: bool;
  private permutedRight: Floats;
  private permutedSolution: Floats;
  private work: Floats;

  static create(arena: Arena, matrix: SparseMatrix, expectedUses: f64): Factorization {
    const self = arena.create<Factorization>();
    self.matrix = matrix;
    self.points = arena.floats(0);
    self.expectedUses = expectedUses;
    self.symbolic = arena.child();
    self.numeric = arena.child();
    self.scaling = Scaling.identity(arena, matrix.rows);
    self.permutedRight = arena.floats(matrix.rows);
    self.permutedSolution = arena.floats(matrix.rows);
    return self;
  }

  /** The analysis that this needs is kept for the factorisation. */
  choleskyOperations(): f64 {
    return this.analyse(this.matrix.pattern, 1).operations;
  }

  /** Succeeds if the matrix is symmetric and positive definite. */
  tryCholesky(): bool {
    const scope = openScope();
    this.discardFactors();
    const diagonal = this.matrix.diagonal(scope);
    if (this.matrix.mayBePositiveDefinite(diagonal)) {
      if (this.rowsAreMoved) this.restoreRows();
      this.scaling.reset();
      const analysis = this.analyse(this.matrix.pattern, 1);
      this.keep(factorCholesky(this.numeric, this.matrix, diagonal, analysis));
    }
    closeScope(scope);
    return this.factors != null;
  }

  /** LU with a cheap scaling. Rows are reordered only if the pattern is far from symmetric. */
  tryLu(): bool {
    this.discardFactors();
    if (this.analysis == null && needsMatching(this.matrix.pattern)) {
      if (!this.match()) return false;
    } else {
      if (!this.rowsAreMoved) this.scaling.reset();
      this.scaling.equilibrate(this.matrix);
    }
    return this.factorScaled(QUICK_THRESHOLD);
  }

  /** LU with the best row order and scaling that is known, and strict pivoting. */
  tryCarefulLu(): bool {
    this.discardFactors();
    return this.match() && this.factorScaled(CAREFUL_THRESHOLD);
  }

  /** False if some row is left without a column of its own, whatever the nonzero values are. */
  hasFullStructure(): bool {
    if (this.factors!.isCholesky) return true;
    const scope = openScope();
    this.unmatchedRow = matchLargeDiagonal(this.matrix, Scaling.identity(scope, this.matrix.rows));
    closeScope(scope);
    return this.unmatchedRow == NONE;
  }

  apply(b: Floats, x: Floats): void {
    const order = this.analysis!.order;
    const scaling = this.scaling;
    const right = this.permutedRight;
    const solution = this.permutedSolution;
    for (let k = 0, n = b.length; k < n; k++) {
      const i = scaling.source[order[k]];
      right[k] = scaling.row[i] * b[i];
    }
    this.factors!.substitute(right, solution, this.work, false);
    for (let k = 0, n = b.length; k < n; k++) x[order[k]] = scaling.column[order[k]] * solution[k];
  }

  /** x = A⁻ᵀ b */
  applyTransposed(b: Floats, x: Floats): void {
    const order = this.analysis!.order;
    const scaling = this.scaling;
    const right = this.permutedRight;
    const solution = this.permutedSolution;
    for (let k = 0, n = b.length; k < n; k++) right[k] = scaling.column[order[k]] * b[order[k]];
    this.factors!.substitute(right, solution, this.work, true);
    for (let k = 0, n = b.length; k < n; k++) {
      const i = scaling.source[order[k]];
      x[i] = scaling.row[i] * solution[k];
    }
  }

  /** The natural size of unknown j, as far as the scaling knows it. */
  unitOf(j: i32): f64 {
    return this.scaling.column[j];
  }

  private discardFactors(): void {
    this.factors = null;
    this.unmatchedRow = NONE;
    this.numeric.clear();
  }

  private keep(factors: Factors | null): void {
    if (factors == null) return this.numeric.clear();
    this.work = this.numeric.floats(factors.tallest);
    this.factors = factors;
  }

  private analyse(pattern: Pattern, relativeCost: f64): Analysis {
    if (this.analysis == null) {
      this.symbolic.clear();
      const uses = relativeCost * this.expectedUses;
      this.analysis = Analysis.of(this.symbolic, pattern, this.points, this.ordering, uses);
      this.analyses++;
    }
    return this.analysis!;
  }

  private match(): bool {
    this.unmatchedRow = matchLargeDiagonal(this.matrix, this.scaling);
    if (this.unmatchedRow != NONE) return false;
    this.rowsAreMoved = true;
    this.analysis = null;
    return true;
  }

  private restoreRows(): void {
    for (let i = 0; i < this.matrix.rows; i++) this.scaling.source[i] = i;
    this.rowsAreMoved = false;
    this.analysis = null;
  }

  private factorScaled(threshold: f64): bool {
    const scope = openScope();
    this.scaling.shrinkDenseRows(this.matrix);
    const scaled = this.scaling.applyTo(scope, this.matrix);
    this.keep(factorLu(this.numeric, scaled, this.analyse(scaled.pattern, 2), threshold));
    closeScope(scope);
    return this.factors != null;
  }
}

/**
 * Saddle-point systems lack diagonal entries too, but their pattern is symmetric, and moving rows
 * would spoil that. A sample of the rows tells the two kinds apart.
 */
function needsMatching(a: Pattern): bool {
  let sampled = 0;
  let mirrored = 0;
  for (let i = 0; i < a.rows; i += 1 + a.rows / 211) {
    for (let p = a.start[i]; p < a.start[i + 1]; p++) {
      if (a.column[p] == i) continue;
      sampled++;
      mirrored += i32(a.find(a.column[p], i) != NONE);
    }
  }
  return mirrored < 0.7 * sampled;
}
