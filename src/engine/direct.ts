import { MeniscusError } from "../support/error.js";
import type { Arena, ArenaPointer, Engine, Floats } from "./engine.js";
import { iterate, type IterationPointer, type IterationReport, OUTCOMES } from "./iteration.js";
import type { MatrixPointer, OperatorPointer } from "./matrix.js";

interface DirectKernels {
  createFactorization(
    arena: ArenaPointer,
    matrix: MatrixPointer,
    points: Floats,
    ordering: number,
    expectedUses: number,
  ): OperatorPointer;
  choleskyOperations(inverse: OperatorPointer): number;
  factorChecked(inverse: OperatorPointer, method: number): number;
  solveChecked(inverse: OperatorPointer, b: Floats, x: Floats, iteration: IterationPointer): number;
  estimateCondition(inverse: OperatorPointer): number;
  hasFactors(inverse: OperatorPointer): number;
  isCholesky(inverse: OperatorPointer): number;
  factorNonzeros(inverse: OperatorPointer): number;
  analysisCount(inverse: OperatorPointer): number;
  unmatchedRow(inverse: OperatorPointer): number;
}

/** In the order of `DirectMethod` in assembly/solve/direct.ts. */
export const DIRECT_METHODS = ["direct", "cholesky", "lu"] as const;
export type DirectMethod = (typeof DIRECT_METHODS)[number];

/** In the order of `Ordering` in assembly/sparse/ordering/choice.ts. */
export const ORDERINGS = ["auto", "minimum-degree", "nested-dissection"] as const;
export type Ordering = (typeof ORDERINGS)[number];

export interface DirectSettings {
  readonly method: DirectMethod;
  readonly ordering: Ordering;
  /** The place of each unknown, or empty. */
  readonly coordinates: Float64Array;
}

export const DEFAULT_DIRECT: DirectSettings = {
  method: "direct",
  ordering: "auto",
  coordinates: new Float64Array(0),
};

/** The factors of a matrix in an engine. They live as long as the arena does. */
export class DirectSolver {
  /** The operator that applies the inverse, unrefined. */
  readonly pointer: OperatorPointer;
  private readonly kernels: DirectKernels;

  /** `subject` names the matrix in errors: "solve: the matrix". */
  constructor(
    private readonly engine: Engine,
    arena: Arena,
    matrix: MatrixPointer,
    private readonly subject: string,
    private readonly settings: DirectSettings = DEFAULT_DIRECT,
  ) {
    this.kernels = engine.kernels<DirectKernels>();
    const points = arena.floats(settings.coordinates);
    const ordering = ORDERINGS.indexOf(settings.ordering);
    this.pointer = this.kernels.createFactorization(arena.pointer, matrix, points, ordering, 1);
  }

  get hasFactors(): boolean {
    return this.kernels.hasFactors(this.pointer) !== 0;
  }

  get method(): "cholesky" | "lu" {
    return this.kernels.isCholesky(this.pointer) ? "cholesky" : "lu";
  }

  get fill(): number {
    return this.kernels.factorNonzeros(this.pointer);
  }

  get analyses(): number {
    return this.kernels.analysisCount(this.pointer);
  }

  choleskyOperations(): number {
    return this.engine.scoped(() => this.kernels.choleskyOperations(this.pointer));
  }

  conditionNumber(): number {
    return this.engine.scoped(() => this.kernels.estimateCondition(this.pointer));
  }

  /** Factorises the values that the matrix has now. */
  factor(): this {
    const method = DIRECT_METHODS.indexOf(this.settings.method);
    const outcome =
      OUTCOMES[this.engine.scoped(() => this.kernels.factorChecked(this.pointer, method))];
    if (outcome === "converged") return this;
    if (outcome === "singular") throw this.singular();
    if (outcome === "not-finite") {
      const message = `${this.subject} has entries that are NaN or infinite. Rescale the problem.`;
      throw new MeniscusError("not-finite", message);
    }
    throw new MeniscusError(
      "not-positive-definite",
      `${this.subject} is not symmetric and positive definite, as Cholesky's method needs. ` +
        'Use method: "lu", or leave the method out.',
    );
  }

  solve(b: Float64Array): { x: Float64Array; report: IterationReport } {
    const { engine, kernels } = this;
    return engine.scoped((scope) => {
      const x = scope.floats(b.length);
      const report = iterate(engine, scope, { tolerance: 0, maxIterations: 0 }, (iteration) =>
        kernels.solveChecked(this.pointer, scope.floats(b), x, iteration),
      );
      if (report.outcome === "converged") return { x: engine.readFloats(x), report };
      if (report.outcome !== "not-finite") throw this.singular();
      const message = `${this.subject} gives a solution too large for double precision. Rescale it.`;
      throw new MeniscusError("not-finite", message);
    });
  }

  private singular(): MeniscusError {
    const row = this.kernels.unmatchedRow(this.pointer);
    const reason =
      row >= 0
        ? `: row ${row} is empty, or one of a set of rows with fewer unknowns than equations`
        : " to working precision";
    return new MeniscusError(
      "singular-matrix",
      `${this.subject} is singular${reason}. ` +
        "Look for a missing boundary condition or constraint, or for a repeated equation.",
    );
  }
}
