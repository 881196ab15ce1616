// The cells to which an Eulerian step extends its solution.
import { signedDistances } from "../../engine/cut.js";
import { draw } from "../../fem/drawing.js";
import { cellOfFacet, cutMarks, markedCells } from "../../fem/regions/cells.js";
import { facetsFromTo, listedFacets } from "../../fem/regions/facets.js";
import type { Region } from "../../fem/regions/region.js";
import type { Cut } from "../../fem/unfitted/cut.js";
import { concatenate } from "../../geometry/coordinates.js";
import { facetCount } from "../../geometry/mesh/cell-types.js";
import { Mesh } from "../../geometry/mesh/mesh.js";
import { indicesOf } from "../../geometry/mesh/selection.js";

export interface Strip {
  /** The cells that meet the domain, or lie within the width of its moving boundary. */
  readonly active: Region;
  /** The facets between active cells of which at least one lies within that width, on either side. */
  readonly facets: Region;
}

/** The width is a true distance, whatever the slope of the level set. */
export function stripOf(cut: Cut, width: number): Strip {
  const { inside } = cut;
  const near = cellsNear(cut.interface, width);
  const [isActive, isPenalized] = [inside.active.slice(), cutMarks(inside)];
  for (const cell of indicesOf(near, 1)) isActive[cell] = isPenalized[cell] = 1;
  return {
    active: markedCells(inside, isActive),
    facets: listedFacets(inside, facetsFromTo(inside.mesh, isPenalized, isActive)),
  };
}

/** Marks the cut cells, and then layer by layer the cells with a vertex within the width. */
function cellsNear(surface: Region, width: number): Int32Array {
  const { mesh } = surface;
  const { dimension: d, neighbours } = mesh;
  const [facets, corners] = [facetCount(mesh.shape), mesh.cells.length / mesh.cellCount];
  const near = surface.active.slice();
  const seen = near.slice();
  const front = piecesOf(surface);
  for (let layer = front ? Array.from(surface.cells) : []; front && layer.length > 0;) {
    const next: number[] = [];
    for (const cell of layer) {
      for (let facet = cell * facets; facet < (cell + 1) * facets; facet++) {
        const beyond = neighbours[facet] < 0 ? cell : cellOfFacet(mesh, neighbours[facet]);
        if (!seen[beyond]) next.push(beyond);
        seen[beyond] = 1;
      }
    }
    const vertices = new Set<number>();
    for (const cell of next) {
      for (let k = 0; k < corners; k++) vertices.add(mesh.cells[cell * corners + k]);
    }
    const listed = [...vertices];
    const points = new Float64Array(d * listed.length).map(
      (_, at) => mesh.points[d * listed[Math.floor(at / d)] + (at % d)],
    );
    const distances = signedDistances(front, points);
    const within = new Set(listed.filter((_, k) => Math.abs(distances[k]) <= width));
    layer = next.filter((cell) =>
      mesh.cells.subarray(cell * corners, (cell + 1) * corners).some((own) => within.has(own)),
    );
    for (const cell of layer) near[cell] = 1;
  }
  return near;
}

/** The straight pieces of an interface as a mesh, in which no two share a vertex. */
function piecesOf(surface: Region): Mesh | undefined {
  const { dimension } = surface.mesh;
  const points = concatenate(draw(surface, [], { subdivisions: 1 }).map(({ samples }) => samples));
  if (points.length === 0) return undefined;
  return Mesh.of({
    cellType: dimension === 2 ? "interval" : "triangle",
    dimension,
    points,
    cells: new Int32Array(points.length / dimension).map((_, k) => k),
    boundaries: () => new Map(),
  });
}
