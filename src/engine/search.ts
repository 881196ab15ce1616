import type { Arena, Engine, Floats, Ints } from "./engine.js";
import { withSharedEngine } from "./shared.js";

interface SearchKernels {
  findCrossing(d: number, points: Floats, cells: Ints, groupOf: Ints, found: Ints): number;
  greatestDistance(queries: Floats, points: Floats, cells: Ints, corners: number): number;
}

export type CellPair = readonly [number, number];

/** `findCrossing`, for arrays that are in an engine already. */
export function findCrossingIn(
  engine: Engine,
  scope: Arena,
  front: { dimension: number; points: Floats; cells: Ints },
  groupOf?: Int32Array,
): CellPair | undefined {
  const found = scope.ints(2);
  const groups = scope.ints(groupOf ?? 0);
  const kernels = engine.kernels<SearchKernels>();
  if (!kernels.findCrossing(front.dimension, front.points, front.cells, groups, found)) {
    return undefined;
  }
  const [first, second] = engine.intView(found);
  return [first, second];
}

/**
 * Two edges in the plane, or triangles in space, that meet without sharing a vertex. With
 * `groupOf`, cells of one group are not compared.
 */
export function findCrossing(
  dimension: number,
  points: Float64Array,
  cells: Int32Array,
  groupOf?: Int32Array,
): CellPair | undefined {
  return withSharedEngine((engine, scope) => {
    const front = { dimension, points: scope.floats(points), cells: scope.ints(cells) };
    return findCrossingIn(engine, scope, front, groupOf);
  });
}

/** The greatest distance from a query to the nearest cell. Points have three coordinates. */
export function greatestDistance(
  queries: Float64Array,
  points: Float64Array,
  cells: Int32Array,
  corners: number,
): number {
  return withSharedEngine((engine, scope) =>
    engine
      .kernels<SearchKernels>()
      .greatestDistance(scope.floats(queries), scope.floats(points), scope.ints(cells), corners),
  );
}
