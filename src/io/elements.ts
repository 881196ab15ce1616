// What all formats are read into, and the shape or mesh that it makes.
import { boundsOf, extentOf, withDimension } from "../geometry/coordinates.js";
import type { CellType } from "../geometry/mesh/cell-types.js";
import { facetVertices } from "../geometry/mesh/checks.js";
import { Mesh } from "../geometry/mesh/mesh.js";
import type { Shape } from "../geometry/shape.js";
import { MeniscusError } from "../support/error.js";
import { surfaceFromFaces, triangulate, weld } from "./faces.js";
import { shapeFromPolylines } from "./polylines.js";

export interface Elements {
  /** Three coordinates each. */
  readonly points: Float64Array;
  /** Polylines, polygons, and tetrahedra or hexahedra, by their vertices. */
  readonly lines?: number[][];
  readonly faces?: number[][];
  readonly solids?: number[][];
  /** Named sets of elements, by their dimension. */
  readonly groups?: readonly Map<string, number[][]>[];
  /** Whether each face has vertices of its own. */
  readonly isUnwelded?: boolean;
}

/** A mesh is flat if its other coordinates vary by less than this share of its size. */
const FLAT = 1e-10;

/** Of solid cells, the shape is their boundary. */
export function shapeOfElements(owner: string, elements: Elements, mayBeOpen: boolean): Shape {
  const { points, lines = [], faces = [], solids = [] } = elements;
  if (solids.length > 0) {
    const mesh = meshOfElements(owner, { points, solids });
    const outer = [...mesh.neighbours.keys()].filter((facet) => mesh.neighbours[facet] < 0);
    return surfaceFromFaces(owner, mesh.points, outer.map(facetVertices(mesh)), false);
  }
  if (faces.length > 0)
    return surfaceFromFaces(
      owner,
      points,
      elements.isUnwelded ? weld(points, faces) : faces,
      mayBeOpen,
    );
  if (lines.length > 0) return shapeFromPolylines(owner, points, lines);
  throw new MeniscusError("invalid-file", `The ${owner} has no faces and no lines.`);
}

/** The cells are the elements of the highest dimension, and the groups of their facets are boundaries. */
export function meshOfElements(owner: string, elements: Elements): Mesh {
  const { points, groups } = elements;
  const { cellType, dimension, cells } = cellsOf(owner, elements);
  const numbers = new Int32Array(points.length / 3).fill(-1);
  for (const cell of cells) for (const vertex of cell) numbers[vertex] = 0;
  let count = 0;
  numbers.forEach((mark, vertex) => (numbers[vertex] = mark < 0 ? -1 : count++));
  const used = points.filter((_, k) => numbers[Math.floor(k / 3)] >= 0);
  const bounds = boundsOf(used, 3);
  if (
    bounds.max.some(
      (high, axis) => axis >= dimension && high - bounds.min[axis] > FLAT * extentOf(bounds),
    )
  ) {
    throw new MeniscusError(
      "invalid-mesh",
      `The ${owner} has only ${cellType}s, and they do not lie ${dimension === 1 ? "along the x axis" : "in a plane of constant z"}. ` +
        "Read a curve or surface with readShape. In Gmsh, put the cells in a physical group too, or they are not saved.",
    );
  }
  const renumbered = (rows: number[][]): number[][] =>
    rows.map((row) => row.map((vertex) => numbers[vertex]));
  const boundaries = Array.from(groups?.[dimension - 1] ?? [], ([name, facets]) => {
    return [name, renumbered(facets).filter((facet) => !facet.includes(-1))] as const;
  }).filter(([, facets]) => facets.length > 0);
  return Mesh.fromCells(withDimension(used, 3, dimension), renumbered(cells), {
    cellType,
    boundaries: Object.fromEntries(boundaries),
  });
}

function cellsOf(
  owner: string,
  elements: Elements,
): { cellType: CellType; dimension: number; cells: number[][] } {
  const { points, lines = [], faces = [], solids = [] } = elements;
  if (solids.length > 0) {
    const { length } = solids[0];
    if ((length === 4 || length === 8) && solids.every((own) => own.length === length)) {
      return { cellType: length === 4 ? "tetrahedron" : "hexahedron", dimension: 3, cells: solids };
    }
    const message = `The ${owner} has prisms, pyramids or a mixture of cells. Mesh it with tetrahedra alone, or hexahedra alone.`;
    throw new MeniscusError("unsupported", message);
  }
  if (faces.length > 0) {
    const welded = elements.isUnwelded ? weld(points, faces) : faces;
    if (welded.every(({ length }) => length === 4))
      return { cellType: "quadrilateral", dimension: 2, cells: welded };
    const corners = welded.flatMap((face) => triangulate(points, face));
    const cells = Array.from({ length: corners.length / 3 }, (_, k) =>
      corners.slice(3 * k, 3 * k + 3),
    );
    return { cellType: "triangle", dimension: 2, cells };
  }
  if (lines.length === 0) throw new MeniscusError("invalid-file", `The ${owner} has no cells.`);
  const cells = lines.flatMap((line) => line.slice(1).map((vertex, k) => [line[k], vertex]));
  return { cellType: "interval", dimension: 1, cells };
}
