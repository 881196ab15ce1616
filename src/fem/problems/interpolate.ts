import { concatenate } from "../../geometry/coordinates.js";
import { overlappingCells } from "../../geometry/mesh/adaptation.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { centreOf, verticesOf } from "../../geometry/mesh/checks.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { readVector } from "../../linalg/vectors.js";
import { type Coefficient, describeShape, invalidForm } from "../forms/expression.js";
import { Field } from "../spaces/field.js";
import { nodalValues } from "../spaces/nodal-values.js";
import type { Nodes } from "../spaces/nodes.js";
import { checkSpace, type Space } from "../spaces/space.js";

/** How far towards the centre of its cell a node is moved to tell which cell of a source it is in. */
const NUDGE = 1e-4;

export function shapeOfValues(space: Space): number[] {
  const { parts } = space;
  return parts.rank === 0 ? [] : [parts.components];
}

/** The field that agrees with a coefficient at the nodes of a space. */
export function interpolate<R extends 0 | 1>(
  space: Space<R>,
  coefficient: Coefficient<R> | 0,
  options: { time?: number } = {},
): Field<R> {
  const read = new Options("interpolate", options, ["time"]);
  const time = read.has("time") ? read.number("time") : undefined;
  checkSpace("interpolate: the space", space);
  return Field.of(space, interpolatedValues("interpolate", space, coefficient, time));
}

export function interpolatedValues(
  owner: string,
  space: Space,
  coefficient: unknown,
  time?: number,
): Float64Array {
  const { copies, time: basis, components } = space.parts;
  const shape = shapeOfValues(space);
  const modes = (basis?.degree ?? 0) + 1;
  const steadily = (values: Float64Array): Float64Array =>
    modes === 1
      ? values
      : new Float64Array(modes * values.length).map((_, k) => values[Math.floor(k / modes)]);
  if (coefficient instanceof Field && coefficient.space === space)
    return coefficient.values.slice();
  if (
    coefficient instanceof Field &&
    !coefficient.space.parts.time &&
    coefficient.space.mesh &&
    space.mesh
  ) {
    const own = shapeOfValues(coefficient.space);
    if (`${own}` !== `${shape}`)
      throw invalidForm(`${owner} needs ${describeShape(shape)}, but got ${describeShape(own)}.`);
    return steadily(concatenate(copies.map((nodes) => valuesOfField(nodes, coefficient))));
  }
  if (copies.length > 0) {
    return concatenate(
      copies.map((nodes) => nodalValues({ owner, nodes, shape, basis, time }, coefficient)),
    );
  }
  const constant = coefficient instanceof Field ? coefficient.values : coefficient;
  const numbers =
    typeof constant === "number" ? new Array<number>(components).fill(constant) : constant;
  return steadily(readVector(`${owner}: the value of a constant`, numbers, components));
}

/** Any active cell of the field that holds a node will do, on whatever mesh. */
function valuesOfField(nodes: Nodes, field: Field): Float64Array {
  const { mesh, phase } = nodes.region.parts;
  const source = phase ? field.inPhase(phase) : field;
  const [own] = source.space.parts.copies;
  if (own.region.mesh.dimension !== mesh.dimension) {
    throw new MeniscusError(
      "invalid-option",
      "A field cannot move to a mesh of another dimension.",
    );
  }
  if (own === nodes) return source.values;
  const { points, cells } = nodes.places();
  const hints = hintsFor(cells, mesh, own.region.mesh);
  if (nodes.isContinuous || own.isContinuous) return source.valuesAt(points, { hints });
  const d = mesh.dimension;
  const probes = points.slice();
  cells.forEach((cell, node) => {
    const centre = Object.values(centreOf(mesh, verticesOf(mesh, cell)));
    for (let c = 0; c < d; c++) probes[d * node + c] += NUDGE * (centre[c] - points[d * node + c]);
  });
  return source.valuesAt(points, { probes, hints });
}

/** Between two bisections of one mesh, nothing needs to be searched for. */
function hintsFor(cells: Int32Array, mesh: Mesh, source: Mesh): Int32Array | undefined {
  if (mesh.lineage.root !== source.lineage.root) return undefined;
  const ranges = overlappingCells(mesh.lineage.generations, source.lineage.generations);
  const hints = new Int32Array(2 * cells.length);
  for (let k = 0; k < hints.length; k++) hints[k] = ranges[2 * cells[k >> 1] + (k & 1)];
  return hints;
}
