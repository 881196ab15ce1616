import { Draft, type Rebuilt, unit, type Vector } from "./draft.js";
import type { Piece } from "../topology.js";

export type Triangle = readonly [number, number, number];

export function cross(a: Vector, b: Vector): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The same triangle, starting with one of its vertices. */
export function startingAt(triangle: Triangle, vertex: number): Triangle {
  const k = triangle.indexOf(vertex);
  return [vertex, triangle[(k + 1) % 3], triangle[(k + 2) % 3]];
}

/** The triangles of a surface that is being changed. */
export class Triangles {
  readonly draft: Draft;
  readonly all = new Set<Triangle>();
  private readonly fans: Triangle[][] = [];

  constructor(surface: Piece) {
    const { cells } = surface.topology;
    this.draft = new Draft(surface);
    for (let k = 0; k < cells.length; k += 3) this.add([cells[k], cells[k + 1], cells[k + 2]]);
  }

  add(triangle: Triangle): void {
    this.all.add(triangle);
    for (const vertex of triangle) (this.fans[vertex] ??= []).push(triangle);
  }

  replace(old: readonly Triangle[], added: readonly Triangle[] = []): void {
    for (const triangle of [...old]) {
      if (!this.all.delete(triangle)) continue;
      for (const vertex of triangle)
        this.fans[vertex].splice(this.fans[vertex].indexOf(triangle), 1);
    }
    for (const triangle of added) this.add(triangle);
  }

  at(vertex: number): readonly Triangle[] {
    return this.fans[vertex] ?? [];
  }

  /** The triangle that has the edge a → b. */
  along(a: number, b: number): Triangle | undefined {
    return this.at(a).find((own) => own[(own.indexOf(a) + 1) % 3] === b);
  }

  neighbours(vertex: number): number[] {
    const found: number[] = [];
    for (const triangle of this.at(vertex)) {
      for (const other of triangle)
        if (other !== vertex && !found.includes(other)) found.push(other);
    }
    return found;
  }

  normalOf([a, b, c]: Triangle): number[] {
    return unit(cross(this.draft.edge(a, b), this.draft.edge(a, c)));
  }

  /** The surface, and the number in the draft of each of its vertices. */
  finish(): Rebuilt & { readonly order: readonly number[] } {
    const order = [...this.draft.points.keys()].filter((vertex) => this.at(vertex).length > 0);
    const numbers = new Int32Array(this.draft.points.length);
    order.forEach((vertex, k) => (numbers[vertex] = k));
    const cells = new Int32Array(3 * this.all.size);
    let at = 0;
    for (const triangle of this.all) for (const vertex of triangle) cells[at++] = numbers[vertex];
    const componentOf = connectedComponents(order.length, cells);
    const holes = new Int32Array(componentOf.reduce((most, own) => Math.max(most, own + 1), 0));
    return { ...this.draft.finish(order, { cells, componentOf, holes }), order };
  }
}

/** Numbered by first appearance. */
function connectedComponents(vertices: number, cells: Int32Array): Int32Array {
  const leader = new Int32Array(vertices).map((_, v) => v);
  const find = (vertex: number): number => {
    while (leader[vertex] !== vertex) vertex = leader[vertex] = leader[leader[vertex]];
    return vertex;
  };
  cells.forEach((vertex, k) => (leader[find(vertex)] = find(cells[k - (k % 3)])));
  const numbers = new Map<number, number>();
  return leader.map((_, vertex) => {
    const number = numbers.get(find(vertex)) ?? numbers.size;
    numbers.set(find(vertex), number);
    return number;
  });
}
