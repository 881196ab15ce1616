import { item, setItem } from "../dense/small";
import {
  cross3,
  dot3,
  largest3,
  length3,
  scale3,
  set3,
  subtract3,
  vectorAt,
  widen3,
  xOf,
  yOf,
} from "../dense/vector3";
import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Ints } from "../memory/pointer";
import { Mesh } from "../mesh/mesh";
import { NEGATIVE, Polytope, POSITIVE } from "./polytope";
import { Simplex } from "./simplex";

/** The error in a distance, relative to the coordinates that it comes from. */
export const ROUNDING = 8 * f64.EPSILON;

const heights = memory.data(32, 8);
const first = memory.data(24, 8);
const second = memory.data(24, 8);

/** The part of one cell of a front that lies in a simplex of the mesh. */
@final
export class Fragment {
  frontCell: i32;
  /** The front's cell, placed relative to the origin of the mesh's cell. */
  element: Simplex;
  polytope: Polytope;
  /** The corner opposite the simplex's facet that holds the fragment, or `NONE`. */
  opposite: i32;

  static whole(arena: Arena, front: Mesh, cell: i32, origin: usize): Fragment {
    const d = front.dimension;
    const element = Simplex.create(arena, d - 1);
    for (let k = 0; k < d; k++) {
      widen3(element.corner(k), front.point(front.vertex(cell, k)), d);
      subtract3(element.corner(k), element.corner(k), origin);
    }
    const fragment = arena.create<Fragment>();
    fragment.frontCell = cell;
    fragment.element = element;
    fragment.polytope = element.whole(arena);
    fragment.opposite = NONE;
    return fragment;
  }

  withPolytope(arena: Arena, polytope: Polytope): Fragment {
    const fragment = arena.create<Fragment>();
    memory.copy(changetype<usize>(fragment), changetype<usize>(this), offsetof<Fragment>());
    fragment.polytope = polytope;
    return fragment;
  }
}

/**
 * Clips the cells of a front to one simplex of a mesh at a time. The two simplices at a facet
 * compute the very same heights above it, so that between them they get each part once.
 */
@final
export class Clipper {
  private mesh: Mesh;
  private front: Mesh;
  /** For each facet: a vertex, the unit normal into the simplex, and its largest coordinate. */
  private anchors: usize;
  private normals: usize;
  private magnitudes: usize;
  private sorted: Ints;

  static create(arena: Arena, mesh: Mesh, front: Mesh): Clipper {
    const clipper = arena.create<Clipper>();
    clipper.mesh = mesh;
    clipper.front = front;
    clipper.anchors = arena.floats(28).at(0);
    clipper.normals = vectorAt(clipper.anchors, 4);
    clipper.magnitudes = vectorAt(clipper.anchors, 8);
    clipper.sorted = arena.ints(3);
    return clipper;
  }

  inward(facet: i32): usize {
    return vectorAt(this.normals, facet);
  }

  /** The parts of some cells of the front in the simplex with these vertices. */
  clip(arena: Arena, vertices: Ints, candidates: List<i32>, origin: usize): List<Fragment> {
    const fragments = createList<Fragment>(arena);
    for (let f = 0; f < vertices.length; f++) this.setPlane(vertices, f);
    for (let k = 0; k < candidates.length; k++) {
      const fragment = this.clipCell(arena, candidates[k], origin);
      if (fragment) fragments.push(fragment);
    }
    return fragments;
  }

  private clipCell(arena: Arena, cell: i32, origin: usize): Fragment | null {
    const front = this.front;
    const d = front.dimension;
    let opposite = NONE;
    for (let f = 0; f <= d; f++) {
      const signs = this.setHeights(cell, f);
      if (signs == NEGATIVE) return null;
      if (signs == 0) opposite = f;
    }
    const fragment = Fragment.whole(arena, front, cell, origin);
    let polytope = fragment.polytope;
    for (let f = 0; f <= d; f++) {
      if (this.setHeights(cell, f) != (NEGATIVE | POSITIVE)) continue;
      const signs = polytope.signs(heights, 0);
      if (!(signs & POSITIVE)) return null;
      if (signs & NEGATIVE) polytope = polytope.clip(heights, 0, 1);
    }
    if (polytope.size == 0) return null;
    fragment.polytope = polytope;
    fragment.opposite = opposite;
    return fragment;
  }

  /** Sets `heights` for the corners of a front's cell, and returns their signs. */
  private setHeights(cell: i32, facet: i32): i32 {
    const front = this.front;
    let signs = 0;
    setItem(heights, 2, 0);
    for (let k = 0; k < front.dimension; k++) {
      widen3(first, front.point(front.vertex(cell, k)), front.dimension);
      const tolerance = ROUNDING * max(largest3(first), item(this.magnitudes, facet));
      subtract3(first, first, vectorAt(this.anchors, facet));
      const height = dot3(first, this.inward(facet));
      setItem(heights, k, abs(height) > tolerance ? height : 0);
      if (abs(height) > tolerance) signs |= height < 0 ? NEGATIVE : POSITIVE;
    }
    return signs;
  }

  private setPlane(vertices: Ints, facet: i32): void {
    const mesh = this.mesh;
    const d = mesh.dimension;
    const sorted = this.sorted;
    for (let k = 0, count = 0; k <= d; k++) {
      if (k == facet) continue;
      let at = count++;
      for (; at > 0 && sorted[at - 1] > vertices[k]; at--) sorted[at] = sorted[at - 1];
      sorted[at] = vertices[k];
    }
    const anchor = vectorAt(this.anchors, facet);
    const normal = this.inward(facet);
    widen3(anchor, mesh.point(sorted[0]), d);
    widen3(first, mesh.point(sorted[1]), d);
    widen3(second, mesh.point(sorted[d - 1]), d);
    setItem(this.magnitudes, facet, max(largest3(anchor), max(largest3(first), largest3(second))));
    subtract3(first, first, anchor);
    subtract3(second, second, anchor);
    if (d == 2) set3(normal, yOf(first), -xOf(first), 0);
    else cross3(normal, first, second);
    widen3(first, mesh.point(vertices[facet]), d);
    subtract3(first, first, anchor);
    scale3(normal, Math.sign(dot3(first, normal)) / length3(normal), normal);
  }
}
