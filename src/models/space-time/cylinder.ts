// The mesh of space and time, and users' coefficients on it.
import { evaluateAt } from "../../fem/forms/callback.js";
import { named } from "../../fem/forms/expression.js";
import { facetCount } from "../../geometry/mesh/cell-types.js";
import { verticesOf } from "../../geometry/mesh/checks.js";
import { Mesh } from "../../geometry/mesh/mesh.js";
import { wallFacets } from "../../geometry/mesh/selection.js";
import type { Point } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { checkLimit, LIMITS } from "../../support/limits.js";

export type Given = number | ((point: Point) => number);

/** What users' functions have thrown, with the place and time as users know them. */
const ownErrors = new WeakSet<object>();

/** Runs work that evaluates lifted functions, and reports their errors unwrapped. */
export function withOwnErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof MeniscusError && ownErrors.has(Object(error.cause))
      ? error.cause
      : error;
  }
}

/**
 * Layers of prisms over a mesh of simplices, each split along the diagonals on which the vertex
 * numbers rise with time. The last coordinate is `speed` times the time, which makes the layers as
 * thick as the cells are wide, whatever the units.
 */
export class Cylinder {
  readonly mesh: Mesh;
  readonly speed: number;

  constructor(
    owner: string,
    readonly base: Mesh,
    readonly until: number,
    readonly layers: number,
  ) {
    const { dimension: d, cellCount, vertexCount } = base;
    checkLimit(
      `${owner}: the number of cells in space and time`,
      (d + 1) * cellCount * layers,
      LIMITS.cells,
    );
    const width = ((d * base.measure) / cellCount) ** (1 / d);
    this.speed = (width * layers) / until;

    const points = new Float64Array((d + 1) * vertexCount * (layers + 1));
    for (let level = 0, at = 0; level <= layers; level++) {
      for (let vertex = 0; vertex < vertexCount; vertex++) {
        for (let c = 0; c < d; c++) points[at++] = base.points[d * vertex + c];
        points[at++] = level * width;
      }
    }
    const cells = new Int32Array((d + 2) * (d + 1) * cellCount * layers);
    const sorted = Array.from({ length: cellCount }, (_, cell) =>
      verticesOf(base, cell).toSorted(),
    );
    for (let level = 0, at = 0; level < layers; level++) {
      for (const corners of sorted) {
        for (let rise = 0; rise <= d; rise++) {
          for (let k = 0; k <= rise; k++) cells[at++] = corners[k] + level * vertexCount;
          for (let k = rise; k <= d; k++) cells[at++] = corners[k] + (level + 1) * vertexCount;
        }
      }
    }
    const cellType = d === 1 ? "triangle" : "tetrahedron";
    this.mesh = Mesh.of({ cellType, dimension: d + 1, points, cells, boundaries: () => new Map() });
  }

  /** The facets at t = 0. */
  floor(): Int32Array {
    const { vertexCount } = this.base;
    return this.outerFacets((vertices) => vertices.every((vertex) => vertex < vertexCount));
  }

  /** The facets above some facets of the base. */
  above(facets: Int32Array): Int32Array {
    const { vertexCount } = this.base;
    const keyOf = (vertices: Int32Array): string =>
      [...new Set(vertices.map((vertex) => vertex % vertexCount).sort())].join();
    const keys = new Set(Array.from(facets, (facet) => keyOf(cornersOf(this.base, facet))));
    return this.outerFacets((vertices) => keys.has(keyOf(vertices)));
  }

  /** A coefficient of place and time as one on this mesh. */
  lift(name: string, given: Given): Given {
    if (typeof given === "number") return given;
    const callback = { call: given, name, shape: [] };
    const result = new Float64Array(1);
    const isLine = this.base.dimension === 1;
    return named(name, ({ x, y, z }: Point) => {
      const t = Math.min(Math.max((isLine ? y : z) / this.speed, 0), this.until);
      try {
        evaluateAt(callback, { x, y: isLine ? 0 : y, z: 0, t }, result, 0, 1);
      } catch (error) {
        ownErrors.add(Object(error));
        throw error;
      }
      return result[0];
    });
  }

  private outerFacets(test: (vertices: Int32Array) => boolean): Int32Array {
    return wallFacets(this.mesh).filter((facet) => test(cornersOf(this.mesh, facet)));
  }
}

/** Facet f of a simplex has all its corners but f. */
function cornersOf(mesh: Mesh, facet: number): Int32Array {
  const count = facetCount(mesh.shape);
  return verticesOf(mesh, Math.floor(facet / count)).filter((_, k) => k !== facet % count);
}
