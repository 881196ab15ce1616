/**
 * All about a shape but its coordinates. It is plain data that never changes, so the shapes of one
 * run share it and checkpoints store it.
 */
export type Topology = {
  readonly kind: "curve" | "surface";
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
};

export function cornersOf({ kind }: Pick<Topology, "kind">): number {
  return kind === "curve" ? 2 : 3;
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
    componentOf.every((component) => component >= 0 && component < holes.length)
  );
}
