import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { BlockMatrix } from "../sparse/block-matrix";
import { CyclicFactorization, findChains } from "../sparse/cyclic";
import { Factorization } from "../sparse/direct/factorization";
import { gather } from "../sparse/matrix";
import { Operator } from "../sparse/operator";

/** A simulation factorises one pattern many times, which pays for a good ordering. */
const EXPECTED_FACTORIZATIONS = 20.0;

/** The multifrontal factors of a block matrix whose values change. They cost nothing until used. */
@final
export class BlockFactorization extends Operator {
  private arena: Arena;
  private matrix: BlockMatrix;
  private mayBeDefinite: bool;
  private factors: Factorization | null;
  private source: Ints;

  static create(arena: Arena, matrix: BlockMatrix, mayBeDefinite: bool): BlockFactorization {
    const self = arena.create<BlockFactorization>();
    self.arena = arena;
    self.matrix = matrix;
    self.mayBeDefinite = mayBeDefinite;
    return self;
  }

  /** Returns false if the matrix is singular. */
  factor(): bool {
    if (this.factors == null) this.prepare();
    const factors = this.factors!;
    gather(factors.matrix.values, this.matrix.values, this.source);
    return (this.mayBeDefinite && factors.tryCholesky()) || factors.tryLu();
  }

  apply(right: Floats, x: Floats): void {
    this.factors!.apply(right, x);
  }

  private prepare(): void {
    this.source = this.arena.ints(this.matrix.values.length);
    const expanded = this.matrix.expand(this.arena, this.source);
    const factors = Factorization.create(this.arena, expanded, EXPECTED_FACTORIZATIONS);
    // The ordering must not depend on which method the first values happen to need.
    if (this.mayBeDefinite) factors.choleskyOperations();
    this.factors = factors;
  }
}

/** Inverts a block matrix whose values change: as chains if it has that form, else in general. */
@final
export class BlockSolver extends Operator {
  private cyclic: CyclicFactorization | null;
  private general: BlockFactorization;

  static create(arena: Arena, matrix: BlockMatrix): BlockSolver {
    const self = arena.create<BlockSolver>();
    const chains = findChains(arena, matrix.pattern);
    if (chains != null) self.cyclic = CyclicFactorization.create(arena, matrix, chains);
    self.general = BlockFactorization.create(arena, matrix, false);
    return self;
  }

  /** Whether a factorisation costs no more than a few solves. */
  get isCheap(): bool {
    return this.cyclic != null;
  }

  /** Returns false if the matrix is singular. */
  factor(): bool {
    return this.isCheap ? this.cyclic!.factor() : this.general.factor();
  }

  apply(right: Floats, x: Floats): void {
    if (this.isCheap) this.cyclic!.apply(right, x);
    else this.general.apply(right, x);
  }
}
