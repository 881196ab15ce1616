import type { PreconditionerPlan } from "../engine/iterative.js";
import { MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import { Factorization } from "./factorization.js";
import { checkSquare, type SparseMatrix } from "./sparse-matrix.js";
import { guard, type VectorFunction } from "./vectors.js";

/** An approximate inverse: by name, an old factorisation, a function of the residual, or by blocks. */
export type Preconditioner =
  | "none"
  | "jacobi"
  | "ilu"
  | "multigrid"
  | "direct"
  | Factorization
  | VectorFunction
  | MultigridPreconditioner
  | BlockPreconditioner;

/** Multigrid for a vector field, whose components are interleaved node by node. */
export interface MultigridPreconditioner {
  type: "multigrid";
  components?: number;
}

/** For a matrix [A B; C D], such as that of Stokes flow. */
export interface BlockPreconditioner {
  type: "block";
  /** The number of rows of A. */
  split: number;
  /** Stands in for the Schur complement, with either sign. By default, D - C diag(A)⁻¹ B. */
  schur?: SparseMatrix;
  /** For A and for the Schur complement. Both are `"direct"` by default. */
  first?: Preconditioner;
  second?: Preconditioner;
  /** By default `"diagonal"` for CG and MINRES, which need symmetry, and else `"triangular"`. */
  form?: "diagonal" | "triangular";
}

const NAMES = ["none", "jacobi", "ilu", "multigrid", "direct"] as const;

/** What a preconditioner has to suit. */
interface Use {
  readonly size: number;
  readonly mustBeSymmetric: boolean;
}

export function readPreconditioner<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback: (typeof NAMES)[number],
  use: Use,
): PreconditionerPlan {
  const given = read.raw(name);
  const owner = `${read.owner}: ${name}`;
  if (typeof given === "function") {
    return { kind: "function", apply: guard(owner, given as VectorFunction) };
  }
  if (given instanceof Factorization) {
    if (given.size === use.size) return { kind: "function", apply: (r) => given.substitute(r) };
    const message = `${owner} is a factorisation of size ${given.size}, and must have size ${use.size}.`;
    throw new MeniscusError("size-mismatch", message);
  }
  if (typeof given !== "object" || given === null) {
    const kind = read.choice(name, NAMES, fallback);
    return kind === "multigrid" ? { kind, components: 1 } : { kind };
  }
  const typed = new Options(owner, { type: Reflect.get(given, "type") }, ["type"]);
  if (typed.choice("type", ["multigrid", "block"]) === "block")
    return readBlocks(owner, given, use);
  const components = new Options(owner, given, ["type", "components"]).integer("components", 1, 1);
  return { kind: "multigrid", components: Math.min(components, Math.max(1, use.size)) };
}

function readBlocks(owner: string, given: object, use: Use): PreconditionerPlan {
  const read = new Options(owner, given, ["type", "split", "schur", "first", "second", "form"]);
  const split = read.integer("split", 1);
  if (split >= use.size)
    throw read.invalid("split", `less than the number of unknowns, ${use.size}`);
  const rest = use.size - split;
  const usual = use.mustBeSymmetric ? "diagonal" : "triangular";
  const isTriangular = read.choice("form", ["diagonal", "triangular"], usual) === "triangular";
  if (isTriangular && use.mustBeSymmetric)
    throw read.invalid("form", '"diagonal" for CG and MINRES');
  return {
    kind: "blocks",
    split,
    isTriangular,
    schur: read.has("schur") ? checkSquare(`${owner}: schur`, read.raw("schur"), rest) : undefined,
    first: readPreconditioner(read, "first", "direct", { ...use, size: split }),
    second: readPreconditioner(read, "second", "direct", { ...use, size: rest }),
  };
}
