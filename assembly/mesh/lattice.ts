import { set3 } from "../dense/vector3";
import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Ints } from "../memory/pointer";
import { Shape } from "./shape";

/** The points ξ = (i, j, k) / degree of a reference cell, with i running fastest. */
@final
export class Lattice {
  shape: Shape;
  degree: i32;
  size: i32;
  private steps: Ints;
  private numbers: Ints;

  static of(arena: Arena, shape: Shape, degree: i32): Lattice {
    const lattice = arena.create<Lattice>();
    const side = degree + 1;
    lattice.shape = shape;
    lattice.degree = degree;
    lattice.numbers = arena.ints(side ** shape.dimension).fill(NONE);
    lattice.steps = arena.ints(3 * lattice.numbers.length);
    for (let n = 0; n < lattice.numbers.length; n++) {
      const at = 3 * lattice.size;
      lattice.steps[at] = n % side;
      lattice.steps[at + 1] = (n / side) % side;
      lattice.steps[at + 2] = n / (side * side);
      if (shape.isBox || lattice.depth(lattice.size, 0) >= 0) lattice.numbers[n] = lattice.size++;
    }
    return lattice;
  }

  step(node: i32, axis: i32): i32 {
    return this.steps[3 * node + axis];
  }

  find(i: i32, j: i32, k: i32): i32 {
    const side = this.degree + 1;
    return this.numbers[i + side * (j + side * k)];
  }

  /** The number of steps from a facet. On a simplex these are barycentric coordinates. */
  depth(node: i32, facet: i32): i32 {
    if (this.shape.isBox) {
      const step = this.step(node, facet >> 1);
      return facet & 1 ? this.degree - step : step;
    }
    if (facet > 0) return this.step(node, facet - 1);
    return this.degree - this.step(node, 0) - this.step(node, 1) - this.step(node, 2);
  }

  /** A bit for each facet that the node lies on. */
  facetsAt(node: i32): i32 {
    let bits = 0;
    for (let f = 0; f < this.shape.facets; f++) bits |= i32(this.depth(node, f) == 0) << f;
    return this.degree > 0 ? bits : 0;
  }

  /** The one node of degree 0 lies at the centre. */
  position(node: i32, xi: usize): void {
    const d = this.shape.dimension;
    const k = <f64>this.degree;
    const centre = this.shape.isBox ? 0.5 : 1.0 / (d + 1);
    if (k == 0) set3(xi, centre, d > 1 ? centre : 0, d > 2 ? centre : 0);
    else set3(xi, this.step(node, 0) / k, this.step(node, 1) / k, this.step(node, 2) / k);
  }

  /** The nodes at the corners of the degree^d small cells that fill the cell. */
  subcells(arena: Arena): Ints {
    const shape = this.shape;
    const d = shape.dimension;
    const k = this.degree;
    const nodes = createList<i32>(arena);
    for (let n = 0; n < k ** d; n++) {
      const i = n % k;
      const j = (n / k) % k;
      const l = n / (k * k);
      if (!shape.isBox) {
        for (let order = 0; order < 6; order++) this.addPath(nodes, i, j, l, order);
        continue;
      }
      for (let corner = 0; corner < shape.corners; corner++) {
        const bits = shape.bitsOf(corner);
        nodes.push(this.find(i + (bits & 1), j + ((bits >> 1) & 1), l + (bits >> 2)));
      }
    }
    return nodes.toArray(arena);
  }

  /**
   * Freudenthal's subdivision. In the coordinates y_a = Σ_{b >= a} ξ_b the simplex is
   * y_0 >= y_1 >= y_2, and its small cells are the paths through unit cubes that stay in it.
   */
  private addPath(nodes: List<i32>, y0: i32, y1: i32, y2: i32, order: i32): void {
    const d = this.shape.dimension;
    const first = order % 3;
    const second = (first + 1 + order / 3) % 3;
    const third = 3 - first - second;
    if ((d < 3 && third != 2) || (d < 2 && second != 1)) return;
    const start = nodes.length;
    for (let corner = 0; corner <= d; corner++) {
      if (y0 < y1 || y1 < y2) {
        nodes.length = start;
        return;
      }
      nodes.push(this.find(y0 - y1, y1 - y2, y2));
      const axis = corner == 0 ? first : corner == 1 ? second : third;
      y0 += i32(axis == 0);
      y1 += i32(axis == 1);
      y2 += i32(axis == 2);
    }
  }
}
