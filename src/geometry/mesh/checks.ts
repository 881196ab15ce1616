// Checks on the cells and boundaries that users give.
import { findBadCell, type MeshData } from "../../engine/mesh.js";
import { callUser } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { describe, describePoint, isList } from "../../support/wording.js";
import { flatten, pointAt, type Rows } from "../coordinates.js";
import { cornerCount, facetCorners, facetCount } from "./cell-types.js";

export interface Place {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** The vertices of each facet, or a test that picks facets of the outer boundary by their centres. */
export type BoundarySelection = Rows | ((centre: Place) => boolean);

function invalid(owner: string, problem: string): MeniscusError {
  return new MeniscusError("invalid-mesh", `${owner}: ${problem}`);
}

/** Rows of vertex numbers. */
export function readVertexRows(
  owner: string,
  noun: string,
  rows: unknown,
  width: number,
  vertices: number,
): Int32Array {
  const numbers = flatten(owner, noun, rows, width);
  const bad = numbers.findIndex((v) => !Number.isInteger(v) || v < 0 || v >= vertices);
  if (bad < 0) return Int32Array.from(numbers);
  throw invalid(
    owner,
    `${noun} ${Math.floor(bad / width)} has the vertex ${numbers[bad]}, ` +
      `but vertices are numbered from 0 to ${vertices - 1}.`,
  );
}

/** The mean of some vertices. */
export function centreOf({ points, dimension }: MeshData, vertices: ArrayLike<number>): Place {
  const centre = [0, 0, 0];
  for (let k = 0; k < vertices.length; k++) {
    for (let c = 0; c < dimension; c++) centre[c] += points[dimension * vertices[k] + c];
  }
  const [x, y, z] = centre.map((total) => total / vertices.length);
  return { x, y, z };
}

export function verticesOf({ cells, shape }: MeshData, cell: number): Int32Array {
  return cells.subarray(cell * cornerCount(shape), (cell + 1) * cornerCount(shape));
}

export function checkCells(owner: string, mesh: MeshData): void {
  if (mesh.cellCount === 0) throw invalid(owner, "there are no cells.");
  const bad = findBadCell(mesh);
  if (bad < 0) return;
  const problem = mesh.shape.isBox
    ? "is flat, twisted or not convex. List its corners round one face, and then round the opposite one."
    : "has no size. Remove it, or merge its vertices.";
  throw invalid(owner, `${describeCell(mesh, bad)} ${problem}`);
}

export function checkNeighbours(owner: string, mesh: MeshData, neighbours: Int32Array): void {
  const facets = facetCount(mesh.shape);
  const across = (facet: number): number => Math.floor(neighbours[facet] / facets);
  const bad = neighbours.findIndex(
    (other, facet) =>
      other < -1 || (other >= 0 && facet % facets > 0 && across(facet) === across(facet - 1)),
  );
  if (bad < 0) return;
  throw invalid(
    owner,
    `${describeCell(mesh, Math.floor(bad / facets))} overlaps another cell at one of its facets. ` +
      "Remove repeated cells.",
  );
}

function describeCell(mesh: MeshData, cell: number): string {
  const vertices = verticesOf(mesh, cell);
  const place = describePoint(pointAt(mesh.points, mesh.dimension, vertices[0]));
  return `cell ${cell}, with the vertices ${vertices.join(", ")} near ${place},`;
}

/** The facets of each name. */
export function readBoundaries(
  owner: string,
  mesh: MeshData,
  neighbours: Int32Array,
  selections: unknown,
): Map<string, Int32Array> {
  if (typeof selections !== "object" || selections === null || isList(selections)) {
    const message = `${owner}: boundaries must be an object of names, but is ${describe(selections)}.`;
    throw new MeniscusError("invalid-option", message);
  }
  return new Map(
    Object.entries(selections).map(([name, selection]) => {
      const subject = `${owner}: the boundary ${describe(name)}`;
      const facets =
        typeof selection === "function"
          ? facetsWhere(subject, mesh, neighbours, selection)
          : facetsWith(subject, mesh, selection);
      return [name, facets];
    }),
  );
}

export function facetVertices(mesh: MeshData): (facet: number) => number[] {
  const corners = facetCorners(mesh.shape);
  const size = cornerCount(mesh.shape);
  return (facet) => {
    const first = Math.floor(facet / corners.length) * size;
    return corners[facet % corners.length].map((corner) => mesh.cells[first + corner]);
  };
}

function facetsWhere(
  subject: string,
  mesh: MeshData,
  neighbours: Int32Array,
  test: (centre: Place) => boolean,
): Int32Array {
  const vertices = facetVertices(mesh);
  const facets = neighbours
    .map((_, facet) => facet)
    .filter(
      (facet) =>
        neighbours[facet] < 0 &&
        callUser(
          () => subject,
          () => test(centreOf(mesh, vertices(facet))),
        ),
    );
  if (facets.length > 0) return facets;
  throw invalid(subject, "its test holds at the centre of no facet. Allow for rounding in it.");
}

function facetsWith(subject: string, mesh: MeshData, rows: unknown): Int32Array {
  const width = facetCorners(mesh.shape)[0].length;
  const given = readVertexRows(subject, "facet", rows, width, mesh.points.length / mesh.dimension);
  const keyOf = (vertices: ArrayLike<number>): string =>
    Int32Array.from(vertices).sort().join(", ");
  const wanted = new Set<string>();
  for (let at = 0; at < given.length; at += width)
    wanted.add(keyOf(given.subarray(at, at + width)));

  const isNamed = new Set(given);
  const vertices = facetVertices(mesh);
  const found: number[] = [];
  for (let facet = 0; facet < mesh.cellCount * facetCount(mesh.shape); facet++) {
    const own = vertices(facet);
    if (own.every((vertex) => isNamed.has(vertex)) && wanted.delete(keyOf(own))) found.push(facet);
  }
  const [missing] = wanted;
  if (missing === undefined) return Int32Array.from(found);
  throw invalid(subject, `no cell has a facet with the vertices ${missing}.`);
}
