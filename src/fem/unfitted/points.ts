// Regions of single points with weights.
import { locatePoints } from "../../engine/mesh.js";
import { pointAt } from "../../geometry/coordinates.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { MeniscusError } from "../../support/error.js";
import { describePoint } from "../../support/wording.js";
import { Region, thinDomain } from "../regions/region.js";

/** An integral over these points is the weighted sum of the values there. */
export function weightedPoints(
  mesh: Mesh,
  points: Float64Array,
  weights: Float64Array,
  foreign?: { readonly mesh: Mesh; readonly cells: Int32Array },
): Region {
  const d = mesh.dimension;
  const { cells } = locatePoints(mesh, points);
  if (cells.includes(-1)) {
    const place = describePoint(pointAt(points, d, cells.indexOf(-1)));
    throw new MeniscusError("outside-domain", `The point ${place} lies outside the mesh.`);
  }
  const corners = mesh.cells.length / mesh.cellCount;
  const records = new Float64Array((d + 1) * cells.length);
  cells.forEach((cell, k) => {
    const origin = d * mesh.cells[corners * cell];
    records[(d + 1) * k] = weights[k];
    for (let c = 0; c < d; c++)
      records[(d + 1) * k + 1 + c] = points[d * k + c] - mesh.points[origin + c];
  });
  const domain = thinDomain(mesh, () => [
    {
      layout: "listed",
      shape: mesh.shape,
      isPhysical: true,
      cells,
      records,
      foreignCells: foreign?.cells,
    },
  ]);
  return Region.of({
    mesh,
    kind: "cells",
    foreignMesh: foreign?.mesh,
    layers: [{ domain, weight: 1 }],
  });
}

/** The vertices of a front in a mesh, with their lumped masses. Its functions can be used there. */
export function frontVertices(mesh: Mesh, front: Mesh): Region {
  const d = front.dimension;
  const masses = new Float64Array(front.vertexCount);
  const cells = new Int32Array(front.vertexCount);
  front.cells.forEach((vertex, k) => {
    cells[vertex] = Math.floor(k / d);
    masses[vertex] += front.cellMeasures[cells[vertex]] / d;
  });
  return weightedPoints(mesh, front.points, masses, { mesh: front, cells });
}
