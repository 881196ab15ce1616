// Changes to the cells of a curve or surface that leave what remains of it in place.
import { distance } from "./coordinates.js";
import { chainsOf, curveOf } from "./editing/chains.js";
import { Draft, type Rebuilt } from "./editing/draft.js";
import { cellSizes } from "./measures.js";
import { cornersOf, type Piece, type Topology } from "./topology.js";

export type { Rebuilt };

/** `parents` has two old vertices for each new one, which lies halfway between them. */
function rebuilt(old: Piece, parents: number[], parts: Partial<Topology>): Rebuilt {
  const draft = new Draft(old);
  const order = Array.from({ length: parents.length / 2 }, (_, v) => {
    const [a, b] = [parents[2 * v], parents[2 * v + 1]];
    return a === b ? a : draft.add(a, b);
  });
  const componentOf = Int32Array.from(order, (_, v) => old.topology.componentOf[parents[2 * v]]);
  return draft.finish(order, { componentOf, ...parts });
}

export function unchanged({ points, topology }: Piece): Rebuilt {
  return { points, topology, carry: (values) => values };
}

/** One change after another. */
export function followedBy(first: Rebuilt, change: (shape: Piece) => Rebuilt): Rebuilt {
  const second = change(first);
  return { ...second, carry: (values) => second.carry(first.carry(values)) };
}

export function keepComponents(shape: Piece, isKept: readonly boolean[]): Rebuilt {
  if (isKept.every(Boolean)) return unchanged(shape);
  const { cells, componentOf, holes } = shape.topology;
  const parents: number[] = [];
  const numbers = componentOf.map((own, v) => (isKept[own] ? parents.push(v, v) / 2 - 1 : -1));
  let count = 0;
  const renamed = isKept.map((kept) => (kept ? count++ : -1));
  return rebuilt(shape, parents, {
    cells: cells.map((v) => numbers[v]).filter((v) => v >= 0),
    componentOf: componentOf.map((own) => renamed[own]).filter((own) => own >= 0),
    holes: holes.filter((_, own) => isKept[own]),
  });
}

/** Halves cells until all are smaller than a length or area. */
export function halveLargeCells(shape: Piece, limit: number): Rebuilt {
  const isLarge = Array.from(cellSizes(shape), (size) => size >= limit);
  if (!isLarge.includes(true)) return unchanged(shape);
  const halve = cornersOf(shape.topology) === 2 ? halveEdges : halveTriangles;
  return followedBy(halve(shape, isLarge), (next) => halveLargeCells(next, limit));
}

function halveEdges(curve: Piece, isMarked: readonly boolean[]): Rebuilt {
  const draft = new Draft(curve);
  let edge = 0;
  const chains = chainsOf(curve).map(({ vertices, isBackward }) => ({
    isBackward,
    vertices: vertices.flatMap((a, k) => {
      const hasEdge = curve.topology.closed || k + 1 < vertices.length;
      return hasEdge && isMarked[edge++]
        ? [a, draft.add(a, vertices[(k + 1) % vertices.length])]
        : [a];
    }),
  }));
  return curveOf(draft, chains);
}

/** A triangle with any edge to halve is halved at its longest edge first (Rivara 1984). */
function halveTriangles(surface: Piece, isMarked: readonly boolean[]): Rebuilt {
  const { cells, componentOf } = surface.topology;
  const parents = Array.from(componentOf).flatMap((_, v) => [v, v]);
  const middles = new Map<number, number>();
  const keyOf = (a: number, b: number): number =>
    Math.min(a, b) * componentOf.length + Math.max(a, b);
  const length = ([a, b]: number[]): number => distance(surface.points, 3, a, b);
  const triangles = isMarked.map((_, k) => {
    const [a, b, c] = cells.subarray(3 * k, 3 * k + 3);
    const turns = [
      [a, b, c],
      [b, c, a],
      [c, a, b],
    ];
    return turns.reduce((best, turn) => (length(turn) > length(best) ? turn : best));
  });
  for (let before = -1; before < middles.size;) {
    before = middles.size;
    triangles.forEach(([a, b, c], k) => {
      const isDue = isMarked[k] || middles.has(keyOf(b, c)) || middles.has(keyOf(c, a));
      if (isDue && !middles.has(keyOf(a, b))) middles.set(keyOf(a, b), parents.push(a, b) / 2 - 1);
    });
  }
  const halves = (a: number, b: number, c: number): number[] => {
    const middle = middles.get(keyOf(a, b));
    return middle === undefined ? [a, b, c] : [a, middle, c, middle, b, c];
  };
  const pieces = triangles.flatMap(([a, b, c]) => {
    const middle = middles.get(keyOf(a, b));
    return middle === undefined ? [a, b, c] : [...halves(c, a, middle), ...halves(b, c, middle)];
  });
  return rebuilt(surface, parents, { cells: Int32Array.from(pieces) });
}

/** A value for each component, brought over to the components that have come from it. */
export function carryByComponent(
  before: Piece,
  after: Rebuilt,
  values: Float64Array,
): Float64Array {
  if (values.length === 0) return values;
  const result = new Float64Array(after.topology.holes.length);
  const carried = after.carry(Float64Array.from(before.topology.componentOf, (own) => values[own]));
  after.topology.componentOf.forEach((own, v) => (result[own] = Math.max(result[own], carried[v])));
  return result;
}
