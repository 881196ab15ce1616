// Lagrange functions that are given by their values at the nodes.
import { addScaled3, subtract3 } from "../dense/vector3";
import { Arena, closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Floats, Ints } from "../memory/pointer";
import { CellMap } from "./cell-map";
import { Lattice } from "./lattice";
import { Mesh } from "./mesh";

const place = memory.data(24, 8);
const offset = memory.data(24, 8);

/** `nodes` has the numbers of each cell's nodes, and `values` has `width` numbers for each. */
@final
export class NodalFunction {
  lattice: Lattice;
  nodes: Ints;
  values: Floats;
  width: i32;
  /** L_i(λ_f) of assemble/basis.ts, and which of them each node takes for each facet. */
  private factors: Floats;
  private picks: Ints;

  static of(
    arena: Arena,
    lattice: Lattice,
    nodes: Ints,
    values: Floats,
    width: i32,
  ): NodalFunction {
    const self = arena.create<NodalFunction>();
    const facets = lattice.shape.facets;
    const side = lattice.degree + 1;
    self.lattice = lattice;
    self.nodes = nodes;
    self.values = values;
    self.width = width;
    self.factors = arena.floats(facets * side).fill(1);
    self.picks = arena.ints(facets * lattice.size);
    for (let k = 0; k < self.picks.length; k++) {
      self.picks[k] = (k % facets) * side + lattice.depth(k / facets, k % facets);
    }
    return self;
  }

  has(cell: i32): bool {
    return this.nodes[cell * this.lattice.size] != NONE;
  }

  /** Adds the cell's polynomial at ξ, which may lie outside it, to `out` from an index on. */
  addValue(cell: i32, xi: usize, out: Floats, at: i32): void {
    const lattice = this.lattice;
    const facets = lattice.shape.facets;
    const k = lattice.degree;
    const factors = this.factors;
    const width = this.width;
    for (let f = 0; f < facets; f++) {
      const steps = k * lattice.shape.depth(f, xi);
      for (let j = 0, p = f * (k + 1); j < k; j++, p++) {
        factors[p + 1] = (factors[p] * (steps - j)) / (j + 1);
      }
    }
    for (let i = 0, p = 0; i < lattice.size; i++) {
      let phi = 1.0;
      for (let f = 0; f < facets; f++) phi *= factors[this.picks[p++]];
      const first = width * this.nodes[cell * lattice.size + i];
      for (let c = 0; c < width; c++) out[at + c] += phi * this.values[first + c];
    }
  }
}

/** Zero where the cell is `NONE`. */
export function evaluateNodal(u: NodalFunction, cells: Ints, xi: Floats, out: Floats): void {
  const d = u.lattice.shape.dimension;
  out.clear();
  for (let i = 0; i < cells.length; i++) {
    if (cells[i] == NONE) continue;
    memory.fill(place, 0, 24);
    memory.copy(place, xi.at(d * i), 8 * d);
    u.addValue(cells[i], place, out, u.width * i);
  }
}

/**
 * Writes a function on some cells into one on the whole mesh, and continues it over some layers of
 * cells. A new node takes the mean of the polynomials of the filled cells that border on its own.
 */
export function extendNodal(
  mesh: Mesh,
  part: NodalFunction,
  whole: NodalFunction,
  layers: i32,
): void {
  const scope = openScope();
  const extension = Extension.of(scope, mesh, whole);
  for (let cell = 0; cell < mesh.count; cell++) if (part.has(cell)) extension.copy(part, cell);
  for (let layer = 0; layer < layers; layer++) extension.grow();
  closeScope(scope);
}

/** In `votes`, marks a node whose value is final. */
const SET = -1;

@final
class Extension {
  private u: NodalFunction;
  private source: CellMap;
  private target: CellMap;
  /** The filled cells in their order, and where the last layer starts. */
  private cells: List<i32>;
  private lastLayer: i32;
  /** For each cell, its place in `cells`, or `NONE`. */
  private rank: Ints;
  /** For each node, how many polynomials have been added to it. */
  private votes: Ints;

  static of(arena: Arena, mesh: Mesh, u: NodalFunction): Extension {
    const self = arena.create<Extension>();
    self.u = u;
    self.source = CellMap.create(arena, mesh);
    self.target = CellMap.create(arena, mesh);
    self.cells = createList<i32>(arena);
    self.rank = arena.ints(mesh.count).fill(NONE);
    self.votes = arena.ints(u.values.length / u.width).clear();
    return self;
  }

  copy(part: NodalFunction, cell: i32): void {
    const u = this.u;
    for (let k = cell * u.lattice.size; k < (cell + 1) * u.lattice.size; k++) {
      for (let c = 0; c < u.width; c++) {
        u.values[u.width * u.nodes[k] + c] = part.values[u.width * part.nodes[k] + c];
      }
      this.votes[u.nodes[k]] = SET;
    }
    this.enlist(cell);
  }

  grow(): void {
    const mesh = this.source.mesh;
    const filled = this.cells.length;
    for (let k = this.lastLayer; k < filled; k++) {
      for (let f = 0; f < mesh.shape.facets; f++) {
        const other = mesh.cellBeyond(this.cells[k], f);
        if (other == NONE) continue;
        if (this.rank[other] == NONE) this.enlist(other);
        if (this.rank[other] >= filled) this.vote(this.cells[k], other);
      }
    }
    for (let k = filled; k < this.cells.length; k++) this.settle(this.cells[k]);
    this.lastLayer = filled;
  }

  private enlist(cell: i32): void {
    this.rank[cell] = this.cells.length;
    this.cells.push(cell);
  }

  private vote(from: i32, to: i32): void {
    const u = this.u;
    this.source.load(from);
    this.target.load(to);
    for (let i = 0; i < u.lattice.size; i++) {
      const node = u.nodes[to * u.lattice.size + i];
      if (this.votes[node] == SET) continue;
      u.lattice.position(i, place);
      this.target.moveTo(place);
      subtract3(offset, this.target.origin, this.source.origin);
      addScaled3(offset, offset, 1, this.target.offset);
      if (!this.source.locate(offset, place)) continue;
      if (this.votes[node] == 0) memory.fill(u.values.at(u.width * node), 0, 8 * u.width);
      this.votes[node] += 1;
      u.addValue(from, place, u.values, u.width * node);
    }
  }

  private settle(cell: i32): void {
    const u = this.u;
    for (let k = cell * u.lattice.size; k < (cell + 1) * u.lattice.size; k++) {
      const node = u.nodes[k];
      const votes = this.votes[node];
      for (let c = 0; votes > 1 && c < u.width; c++) u.values[u.width * node + c] /= votes;
      this.votes[node] = SET;
    }
  }
}
