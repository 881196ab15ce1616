// The scaled BFBt approximation for the Schur complement of a flow problem K = [A B; C D] (Elman,
// Howle, Shadid, Shuttleworth and Tuminaro, SIAM J. Sci. Comput. 27, 2006). With Q = diag(A):
//
//   (C A⁻¹ B - D)⁻¹ ≈ L⁻¹ (C Q⁻¹ A Q⁻¹ B - D) L⁻¹,   where L = C Q⁻¹ B - D.
//
// It needs nothing but K, and serves from creeping flow to steps in which inertia rules.
import { addScaled, multiplyEntries } from "../../dense/vector";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { submatrix } from "../../sparse/algebra";
import { SparseMatrix } from "../../sparse/matrix";
import { Operator } from "../../sparse/operator";
import { BlockPreconditioner } from "./block";
import { inverseDiagonal } from "./jacobi";

@final
export class Commutator extends Operator {
  private blocks: BlockPreconditioner;
  private c: SparseMatrix;
  private d: SparseMatrix;
  private weights: Floats;
  private inverse: Operator;

  /** `inverse` is that of the blocks' own estimate of the Schur complement, which is L. */
  static of(
    arena: Arena,
    k: SparseMatrix,
    blocks: BlockPreconditioner,
    inverse: Operator,
  ): Commutator {
    const self = arena.create<Commutator>();
    const split = blocks.a.rows;
    self.blocks = blocks;
    self.c = submatrix(arena, k, split, k.rows, 0, split);
    self.d = submatrix(arena, k, split, k.rows, split, k.rows);
    self.weights = inverseDiagonal(arena, blocks.a);
    self.inverse = inverse;
    return self;
  }

  apply(r: Floats, x: Floats): void {
    const scope = openScope();
    const u = scope.floats(this.weights.length);
    const v = scope.floats(u.length);
    const p = scope.floats(r.length);
    const q = scope.floats(r.length);
    this.inverse.apply(r, p);
    this.blocks.b.apply(p, u);
    multiplyEntries(v, this.weights, u);
    this.blocks.a.apply(v, u);
    multiplyEntries(v, this.weights, u);
    this.c.apply(v, q);
    this.d.apply(p, x);
    addScaled(q, -1, x);
    this.inverse.apply(q, x);
    closeScope(scope);
  }
}
