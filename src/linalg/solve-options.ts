import { DIRECT_METHODS, type DirectSettings } from "../engine/direct.js";
import { KRYLOV_METHODS, type KrylovMethod, type KrylovSettings } from "../engine/iterative.js";
import { MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import { DIRECT_OPTIONS, type DirectOptions, readDirectOptions } from "./direct-options.js";
import type { Preconditioner } from "./preconditioner.js";
import { readVector } from "./vectors.js";

/** The options of `solve` for a matrix. */
export interface SolveOptions extends DirectOptions {
  /**
   * The default, `"auto"`, factorises, unless multigrid should be much faster or memory runs out.
   * With an operator or a preconditioner it means `"gmres"`, which is the flexible kind.
   */
  method?: "auto" | "direct" | "cholesky" | "lu" | "cg" | "minres" | "bicgstab" | "gmres";
  /** By default `"jacobi"` for CG and MINRES, `"ilu"` for the others, and `"none"` for an operator. */
  preconditioner?: Preconditioner;
  /** An iteration stops at |b - A x| <= tolerance |b|; 1e-10 by default. */
  tolerance?: number;
  /** By default 1000, or 10 for each unknown up to 10,000. */
  maxIterations?: number;
  /** The length of a cycle of GMRES; 100 by default. */
  restart?: number;
  /** Where an iteration starts; zero by default. */
  initial?: ArrayLike<number>;
}

const NAMES = [
  "method",
  "preconditioner",
  "tolerance",
  "maxIterations",
  "restart",
  "initial",
  ...DIRECT_OPTIONS,
] as const;

export interface SolveSettings {
  readonly read: Options<(typeof NAMES)[number]>;
  /** The Krylov method to use, if one is settled on. */
  readonly krylov?: KrylovMethod;
  readonly isAutomatic: boolean;
  readonly direct: DirectSettings;
  readonly iteration: Omit<KrylovSettings, "method">;
  readonly memoryLimit: number;
}

export function readSolveOptions(options: unknown, size: number, isMatrix: boolean): SolveSettings {
  const read = new Options("solve", options, NAMES);
  const method = read.choice("method", ["auto", ...DIRECT_METHODS, ...KRYLOV_METHODS], "auto");
  const direct = DIRECT_METHODS.find((name) => name === method);
  const needsIteration = !isMatrix || read.has("preconditioner");
  if (direct && needsIteration) {
    throw new MeniscusError(
      "invalid-option",
      `solve: the method "${direct}" needs a SparseMatrix, and takes no preconditioner. ` +
        `The methods that iterate are ${KRYLOV_METHODS.join(", ")}.`,
    );
  }
  return {
    read,
    krylov:
      KRYLOV_METHODS.find((name) => name === method) ?? (needsIteration ? "gmres" : undefined),
    isAutomatic: method === "auto",
    direct: readDirectOptions(read, direct ?? "direct", size),
    iteration: {
      tolerance: read.positive("tolerance", 1e-10),
      maxIterations: read.integer("maxIterations", 1, Math.min(Math.max(1000, 10 * size), 10_000)),
      restart: read.integer("restart", 1, 100),
      initial: read.has("initial")
        ? readVector("solve: initial", read.raw("initial"), size)
        : new Float64Array(size),
    },
    memoryLimit: read.positive("memoryLimit", Infinity),
  };
}
