// Explicit schemes assemble their operators once, so what those depend on must stand still.
import { evaluateAt, sizeOfShape } from "../../fem/forms/callback.js";
import { Field } from "../../fem/spaces/field.js";
import { nodalValues } from "../../fem/spaces/nodal-values.js";
import { nodesOn } from "../../fem/spaces/nodes.js";
import type { Region } from "../../fem/regions/region.js";
import { indicesWhere } from "../../geometry/mesh/selection.js";
import type { Point } from "../../support/callback.js";
import { mayVary } from "./options.js";

/** The most places at which a coefficient is watched in each region. */
const SAMPLES = 24;

export interface Watched {
  /** As errors call it: "advection: levelSet". */
  readonly name: string;
  readonly value: unknown;
  readonly shape: readonly number[];
  readonly region: Region;
}

/** Gives the name of a coefficient that is not at some time what it was at the start, if any. */
export function watch(coefficients: readonly Watched[]): (time: number) => string | undefined {
  const watched = coefficients
    .filter(({ value }) => mayVary(value) && !(value instanceof Field))
    .map((own) => {
      const valuesAt = sampler(own);
      return { name: own.name, valuesAt, first: valuesAt(0) };
    });
  return (time) =>
    watched.find(({ valuesAt, first }) => valuesAt(time).some((value, k) => value !== first[k]))
      ?.name;
}

function sampler({ name, value, shape, region }: Watched): (time: number) => Float64Array {
  const nodes = nodesOn(region, 1, true);
  const { count } = nodes.table;
  const stride = Math.ceil(count / SAMPLES);
  const wanted = indicesWhere(count, (node) => node % stride === 0);
  if (typeof value !== "function") {
    return (time) => nodalValues({ owner: name, nodes, wanted, shape, time }, value);
  }
  const { points } = nodes.places();
  const d = region.mesh.dimension;
  const places = Array.from(wanted, (node) => points.subarray(d * node, d * (node + 1)));
  const callback = { call: value as (point: Point) => unknown, name, shape };
  const size = sizeOfShape(shape);
  return (t) => {
    const values = new Float64Array(size * places.length);
    places.forEach((place, k) => {
      const point = { x: place[0], y: place[1] ?? 0, z: place[2] ?? 0, t };
      evaluateAt(callback, point, values, k * size, 1);
    });
    return values;
  };
}
