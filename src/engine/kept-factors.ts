import { hasCode } from "../support/error.js";
import { type DirectSettings, DirectSolver } from "./direct.js";
import type { Arena, Engine } from "./engine.js";
import { type Csr, type MatrixPointer, replaceValues, uploadMatrix } from "./matrix.js";

interface Slot {
  readonly arena: Arena;
  readonly matrix: MatrixPointer;
  readonly solver: DirectSolver;
}

/** The factors of a matrix that is replaced now and then. The analysis lasts while the pattern does. */
export class KeptFactors {
  private slot?: Slot;
  /** The last matrix that was factorised with success, and whether the slot still has its factors. */
  private good?: Csr;
  private isCurrent = false;

  constructor(
    readonly engine: Engine,
    private readonly subject: string,
    private readonly settings: DirectSettings,
  ) {}

  /** For the last matrix that `factor` accepted. */
  get solver(): DirectSolver {
    if (this.slot?.solver.hasFactors && this.isCurrent) return this.slot.solver;
    if (!this.good) throw new RangeError("nothing has been factorised");
    return this.factor(this.good);
  }

  /** If this throws, `solver` goes back to the matrix before. */
  factor(matrix: Csr): DirectSolver {
    this.isCurrent = false;
    if (this.slot && !replaceValues(this.engine, this.slot.matrix, matrix)) this.free();
    this.slot ??= this.engine.lasting((arena) => {
      const uploaded = uploadMatrix(this.engine, arena, matrix);
      const solver = new DirectSolver(this.engine, arena, uploaded, this.subject, this.settings);
      return { arena, matrix: uploaded, solver };
    });
    try {
      this.slot.solver.factor();
    } catch (error) {
      if (hasCode(error, "out-of-memory")) this.free();
      throw error;
    }
    this.good = matrix;
    this.isCurrent = true;
    return this.slot.solver;
  }

  free(): void {
    this.slot?.arena.free();
    this.slot = undefined;
  }
}
