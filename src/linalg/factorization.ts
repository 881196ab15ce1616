/// <reference lib="esnext.disposable" preserve="true" />
import { DIRECT_METHODS, DirectSolver } from "../engine/direct.js";
import { Engine } from "../engine/engine.js";
import { KeptFactors } from "../engine/kept-factors.js";
import { applyOperator, uploadMatrix } from "../engine/matrix.js";
import { withSharedEngine } from "../engine/shared.js";
import { hasCode, MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import { DIRECT_OPTIONS, type DirectOptions, readDirectOptions } from "./direct-options.js";
import { checkSquare, type SparseMatrix } from "./sparse-matrix.js";
import { readVector } from "./vectors.js";

/** The options of `factorize`. */
export interface FactorizeOptions extends DirectOptions {
  /** The default, `"direct"`, is Cholesky if the matrix allows it and else LU. */
  method?: "direct" | "cholesky" | "lu";
}

/** The factors of a square matrix, for many right sides. It can also precondition `solve`. */
export class Factorization implements Disposable {
  /** The number of unknowns. */
  readonly size: number;
  #factors?: KeptFactors;

  /** @internal */
  constructor(matrix: SparseMatrix, options: FactorizeOptions) {
    const read = new Options("factorize", options, ["method", ...DIRECT_OPTIONS]);
    const subject = "factorize: the matrix";
    this.size = checkSquare(subject, matrix).rows;
    const method = read.choice("method", DIRECT_METHODS, "direct");
    const settings = readDirectOptions(read, method, this.size);
    const engine = new Engine(read.positive("memoryLimit", Infinity));
    this.#factors = new KeptFactors(engine, subject, settings);
    this.#factors.factor(matrix);
  }

  /** The kind of factors that the last matrix got. */
  get method(): "cholesky" | "lu" {
    return this.#live().solver.method;
  }

  /** The nonzeros of L for Cholesky, and of L + U for LU. */
  get fill(): number {
    return this.#live().solver.fill;
  }

  /** @internal How often the present pattern has been ordered. */
  get analyses(): number {
    return this.#live().solver.analyses;
  }

  /** The x with A x = b, refined and checked against the residual. */
  solve(b: ArrayLike<number>): Float64Array {
    return this.#live().solver.solve(readVector("solve: the right side", b, this.size)).x;
  }

  /**
   * Factorises another matrix of the same size. If it has the same pattern, the ordering and the
   * symbolic work are kept. If this throws, the old matrix stays in force.
   */
  refactorize(matrix: SparseMatrix): void {
    this.#live().factor(checkSquare("refactorize: the matrix", matrix, this.size));
  }

  /** An estimate, from below, of the condition number in the 1-norm. */
  conditionNumber(): number {
    return this.#live().solver.conditionNumber();
  }

  /** @internal One substitution, which unlike `solve` is a linear map. */
  substitute(b: Float64Array): Float64Array {
    const { engine, solver } = this.#live();
    return applyOperator(engine, solver.pointer, b, this.size);
  }

  /** Frees the factors now, and not whenever they are collected. */
  dispose(): void {
    this.#factors = undefined;
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #live(): KeptFactors {
    if (this.#factors) return this.#factors;
    throw new MeniscusError("disposed", "This factorisation has been disposed.");
  }
}

/** Factorises a square matrix. A singular one is an error. */
export function factorize(matrix: SparseMatrix, options: FactorizeOptions = {}): Factorization {
  return new Factorization(matrix, options);
}

/** An estimate, from below, of the condition number in the 1-norm. Infinity if singular. */
export function conditionNumber(matrix: SparseMatrix): number {
  const subject = "conditionNumber: the matrix";
  checkSquare(subject, matrix);
  try {
    return withSharedEngine((engine, scope) => {
      const solver = new DirectSolver(engine, scope, uploadMatrix(engine, scope, matrix), subject);
      return solver.factor().conditionNumber();
    });
  } catch (error) {
    if (hasCode(error, "singular-matrix")) return Infinity;
    throw error;
  }
}
