// Checks on the vectors and index lists that users pass.
import type { VectorMap } from "../engine/iterative.js";
import { callUser } from "../support/callback.js";
import { MeniscusError } from "../support/error.js";
import { describe, isList } from "../support/wording.js";

function checkLength(name: string, value: unknown, length?: number): ArrayLike<unknown> {
  if (!isList(value)) {
    const message = `${name} must be an array of numbers, but is ${describe(value)}.`;
    throw new MeniscusError("invalid-option", message);
  }
  if (length === undefined || value.length === length) return value;
  throw new MeniscusError(
    "size-mismatch",
    `${name} has ${value.length} entries, and needs ${length}.`,
  );
}

/** A copy that holds numbers, which may be NaN or infinite. */
export function readNumbers(name: string, value: unknown, length?: number): Float64Array {
  const list = checkLength(name, value, length);
  if (list instanceof Float64Array) return list.slice();
  const numbers = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    if (typeof item !== "number") {
      throw new MeniscusError("invalid-option", `${name} holds ${describe(item)} at index ${i}.`);
    }
    numbers[i] = item;
  }
  return numbers;
}

export function checkFinite(name: string, vector: Float64Array): Float64Array {
  let poison = 0;
  for (let i = 0; i < vector.length; i++) poison += 0 * vector[i];
  if (poison === 0) return vector;
  const index = vector.findIndex((value) => !Number.isFinite(value));
  throw new MeniscusError("not-finite", `${name} holds ${vector[index]} at index ${index}.`);
}

/** A copy that holds finite numbers. */
export function readVector(name: string, value: unknown, length?: number): Float64Array {
  return checkFinite(name, readNumbers(name, value, length));
}

/** A copy that holds whole numbers from 0 up to, but not including, `bound`. */
export function readIndices(
  name: string,
  value: unknown,
  bound: number,
  length?: number,
): Int32Array {
  const list = checkLength(name, value, length);
  const indices = new Int32Array(list.length);
  for (let k = 0; k < list.length; k++) {
    const item = list[k];
    indices[k] = typeof item === "number" ? item : -1;
    if (indices[k] === item && indices[k] >= 0 && indices[k] < bound) continue;
    throw new MeniscusError(
      "invalid-option",
      `${name} holds ${describe(item)} at index ${k}, but must hold whole numbers from 0 to ${bound - 1}.`,
    );
  }
  return indices;
}

/** A user's function of a vector. It gets an array that it may keep or change. */
export type VectorFunction = (x: Float64Array) => ArrayLike<number>;

/** Checks all that the function returns. `read` can allow values that are not finite. */
export function guard(name: string, apply: VectorFunction, read = readVector): VectorMap {
  return (x) => {
    const { length } = x;
    const result = callUser(
      () => name,
      () => apply(x),
    );
    return read(`${name}'s result`, result, length);
  };
}
