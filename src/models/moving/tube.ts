// What a moving domain or surface sweeps out during a slab of time.
import { Region } from "../../fem/regions/region.js";
import type { Slab } from "../../fem/regions/slab.js";
import type { Cut } from "../../fem/unfitted/cut.js";
import { centreOf, verticesOf } from "../../geometry/mesh/checks.js";

export interface Tube {
  /** The region in space and time. The cells that it meets are the slab's active mesh. */
  readonly whole: Region;
  /** The region at the start of the slab, and at its end. */
  readonly first: Region;
  readonly last: Region;
}

export interface Tubes {
  readonly inside: Tube;
  readonly interface: Tube;
}

/** `cuts` are those at the times of the slab, whose rule must be Lobatto's. */
export function tubesOf(slab: Slab, cuts: readonly Cut[]): Tubes {
  const tubeOf = (regions: Region[]): Tube => ({
    whole: slab.over(regions),
    first: regions[0],
    last: regions[regions.length - 1],
  });
  const inside = tubeOf(cuts.map((cut) => cut.inside));
  const surface = tubeOf(cuts.map((cut) => cut.interface));
  // The interface also passes through the cells that change sides between two of the times.
  const { active, full } = inside.whole;
  const band = surface.whole.active.map((mark, cell) => mark | (active[cell] - full[cell]));
  const layers = surface.whole.parts.layers.map((layer) => ({
    ...layer,
    domain: { ...layer.domain, active: () => band },
  }));
  return {
    inside,
    interface: { ...surface, whole: Region.of({ ...surface.whole.parts, layers }) },
  };
}

/** A place in a connected part of the active mesh that does not meet a region, if there is one. */
export function findPartWithout({ mesh, cells }: Region, region: Region): number[] | undefined {
  const corners = mesh.cells.length / mesh.cellCount;
  // Each vertex points to another of its part, or holds 0 if it is the root.
  const links = new Int32Array(mesh.vertexCount);
  const rootOf = (cell: number, corner = 0): number => {
    const vertex = mesh.cells[corners * cell + corner];
    let root = vertex;
    while (links[root] > 0) root = links[root] - 1;
    if (root !== vertex) links[vertex] = root + 1;
    return root;
  };
  for (const cell of cells) {
    for (let corner = 1; corner < corners; corner++) {
      const [a, b] = [rootOf(cell), rootOf(cell, corner)];
      if (a !== b) links[Math.max(a, b)] = Math.min(a, b) + 1;
    }
  }
  const met = new Set(region.cells.map((cell) => rootOf(cell)));
  const cell = cells.find((own) => !met.has(rootOf(own)));
  if (cell === undefined) return undefined;
  const { x, y, z } = centreOf(mesh, verticesOf(mesh, cell));
  return [x, y, z].slice(0, mesh.dimension);
}
