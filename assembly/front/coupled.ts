// The front step, with a flow law that comes from linear equations in the bulk:
//
//   κ_i w_i - (A X)_i      = 0
//   w_i · δ_i + (K z - b)_i = 0      for each vertex i
//              (K z - b)_j = 0      for all other j
//
// where z is κ and then the bulk's own unknowns. In the whole system, (δ, κ) comes vertex by vertex,
// and then the rest of z.
import { addScaled, largestMagnitude } from "../dense/vector";
import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { Iteration, Outcome } from "../solve/iteration";
import { newton } from "../solve/newton";
import { NonlinearProblem } from "../solve/nonlinear";
import { picard } from "../solve/picard";
import { SplitSolver } from "../solve/split";
import { add } from "../sparse/algebra";
import { Factorization } from "../sparse/direct/factorization";
import { gather, SparseMatrix } from "../sparse/matrix";
import { Pattern } from "../sparse/pattern";
import { Method } from "./solution";
import { FrontStep } from "./step";

/** A factorisation costs some thirty solves, so a Jacobian is kept while updates shrink this fast. */
const REUSE_BELOW = 0.3;
const LEFTOVER = 1e-13;

@final
export class CoupledStep extends NonlinearProblem {
  private step: FrontStep;
  private bulk: SparseMatrix;
  private right: Floats;
  /** For each entry of the front's Jacobian: its place in the blocks and in the whole, and K there. */
  private source: Ints;
  private target: Ints;
  private beneath: Floats;
  private jacobian: SparseMatrix;
  private direct: Factorization;
  private iterative: SplitSolver | null;
  /** With an iterative solver: where the second block starts, and a size that its unknowns have. */
  private split: i32;
  private scale: f64;

  static create(arena: Arena, step: FrontStep, k: SparseMatrix, b: Floats): CoupledStep {
    const self = arena.create<CoupledStep>();
    self.step = step;
    self.bulk = self.embed(arena, k);
    self.right = arena.floats(self.size).clear();
    for (let j = 0; j < b.length; j++) self.right[self.placeOf(j)] = b[j];
    self.source = arena.ints(step.jacobian.values.length);
    const own = step.jacobian.expand(arena, self.source);
    self.jacobian = add(arena, self.bulk, 1, withRows(arena, own, self.size));
    self.target = entriesIn(arena, own.pattern, self.jacobian.pattern);
    self.beneath = arena.floats(self.target.length);
    gather(self.beneath, self.jacobian.values, self.target);
    self.direct = Factorization.create(arena, self.jacobian, 1);
    self.split = self.size;
    return self;
  }

  get size(): i32 {
    return this.bulk.rows;
  }

  /** Entries of z from `split` on go to the second block. `relief` has the form of K. */
  useIteration(arena: Arena, split: i32, relief: SparseMatrix, scale: f64): SplitSolver {
    this.split = this.placeOf(split);
    this.scale = scale;
    this.iterative = SplitSolver.create(
      arena,
      this.jacobian,
      this.split,
      this.embed(arena, relief),
    );
    return this.iterative!;
  }

  solve(u: Floats, method: Method, iteration: Iteration): Outcome {
    this.step.isLagged = method == Method.Picard;
    if (method == Method.Picard) return picard(this, u, 0, iteration);
    const reuseBelow = method == Method.Newton ? 0 : REUSE_BELOW;
    return newton(this, u, reuseBelow, LEFTOVER, this.step.shortestStep(), iteration);
  }

  residual(u: Floats, r: Floats): void {
    const scope = openScope();
    const own = scope.floats(this.step.constant.length);
    this.step.residual(this.frontPart(scope, u), own);
    this.bulk.apply(u, r);
    addScaled(r, -1, this.right);
    for (let i = 0; i < own.length; i++) r[i] += own[i];
    closeScope(scope);
  }

  linearize(u: Floats): bool {
    const scope = openScope();
    this.step.setJacobian(this.frontPart(scope, u));
    closeScope(scope);
    const own = this.step.jacobian.values;
    for (let p = 0; p < this.target.length; p++) {
      this.jacobian.values[this.target[p]] = this.beneath[p] + own[this.source[p]];
    }
    const iterative = this.iterative;
    return iterative ? iterative.factor() : this.direct.tryLu() || this.direct.tryCarefulLu();
  }

  correct(r: Floats, update: Floats): void {
    const iterative = this.iterative;
    if (iterative) iterative.apply(r, update);
    else this.direct.apply(r, update);
  }

  /** A factorisation solves the bulk's equations as well as the front's, and an iteration may not. */
  sizeOf(update: Floats, u: Floats): f64 {
    const scope = openScope();
    let size = this.step.sizeOf(this.frontPart(scope, update), this.frontPart(scope, u));
    const rest = scope.floats(this.size - this.split);
    rest.copyRange(0, update, this.split, rest.length);
    const change = largestMagnitude(rest);
    rest.copyRange(0, u, this.split, rest.length);
    if (change > 0) size = max(size, change / (change + largestMagnitude(rest) + this.scale));
    closeScope(scope);
    return size;
  }

  private frontPart(arena: Arena, u: Floats): Floats {
    const part = arena.floats(this.step.constant.length);
    part.copyRange(0, u, 0, part.length);
    return part;
  }

  /** Where entry j of z is in the whole system. */
  private placeOf(j: i32): i32 {
    const d = this.step.mesh.dimension;
    return j + d * min(j + 1, this.step.mesh.vertices);
  }

  private embed(arena: Arena, k: SparseMatrix): SparseMatrix {
    const old = k.pattern;
    const size = this.placeOf(k.rows - 1) + 1;
    const start = arena.ints(size + 1);
    const column = arena.ints(old.entries);
    for (let p = 0; p < column.length; p++) column[p] = this.placeOf(old.column[p]);
    for (let j = 0, row = 0; j < k.rows; j++) {
      for (const last = this.placeOf(j); row <= last; row++) start[row] = old.start[j];
    }
    start[size] = old.entries;
    return SparseMatrix.of(arena, Pattern.of(arena, size, start, column), k.values);
  }
}

/** Where the entries of a pattern are in one that holds it. */
function entriesIn(arena: Arena, part: Pattern, whole: Pattern): Ints {
  const entries = arena.ints(part.entries);
  for (let i = 0, p = 0; i < part.rows; i++) {
    for (; p < part.start[i + 1]; p++) entries[p] = whole.find(i, part.column[p]);
  }
  return entries;
}

/** The matrix, with empty rows and columns up to a size. */
function withRows(arena: Arena, a: SparseMatrix, size: i32): SparseMatrix {
  const start = arena.ints(size + 1).fill(a.pattern.entries);
  start.copyRange(0, a.pattern.start, 0, a.rows);
  return SparseMatrix.of(arena, Pattern.of(arena, size, start, a.pattern.column), a.values);
}
