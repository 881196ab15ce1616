// Changes to the cells of a curve or surface that leave what remains of it in place.
import { checkLimit, LIMITS } from "../support/limits.js";
import { distance } from "./coordinates.js";
import { cellSizes } from "./measures.js";
import { cornersOf, type Piece, type Topology } from "./topology.js";

/** A shape, and a way to bring values at the vertices of an earlier one over to it. */
export interface Rebuilt extends Piece {
  carry(values: Float64Array): Float64Array;
}

/** `parents` has two old vertices for each new one, which lies halfway between them. */
function rebuilt(old: Piece, parents: number[], parts: Partial<Topology>): Rebuilt {
  const count = parents.length / 2;
  checkLimit("The number of the front's vertices", count, LIMITS.vertices);
  const carry = (values: Float64Array): Float64Array => {
    const width = values.length / old.topology.componentOf.length;
    const result = new Float64Array(width * count);
    for (let v = 0; v < count; v++) {
      const [a, b] = [width * parents[2 * v], width * parents[2 * v + 1]];
      for (let c = 0; c < width; c++) result[width * v + c] = (values[a + c] + values[b + c]) / 2;
    }
    return result;
  };
  const componentOf = new Int32Array(count).map((_, v) => old.topology.componentOf[parents[2 * v]]);
  return { points: carry(old.points), topology: { ...old.topology, componentOf, ...parts }, carry };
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
  const { cells, componentOf, closed } = curve.topology;
  // Edges follow the order of the vertices, whichever way they point.
  const startOf = (edge: number): number => edge + (closed ? 0 : componentOf[cells[2 * edge]]);
  const partner = componentOf.map(() => -1);
  isMarked.forEach((marked, edge) => {
    if (marked) partner[startOf(edge)] = cells[2 * edge] + cells[2 * edge + 1] - startOf(edge);
  });
  const parents: number[] = [];
  const numbers = partner.map((other, v) => {
    const number = parents.length / 2;
    parents.push(v, v, ...(other < 0 ? [] : [v, other]));
    return number;
  });
  const edges = isMarked.flatMap((marked, edge) => {
    const [a, b] = [numbers[cells[2 * edge]], numbers[cells[2 * edge + 1]]];
    const middle = numbers[startOf(edge)] + 1;
    if (!marked) return [a, b];
    return a + 1 === middle ? [a, middle, middle, b] : [middle, b, a, middle];
  });
  return rebuilt(curve, parents, { cells: Int32Array.from(edges) });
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
