// Sizes and centroids of polygons and triangle surfaces.
import { distance } from "./coordinates.js";
import { cornersOf, type Piece } from "./topology.js";

/** (b - a) × (c - a): the triangle's normal, as long as twice its area. */
export function triangleNormal(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
): [number, number, number] {
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

/** The length of each edge, or the area of each triangle. */
export function cellSizes({ points, topology }: Piece): Float64Array {
  const { cells, dimension, kind } = topology;
  return new Float64Array(cells.length / cornersOf(topology)).map((_, k) => {
    if (kind !== "surface") return distance(points, dimension, cells[2 * k], cells[2 * k + 1]);
    const [x, y, z] = triangleNormal(points, cells[3 * k], cells[3 * k + 1], cells[3 * k + 2]);
    return Math.sqrt(x * x + y * y + z * z) / 2;
  });
}

/** The length of each edge of each cell. */
export function edgeLengths(shape: Piece): Float64Array {
  const { cells, dimension, kind } = shape.topology;
  if (kind !== "surface") return cellSizes(shape);
  return new Float64Array(cells.length).map((_, k) =>
    distance(shape.points, dimension, cells[k], cells[k % 3 === 2 ? k - 2 : k + 1]),
  );
}

/** A compensated sum, so that conserved quantities can be checked to rounding. */
export function sum(values: Float64Array): number {
  let total = 0;
  let lost = 0;
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    const next = total + value;
    lost += Math.abs(total) >= Math.abs(value) ? total - next + value : value - next + total;
    total = next;
  }
  return total + lost;
}

export function largestMagnitude(values: Float64Array): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}

export function largestOverSmallest(values: Float64Array): number {
  return values.reduce((a, b) => Math.max(a, b)) / values.reduce((a, b) => Math.min(a, b));
}

/** The radius of the circle or sphere with the shape's length or area. */
export function radiusOf(shape: Piece): number {
  const perTurn = sum(cellSizes(shape)) / (2 * Math.PI);
  return shape.topology.kind === "surface" ? Math.sqrt(perTurn / 2) : perTurn;
}

/** The outward normal of an edge in the plane or of a triangle, as long as the cell is large. */
export function cellNormal({ points, topology }: Piece, cell: number): number[] {
  const { cells } = topology;
  if (topology.kind === "surface") {
    const [a, b, c] = cells.subarray(3 * cell, 3 * cell + 3);
    return triangleNormal(points, a, b, c).map((x) => x / 2);
  }
  const [a, b] = [cells[2 * cell], cells[2 * cell + 1]];
  return [points[2 * b + 1] - points[2 * a + 1], points[2 * a] - points[2 * b]];
}

/** ∫ φ n for the hat function φ of each vertex, of a plane curve or a surface. */
export function vertexNormals(shape: Piece): Float64Array {
  const { cells, dimension: d } = shape.topology;
  const normals = new Float64Array(shape.points.length);
  for (let first = 0; first < cells.length; first += d) {
    const normal = cellNormal(shape, first / d);
    for (let k = first; k < first + d; k++)
      for (let c = 0; c < d; c++) normals[d * cells[k] + c] += normal[c] / d;
  }
  return normals;
}

/**
 * At each vertex of a closed curve, the change of the unit tangent over the mean length of the two
 * edges. In the plane it is positive where the curve is convex.
 */
export function turningCurvature(curve: Piece): Float64Array {
  const { points, topology } = curve;
  const { cells, componentOf, dimension: d } = topology;
  const lengths = cellSizes(curve);
  const [arriving, leaving] = [
    new Int32Array(componentOf.length),
    new Int32Array(componentOf.length),
  ];
  cells.forEach((vertex, k) => ((k % 2 === 0 ? leaving : arriving)[vertex] = k >> 1));
  const tangent = (edge: number): number[] =>
    Array.from(
      { length: d },
      (_, c) =>
        (points[d * cells[2 * edge + 1] + c] - points[d * cells[2 * edge] + c]) / lengths[edge],
    );
  return Float64Array.from(componentOf, (_, vertex) => {
    const [before, after] = [tangent(arriving[vertex]), tangent(leaving[vertex])];
    const sign = d === 2 && before[0] * after[1] < before[1] * after[0] ? -1 : 1;
    const change = Math.hypot(...after.map((x, c) => x - before[c]));
    return (2 * sign * change) / (lengths[arriving[vertex]] + lengths[leaving[vertex]]);
  });
}

/** The first vertex of each component. */
export function firstVertices({ componentOf, holes }: Piece["topology"]): Int32Array {
  const first = new Int32Array(holes.length);
  for (let vertex = componentOf.length - 1; vertex >= 0; vertex--)
    first[componentOf[vertex]] = vertex;
  return first;
}

/**
 * The signed area or volume of the cone from each cell to the first vertex of its component. An
 * apex on the shape keeps the digits far from the origin, and closes an open curve by its chord.
 */
export function coneSizes({ points, topology }: Piece): Float64Array {
  const { cells, componentOf, kind } = topology;
  const first = firstVertices(topology);
  const corners = cornersOf(topology);
  return new Float64Array(cells.length / corners).map((_, k) => {
    const a = cells[corners * k];
    const b = cells[corners * k + 1];
    const apex = first[componentOf[a]];
    const from = (vertex: number, axis: number): number =>
      points[corners * vertex + axis] - points[corners * apex + axis];
    if (kind !== "surface") return (from(a, 0) * from(b, 1) - from(a, 1) * from(b, 0)) / 2;
    const [x, y, z] = triangleNormal(points, a, b, cells[3 * k + 2]);
    return (x * from(a, 0) + y * from(a, 1) + z * from(a, 2)) / 6;
  });
}

/** Of the enclosed region, or of the front itself if it encloses nothing. */
export function centroidOf(shape: Piece): number[] {
  const { points, topology } = shape;
  const { cells, componentOf, dimension } = topology;
  const corners = cornersOf(topology);
  const sizes = cellSizes(shape);
  const encloses = dimension === corners && !topology.graph;
  const cones = encloses ? coneSizes(shape) : new Float64Array(0);
  const isSolid = sum(cones) > 1e-13 * sum(sizes) ** (corners / (corners - 1));
  const weights = isSolid ? cones : sizes;
  const first = firstVertices(topology);

  return Array.from({ length: dimension }, (_, axis) => {
    const offset = (vertex: number): number => points[dimension * vertex + axis] - points[axis];
    const moments = weights.map((weight, k) => {
      let total = isSolid ? offset(first[componentOf[cells[corners * k]]]) : 0;
      for (let c = 0; c < corners; c++) total += offset(cells[corners * k + c]);
      return (weight * total) / (isSolid ? corners + 1 : corners);
    });
    return points[axis] + sum(moments) / sum(weights);
  });
}
