import { item, setItem } from "../dense/small";
import { addScaled3, copy3, dot3, largest3, set3, subtract3, vectorAt } from "../dense/vector3";
import { Arena, closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Ints } from "../memory/pointer";
import { CellMap } from "../mesh/cell-map";
import { Lattice } from "../mesh/lattice";
import { Mesh } from "../mesh/mesh";
import { boxCorner } from "../mesh/shape";
import { Cutter, INSIDE, OUTSIDE, UNSURE } from "./cutter";
import { Clipper, Fragment, ROUNDING } from "./fragments";
import { NEGATIVE, Polytope, POSITIVE } from "./polytope";
import { SignedDistance } from "./signed-distance";
import { Simplex } from "./simplex";
import { Triangulation } from "./triangulation";

/** More fragments than this are first divided by planes across the axes. */
const CROWD = 8;
const UNVISITED = -1;

const low = memory.data(24, 8);
const high = memory.data(24, 8);
const point = memory.data(24, 8);
const facetNormal = memory.data(24, 8);
const planeNormal = memory.data(24, 8);
const planePoint = memory.data(24, 8);
const vertex = memory.data(32, 8);
const heights = memory.data(32, 8);

/**
 * Cuts exactly with a polygon or a triangle surface. A cell is split by the planes of the front's
 * cells in it, and each convex part takes the side of its centre. Pieces are placed by their
 * offsets from the cell's first corner, not by ξ.
 */
@final
export class FrontCutter extends Cutter {
  private front: Mesh;
  private distance: SignedDistance;
  private clipper: Clipper;
  private map: CellMap;
  private triangulation: Triangulation;
  private simplex: Simplex;
  private vertices: Ints;
  private candidates: List<i32>;
  private cell: i32;
  private tolerance: f64;

  static create(arena: Arena, mesh: Mesh, front: Mesh): FrontCutter {
    const cutter = arena.create<FrontCutter>();
    cutter.prepare(arena, mesh);
    cutter.front = front;
    cutter.distance = SignedDistance.to(arena, front);
    cutter.clipper = Clipper.create(arena, mesh, front);
    cutter.map = CellMap.create(arena, mesh);
    cutter.triangulation = Triangulation.of(arena, Lattice.of(arena, mesh.shape, 1));
    cutter.simplex = Simplex.create(arena, mesh.dimension);
    cutter.vertices = arena.ints(mesh.dimension + 1);
    cutter.candidates = createList<i32>(arena);
    return cutter;
  }

  survey(states: Ints): void {
    for (let cell = 0; cell < this.mesh.count; cell++) {
      states[cell] = this.meetsFront(cell) ? UNSURE : UNVISITED;
      this.work.clear();
    }
    const scope = openScope();
    const stack = createList<i32>(scope);
    for (let cell = 0; cell < this.mesh.count; cell++) {
      if (states[cell] == UNVISITED) this.flood(cell, states, stack);
    }
    closeScope(scope);
  }

  cutCell(cell: i32): void {
    this.enter(cell);
    for (let s = 0; s < this.triangulation.count; s++) {
      const fragments = this.fragmentsIn(s);
      this.partition(this.simplex.whole(this.work), fragments);
    }
  }

  cutFacet(cell: i32, facet: i32): void {
    this.enter(cell);
    for (let s = 0; s < this.triangulation.count; s++) {
      for (let corner = 0; corner < this.vertices.length; corner++) {
        if (this.triangulation.cellFacet(s, corner) != facet) continue;
        this.fragmentsIn(s);
        this.simplex.facetNormal(corner, facetNormal);
        this.partition(this.simplex.facet(this.work, corner), this.allCandidates());
      }
    }
  }

  cutSurface(cell: i32, _states: Ints): void {
    this.enter(cell);
    for (let s = 0; this.candidates.length > 0 && s < this.triangulation.count; s++) {
      const fragments = this.fragmentsIn(s);
      for (let k = 0; k < fragments.length; k++) this.addToSurface(s, fragments[k]);
    }
  }

