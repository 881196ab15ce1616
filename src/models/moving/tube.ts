// What a moving domain or surface sweeps out during a slab of time.
import { cutMarks } from "../../fem/regions/cells.js";
import { Region } from "../../fem/regions/region.js";
import type { Slab } from "../../fem/regions/slab.js";
import type { Cut } from "../../fem/unfitted/cut.js";
import { centreOf, verticesOf } from "../../geometry/mesh/checks.js";
import { indicesWhere } from "../../geometry/mesh/selection.js";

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

/** `regions` are those at the times of the slab, whose rule must be Lobatto's. */
export function tubeOf(slab: Slab, regions: readonly Region[]): Tube {
  const at = ({ parts }: Region, time: number): Region =>
    Region.of({ ...parts, layers: [{ ...parts.layers[0], time }] });
  return {
    whole: slab.over(regions),
    first: at(regions[0], slab.start),
    last: at(regions[regions.length - 1], slab.end),
  };
}

export function tubesOf(slab: Slab, cuts: readonly Cut[]): Tubes {
  const [inside, surface] = (["inside", "interface"] as const).map((name) =>
    tubeOf(
      slab,
      cuts.map((cut) => cut[name]),
    ),
  );
  // The interface also passes through the cells that change sides between two of the times.
  const band = cutMarks(inside.whole);
  for (const cell of surface.whole.cells) band[cell] = 1;
  const layers = surface.whole.parts.layers.map((layer) => ({
    ...layer,
    domain: { ...layer.domain, active: () => band },
  }));
  return {
    inside,
    interface: { ...surface, whole: Region.of({ ...surface.whole.parts, layers }) },
  };
}

/** The cells of those connected parts of an active mesh that have no marked cell. */
export function cellsApart({ mesh, cells }: Region, marks: Int32Array): Int32Array {
  const corners = mesh.cells.length / mesh.cellCount;
  // Each vertex points to another of its part, or holds 0 if it is the root.
  const links = new Int32Array(mesh.vertexCount);
  const rootOf = (vertex: number): number => {
    let root = vertex;
    while (links[root] > 0) root = links[root] - 1;
    if (root !== vertex) links[vertex] = root + 1;
    return root;
  };
  // Only cells beyond the marked ones need to be joined up. A part meets those at some vertex.
  const beyond = indicesWhere(cells.length, (k) => !marks[cells[k]]).map((k) => cells[k]);
  for (const cell of beyond) {
    for (let k = corners * cell + 1; k < corners * (cell + 1); k++) {
      const [a, b] = [rootOf(mesh.cells[k - 1]), rootOf(mesh.cells[k])];
      if (a !== b) links[Math.max(a, b)] = Math.min(a, b) + 1;
    }
  }
  const isMet = new Int32Array(mesh.vertexCount);
  for (const cell of cells) {
    if (!marks[cell]) continue;
    for (let k = corners * cell; k < corners * (cell + 1); k++) isMet[rootOf(mesh.cells[k])] = 1;
  }
  return beyond.filter((cell) => !isMet[rootOf(mesh.cells[corners * cell])]);
}

/** A place in a connected part of the active mesh that does not meet a region, if there is one. */
export function findPartWithout(whole: Region, { mesh, active }: Region): number[] | undefined {
  const cell = cellsApart(whole, active).at(0);
  if (cell === undefined) return undefined;
  const { x, y, z } = centreOf(mesh, verticesOf(mesh, cell));
  return [x, y, z].slice(0, mesh.dimension);
}
