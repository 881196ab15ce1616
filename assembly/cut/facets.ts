import { length3, scale3, set3, vectorAt } from "../dense/vector3";
import { Ints } from "../memory/pointer";
import { Mesh } from "../mesh/mesh";
import { Shape } from "../mesh/shape";
import { Pieces } from "./pieces";

const corners = memory.data(4 * 24, 8);
const normal = memory.data(24, 8);

/** Adds whole facets, with normals that point out of the cells from which they are seen. */
export function addFacets(mesh: Mesh, facets: Ints, pieces: Pieces): void {
  const shape = mesh.shape;
  for (let k = 0; k < facets.length; k++) {
    const cell = facets[k] / shape.facets;
    const facet = facets[k] % shape.facets;
    facetCorners(shape, facet, corners);
    facetNormal(shape, facet, normal);
    pieces.neighbour = mesh.cellBeyond(cell, facet);
    pieces.addSpan(cell, corners, shape.dimension - 1, shape.isBox, normal);
  }
}

/** The ξ of a facet's first corner, and of the corners at the ends of its axes. */
export function facetCorners(shape: Shape, facet: i32, out: usize): void {
  const fixed = shape.isBox ? (facet & 1) << (facet >> 1) : 0;
  const omitted = shape.isBox ? (facet >> 1) + 1 : facet;
  for (let k = 0, count = 0; k <= shape.dimension; k++) {
    if (k == omitted) continue;
    const bits = fixed | ((1 << k) >> 1);
    set3(vectorAt(out, count++), bits & 1, (bits >> 1) & 1, bits >> 2);
  }
}

/** The outward unit normal on the reference cell. */
export function facetNormal(shape: Shape, facet: i32, out: usize): void {
  set3(out, shape.slope(facet, 0), shape.slope(facet, 1), shape.slope(facet, 2));
  scale3(out, -1 / length3(out), out);
}
