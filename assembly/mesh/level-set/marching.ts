// Fast marching on simplices: Algorithm 7.4.1 of Gross and Reusken (2011). A node v takes the least
// d(x) + |v - x| over the final faces of its children, with x the best point of the face. The book's
// (7.40) `projects` v onto the face instead, which overestimates by a share that depends on the mesh.
import { addScaled3, dot3, length3, subtract3 } from "../../dense/vector3";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Heap } from "../../memory/heap";
import { NONE } from "../../memory/integers";
import { Floats, Ints } from "../../memory/pointer";
import { Children } from "./children";
import { startByGeometry, startByScaling } from "./start";

const ab = memory.data(24, 8);
const ac = memory.data(24, 8);
const offset = memory.data(24, 8);
const upright = memory.data(24, 8);

/**
 * Replaces φ by a signed distance with the same signs. With no rings, the start is by scaling.
 * Parts of the mesh that the zero set does not meet keep their values.
 */
export function marchFast(children: Children, phi: Floats, rings: i32, projects: bool): void {
  const scope = openScope();
  const distance =
    rings > 0 ? startByGeometry(scope, children, phi, rings) : startByScaling(scope, children, phi);
  March.of(scope, children, distance, projects).run();
  for (let v = 0; v < phi.length; v++) {
    if (distance[v] == Infinity) continue;
    phi[v] = phi[v] < 0 ? -max(distance[v], f64.MIN_NORMAL_VALUE) : distance[v];
  }
  closeScope(scope);
}

@final
class March {
  private children: Children;
  /** Finite at the nodes that are final. */
  private distance: Floats;
  private active: Heap;
  /** For each node, the final one on whose account it was last updated. */
  private updatedBy: Ints;
  private known: Ints;
  private projects: bool;
  /** What the choice of x on the face in hand makes least, and the distance by way of x. */
  private cost: f64;
  private value: f64;

  static of(arena: Arena, children: Children, distance: Floats, projects: bool): March {
    const self = arena.create<March>();
    self.children = children;
    self.distance = distance;
    self.projects = projects;
    self.active = Heap.create(arena, distance.length);
    self.updatedBy = arena.ints(distance.length).fill(NONE);
    self.known = arena.ints(4);
    return self;
  }

  run(): void {
    const distance = this.distance;
    for (let v = 0; v < distance.length; v++) if (distance[v] < Infinity) this.updateAround(v);
    while (this.active.size > 0) {
      const v = this.active.pop();
      distance[v] = this.tentative(v);
      this.updateAround(v);
    }
  }

  private updateAround(v: i32): void {
    const children = this.children;
    for (let s = children.starStart[v]; s < children.starStart[v + 1]; s++) {
      for (let k = 0; k <= children.dimension; k++) {
        const w = children.node(children.star[s], k);
        if (this.distance[w] < Infinity || this.updatedBy[w] == v) continue;
        this.updatedBy[w] = v;
        this.active.put(w, this.tentative(w));
      }
    }
  }

  private tentative(v: i32): f64 {
    const children = this.children;
    const known = this.known;
    let least = Infinity;
    for (let s = children.starStart[v]; s < children.starStart[v + 1]; s++) {
      let count = 0;
      for (let k = 0; k <= children.dimension; k++) {
        const w = children.node(children.star[s], k);
        if (this.distance[w] < Infinity) known[count++] = w;
      }
      if (count == 0) continue;
      this.cost = Infinity;
      if (count == 3) this.viaTriangle(v, known[0], known[1], known[2]);
      else this.viaSegment(v, known[0], known[count - 1]);
      least = min(least, this.value);
    }
    return least;
  }

  private viaSegment(v: i32, a: i32, b: i32): void {
    const children = this.children;
    subtract3(ab, children.point(b), children.point(a));
    subtract3(offset, children.point(v), children.point(a));
    const rise = this.distance[b] - this.distance[a];
    let s = 0.0;
    if (a != b) {
      const squared = dot3(ab, ab);
      const foot = dot3(offset, ab) / squared;
      addScaled3(upright, offset, -foot, ab);
      s = min(max(foot - (this.lean((rise * rise) / squared) * rise) / squared, 0.0), 1.0);
    }
    addScaled3(offset, offset, -s, ab);
    const value = this.distance[a] + s * rise + length3(offset);
    const cost = this.projects ? length3(offset) : value;
    if (cost >= this.cost) return;
    this.cost = cost;
    this.value = value;
  }

  private viaTriangle(v: i32, a: i32, b: i32, c: i32): void {
    const children = this.children;
    subtract3(ab, children.point(b), children.point(a));
    subtract3(ac, children.point(c), children.point(a));
    subtract3(offset, children.point(v), children.point(a));
    const mixed = dot3(ab, ac);
    const determinant = dot3(ab, ab) * dot3(ac, ac) - mixed * mixed;
    const d = this.distance;
    // The foot of v, and the gradient of d within the face, both in the basis ab, ac.
    let s = (dot3(ac, ac) * dot3(offset, ab) - mixed * dot3(offset, ac)) / determinant;
    let t = (dot3(ab, ab) * dot3(offset, ac) - mixed * dot3(offset, ab)) / determinant;
    const gs = (dot3(ac, ac) * (d[b] - d[a]) - mixed * (d[c] - d[a])) / determinant;
    const gt = (dot3(ab, ab) * (d[c] - d[a]) - mixed * (d[b] - d[a])) / determinant;
    addScaled3(upright, offset, -s, ab);
    addScaled3(upright, upright, -t, ac);
    const lean = this.lean(gs * (d[b] - d[a]) + gt * (d[c] - d[a]));
    s -= lean * gs;
    t -= lean * gt;
    if (s >= 0 && t >= 0 && s + t <= 1) {
      addScaled3(offset, offset, -s, ab);
      addScaled3(offset, offset, -t, ac);
      this.value = (1 - s - t) * d[a] + s * d[b] + t * d[c] + length3(offset);
      return;
    }
    this.viaSegment(v, a, b);
    this.viaSegment(v, b, c);
    this.viaSegment(v, c, a);
  }

  /** The best x lies this many times the face's gradient g behind the foot of `upright`. */
  private lean(gSquared: f64): f64 {
    if (this.projects) return 0;
    return gSquared < 1 ? length3(upright) / sqrt(1 - gSquared) : Infinity;
  }
}
