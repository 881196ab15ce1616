// Users' functions as coefficients.
import type { BatchFunction } from "../../engine/job.js";
import type { Point } from "../../support/callback.js";
import { MeniscusError, messageOf } from "../../support/error.js";
import { describe, describePoint, isList } from "../../support/wording.js";

export interface Callback {
  readonly call: (point: Point) => unknown;
  /** Starts the sentence of an error. */
  readonly name: string;
  /** The length of each index of the result: none for a number. */
  readonly shape: readonly number[];
}

export function sizeOfShape(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Puts the checked result at `out[at]`, `out[at + stride]`, and so on. */
export function evaluateAt(
  { call, name, shape }: Callback,
  point: Point,
  out: Float64Array,
  at: number,
  stride: number,
): void {
  let result: unknown;
  try {
    result = call(point);
  } catch (cause) {
    const message = `${name} threw ${describeWhere(point)}: ${messageOf(cause)}`;
    throw new MeniscusError("callback-failed", message, { cause });
  }
  if (!store(result, shape, 0, out, at, stride)) throw badResult(name, shape, point, result);
}

function store(
  value: unknown,
  shape: readonly number[],
  depth: number,
  out: Float64Array,
  at: number,
  stride: number,
): boolean {
  if (depth === shape.length) {
    if (typeof value !== "number") return false;
    out[at] = value;
    return Number.isFinite(value);
  }
  if (!isList(value) || value.length !== shape[depth]) return false;
  const step = stride * (shape[depth + 1] ?? 1);
  for (let k = 0; k < value.length; k++) {
    if (!store(value[k], shape, depth + 1, out, at + k * step, stride)) return false;
  }
  return true;
}

function describeWhere({ x, y, z, t }: Point): string {
  return `at (x, y, z) = ${describePoint([x, y, z])}, t = ${t}`;
}

function badResult(
  name: string,
  shape: readonly number[],
  point: Point,
  result: unknown,
): MeniscusError {
  const entries = [result].flatMap((value) => (isList(value) ? Array.from(value) : value)).flat();
  const isNotFinite = entries.some((entry) => typeof entry === "number" && !Number.isFinite(entry));
  const expected = ["a finite number", `an array of ${shape[0]} finite numbers`][shape.length];
  return new MeniscusError(
    isNotFinite ? "not-finite" : "callback-failed",
    `${name} returned ${describe(result)} ${describeWhere(point)}. ` +
      `It must return ${expected ?? `${shape[0]} rows of ${shape[1]} finite numbers`}.`,
  );
}

/** Differences are taken over this share of a cell, which balances truncation and rounding. */
const STEP = 1 / 128;
/** The offsets and weights of the central difference of fourth order. */
const STENCIL = [
  [-2, 1 / 12],
  [-1, -8 / 12],
  [1, 8 / 12],
  [2, -1 / 12],
];

/** The function, or its derivative along an axis, on the strips of a batch. */
export function onBatches(callback: Callback, t: number, along?: number): BatchFunction {
  const callAtPoints: BatchFunction = (places, results) => {
    const n = places.length / 4;
    for (let p = 0; p < n; p++) {
      evaluateAt(
        callback,
        { x: places[p], y: places[n + p], z: places[2 * n + p], t },
        results,
        p,
        n,
      );
    }
  };
  if (along === undefined) return callAtPoints;
  let [moved, values] = [new Float64Array(0), new Float64Array(0)];
  return (places, results) => {
    const n = places.length / 4;
    if (moved.length !== places.length) [moved, values] = [places.slice(), results.slice()];
    moved.set(places);
    results.fill(0);
    // The sizes of the cells give way to the steps. A power of two moves a point without rounding.
    for (let p = 0, step = 0, size = NaN; p < n; p++) {
      if (places[3 * n + p] !== size) step = 2 ** Math.round(Math.log2(STEP * places[3 * n + p]));
      size = places[3 * n + p];
      moved[3 * n + p] = step;
    }
    for (const [offset, weight] of STENCIL) {
      for (let p = 0; p < n; p++) {
        moved[along * n + p] = places[along * n + p] + offset * moved[3 * n + p];
      }
      callAtPoints(moved, values);
      for (let at = 0; at < results.length; at += n) {
        for (let p = 0; p < n; p++) results[at + p] += (weight * values[at + p]) / moved[3 * n + p];
      }
    }
  };
}
