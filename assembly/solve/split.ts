// Solves with K = [A B; C D] by GMRES, preconditioned by [A + E, B; 0, D + F]. The first block is
// factorised, and the caller approximates the inverse of the second. E and F stand in for what each
// block feels of the other.
import { scaleAndAdd } from "../dense/vector";
import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { add, submatrix } from "../sparse/algebra";
import { Factorization } from "../sparse/direct/factorization";
import { Scaling } from "../sparse/direct/scaling";
import { SparseMatrix } from "../sparse/matrix";
import { Operator } from "../sparse/operator";
import { Iteration, Outcome } from "./iteration";
import { KrylovMethod, solveIteratively } from "./krylov/driver";

/** Newton's method does the rest, and removes the rounding error as it goes. */
const TOLERANCE = 1e-4;
const RESTART = 60;
const MOST_ITERATIONS = 300;

@final
export class SplitSolver extends Operator {
  /** D + F, and an approximation of its inverse for the caller to set. */
  secondBlock: SparseMatrix;
  second: Operator;

  matrix: SparseMatrix;
  b: SparseMatrix;
  first: Factorization;
  /** GMRES weighs the equations by these factors, so that their units do not matter. */
  scaling: Scaling;
  private relief: SparseMatrix;

  /** `relief` is [E 0; 0 F]. Only A may change later. */
  static create(arena: Arena, k: SparseMatrix, split: i32, relief: SparseMatrix): SplitSolver {
    const self = arena.create<SplitSolver>();
    const n = k.rows;
    self.matrix = k;
    self.relief = submatrix(arena, relief, 0, split, 0, split);
    self.b = submatrix(arena, k, 0, split, split, n);
    self.first = Factorization.create(arena, self.firstBlock(arena), 1);
    self.scaling = Scaling.identity(arena, n);
    const scope = openScope();
    const d = submatrix(scope, k, split, n, split, n);
    self.secondBlock = add(arena, d, 1, submatrix(scope, relief, split, n, split, n));
    closeScope(scope);
    return self;
  }

  /** Returns false if the first block is singular. */
  factor(): bool {
    const scope = openScope();
    this.first.matrix.values.copyFrom(this.firstBlock(scope).values);
    closeScope(scope);
    this.scaling.equilibrate(this.matrix);
    return this.first.tryLu();
  }

  /** Gives NaN if GMRES gets nowhere, since a small update would pass for convergence. */
  apply(right: Floats, x: Floats): void {
    const scope = openScope();
    const product = scope.create<WeightedProduct>();
    const preconditioner = scope.create<TriangularPreconditioner>();
    product.solver = this;
    preconditioner.solver = this;
    const b = scope.copy(right);
    weigh(b, this.scaling.row);
    const iteration = scope.create<Iteration>().start(TOLERANCE, MOST_ITERATIONS);
    const method = KrylovMethod.Gmres;
    const outcome = solveIteratively(
      method,
      product,
      preconditioner,
      b,
      x.clear(),
      RESTART,
      iteration,
    );
    if (outcome != Outcome.Converged && !(iteration.error < 0.1)) x.fill(NaN);
    closeScope(scope);
  }

  private firstBlock(arena: Arena): SparseMatrix {
    const split = this.relief.rows;
    const scope = openScope();
    const block = add(arena, submatrix(scope, this.matrix, 0, split, 0, split), 1, this.relief);
    closeScope(scope);
    return block;
  }
}

function weigh(x: Floats, weights: Floats): void {
  for (let i = 0, n = x.length; i < n; i++) x[i] *= weights[i];
}

@final
class WeightedProduct extends Operator {
  solver: SplitSolver;

  apply(x: Floats, y: Floats): void {
    this.solver.matrix.apply(x, y);
    weigh(y, this.solver.scaling.row);
  }
}

@final
class TriangularPreconditioner extends Operator {
  solver: SplitSolver;

  apply(r: Floats, x: Floats): void {
    const solver = this.solver;
    const weights = solver.scaling.row;
    const split = solver.b.rows;
    const scope = openScope();
    const r1 = scope.floats(split);
    const x1 = scope.floats(split);
    const r2 = scope.floats(r.length - split);
    const x2 = scope.floats(r2.length);
    for (let i = 0; i < r2.length; i++) r2[i] = r[split + i] / weights[split + i];
    solver.second.apply(r2, x2);
    solver.b.apply(x2, r1);
    for (let i = 0; i < split; i++) x1[i] = r[i] / weights[i];
    scaleAndAdd(r1, -1, x1);
    solver.first.apply(r1, x1);
    x.copyRange(0, x1, 0, split);
    x.copyRange(split, x2, 0, x2.length);
    closeScope(scope);
  }
}
