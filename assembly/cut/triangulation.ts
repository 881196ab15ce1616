import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Ints } from "../memory/pointer";
import { Lattice } from "../mesh/lattice";
import { boxCorner } from "../mesh/shape";

/** Simplices on the nodes of a lattice that fill one cell at a time, and match its neighbours'. */
@final
export class Triangulation {
  lattice: Lattice;
  /** The caller sets the numbers of the nodes in the whole mesh, and then calls `update`. */
  numbers: Ints;
  private subcells: Ints;
  private simplices: List<i32>;
  private apexes: Ints;
  private facetsAt: Ints;

  static of(arena: Arena, lattice: Lattice): Triangulation {
    const self = arena.create<Triangulation>();
    self.lattice = lattice;
    self.numbers = arena.ints(lattice.size);
    self.subcells = lattice.subcells(arena);
    self.simplices = createList<i32>(arena);
    self.apexes = arena.ints(lattice.shape.dimension + 1);
    self.facetsAt = arena.ints(lattice.size);
    for (let i = 0; i < lattice.size; i++) self.facetsAt[i] = lattice.facetsAt(i);
    for (let k = 0; k < self.subcells.length; k++) self.simplices.push(self.subcells[k]);
    return self;
  }

  get count(): i32 {
    return this.simplices.length / this.apexes.length;
  }

  node(simplex: i32, corner: i32): i32 {
    return this.simplices[simplex * this.apexes.length + corner];
  }

  /** The facet of the cell that holds the simplex's facet opposite a corner, or `NONE`. */
  cellFacet(simplex: i32, corner: i32): i32 {
    let common = -1;
    for (let k = 0; k < this.apexes.length; k++) {
      if (k != corner) common &= this.facetsAt[this.node(simplex, k)];
    }
    return common == 0 ? NONE : ctz(common);
  }

  update(): void {
    const shape = this.lattice.shape;
    if (!shape.isBox) return;
    this.simplices.length = 0;
    for (let box = 0; box < this.subcells.length; box += shape.corners) {
      this.pull(box, shape.corners - 1, 0, 0);
    }
  }

  /**
   * A face of a box, with the axes `free` and the other coordinates `fixed`, is the cone from its
   * lowest node over its faces that lack that node. A neighbour finds the same lowest node.
   */
  private pull(box: i32, free: i32, fixed: i32, depth: i32): void {
    let lowest = fixed;
    for (let bits = 0; bits < 8; bits++) {
      if ((bits & ~free) != fixed) continue;
      if (this.numberAt(box, bits) < this.numberAt(box, lowest)) lowest = bits;
    }
    this.apexes[depth] = this.subcells[box + boxCorner(lowest)];
    if (free == 0) for (let k = 0; k <= depth; k++) this.simplices.push(this.apexes[k]);
    for (let axis = 1; axis < 8; axis <<= 1) {
      if (free & axis) this.pull(box, free ^ axis, fixed | (~lowest & axis), depth + 1);
    }
  }

  private numberAt(box: i32, bits: i32): i32 {
    return this.numbers[this.subcells[box + boxCorner(bits)]];
  }
}