  private addToSurface(s: i32, fragment: Fragment): void {
    const normal = this.distance.normals.at(3 * fragment.frontCell);
    const surface = this.surface;
    surface.neighbour = this.cell;
    surface.frontCell = fragment.frontCell;
    if (fragment.opposite != NONE) {
      if (dot3(normal, this.clipper.inward(fragment.opposite)) > 0) return;
      const facet = this.triangulation.cellFacet(s, fragment.opposite);
      if (facet != NONE) surface.neighbour = this.mesh.cellBeyond(this.cell, facet);
    }
    fragment.element.addPieces(fragment.polytope, surface, this.cell, normal);
  }

  private partition(polytope: Polytope, fragments: List<Fragment>): void {
    if (polytope.size == 0) return;
    if (fragments.length == 0) return this.addPart(polytope);
    const below = createList<Fragment>(this.work);
    const above = createList<Fragment>(this.work);
    if (fragments.length <= CROWD || !this.halveCrowd(polytope, fragments, below, above)) {
      const splitter = fragments[fragments.length / 2];
      fragments[fragments.length / 2] = fragments[fragments.length - 1];
      fragments.length--;
      copy3(planeNormal, this.distance.normals.at(3 * splitter.frontCell));
      copy3(planePoint, splitter.element.corners);
      this.distribute(fragments, below, above, false);
    }
    this.setHeights(this.simplex);
    const signs = polytope.signs(heights, this.tolerance);
    if (signs == 0) {
      // A facet that lies in the plane is divided by what touches it from either side.
      for (let k = 0; k < below.length; k++) above.push(below[k]);
    }
    if (signs != (NEGATIVE | POSITIVE))
      return this.partition(polytope, signs == NEGATIVE ? below : above);
    const upper = polytope.clip(heights, this.tolerance, 1);
    this.partition(polytope.clip(heights, this.tolerance, -1), below);
    this.partition(upper, above);
  }

  /** Tries the plane across the longest side of the box around the fragments' centres. */
  private halveCrowd(
    polytope: Polytope,
    fragments: List<Fragment>,
    below: List<Fragment>,
    above: List<Fragment>,
  ): bool {
    for (let k = 0; k < fragments.length; k++) {
      fragments[k].polytope.centre(vertex);
      fragments[k].element.position(vertex, point);
      widenBox(point, k == 0);
    }
    subtract3(point, high, low);
    addScaled3(planePoint, low, 0.5, point);
    let axis = 0;
    while (item(point, axis) < largest3(point)) axis++;
    set3(planeNormal, i32(axis == 0), i32(axis == 1), i32(axis == 2));
    this.distribute(fragments, below, above, true);
    const fewer = max(below.length, above.length) < fragments.length;
    return (
      fewer && below.length + above.length <= 1.5 * fragments.length && this.leavesPlane(polytope)
    );
  }

  /** Sorts fragments to the two sides of the plane. */
  private distribute(
    fragments: List<Fragment>,
    below: List<Fragment>,
    above: List<Fragment>,
    keepsCoplanar: bool,
  ): void {
    below.length = 0;
    above.length = 0;
    for (let k = 0; k < fragments.length; k++) {
      const fragment = fragments[k];
      const polytope = fragment.polytope;
      this.setHeights(fragment.element);
      const signs = polytope.signs(heights, this.tolerance);
      if (signs == (NEGATIVE | POSITIVE)) {
        below.push(fragment.withPolytope(this.work, polytope.clip(heights, this.tolerance, -1)));
        above.push(fragment.withPolytope(this.work, polytope.clip(heights, this.tolerance, 1)));
      } else if (signs == NEGATIVE) {
        below.push(fragment);
      } else if (signs == POSITIVE || keepsCoplanar) {
        above.push(fragment);
      }
    }
  }

  private leavesPlane(polytope: Polytope): bool {
    this.setHeights(this.simplex);
    return polytope.signs(heights, this.tolerance) != 0;
  }

