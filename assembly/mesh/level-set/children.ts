import {
  addScaled3,
  dualBasis3,
  length3,
  set3,
  subtract3,
  vectorAt,
  widen3,
} from "../../dense/vector3";
import { Arena } from "../../memory/arena";
import { Floats, Ints } from "../../memory/pointer";

const tangents = memory.data(3 * 24, 8);
const duals = memory.data(3 * 24, 8);
const vector = memory.data(24, 8);

/**
 * The simplices between the nodes of a Lagrange space, on which a level set φ is taken as linear.
 * A node with φ = 0 counts as outside.
 */
@final
export class Children {
  dimension: i32;
  count: i32;
  nodeCount: i32;
  /** Of each child. */
  volumes: Floats;
  /** The children at node v are `star[starStart[v]]` up to `star[starStart[v + 1]]`. */
  starStart: Ints;
  star: Ints;
  private points: Floats;
  private nodes: Ints;
  /** The nodes of the child in hand, with the inner ones first. */
  private sorted: Ints;

  /** `table` has `perCell` nodes for each cell, and `pattern` those of one cell's children. */
  static of(
    arena: Arena,
    d: i32,
    points: Floats,
    table: Ints,
    perCell: i32,
    pattern: Ints,
  ): Children {
    const self = arena.create<Children>();
    self.dimension = d;
    self.nodeCount = points.length / d;
    self.points = arena.floats(3 * self.nodeCount);
    for (let v = 0; v < self.nodeCount; v++) widen3(self.point(v), points.at(d * v), d);
    self.nodes = arena.ints(<i64>(table.length / perCell) * pattern.length);
    for (let first = 0, at = 0; first < table.length; first += perCell) {
      for (let k = 0; k < pattern.length; k++) self.nodes[at++] = table[first + pattern[k]];
    }
    self.count = self.nodes.length / (d + 1);
    self.sorted = arena.ints(4);
    self.volumes = arena.floats(self.count);
    for (let child = 0; child < self.count; child++) {
      self.volumes[child] = abs(self.loadDuals(child)) / (d == 2 ? 2 : 6);
    }
    self.findStars(arena);
    return self;
  }

  node(child: i32, corner: i32): i32 {
    return this.nodes[child * (this.dimension + 1) + corner];
  }

  /** The address of a node's three coordinates. */
  point(node: i32): usize {
    return this.points.at(3 * node);
  }

  innerCount(child: i32, phi: Floats): i32 {
    let count = 0;
    for (let k = 0; k <= this.dimension; k++) count += i32(phi[this.node(child, k)] < 0);
    return count;
  }

  isCut(child: i32, phi: Floats): bool {
    const inner = this.innerCount(child, phi);
    return inner > 0 && inner <= this.dimension;
  }

  /** |∇φ| */
  slope(child: i32, phi: Floats): f64 {
    this.loadDuals(child);
    set3(vector, 0, 0, 0);
    for (let a = 0; a < this.dimension; a++) {
      const rise = phi[this.node(child, a + 1)] - phi[this.node(child, 0)];
      addScaled3(vector, vector, rise, vectorAt(duals, a));
    }
    return length3(vector);
  }

  /** The volume of the part with φ < 0. */
  innerVolume(child: i32, phi: Floats): f64 {
    const d = this.dimension;
    const count = this.innerCount(child, phi);
    if (count == 0 || count > d) return count == 0 ? 0 : this.volumes[child];
    this.sort(child, phi);
    let share = 1.0;
    if (count == 1) {
      for (let k = 1; k <= d; k++) share *= this.crossing(0, k, phi);
    } else if (count == d) {
      for (let k = 0; k < d; k++) share *= this.crossing(d, k, phi);
      share = 1 - share;
    } else {
      // A wedge, as three tetrahedra.
      const ac = this.crossing(0, 2, phi);
      const ad = this.crossing(0, 3, phi);
      const bd = this.crossing(1, 3, phi);
      share = ac * ad + ac * (1 - ad) * bd + (1 - ac) * this.crossing(1, 2, phi) * bd;
    }
    return share * this.volumes[child];
  }

  /** Writes the corners of the zero set in their order around it, and returns their number. */
  zeroSet(child: i32, phi: Floats, out: usize): i32 {
    const d = this.dimension;
    const inner = this.sort(child, phi);
    let count = 0;
    for (let i = 0; i < inner; i++) {
      for (let k = inner; k <= d; k++) {
        const j = i == 1 ? d + inner - k : k;
        const from = this.point(this.sorted[i]);
        subtract3(vector, this.point(this.sorted[j]), from);
        addScaled3(vectorAt(out, count++), from, this.crossing(i, j, phi), vector);
      }
    }
    return count;
  }

  /** How far from one sorted node to another φ vanishes. */
  private crossing(from: i32, to: i32, phi: Floats): f64 {
    const start = phi[this.sorted[from]];
    return start / (start - phi[this.sorted[to]]);
  }

  private sort(child: i32, phi: Floats): i32 {
    let inner = 0;
    for (let k = 0, last = this.dimension; k <= this.dimension; k++) {
      const node = this.node(child, k);
      this.sorted[phi[node] < 0 ? inner++ : last--] = node;
    }
    return inner;
  }

  private loadDuals(child: i32): f64 {
    set3(vectorAt(tangents, 2), 0, 0, 1);
    const origin = this.point(this.node(child, 0));
    for (let a = 0; a < this.dimension; a++) {
      subtract3(vectorAt(tangents, a), this.point(this.node(child, a + 1)), origin);
    }
    return dualBasis3(duals, tangents);
  }

  private findStars(arena: Arena): void {
    const nodes = this.nodes;
    const start = arena.ints(this.nodeCount + 1).clear();
    for (let k = 0; k < nodes.length; k++) start[nodes[k]] += 1;
    for (let v = 0; v < this.nodeCount; v++) start[v + 1] += start[v];
    this.star = arena.ints(nodes.length);
    for (let k = nodes.length - 1; k >= 0; k--) {
      start[nodes[k]] -= 1;
      this.star[start[nodes[k]]] = k / (this.dimension + 1);
    }
    this.starStart = start;
  }
}
