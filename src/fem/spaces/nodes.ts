import type { NodeTable } from "../../engine/assembly.js";
import {
  type Lattice,
  latticeOf,
  type NodePlaces,
  numberNodes,
  placeNodes,
} from "../../engine/mesh.js";
import { lazy } from "../../support/lazy.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import type { Region } from "../regions/region.js";

/** Scalar Lagrange elements on the cells that a region meets. */
export interface Nodes {
  readonly region: Region;
  readonly lattice: Lattice;
  readonly isContinuous: boolean;
  readonly table: NodeTable;
  places(): NodePlaces;
}

/** The one node of a constant, which every cell has. */
export const SHARED_NODE: NodeTable = { nodes: Int32Array.of(0), perCell: 1, stride: 0, count: 1 };

export function nodesOn(region: Region, degree: number, isContinuous: boolean): Nodes {
  const { mesh } = region;
  const lattice = latticeOf(mesh.shape, degree);
  const perCell = lattice.steps.length;
  checkLimit(
    "A space's nodes, counted cell by cell,",
    perCell * mesh.cellCount,
    LIMITS.matrixEntries,
  );
  const { nodes, count } = numberNodes(mesh, lattice, region.cells, isContinuous);
  return {
    region,
    lattice,
    isContinuous,
    table: { nodes, count, perCell, stride: perCell },
    places: lazy(() => placeNodes(mesh, lattice, nodes, count)),
  };
}

/** The basis functions at a point of the reference cell, as in assembly/assemble/basis.ts. */
export function basisAt({ shape, degree, steps }: Lattice, xi: ArrayLike<number>): number[] {
  const factor = (depth: number, lambda: number): number => {
    let product = 1;
    for (let j = 0; j < depth; j++) product *= (degree * lambda - j) / (j + 1);
    return product;
  };
  return steps.map((step) => {
    let [product, depth, lambda] = [1, degree, 1];
    for (let a = 0; a < step.length; a++) {
      product *= factor(step[a], xi[a]);
      if (shape.isBox) product *= factor(degree - step[a], 1 - xi[a]);
      depth -= step[a];
      lambda -= xi[a];
    }
    return shape.isBox ? product : product * factor(depth, lambda);
  });
}
