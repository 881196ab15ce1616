// Particles that shrink away.
import { concatenate, pointAt } from "../../geometry/coordinates.js";
import { coneSizes, firstVertices } from "../../geometry/measures.js";
import { cellComponents, type Piece } from "../../geometry/topology.js";

/** What is left of particles that are taken away. It melts at once, so that no heat is lost. */
export type Melted = { readonly points: Float64Array; readonly sizes: Float64Array };

export const NOTHING_MELTED: Melted = { points: new Float64Array(0), sizes: new Float64Array(0) };

/** A particle with this share of the largest volume that it has had is taken away. */
const VANISHED_SHARE = 1e-6;

/** For each component, the mean product of a vertex's offsets from the first vertex, in two places. */
function spreads({ points, topology }: Piece, other = points): Float64Array {
  const { componentOf, dimension: d, holes } = topology;
  const first = firstVertices(topology);
  const [sums, counts] = [new Float64Array(holes.length), new Float64Array(holes.length)];
  componentOf.forEach((own, v) => {
    counts[own]++;
    for (let c = 0, origin = d * first[own]; c < d; c++) {
      sums[own] +=
        (points[d * v + c] - points[origin + c]) * (other[d * v + c] - other[origin + c]);
    }
  });
  return sums.map((sum, own) => sum / counts[own]);
}

/** A measure of the volume of each component that also suits those that end on a wall. */
export function bulkiness(front: Piece): Float64Array {
  return spreads(front).map((squared) => squared ** (front.topology.dimension / 2));
}

export function findVanished(sizes: Float64Array, largest: Float64Array): boolean[] {
  return Array.from(sizes, (size, own) => size < VANISHED_SHARE * largest[own]);
}

/** Whether a component has shrunk through a point in one step, and come out on the other side. */
export function hasTurnedOver(before: Piece, after: Float64Array): boolean {
  return spreads(before, after).some((product) => !(product > 0));
}

export function melt(front: Piece, isGone: readonly boolean[]): Melted {
  if (!isGone.includes(true)) return NOTHING_MELTED;
  const { points, topology } = front;
  const sizes = new Float64Array(isGone.length);
  const components = cellComponents(topology);
  coneSizes(front).forEach((size, cell) => (sizes[components[cell]] += size));
  const places = Array.from(firstVertices(topology), (v) => pointAt(points, topology.dimension, v));
  return {
    points: concatenate(places.filter((_, own) => isGone[own])),
    sizes: sizes.filter((_, own) => isGone[own]),
  };
}
