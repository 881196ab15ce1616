import { Assembly } from "../../engine/assembly.js";
import { withSharedEngine } from "../../engine/shared.js";
import { SparseMatrix } from "../../linalg/sparse-matrix.js";
import { readVector } from "../../linalg/vectors.js";
import { Options } from "../../support/options.js";
import { type Coefficient, invalidForm } from "../forms/expression.js";
import type { Space } from "../spaces/space.js";
import { interpolatedValues } from "./interpolate.js";
import { type Form, Problem } from "./problem.js";
import type { FieldsOf, Spaces, Unknowns } from "./unknowns.js";

/** Coefficients, arranged like some spaces. Those left out are zero. */
export type ValuesOf<S> =
  S extends Space<infer R> ? Coefficient<R> | 0 : { [K in keyof S]?: ValuesOf<S[K]> };

/** The options of `assemble`. */
export interface AssembleOptions<S, T> {
  /** The test spaces, if they are not the trial spaces. */
  test?: T;
  /** Where to linearise. The system is then that of Newton's update. */
  at?: ValuesOf<S>;
  /** The time of coefficients, where the region has none; 0 by default. */
  time?: number;
}

/** matrix x = rightSide. Values go space by space, in the order in which those were given. */
export interface LinearSystem<S> {
  readonly matrix: SparseMatrix;
  readonly rightSide: Float64Array;
  /** The fields that have the values x. */
  fields(x: ArrayLike<number>): FieldsOf<S>;
}

export function readValues(
  read: Options<string>,
  name: string,
  unknowns: Unknowns,
  time?: number,
): Float64Array {
  return unknowns.gather(read.raw(name), (space, item) =>
    interpolatedValues(`${read.owner}: ${name}`, space, item, time),
  );
}

/** The linear system of a form. Its pattern is kept while spaces and regions are the same objects. */
export function assemble<const S extends Spaces, const T extends Spaces = S>(
  spaces: S,
  form: Form<S, T>,
  options: AssembleOptions<S, T> = {},
): LinearSystem<S> {
  const read = new Options("assemble", options, ["test", "at", "time"]);
  const time = read.has("time") ? read.number("time") : undefined;
  const problem = new Problem("assemble", spaces, form, { test: options.test, time });
  const { trial } = problem;
  if (!problem.isLinear && !read.has("at")) {
    throw invalidForm(
      "assemble: the form is nonlinear. Give the place to linearise it as `at`, or use solve.",
    );
  }
  const at = read.has("at") ? readValues(read, "at", trial, time) : undefined;
  return withSharedEngine((engine, scope) => {
    const assembly = new Assembly(engine, scope);
    const matrix = problem.matrixIn(assembly);
    const rightSide = problem.linearize(assembly, matrix, at);
    return {
      matrix: SparseMatrix.of(assembly.readMatrix(matrix, trial.size)),
      rightSide,
      fields: fieldMaker(trial),
    };
  });
}

/** A function of its own, so that what users keep does not hold on to an engine. */
function fieldMaker<S extends Spaces>(unknowns: Unknowns<S>): LinearSystem<S>["fields"] {
  return (x) => unknowns.fields(readVector("fields: the vector", x, unknowns.size));
}
