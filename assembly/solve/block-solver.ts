import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { BlockMatrix } from "../sparse/block-matrix";
import { CyclicFactorization, findChains } from "../sparse/cyclic";
import { Factorization } from "../sparse/direct/factorization";
import { gather } from "../sparse/matrix";
import { Operator } from "../sparse/operator";

/** A simulation factorises one pattern many times, which pays for a good ordering. */
const EXPECTED_FACTORIZATIONS = 20.0;

/** Inverts a block matrix whose values change: as chains if it has that form, else in general. */
@final
export class BlockSolver extends Operator {
  private matrix: BlockMatrix;
  private cyclic: CyclicFactorization | null;
  private general: Factorization | null;
  private source: Ints;

  static create(arena: Arena, matrix: BlockMatrix): BlockSolver {
    const self = arena.create<BlockSolver>();
    self.matrix = matrix;
    const chains = findChains(arena, matrix.pattern);
    if (chains != null) {
      self.cyclic = CyclicFactorization.create(arena, matrix, chains);
    } else {
      self.source = arena.ints(matrix.values.length);
      const expanded = matrix.expand(arena, self.source);
      self.general = Factorization.create(arena, expanded, EXPECTED_FACTORIZATIONS);
    }
    return self;
  }

  /** Whether a factorisation costs no more than a few solves. */
  get isCheap(): bool {
    return this.cyclic != null;
  }

  /** Returns false if the matrix is singular. */
  factor(): bool {
    const general = this.general;
    if (general == null) return this.cyclic!.factor();
    gather(general.matrix.values, this.matrix.values, this.source);
    return general.tryLu();
  }

  apply(right: Floats, x: Floats): void {
    const general = this.general;
    if (general == null) this.cyclic!.apply(right, x);
    else general.apply(right, x);
  }
}
