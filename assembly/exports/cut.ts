import { CurvedCutter } from "../cut/curved";
import { Cutter } from "../cut/cutter";
import { addFacets } from "../cut/facets";
import { FrontCutter } from "../cut/front";
import { LevelSets } from "../cut/level-sets";
import { LinearCutter } from "../cut/linear";
import { Pieces } from "../cut/pieces";
import { SignedDistance } from "../cut/signed-distance";
import { GaussRule } from "../cut/sweep";
import { widen3 } from "../dense/vector3";
import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { Mesh } from "../mesh/mesh";

export function createLevelSets(
  arena: Arena,
  mesh: Mesh,
  degree: i32,
  nodes: Ints,
  values: Floats,
  count: i32,
  program: Ints,
): LevelSets {
  return LevelSets.of(arena, mesh, degree, nodes, values, count, program);
}

export function snapLevelSets(levelSets: LevelSets): void {
  levelSets.snapToZero();
}

export function createLinearCutter(arena: Arena, levelSets: LevelSets): Cutter {
  return LinearCutter.create(arena, levelSets);
}

export function createCurvedCutter(
  arena: Arena,
  levelSets: LevelSets,
  points: Floats,
  weights: Floats,
  budget: i32,
): Cutter {
  const gauss = arena.create<GaussRule>();
  gauss.points = points;
  gauss.weights = weights;
  return CurvedCutter.create(arena, levelSets, gauss, budget);
}

export function createFrontCutter(arena: Arena, mesh: Mesh, front: Mesh): Cutter {
  return FrontCutter.create(arena, mesh, front);
}

export function surveyCells(cutter: Cutter, states: Ints): void {
  cutter.survey(states);
}

export function beginCutting(arena: Arena, cutter: Cutter, pointsPerItem: i32): void {
  cutter.begin(arena, pointsPerItem);
}

export function cutCells(cutter: Cutter, cells: Ints, states: Ints): void {
  cutter.cutCells(cells, states);
}

export function cutFacets(cutter: Cutter, facets: Ints): void {
  cutter.cutFacets(facets);
}

export function cutSurfaces(cutter: Cutter, cells: Ints, states: Ints): void {
  cutter.cutSurfaces(cells, states);
}

/** Those inside (0), outside (1) or on the interface (2). */
export function cutterPieces(cutter: Cutter, which: i32): Pieces {
  return which == 0 ? cutter.inside : which == 1 ? cutter.outside : cutter.surface;
}

export function ignorePieces(pieces: Pieces): void {
  pieces.isUnwanted = true;
}

export function facetPieces(arena: Arena, mesh: Mesh, facets: Ints): Pieces {
  const pieces = Pieces.create(arena, mesh.shape.dimension, 0);
  addFacets(mesh, facets, pieces);
  return pieces;
}

/** The own cells (0), the neighbours (1) or the front's cells (2). */
export function pieceCells(arena: Arena, pieces: Pieces, which: i32): Ints {
  const cells = which == 0 ? pieces.cells : which == 1 ? pieces.neighbours : pieces.frontCells;
  return cells.toArray(arena);
}

export function pieceRecords(arena: Arena, pieces: Pieces): Floats {
  return pieces.records.toArray(arena);
}

export function signedDistances(arena: Arena, front: Mesh, points: Floats): Floats {
  const d = front.dimension;
  const distance = SignedDistance.to(arena, front);
  const distances = arena.floats(points.length / d);
  const point = arena.floats(6).clear().at(0);
  for (let i = 0; i < distances.length; i++) {
    widen3(point, points.at(d * i), d);
    distances[i] = distance.at(point, point + 24);
  }
  return distances;
}
