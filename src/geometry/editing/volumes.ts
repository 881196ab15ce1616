// Makes up for the area or volume that a change of the cells has lost.
import { coneSizes, sum, vertexNormals } from "../measures.js";
import { cellComponents, type Piece, rimOf } from "../topology.js";

const MOST_ITERATIONS = 12;

/** Those of a curve's components are closed by their chords. Holes are negative. */
export function componentVolumes(shape: Piece): Float64Array {
  const { topology } = shape;
  const cones = coneSizes(shape);
  const parts = Array.from(topology.holes, (): number[] => []);
  cellComponents(topology).forEach((component, cell) => parts[component].push(cones[cell]));
  return Float64Array.from(parts, (own) => sum(Float64Array.from(own)));
}

/**
 * Moves the vertices of each group of components along their normals, all by one distance, until
 * the group has its `wanted` volume. Components of the group -1 stay, as do rims.
 */
export function restoreVolumes<T extends Piece>(
  shape: T,
  groupOf: ArrayLike<number>,
  wanted: ArrayLike<number>,
): T {
  const { topology } = shape;
  const { componentOf, dimension: d } = topology;
  const points = shape.points.slice();
  const normals = vertexNormals(shape);
  for (const vertex of rimOf(topology)) normals.fill(0, d * vertex, d * (vertex + 1));
  const lengths = Float64Array.from(componentOf, (_, v) =>
    Math.hypot(...normals.subarray(d * v, d * (v + 1))),
  );
  const slopes = new Float64Array(wanted.length);
  componentOf.forEach((own, v) => void (groupOf[own] >= 0 && (slopes[groupOf[own]] += lengths[v])));
  const last = slopes.map(() => Infinity);
  for (let k = 0; k < MOST_ITERATIONS; k++) {
    const missing = Float64Array.from(wanted);
    componentVolumes({ points, topology }).forEach((own, component) => {
      if (groupOf[component] >= 0) missing[groupOf[component]] -= own;
    });
    // The secant method, for each group until rounding stops it.
    missing.forEach((own, group) => {
      const isGaining = Math.abs(own) < 0.8 * Math.abs(last[group]) && slopes[group] > 0;
      if (isGaining && k > 0) slopes[group] *= 1 - own / last[group];
      last[group] = isGaining ? own : 0;
    });
    if (last.every((own) => own === 0)) break;
    componentOf.forEach((component, v) => {
      const group = groupOf[component];
      if (group < 0 || lengths[v] === 0 || last[group] === 0) return;
      const factor = missing[group] / slopes[group] / lengths[v];
      for (let c = 0; c < d; c++) points[d * v + c] += factor * normals[d * v + c];
    });
  }
  return { ...shape, points };
}

/** For a change that keeps the components. */
export function keepEachVolume<T extends Piece>(before: Piece, after: T): T {
  return restoreVolumes(
    after,
    before.topology.holes.map((_, k) => k),
    componentVolumes(before),
  );
}

/** For a change that does not. Only the components that are `touched` make up for it, if any are. */
export function keepTotalVolume<T extends Piece>(
  before: Piece,
  after: T,
  touched: readonly boolean[] = [],
): T {
  const groups = after.topology.holes.map((_, k) =>
    touched[k] || !touched.includes(true) ? 0 : -1,
  );
  const others = sum(componentVolumes(after).filter((_, k) => groups[k] < 0));
  return restoreVolumes(after, groups, [sum(coneSizes(before)) - others]);
}

/** Marks the closed components that enclose a negative volume. */
export function withHoles<T extends Piece>(shape: T): T {
  const { topology } = shape;
  const holes = Int32Array.from(componentVolumes(shape), (volume) =>
    Number(topology.closed && volume < 0),
  );
  return { ...shape, topology: { ...topology, holes } };
}
