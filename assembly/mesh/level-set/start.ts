// The distance at the nodes of cut children, with which fast marching starts. The other nodes are
// left at infinity. The numbers are those of Gross and Reusken (2011).
import { vectorAt } from "../../dense/vector3";
import { Arena } from "../../memory/arena";
import { NONE } from "../../memory/integers";
import { createList, List } from "../../memory/list";
import { Floats, Ints } from "../../memory/pointer";
import { squaredDistanceToSegment, squaredDistanceToTriangle } from "../../search/triangle";
import { Children } from "./children";

const polygon = memory.data(4 * 24, 8);

/** (7.36): |φ| over the mean of |∇φ| on the cut children at the node. */
export function startByScaling(arena: Arena, children: Children, phi: Floats): Floats {
  const slopes = arena.floats(phi.length).clear();
  const distance = arena.floats(phi.length).clear();
  for (let child = 0; child < children.count; child++) {
    if (!children.isCut(child, phi)) continue;
    const volume = children.volumes[child];
    const slope = children.slope(child, phi);
    for (let k = 0; k <= children.dimension; k++) {
      const v = children.node(child, k);
      slopes[v] += volume * slope;
      distance[v] += volume * abs(phi[v]);
    }
  }
  for (let v = 0; v < phi.length; v++) {
    distance[v] = slopes[v] > 0 ? distance[v] / slopes[v] : Infinity;
  }
  return distance;
}

/** (7.35): the distance to the zero set within some rings of children around the node. */
export function startByGeometry(arena: Arena, children: Children, phi: Floats, rings: i32): Floats {
  const distance = arena.floats(phi.length).fill(Infinity);
  const search = arena.create<RingSearch>();
  search.children = children;
  search.phi = phi;
  search.queue = createList<i32>(arena);
  search.nodeSeen = arena.ints(phi.length).fill(NONE);
  search.childSeen = arena.ints(children.count).fill(NONE);
  for (let child = 0; child < children.count; child++) {
    if (!children.isCut(child, phi)) continue;
    for (let k = 0; k <= children.dimension; k++) {
      const v = children.node(child, k);
      if (distance[v] == Infinity) distance[v] = search.distanceFrom(v, rings);
    }
  }
  return distance;
}

@final
class RingSearch {
  children: Children;
  phi: Floats;
  queue: List<i32>;
  /** The last node from which each was reached. */
  nodeSeen: Ints;
  childSeen: Ints;

  distanceFrom(v: i32, rings: i32): f64 {
    const children = this.children;
    const queue = this.queue;
    queue.length = 0;
    queue.push(v);
    this.nodeSeen[v] = v;
    let least = Infinity;
    for (let ring = 0, next = 0; ring < rings && next < queue.length; ring++) {
      for (const end = queue.length; next < end; next++) {
        const w = queue[next];
        for (let s = children.starStart[w]; s < children.starStart[w + 1]; s++) {
          least = min(least, this.visit(children.star[s], v));
        }
      }
    }
    return sqrt(least);
  }

  /** The squared distance from v to the zero set of a child that is new to it. */
  private visit(child: i32, v: i32): f64 {
    const children = this.children;
    if (this.childSeen[child] == v) return Infinity;
    this.childSeen[child] = v;
    for (let k = 0; k <= children.dimension; k++) {
      const w = children.node(child, k);
      if (this.nodeSeen[w] != v) this.queue.push(w);
      this.nodeSeen[w] = v;
    }
    if (!children.isCut(child, this.phi)) return Infinity;
    return squaredDistanceToPolygon(children.point(v), children.zeroSet(child, this.phi, polygon));
  }
}

/** Corners fall together where φ vanishes at a node. The NaN that this gives fails each comparison. */
function squaredDistanceToPolygon(p: usize, corners: i32): f64 {
  let least = 0.0;
  for (let c = 0; c < 24; c += 8) least += (load<f64>(p + c) - load<f64>(polygon + c)) ** 2;
  for (let k = 1; k < corners; k++) {
    const previous = vectorAt(polygon, k - 1);
    const toEdge = squaredDistanceToSegment(p, previous, vectorAt(polygon, k));
    if (toEdge < least) least = toEdge;
    if (k == 1) continue;
    const toFace = squaredDistanceToTriangle(p, polygon, previous, vectorAt(polygon, k));
    if (toFace < least) least = toFace;
  }
  return least;
}
