// Reads options that are coefficients, and names them for errors.
import { scalar, vector } from "../fem/forms/algebra.js";
import { type Coefficient, Context, Expression, named } from "../fem/forms/expression.js";
import { Graph } from "../fem/forms/graph.js";
import type { Mesh } from "../geometry/mesh/mesh.js";
import type { Point } from "../support/callback.js";
import { isPositive, type Options } from "../support/options.js";
import { isList } from "../support/wording.js";

function isVarying(value: unknown, rank: 0 | 1): boolean {
  return typeof value === "function" || (value instanceof Expression && value.rank === rank);
}

/** A number stays a number. */
export function readCoefficient<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback?: Coefficient,
): Coefficient {
  const isScalar = (value: unknown): boolean => Number.isFinite(value) || isVarying(value, 0);
  const expected = "a finite number, a function of { x, y, z, t } or a field";
  return named(`${read.owner}: ${name}`, read.matching(name, expected, isScalar, fallback));
}

export function readScalar<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback?: Coefficient,
): Expression<0> {
  return scalar(readCoefficient(read, name, fallback));
}

export function readAtLeastZero<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback?: number,
): number {
  const test = (value: unknown): boolean => value === 0 || isPositive(value);
  return read.matching(name, "a finite number, at least 0", test, fallback);
}

/** A function is checked wherever it is evaluated. */
export function readNonnegative<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback?: number,
): Expression<0> {
  const value = read.raw(name);
  if (typeof value === "number" && value < 0) throw read.invalid(name, "zero or more");
  if (typeof value !== "function") return readScalar(read, name, fallback);
  const checked = (point: Point): number => {
    const result = value(point);
    if (result < 0) throw new RangeError(`it must be zero or more, but is ${result}.`);
    return result;
  };
  return scalar(named(`${read.owner}: ${name}`, checked));
}

/** Zero by default. */
export function readVectorCoefficient<Name extends string>(
  read: Options<Name>,
  name: Name,
  mesh: Mesh,
): Expression<1> {
  const { dimension } = mesh;
  const owner = `${read.owner}: ${name}`;
  const isVector = (value: unknown): boolean =>
    isVarying(value, 1) ||
    (isList(value) && value.length === dimension && Array.from(value).every(Number.isFinite));
  const expected = `an array of ${dimension} finite numbers, a function that returns one, or a field`;
  const zero = new Array<number>(dimension).fill(0);
  const value = read.matching<Coefficient<1>>(name, expected, isVector, zero);
  if (value instanceof Expression) {
    // This finds a wrong number of components now, and not in the first step.
    const region = { mesh, kind: "cells", phase: "outside" } as const;
    new Context(new Graph(), region).expandAs(owner, value, [dimension]);
  }
  return vector(named(owner, value));
}
