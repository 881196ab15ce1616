// The components of a curve as lists of vertices, which are easy to change.
import { firstVertices } from "../measures.js";
import type { Piece } from "../topology.js";
import type { Draft, Rebuilt } from "./draft.js";

export interface Chain {
  readonly vertices: readonly number[];
  /** Whether its edges point against the order of the vertices. */
  readonly isBackward: boolean;
}

export function chainsOf({ topology }: Piece): Chain[] {
  const { cells, closed, componentOf } = topology;
  const bounds = [...firstVertices(topology), componentOf.length];
  return Array.from(topology.holes, (_, k) => ({
    vertices: Array.from({ length: bounds[k + 1] - bounds[k] }, (__, i) => bounds[k] + i),
    // Each earlier open chain has one edge fewer than vertices.
    isBackward: cells[2 * (bounds[k] - (closed ? 0 : k))] !== bounds[k],
  }));
}

/** The ends of a network's curves must have stayed. */
export function curveOf(
  draft: Draft,
  chains: readonly Chain[],
  holes = draft.old.topology.holes,
): Rebuilt {
  const { closed, graph } = draft.old.topology;
  const order = chains.flatMap(({ vertices }) => vertices);
  const cells: number[] = [];
  const componentOf: number[] = [];
  chains.forEach(({ vertices: { length }, isBackward }, k) => {
    const first = componentOf.length;
    for (let i = 0; i < length; i++) {
      const edge = [first + i, first + ((i + 1) % length)];
      if (closed || i + 1 < length) cells.push(...(isBackward ? edge.reverse() : edge));
      componentOf.push(k);
    }
  });
  return draft.finish(order, {
    cells: Int32Array.from(cells),
    componentOf: Int32Array.from(componentOf),
    holes,
    ...(graph && {
      graph: { ...graph, junctions: graph.junctions.map((end) => order.indexOf(end)) },
    }),
  });
}
