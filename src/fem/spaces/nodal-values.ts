import { Assembly } from "../../engine/assembly.js";
import { withSharedEngine } from "../../engine/shared.js";
import { sample } from "../forms/evaluation.js";
import { Context } from "../forms/expression.js";
import { Graph } from "../forms/graph.js";
import type { Nodes } from "./nodes.js";
import { nodalTimes, type TimeBasis } from "./time-basis.js";

export interface NodalRequest {
  /** Names the coefficient in errors. */
  readonly owner: string;
  readonly nodes: Nodes;
  /** Those of the nodes that are wanted, or all. */
  readonly wanted?: Int32Array;
  readonly shape: readonly number[];
  readonly basis?: TimeBasis;
  readonly time?: number;
}

const ONE_POINT = { points: new Float64Array(0), weights: Float64Array.of(1) };

/** The values of a coefficient node by node, then by component, and then by time. */
export function nodalValues(request: NodalRequest, coefficient: unknown): Float64Array {
  const { owner, nodes, wanted, shape, basis } = request;
  const { mesh, phase } = nodes.region.parts;
  const d = mesh.shape.dimension;
  const places = nodes.places();
  const cells = wanted?.map((node) => places.cells[node]) ?? places.cells;
  const records = new Float64Array((d + 1) * cells.length).fill(1);
  for (let k = 0; k < cells.length; k++) {
    const node = wanted ? wanted[k] : k;
    for (let a = 0; a < d; a++) records[(d + 1) * k + 1 + a] = places.references[d * node + a];
  }
  const pieces = { layout: "listed", shape: mesh.shape, cells, records } as const;
  const region = { mesh, phase, kind: "cells" } as const;
  const { entries } = new Context(new Graph(), region).expandAs(owner, coefficient, shape);
  const times = basis ? nodalTimes(basis) : [request.time ?? nodes.region.parts.layers[0].time];
  const samples = withSharedEngine((engine, scope) => {
    const assembly = new Assembly(engine, scope);
    return times.map((time) =>
      sample(assembly, { region, pieces, rule: ONE_POINT, time }, entries),
    );
  });
  if (samples.length === 1) return samples[0];
  return new Float64Array(samples.length * samples[0].length).map(
    (_, at) => samples[at % samples.length][Math.floor(at / samples.length)],
  );
}
