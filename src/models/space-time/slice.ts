// A solution in space and time at one instant, on the user's mesh.
import type { Region } from "../../fem/regions/region.js";
import { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { verticesOf } from "../../geometry/mesh/checks.js";
import type { Cylinder } from "./cylinder.js";

/** The values of a linear field at all vertices of its mesh, with NaN where it has none. */
export function vertexValues({ cells, vertexCount }: Cylinder["mesh"], u: Field<0>): Float64Array {
  const values = new Float64Array(vertexCount).fill(NaN);
  u.slots[0].table.nodes.forEach((node, k) => {
    if (node >= 0) values[cells[k]] = u.values[node];
  });
  return values;
}

/**
 * The field on a region that agrees with the solution at the vertices. A vertex beyond the solution's
 * cells gets the linear continuation from a simplex of the same prism, which has all its vertices at
 * one level or both. There is no field if some prism has no such simplex.
 */
export function sliceOf(
  { base, layers, until }: Cylinder,
  values: Float64Array,
  region: Region,
  time: number,
): Field<0> | undefined {
  const place = (time / until) * layers;
  const layer = Math.min(Math.floor(place), layers - 1);
  const share = place - layer;
  const [lower, upper] = [layer, layer + 1].map((level) =>
    values.subarray(level * base.vertexCount),
  );
  const space = Space.continuous(region);
  const { nodes, perCell } = space.parts.copies[0].table;
  const slice = new Float64Array(space.size).fill(NaN);
  for (const cell of region.cells) {
    const corners = Array.from(verticesOf(base, cell));
    const rises = corners.map((vertex) => upper[vertex] - lower[vertex]);
    const usual = rises.find(Number.isFinite) ?? 0;
    corners.forEach((vertex, k) => {
      const rise = Number.isNaN(rises[k]) ? usual : rises[k];
      const start = Number.isNaN(lower[vertex]) ? upper[vertex] - rise : lower[vertex];
      if (!Number.isNaN(start)) slice[nodes[cell * perCell + k]] = start + share * rise;
    });
  }
  return slice.every(Number.isFinite) ? Field.of(space, slice) : undefined;
}
