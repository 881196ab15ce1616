// Makes a shape of a contour, some of whose vertices fall together at the nodes of a mesh.
import { pointAt } from "./coordinates.js";
import { Curve } from "./curve.js";
import { cellSizes, coneSizes } from "./measures.js";
import { Surface } from "./surface.js";
import { cellComponents, type Piece } from "./topology.js";

export interface ContourVertex {
  /** No two vertices have the same point. */
  readonly point: ArrayLike<number>;
  /** The node at which the vertex really lies, if any. `point` is then just beside it. */
  readonly node?: number;
}

/** A closed manifold of edges or triangles that face outward. */
export interface Contour {
  readonly dimension: number;
  readonly nodePoints: Float64Array;
  readonly vertices: readonly ContourVertex[];
  readonly cells: readonly (readonly number[])[];
}

/** The cells at each vertex. */
type Stars = Set<number[]>[];

/** A component whose volume is below this share of that of a ball with its area is flat. */
const FLAT = 1e-12;

/**
 * Merges the vertices at each node, as far as the contour stays a manifold. Where sheets touch at a
 * node, each keeps a vertex of its own beside it.
 */
export function weld(contour: Contour): Curve | Surface {
  const { dimension, nodePoints, vertices } = contour;
  const truePoint = (vertex: number): ArrayLike<number> => {
    const { node, point } = vertices[vertex];
    return node === undefined ? point : pointAt(nodePoints, dimension, node);
  };
  const stars = starsOf(contour.cells, vertices.length);
  dropFlatComponents(stars, dimension, truePoint);
  vertices.forEach(({ node }, vertex) => {
    const isTwin = (other: number): boolean =>
      vertices[other].node === node && canMerge(stars, vertex, other, dimension);
    while (node !== undefined) {
      const twin = neighboursOf(stars, vertex).find(isTwin);
      if (twin === undefined) break;
      merge(stars, vertex, twin);
    }
  });
  const counts = new Int32Array(nodePoints.length / dimension);
  vertices.forEach(({ node }, vertex) => {
    if (node !== undefined && stars[vertex].size > 0) counts[node]++;
  });
  const isAlone = ({ node }: ContourVertex): boolean => node === undefined || counts[node] === 1;
  const { piece } = pieceOf(stars, dimension, (vertex) =>
    isAlone(vertices[vertex]) ? truePoint(vertex) : vertices[vertex].point,
  );
  const holes = Int32Array.from(totalsOf(piece, coneSizes(piece)), (size) => Number(size < 0));
  const oriented = { ...piece, topology: { ...piece.topology, holes } };
  return dimension === 2 ? Curve.of(oriented) : Surface.of(oriented);
}

function starsOf(cells: Contour["cells"], vertexCount: number): Stars {
  const stars = Array.from({ length: vertexCount }, () => new Set<number[]>());
  for (const cell of cells.map((own) => [...own])) {
    for (const vertex of cell) stars[vertex].add(cell);
  }
  return stars;
}

function neighboursOf(stars: Stars, vertex: number): number[] {
  return [...new Set([...stars[vertex]].flat())].filter((other) => other !== vertex);
}

/** The link condition: two vertices share no neighbours but those of the cells between them. */
function canMerge(stars: Stars, a: number, b: number, dimension: number): boolean {
  const [ofA, ofB] = [a, b].map((vertex) => neighboursOf(stars, vertex));
  const shared = ofA.filter((vertex) => ofB.includes(vertex)).length;
  return dimension === 2 ? shared === 0 : shared === 2 && ofA.length + ofB.length > 6;
}

function merge(stars: Stars, kept: number, dropped: number): void {
  for (const cell of [...stars[dropped]]) {
    if (cell.includes(kept)) {
      for (const vertex of cell) stars[vertex].delete(cell);
    } else {
      cell[cell.indexOf(dropped)] = kept;
      stars[kept].add(cell);
    }
  }
  stars[dropped].clear();
}

/** A level set that touches zero without changing its sign has a contour that encloses nothing. */
function dropFlatComponents(
  stars: Stars,
  dimension: number,
  pointOf: (vertex: number) => ArrayLike<number>,
): void {
  const { piece, order } = pieceOf(stars, dimension, pointOf);
  const areas = totalsOf(piece, cellSizes(piece));
  const isFlat = Array.from(
    totalsOf(piece, coneSizes(piece)),
    (volume, k) => Math.abs(volume) <= FLAT * areas[k] ** (dimension / (dimension - 1)),
  );
  if (isFlat.every(Boolean)) return;
  order.forEach((vertex, k) => isFlat[piece.topology.componentOf[k]] && stars[vertex].clear());
}

/** Numbers the vertices component by component, and those of a loop in its own order. */
function pieceOf(
  stars: Stars,
  dimension: number,
  pointOf: (vertex: number) => ArrayLike<number>,
): { piece: Piece; order: number[] } {
  const numbers = new Int32Array(stars.length).fill(-1);
  const order: number[] = [];
  const componentOf: number[] = [];
  const cells: number[] = [];
  let components = 0;
  const numberOf = (vertex: number): number => {
    if (numbers[vertex] >= 0) return numbers[vertex];
    componentOf.push(components);
    return (numbers[vertex] = order.push(vertex) - 1);
  };
  stars.forEach((star, seed) => {
    if (star.size === 0 || numbers[seed] >= 0) return;
    for (let next = numberOf(seed); next < order.length; next++) {
      for (const cell of stars[order[next]]) {
        if (cell[0] === order[next]) cells.push(...cell.map(numberOf));
        else if (dimension === 3) cell.forEach(numberOf);
      }
    }
    components++;
  });
  const points = new Float64Array(dimension * order.length);
  order.forEach((vertex, k) => points.set(pointOf(vertex), dimension * k));
  const topology = {
    kind: dimension === 2 ? "curve" : "surface",
    dimension,
    closed: true,
    cells: Int32Array.from(cells),
    componentOf: Int32Array.from(componentOf),
    holes: new Int32Array(components),
  } as const;
  return { piece: { points, topology }, order };
}

/** For each component, the sum of a value of its cells. */
function totalsOf({ topology }: Piece, values: Float64Array): Float64Array {
  const totals = new Float64Array(topology.holes.length);
  cellComponents(topology).forEach((component, cell) => (totals[component] += values[cell]));
  return totals;
}
