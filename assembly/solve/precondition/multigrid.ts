import { addScaled, scaleAndAdd } from "../../dense/vector";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Floats, Ints } from "../../memory/pointer";
import { add, diagonalMatrix, multiply } from "../../sparse/algebra";
import { Factorization } from "../../sparse/direct/factorization";
import { SparseMatrix } from "../../sparse/matrix";
import { Operator } from "../../sparse/operator";
import { Coarsening } from "./aggregation";
import { inverseDiagonal, Jacobi } from "./jacobi";

/** A level this small is factorised. */
const COARSEST_SIZE = 400;
/** Added to the coarsest diagonal, relatively, so that a pure Neumann problem can be factorised. */
const SHIFT = 1e-10;

/**
 * One V-cycle of algebraic multigrid, for matrices like those of diffusion. It is symmetric if A is.
 * Unknowns of different `kinds` are coarsened apart.
 */
export function multigrid(arena: Arena, a: SparseMatrix, kinds: Ints): Operator {
  if (a.rows <= COARSEST_SIZE) return coarsestSolver(arena, a);
  const level = arena.create<Level>();
  level.a = a;
  level.inverseDiagonal = inverseDiagonal(arena, a);
  const coarsening = Coarsening.of(arena, a, level.inverseDiagonal, kinds);
  level.prolongation = coarsening.prolongation;
  level.restriction = level.prolongation.transpose(arena);

  const scope = openScope();
  const coarse = multiply(arena, level.restriction, multiply(scope, a, level.prolongation));
  closeScope(scope);
  level.residual = arena.floats(a.rows);
  level.coarseRight = arena.floats(coarse.rows);
  level.coarseSolution = arena.floats(coarse.rows);
  level.coarser = multigrid(arena, coarse, coarsening.kinds);
  return level;
}

function coarsestSolver(arena: Arena, a: SparseMatrix): Operator {
  const shifted = add(arena, a, SHIFT, diagonalMatrix(arena, a.diagonal(arena)));
  const inverse = Factorization.create(arena, shifted, 1);
  if (inverse.tryCholesky() || inverse.tryLu()) return inverse;
  return Jacobi.of(arena, a);
}

@final
class Level extends Operator {
  a: SparseMatrix;
  inverseDiagonal: Floats;
  prolongation: SparseMatrix;
  restriction: SparseMatrix;
  coarser: Operator;
  residual: Floats;
  coarseRight: Floats;
  coarseSolution: Floats;

  apply(b: Floats, x: Floats): void {
    const n = b.length;
    const r = this.residual;
    this.sweep(b, x.clear(), 0, n, 1);
    this.a.apply(x, r);
    scaleAndAdd(r, -1, b);
    this.restriction.apply(r, this.coarseRight);
    this.coarser.apply(this.coarseRight, this.coarseSolution);
    this.prolongation.apply(this.coarseSolution, r);
    addScaled(x, 1, r);
    this.sweep(b, x, n - 1, -1, -1);
  }

  /** Gauss-Seidel, from row `from` up to `to`. */
  private sweep(b: Floats, x: Floats, from: i32, to: i32, direction: i32): void {
    const start = this.a.pattern.start;
    const column = this.a.pattern.column;
    const values = this.a.values;
    const inverse = this.inverseDiagonal;
    for (let i = from; i != to; i += direction) {
      let sum = b[i];
      for (let p = start[i], end = start[i + 1]; p < end; p++) sum -= values[p] * x[column[p]];
      x[i] += inverse[i] * sum;
    }
  }
}
