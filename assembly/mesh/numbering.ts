// Gives the nodes of Lagrange elements their numbers, and finds where they lie.
import { addScaled3, narrow3 } from "../dense/vector3";
import { closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints } from "../memory/pointer";
import { TupleMap } from "../memory/tuples";
import { CellMap } from "./cell-map";
import { Lattice } from "./lattice";
import { Mesh } from "./mesh";

const xi = memory.data(24, 8);
const position = memory.data(24, 8);

/**
 * Sets `nodes`, with `lattice.size` numbers for each cell, and returns how many there are. Cells
 * that are not listed get `NONE`. Continuous elements share nodes, and number the vertices first.
 */
export function numberNodes(
  mesh: Mesh,
  lattice: Lattice,
  cells: Ints,
  isContinuous: bool,
  nodes: Ints,
): i32 {
  const scope = openScope();
  const numbering = scope.create<Numbering>();
  numbering.mesh = mesh;
  numbering.lattice = lattice;
  numbering.nodes = nodes.fill(NONE);
  numbering.weights = scope.ints(lattice.size * mesh.shape.corners);
  numbering.kinds = scope.ints(lattice.size).fill(OWN);
  if (isContinuous) {
    numbering.shared = TupleMap.create(scope, lattice.degree > 1 ? 2 * cells.length : 0);
    numbering.atVertex = scope.ints(mesh.points.length / mesh.dimension).fill(NONE);
    numbering.classifyNodes();
    numbering.numberVertices(cells);
  }
  for (let k = 0; k < cells.length; k++) numbering.numberCell(cells[k]);
  const count = numbering.count;
  closeScope(scope);
  return count;
}

// The kinds of node, besides those at a corner, whose kind is that corner.
const OWN = -1;
const SHARED = -2;

@final
class Numbering {
  mesh: Mesh;
  lattice: Lattice;
  nodes: Ints;
  count: i32;
  /** A node is a mean of the corners with whole weights, by which a neighbour knows it too. */
  weights: Ints;
  kinds: Ints;
  atVertex: Ints;
  shared: TupleMap;

  classifyNodes(): void {
    const lattice = this.lattice;
    const corners = lattice.shape.corners;
    for (let i = 0; i < lattice.size; i++) {
      for (let corner = 0; corner < corners; corner++) {
        const weight = this.weightOf(i, corner);
        this.weights[i * corners + corner] = weight;
        if (weight > 0) this.kinds[i] = this.kinds[i] == OWN ? corner : SHARED;
      }
      if (lattice.facetsAt(i) == 0) this.kinds[i] = OWN;
    }
  }

  numberVertices(cells: Ints): void {
    const atVertex = this.atVertex;
    const corners = this.mesh.shape.corners;
    for (let k = 0; k < cells.length; k++) {
      for (let corner = 0; corner < corners; corner++) {
        atVertex[this.mesh.vertex(cells[k], corner)] = 0;
      }
    }
    for (let v = 0; v < atVertex.length; v++) if (atVertex[v] == 0) atVertex[v] = this.count++;
  }

  numberCell(cell: i32): void {
    for (let i = 0, n = this.lattice.size; i < n; i++) {
      const kind = this.kinds[i];
      let node = this.count;
      if (kind >= 0) node = this.atVertex[this.mesh.vertex(cell, kind)];
      else if (kind == SHARED) node = this.findShared(cell, i);
      if (node == this.count) this.count++;
      this.nodes[cell * n + i] = node;
    }
  }

  private findShared(cell: i32, i: i32): i32 {
    const corners = this.mesh.shape.corners;
    const shared = this.shared.begin();
    for (let corner = 0; corner < corners; corner++) {
      const weight = this.weights[i * corners + corner];
      if (weight > 0) shared.add(this.mesh.vertex(cell, corner), weight);
    }
    return shared.findOrSet(this.count);
  }

  private weightOf(i: i32, corner: i32): i32 {
    const lattice = this.lattice;
    let weight = 1;
    for (let f = 0; f < lattice.shape.facets; f++) {
      if (!lattice.shape.isOnFacet(corner, f)) weight *= lattice.depth(i, f);
    }
    // Boxes share only nodes on their facets, where one factor is the degree.
    return lattice.shape.isBox ? weight / lattice.degree : weight;
  }
}

/** For each node, a cell that has it, its ξ in that cell, and its position. */
export function placeNodes(
  mesh: Mesh,
  lattice: Lattice,
  nodes: Ints,
  cells: Ints,
  references: Floats,
  points: Floats,
): void {
  const scope = openScope();
  const map = CellMap.create(scope, mesh);
  cells.fill(NONE);
  for (let cell = 0; cell < mesh.count; cell++) {
    let isLoaded = false;
    for (let i = 0, n = lattice.size; i < n; i++) {
      const node = nodes[cell * n + i];
      if (node < 0 || cells[node] != NONE) continue;
      if (!isLoaded) map.load(cell);
      isLoaded = true;
      cells[node] = cell;
      lattice.position(i, xi);
      narrow3(references.at(mesh.shape.dimension * node), xi, mesh.shape.dimension);
      placeNode(map, cell, lattice, i, points.at(mesh.dimension * node));
    }
  }
  closeScope(scope);
}

/** A node at a corner gets the very coordinates of the vertex. */
function placeNode(map: CellMap, cell: i32, lattice: Lattice, i: i32, out: usize): void {
  const mesh = map.mesh;
  const k = lattice.degree;
  for (let corner = 0; k > 0 && corner < mesh.shape.corners; corner++) {
    const bits = mesh.shape.bitsOf(corner);
    if (i != lattice.find(k * (bits & 1), k * ((bits >> 1) & 1), k * (bits >> 2))) continue;
    return narrow3(out, mesh.point(mesh.vertex(cell, corner)), mesh.dimension);
  }
  map.moveTo(xi);
  addScaled3(position, map.origin, 1, map.offset);
  narrow3(out, position, mesh.dimension);
}
