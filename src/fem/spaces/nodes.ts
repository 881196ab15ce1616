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

/** The basis functions at the ξ that starts at an index, as in assembly/assemble/basis.ts. */
export function basisAt(
  { shape, degree, steps }: Lattice,
  xi: ArrayLike<number>,
  at: number,
  out: Float64Array,
): void {
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    let product = 1;
    let depth = degree;
    let lambda = 1;
    for (let a = 0; a < step.length; a++) {
      product *= binomial(degree * xi[at + a], step[a]);
      if (shape.isBox) product *= binomial(degree * (1 - xi[at + a]), degree - step[a]);
      depth -= step[a];
      lambda -= xi[at + a];
    }
    out[i] = shape.isBox ? product : product * binomial(degree * lambda, depth);
  }
}

function binomial(x: number, k: number): number {
  let product = 1;
  for (let j = 0; j < k; j++) product *= (x - j) / (j + 1);
  return product;
}
