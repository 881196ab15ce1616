/**
 * All about a shape but its coordinates. It is plain data that never changes, so the shapes of one
 * run share it and checkpoints store it.
 */
export type Topology = {
  readonly kind: "curve" | "surface" | "network";
  readonly dimension: number;
  readonly closed: boolean;
  /**
   * Edges with the inside on their left, or triangles that run anticlockwise seen from outside. A
   * curve's edges follow the order of its vertices, whichever way they point.
   */
  readonly cells: Int32Array;
  /** The component of each vertex, numbered by first appearance. */
  readonly componentOf: Int32Array;
  /** For each component, 1 if it bounds a hole or cavity. */
  readonly holes: Int32Array;
  /** Only a network has this. Its components are its curves, whose edges all point forward. */
  readonly graph?: Graph;
};

export type Graph = {
  /** Three vertices for each junction. They are ends of curves, and lie at one place. */
  readonly junctions: Int32Array;
  /** The energy per length of each curve. */
  readonly weights: Float64Array;
  /** The bubbles to the left and to the right of each curve, with -1 for the outside. */
  readonly sides: Int32Array;
};

export function cornersOf({ kind }: Pick<Topology, "kind">): number {
  return kind === "surface" ? 3 : 2;
}

/** The component of each cell. */
export function cellComponents(topology: Omit<Topology, "holes">): Int32Array {
  const { cells, componentOf } = topology;
  const corners = cornersOf(topology);
  return new Int32Array(cells.length / corners).map(
    (_, cell) => componentOf[cells[corners * cell]],
  );
}

/** Turns a cell over, by exchanging its last two vertices. */
export function flipCell(cells: Int32Array, corners: number, cell: number): void {
  const last = corners * cell + corners - 1;
  [cells[last - 1], cells[last]] = [cells[last], cells[last - 1]];
}

export interface Piece {
  readonly points: Float64Array;
  readonly topology: Topology;
}

/** Each component as a shape of its own, with holes turned into solids. */
export function splitComponents({ points, topology }: Piece): Piece[] {
  const { cells, componentOf, dimension, holes } = topology;
  const corners = cornersOf(topology);
  const parts = Array.from(holes, () => ({ points: [] as number[], cells: [] as number[] }));
  const local = componentOf.map((component, vertex) => {
    const own = parts[component].points;
    for (let c = 0; c < dimension; c++) own.push(points[dimension * vertex + c]);
    return own.length / dimension - 1;
  });
  for (const vertex of cells) parts[componentOf[vertex]].cells.push(local[vertex]);

  return parts.map((part, component) => {
    const ownCells = Int32Array.from(part.cells);
    if (holes[component]) {
      for (let cell = 0; cell < ownCells.length / corners; cell++)
        flipCell(ownCells, corners, cell);
    }
    return {
      points: Float64Array.from(part.points),
      topology: {
        ...topology,
        cells: ownCells,
        componentOf: new Int32Array(part.points.length / dimension),
        holes: new Int32Array(1),
      },
    };
  });
}

/** Whether data from outside, such as a checkpoint, is safe to use as a shape. */
export function isSound({ points, topology }: Piece): boolean {
  const { cells, componentOf, dimension, holes } = topology;
  const vertices = componentOf.length;
  return (
    points.length === dimension * vertices &&
    cells.length > 0 &&
    cells.length % cornersOf(topology) === 0 &&
    points.every(Number.isFinite) &&
    cells.every((vertex) => vertex >= 0 && vertex < vertices) &&
    componentOf.every((component) => component >= 0 && component < holes.length) &&
    (topology.graph ? fitsGraph(topology, topology.graph) : topology.kind !== "network")
  );
}

function fitsGraph(
  { componentOf, holes }: Topology,
  { junctions, weights, sides }: Graph,
): boolean {
  const curves = holes.length;
  return (
    junctions.length === 2 * curves &&
    junctions.length % 3 === 0 &&
    weights.length === curves &&
    sides.length === 2 * curves &&
    junctions.every((vertex) => vertex >= 0 && vertex < componentOf.length) &&
    weights.every((weight) => weight > 0 && weight < Infinity) &&
    sides.every((bubble) => bubble >= -1 && bubble < curves)
  );
}

/** The three vertices of each junction of a network. */
export function junctionsOf({ graph }: Topology): number[][] {
  const ends = Array.from(graph?.junctions ?? []);
  return Array.from({ length: ends.length / 3 }, (_, k) => ends.slice(3 * k, 3 * k + 3));
}

/** Whether the end of an open curve is its first vertex, and not its last. */
export function isStart({ componentOf }: Pick<Topology, "componentOf">, end: number): boolean {
  return componentOf[end] === componentOf[end + 1];
}

/** The cells, with one vertex standing for all three of each junction. */
export function weldedCells(topology: Topology): Int32Array {
  if (!topology.graph) return topology.cells;
  const { junctions } = topology.graph;
  const standIn = new Map(Array.from(junctions, (end, k) => [end, junctions[k - (k % 3)]]));
  return topology.cells.map((vertex) => standIn.get(vertex) ?? vertex);
}

/** The vertices at which an open curve or surface ends. */
export function rimOf(topology: Topology): number[] {
  if (topology.closed) return [];
  const { cells, componentOf } = topology;
  const corners = cornersOf(topology);
  // Within a front, the cells at a vertex have each of its neighbours once before it and once after.
  const balance = new Float64Array(componentOf.length);
  cells.forEach((vertex, k) => {
    const [first, place] = [k - (k % corners), k % corners];
    if (corners === 2) balance[vertex] += 1 - 2 * place;
    else balance[vertex] += cells[first + ((place + 1) % 3)] - cells[first + ((place + 2) % 3)];
  });
  return Array.from(balance.keys()).filter((vertex) => balance[vertex] !== 0);
}
