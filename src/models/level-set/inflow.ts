// Where a flow crosses the walls.
import type { Field } from "../../fem/spaces/field.js";
import type { Nodes } from "../../fem/spaces/nodes.js";
import { pointAt } from "../../geometry/coordinates.js";
import { largestMagnitude } from "../../geometry/measures.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { nodesOf } from "./field.js";

/** A flow at a smaller angle to a wall runs along it. */
export const GRAZING = 1e-2;
/** A speed below this share of the greatest is rounding. */
const STILL = 1e-10;

/** For each node on some walls, the direction of the mean outward normal of its facets. */
export type WallNormals = ReadonlyMap<number, number[]>;

/** The facets of a mesh through which a flow may pass. */
export type Openings = (mesh: Mesh) => Iterable<number>;

/** The nodes at which the velocity points into the mesh, and those at which it points out. */
export function findCrossings(
  u: Field<1>,
  walls: WallNormals,
): { inflow: number[]; outflow: number[] } {
  const d = nodesOf(u).region.mesh.dimension;
  const least = STILL * largestMagnitude(u.values);
  const [inflow, outflow]: number[][] = [[], []];
  for (const [node, n] of walls) {
    let [across, squared] = [0, 0];
    for (let c = 0; c < d; c++) {
      across += n[c] * u.values[d * node + c];
      squared += u.values[d * node + c] ** 2;
    }
    if (Math.abs(across) > Math.max(least, GRAZING * Math.sqrt(squared)))
      (across < 0 ? inflow : outflow).push(node);
  }
  return { inflow, outflow };
}

export function wallNormals({ region, lattice, table }: Nodes, openings: Openings): WallNormals {
  const { cells, points, dimension: d } = region.mesh;
  const sums = new Map<number, number[]>();
  for (const facet of openings(region.mesh)) {
    // Facet f of a simplex lies opposite its corner f.
    const [cell, f] = [Math.floor(facet / (d + 1)), facet % (d + 1)];
    const corner = (k: number): Float64Array =>
      pointAt(points, d, cells[(d + 1) * cell + ((f + k) % (d + 1))]);
    const ray = (k: number): Float64Array => corner(k).map((x, c) => x - corner(1)[c]);
    const [inward, a, b] = [ray(0), ray(2), d === 3 ? ray(3) : [0, 0, 1]];
    const n =
      d === 2
        ? [a[1], -a[0]]
        : [0, 1, 2].map((c) => a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3]);
    const sign = -Math.sign(n.reduce((total, x, c) => total + x * inward[c], 0));
    lattice.facets.forEach((bits, k) => {
      if (!(bits & (1 << f))) return;
      const node = table.nodes[cell * table.perCell + k];
      sums.set(
        node,
        n.map((x, c) => sign * x + (sums.get(node)?.[c] ?? 0)),
      );
    });
  }
  return new Map(Array.from(sums, ([node, n]) => [node, n.map((x) => x / Math.hypot(...n))]));
}
