// Preconditioners for K = [A B; C D], with the Schur complement S = D - C A⁻¹ B. With exact blocks,
// [A B; 0 S] makes GMRES converge in two steps, and for D = 0, [A 0; 0 -S] makes MINRES converge in
// three (Murphy, Golub and Wathen, SIAM J. Sci. Comput. 21, 2000).
import { scale, scaleAndAdd } from "../../dense/vector";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { add, diagonalMatrix, multiply, submatrix } from "../../sparse/algebra";
import { SparseMatrix } from "../../sparse/matrix";
import { Operator } from "../../sparse/operator";
import { inverseDiagonal } from "./jacobi";

@final
export class BlockPreconditioner extends Operator {
  a: SparseMatrix;
  b: SparseMatrix;
  /** ±S, roughly, with a positive trace. */
  schur: SparseMatrix;
  /** Approximate inverses of `a` and `schur`, for the caller to set. */
  first: Operator;
  second: Operator;

  private isTriangular: bool;
  /** That of the trace of S. */
  private sign: f64;
  private right1: Floats;
  private right2: Floats;
  private solution1: Floats;
  private solution2: Floats;

  /** A has `split` rows. Unless `schur` is given, with either sign, it is D - C diag(A)⁻¹ B. */
  static create(
    arena: Arena,
    k: SparseMatrix,
    split: i32,
    schur: SparseMatrix | null,
    isTriangular: bool,
  ): BlockPreconditioner {
    const n = k.rows;
    const self = arena.create<BlockPreconditioner>();
    self.a = submatrix(arena, k, 0, split, 0, split);
    self.b = submatrix(arena, k, 0, split, split, n);
    self.isTriangular = isTriangular;

    const scope = openScope();
    const scaledB = multiply(scope, diagonalMatrix(scope, inverseDiagonal(scope, self.a)), self.b);
    const product = multiply(scope, submatrix(scope, k, split, n, 0, split), scaledB);
    const estimate = add(arena, submatrix(scope, k, split, n, split, n), -1, product);
    self.sign = signOfTrace(scope, estimate);
    const chosen = schur != null ? schur : estimate;
    self.schur = SparseMatrix.of(arena, chosen.pattern, arena.copy(chosen.values));
    scale(self.schur.values, signOfTrace(scope, chosen));
    closeScope(scope);

    self.right1 = arena.floats(split);
    self.solution1 = arena.floats(split);
    self.right2 = arena.floats(n - split);
    self.solution2 = arena.floats(n - split);
    return self;
  }

  apply(r: Floats, x: Floats): void {
    const split = this.right1.length;
    const rest = this.right2.length;
    this.right2.copyRange(0, r, split, rest);
    this.second.apply(this.right2, this.solution2);
    this.solution1.copyRange(0, r, 0, split);
    if (this.isTriangular) {
      scale(this.solution2, this.sign);
      this.b.apply(this.solution2, this.right1);
    } else {
      this.right1.clear();
    }
    scaleAndAdd(this.right1, -1, this.solution1);
    this.first.apply(this.right1, this.solution1);
    x.copyRange(0, this.solution1, 0, split);
    x.copyRange(split, this.solution2, 0, rest);
  }
}

function signOfTrace(arena: Arena, a: SparseMatrix): f64 {
  const diagonal = a.diagonal(arena);
  let trace = 0.0;
  for (let i = 0; i < a.rows; i++) trace += diagonal[i];
  return trace < 0 ? -1 : 1;
}
