import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { Forest, regrow } from "../mesh/bisection";
import { growAround } from "../mesh/following";
import { Lattice } from "../mesh/lattice";
import { Leaves } from "../mesh/leaves";
import { Mesh } from "../mesh/mesh";
import { NodalFunction } from "../mesh/nodal";
import { Shape } from "../mesh/shape";

export { locatePoints } from "../mesh/locate";
export { cellMeasures, findBadCell } from "../mesh/measures";
export { evaluateNodal, extendNodal } from "../mesh/nodal";
export { numberNodes, placeNodes } from "../mesh/numbering";

export function createMesh(
  arena: Arena,
  cellDimension: i32,
  isBox: bool,
  dimension: i32,
  points: Floats,
  cells: Ints,
): Mesh {
  return Mesh.of(arena, Shape.of(arena, cellDimension, isBox), dimension, points, cells);
}

export function meshIsAffine(mesh: Mesh): bool {
  return mesh.isAffine;
}

export function meshNeighbours(mesh: Mesh): Ints {
  return mesh.neighbours();
}

export function createLattice(arena: Arena, dimension: i32, isBox: bool, degree: i32): Lattice {
  return Lattice.of(arena, Shape.of(arena, dimension, isBox), degree);
}

export function createNodalFunction(
  arena: Arena,
  lattice: Lattice,
  nodes: Ints,
  values: Floats,
  width: i32,
): NodalFunction {
  return NodalFunction.of(arena, lattice, nodes, values, width);
}

/** For each node: its three steps along the axes, and a bit for each facet that it lies on. */
export function latticeNodes(arena: Arena, lattice: Lattice): Ints {
  const nodes = arena.ints(4 * lattice.size);
  for (let i = 0; i < lattice.size; i++) {
    for (let a = 0; a < 3; a++) nodes[4 * i + a] = lattice.step(i, a);
    nodes[4 * i + 3] = lattice.facetsAt(i);
  }
  return nodes;
}

export function latticeSubcells(arena: Arena, lattice: Lattice): Ints {
  return lattice.subcells(arena);
}

export function bisectMesh(arena: Arena, root: Mesh, generations: Ints, wanted: Ints): Leaves {
  const forest = Forest.of(arena, root, generations.length);
  regrow(forest, generations, wanted);
  return Leaves.of(arena, forest);
}

/** Starts from the mesh with some `generations`, coarsened once. */
export function bisectAround(
  arena: Arena,
  root: Mesh,
  generations: Ints,
  front: Mesh,
  generation: i32,
): Leaves {
  const forest = Forest.of(arena, root, max(generations.length, 8 * front.count));
  const wanted = arena.ints(generations.length);
  for (let cell = 0; cell < wanted.length; cell++) wanted[cell] = generations[cell] - 1;
  regrow(forest, generations, wanted);
  growAround(forest, front, generation);
  return Leaves.of(arena, forest);
}

export function leafPoints(leaves: Leaves): Floats {
  return leaves.points;
}

export function leafCells(leaves: Leaves): Ints {
  return leaves.cells;
}

export function leafGenerations(leaves: Leaves): Ints {
  return leaves.generations;
}

export function leafRootFacets(leaves: Leaves): Ints {
  return leaves.rootFacets;
}