  private setHeights(simplex: Simplex): void {
    for (let k = 0; k < 4; k++) {
      subtract3(point, simplex.corner(k), planePoint);
      setItem(heights, k, k <= simplex.dimension ? dot3(point, planeNormal) : 0);
    }
  }

  private addPart(polytope: Polytope): void {
    const isFacet = polytope.dimension < this.mesh.dimension;
    polytope.centre(vertex);
    this.simplex.position(vertex, point);
    const isInside = this.distance.at(this.map.origin, point) < (isFacet ? -this.tolerance : 0);
    const pieces = isInside ? this.inside : this.outside;
    this.simplex.addPieces(polytope, pieces, this.cell, isFacet ? facetNormal : 0);
  }

  /** Gives the cells that hang together with one the side of its centre. */
  private flood(start: i32, states: Ints, stack: List<i32>): void {
    const shape = this.mesh.shape;
    const map = this.map;
    map.load(start);
    set3(point, 0, 0, 0);
    for (let k = 1; k < shape.corners; k++) {
      addScaled3(point, point, 1.0 / shape.corners, vectorAt(map.corners, k));
    }
    const state = this.distance.at(map.origin, point) < 0 ? INSIDE : OUTSIDE;
    states[start] = state;
    stack.push(start);
    while (stack.length > 0) {
      const cell = stack[stack.length - 1];
      stack.length--;
      for (let f = 0; f < shape.facets; f++) {
        const next = this.mesh.cellBeyond(cell, f);
        if (next == NONE || states[next] != UNVISITED) continue;
        states[next] = state;
        stack.push(next);
      }
    }
  }

  private meetsFront(cell: i32): bool {
    this.enter(cell);
    for (let s = 0; this.candidates.length > 0 && s < this.triangulation.count; s++) {
      if (this.fragmentsIn(s).length > 0) return true;
    }
    return false;
  }

  private enter(cell: i32): void {
    const map = this.map;
    const shape = this.mesh.shape;
    this.cell = cell;
    map.load(cell);
    for (let k = 0; k < shape.corners; k++) {
      addScaled3(point, map.origin, 1, vectorAt(map.corners, k));
      widenBox(point, k == 0);
      this.triangulation.numbers[this.cornerAt(k)] = this.mesh.vertex(cell, k);
    }
    this.tolerance = ROUNDING * max(largest3(low), largest3(high));
    this.front.tree().collect(low, high, 4 * this.tolerance, this.candidates);
    if (this.candidates.length > 0) this.triangulation.update();
  }

  private fragmentsIn(s: i32): List<Fragment> {
    for (let k = 0; k < this.vertices.length; k++) {
      const node = this.triangulation.node(s, k);
      this.vertices[k] = this.triangulation.numbers[node];
      copy3(this.simplex.corner(k), vectorAt(this.map.corners, this.cornerAt(node)));
    }
    return this.clipper.clip(this.work, this.vertices, this.candidates, this.map.origin);
  }

  /** A front that ends on a facet, or leaves it, divides it without entering the cell. */
  private allCandidates(): List<Fragment> {
    const fragments = createList<Fragment>(this.work);
    for (let k = 0; k < this.candidates.length; k++) {
      fragments.push(Fragment.whole(this.work, this.front, this.candidates[k], this.map.origin));
    }
    return fragments;
  }

  /** Turns a node of the lattice into a corner of the cell, and back. */
  private cornerAt(node: i32): i32 {
    return this.mesh.shape.isBox ? boxCorner(node) : node;
  }
}

/** Widens the box from `low` to `high` to take in a point, or starts it there. */
function widenBox(place: usize, isFirst: bool): void {
  for (let c = 0; c < 3; c++) {
    if (isFirst || item(place, c) < item(low, c)) setItem(low, c, item(place, c));
    if (isFirst || item(place, c) > item(high, c)) setItem(high, c, item(place, c));
  }
}
