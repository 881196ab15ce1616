import { MeniscusError } from "../support/error.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { describe, describePoint, isList } from "../support/wording.js";

/** Rows of numbers, such as points or triangles: `[[x, y], ...]`, or flat as `[x, y, ...]`. */
export type Rows = ArrayLike<ArrayLike<number>> | ArrayLike<number>;

export interface Bounds {
  readonly min: number[];
  readonly max: number[];
}

/** The length of the first row, if the rows are nested. */
export function rowWidth(rows: unknown): number | undefined {
  return isList(rows) && isList(rows[0]) ? rows[0].length : undefined;
}

/** A checked, flat copy of rows of `width` finite numbers. `noun` names a row in errors. */
export function flatten(owner: string, noun: string, rows: unknown, width: number): Float64Array {
  const invalid = (problem: string): MeniscusError =>
    new MeniscusError(
      "invalid-shape",
      `${owner}: ${problem}. Each ${noun} needs ${width} numbers.`,
    );
  if (!isList(rows)) throw invalid(`expected an array of ${noun}s, but got ${describe(rows)}`);
  const isNested = rowWidth(rows) !== undefined;
  const count = isNested ? rows.length : rows.length / width;
  if (!Number.isInteger(count)) throw invalid(`the flat array has ${rows.length} entries`);
  checkLimit(
    `${owner}: the number of ${noun}s`,
    count,
    (noun === "point" ? 1 : 2) * LIMITS.vertices,
  );

  const flat = new Float64Array(count * width);
  for (let i = 0; i < count; i++) {
    const row = isNested ? rows[i] : rows;
    if (!isList(row) || (isNested && row.length !== width)) {
      throw invalid(`${noun} ${i} is ${describe(row)}`);
    }
    for (let c = 0; c < width; c++) {
      const value = row[isNested ? c : width * i + c];
      if (typeof value !== "number") throw invalid(`${noun} ${i} holds ${describe(value)}`);
      if (!Number.isFinite(value)) {
        const message = `${owner}: ${noun} ${i} holds ${value}. Only finite numbers are allowed.`;
        throw new MeniscusError("not-finite", message);
      }
      flat[width * i + c] = value;
    }
  }
  return flat;
}

export function pointAt(points: Float64Array, dimension: number, vertex: number): Float64Array {
  return points.subarray(dimension * vertex, dimension * (vertex + 1));
}

/** A vertex by number and place, since files count their vertices in other ways. */
export function describeVertex(points: Float64Array, dimension: number, vertex: number): string {
  return `${vertex} at ${describePoint(pointAt(points, dimension, vertex))}`;
}

export function distance(points: Float64Array, dimension: number, a: number, b: number): number {
  let squared = 0;
  for (let c = 0; c < dimension; c++) {
    squared += (points[dimension * a + c] - points[dimension * b + c]) ** 2;
  }
  return Math.sqrt(squared);
}

/** Whether two vertices are the same to within the rounding of their coordinates. */
export function coincide(points: Float64Array, dimension: number, a: number, b: number): boolean {
  let magnitude = 0;
  for (let c = 0; c < dimension; c++) {
    magnitude = Math.max(magnitude, Math.abs(points[dimension * a + c]));
  }
  return distance(points, dimension, a, b) <= 4 * Number.EPSILON * magnitude;
}

export function boundsOf(points: Float64Array, dimension: number): Bounds {
  const min = new Array<number>(dimension).fill(Infinity);
  const max = new Array<number>(dimension).fill(-Infinity);
  for (let k = 0; k < points.length; k++) {
    min[k % dimension] = Math.min(min[k % dimension], points[k]);
    max[k % dimension] = Math.max(max[k % dimension], points[k]);
  }
  return { min, max };
}

/** The longest side of the box. */
export function extentOf({ min, max }: Bounds): number {
  return Math.max(...max.map((high, axis) => high - min[axis]));
}

/** The same points with another number of coordinates: extra ones are dropped, missing ones 0. */
export function withDimension(points: Float64Array, from: number, to: number): Float64Array {
  const result = new Float64Array((points.length / from) * to);
  for (let i = 0; i < points.length / from; i++) {
    for (let c = 0; c < Math.min(from, to); c++) result[to * i + c] = points[from * i + c];
  }
  return result;
}

export function concatenate(arrays: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(arrays.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const array of arrays) {
    whole.set(array, offset);
    offset += array.length;
  }
  return whole;
}

/** The sum of some arrays of one length, each with a weight. */
export function combination(...terms: (readonly [number, Float64Array])[]): Float64Array {
  const sum = new Float64Array(terms[0][1].length);
  for (const [weight, array] of terms) {
    for (let k = 0; k < sum.length; k++) sum[k] += weight * array[k];
  }
  return sum;
}
