import { checkLimit, LIMITS } from "../../support/limits.js";
import type { Piece, Topology } from "../topology.js";

/** A shape, and a way to bring values at the vertices of an earlier one over to it. */
export interface Rebuilt extends Piece {
  carry(values: Float64Array): Float64Array;
}

export type Vector = readonly number[];

export const plus = (a: Vector, factor: number, b: Vector): number[] =>
  a.map((x, c) => x + factor * b[c]);
export const dot = (a: Vector, b: Vector): number => a.reduce((sum, x, c) => sum + x * b[c], 0);
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const unit = (a: Vector): number[] => {
  const length = norm(a) || 1;
  return a.map((x) => x / length);
};
export const halfway = (a: Vector, b: Vector): number[] => a.map((x, c) => (x + b[c]) / 2);

/** An array with some numbers for each vertex, as one array for each. */
export function rowsOf(values: Float64Array, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, v) => {
    const row = new Array<number>(width);
    for (let c = 0; c < width; c++) row[c] = values[width * v + c];
    return row;
  });
}

/** The vertices of a shape that is being changed. Each new one takes its values from two others. */
export class Draft {
  readonly points: Vector[];
  private readonly parents: [number, number][] = [];

  constructor(readonly old: Piece) {
    this.points = rowsOf(old.points, old.topology.dimension);
  }

  /** Returns the number of the new vertex. */
  add(a: number, b: number, point: Vector = halfway(this.points[a], this.points[b])): number {
    checkLimit("The number of the front's vertices", this.points.length + 1, LIMITS.vertices);
    this.parents.push([a, b]);
    return this.points.push(point) - 1;
  }

  /** From a to b. */
  edge(a: number, b: number): number[] {
    return plus(this.points[b], -1, this.points[a]);
  }

  /** The shape with these vertices, in this order. `parts` counts them in the same way. */
  finish(order: readonly number[], parts: Partial<Topology>): Rebuilt {
    const { old, parents } = this;
    const count = old.topology.componentOf.length;
    const carry = (values: Float64Array): Float64Array => {
      const width = values.length / count;
      const all = new Float64Array(width * (count + parents.length));
      all.set(values);
      parents.forEach(([a, b], k) => {
        for (let c = 0; c < width; c++)
          all[width * (count + k) + c] = (all[width * a + c] + all[width * b + c]) / 2;
      });
      return new Float64Array(width * order.length).map(
        (_, at) => all[width * order[Math.floor(at / width)] + (at % width)],
      );
    };
    const points = Float64Array.from(order.flatMap((v) => this.points[v]));
    return { points, topology: { ...old.topology, ...parts }, carry };
  }
}
