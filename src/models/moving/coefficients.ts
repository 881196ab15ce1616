// Reads options that are coefficients, and names them for errors.
import { scalar, vector } from "../../fem/forms/algebra.js";
import { type Coefficient, Expression, named } from "../../fem/forms/expression.js";
import type { Point } from "../../support/callback.js";
import type { Options } from "../../support/options.js";
import { isList } from "../../support/wording.js";

function isVarying(value: unknown, rank: 0 | 1): boolean {
  return typeof value === "function" || (value instanceof Expression && value.rank === rank);
}

export function readScalar<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback?: Coefficient,
): Expression<0> {
  const isScalar = (value: unknown): boolean => Number.isFinite(value) || isVarying(value, 0);
  const expected = "a finite number, a function of { x, y, z, t } or a field";
  return scalar(named(`${read.owner}: ${name}`, read.matching(name, expected, isScalar, fallback)));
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
  dimension: number,
): Expression<1> {
  const isVector = (value: unknown): boolean =>
    isVarying(value, 1) ||
    (isList(value) && value.length === dimension && Array.from(value).every(Number.isFinite));
  const expected = `an array of ${dimension} finite numbers, a function that returns one, or a field`;
  const zero = new Array<number>(dimension).fill(0);
  const value = read.matching<Coefficient<1>>(name, expected, isVector, zero);
  return vector(named(`${read.owner}: ${name}`, value));
}
