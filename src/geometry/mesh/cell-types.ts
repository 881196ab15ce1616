import type { CellShape } from "../../engine/mesh.js";

export const CELL_SHAPES = {
  interval: { dimension: 1, isBox: false },
  triangle: { dimension: 2, isBox: false },
  quadrilateral: { dimension: 2, isBox: true },
  tetrahedron: { dimension: 3, isBox: false },
  hexahedron: { dimension: 3, isBox: true },
} as const satisfies Record<string, CellShape>;

export type CellType = keyof typeof CELL_SHAPES;

export const CELL_TYPES = Object.keys(CELL_SHAPES) as CellType[];

export function cellTypesIn(dimension: number): CellType[] {
  return CELL_TYPES.filter((type) => CELL_SHAPES[type].dimension === dimension);
}

export function cornerCount({ dimension, isBox }: CellShape): number {
  return isBox ? 2 ** dimension : dimension + 1;
}

export function facetCount({ dimension, isBox }: CellShape): number {
  return isBox ? 2 * dimension : dimension + 1;
}

/** Turns a corner of a box into the bits of its coordinates, and back. */
export function boxCorner(k: number): number {
  return k ^ ((k >> 1) & 1);
}

/** The corners on each facet, as assembly/mesh/shape.ts numbers them. */
export function facetCorners(shape: CellShape): number[][] {
  const corners = Array.from({ length: cornerCount(shape) }, (_, k) => k);
  return Array.from({ length: facetCount(shape) }, (_, facet) =>
    corners.filter((k) =>
      shape.isBox ? ((boxCorner(k) >> (facet >> 1)) & 1) === (facet & 1) : k !== facet,
    ),
  );
}
