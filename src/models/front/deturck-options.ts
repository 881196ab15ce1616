// The options that only the DeTurck schemes have: the parameter grid and the forcing.
import { pointAt } from "../../geometry/coordinates.js";
import { firstVertices } from "../../geometry/measures.js";
import type { Piece, Topology } from "../../geometry/topology.js";
import type { Point } from "../../simulation/types.js";
import { callUser } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import type { Options } from "../../support/options.js";
import { describe, isList } from "../../support/wording.js";

/** A vector with as many coordinates as the curve, at a vertex with the given `parameter` ρ. */
export type Forcing = (point: Point & { readonly parameter: number }) => ArrayLike<number>;

export interface DeTurckOptions {
  /** f in |x_ρ|² x_t = ... + f, as a vector or a function. It needs a DeTurck scheme. */
  forcing?: Forcing | ArrayLike<number>;
  /** ρ at each vertex, rising from 0 to below 1 on each loop. It is evenly spaced by default. */
  parameters?: ArrayLike<number>;
}

export const DETURCK_OPTIONS = ["forcing", "parameters"] as const;

export function readForcing(read: Options<"forcing">, dimension: number): Forcing | undefined {
  if (!read.has("forcing")) return undefined;
  if (!isList(read.raw("forcing"))) return read.function<Forcing>("forcing");
  const constant = read.vector("forcing", dimension);
  return () => constant;
}

export function readParameters(read: Options<"parameters">, topology: Topology): Float64Array {
  const { componentOf } = topology;
  if (!read.has("parameters")) {
    const bounds = [...firstVertices(topology), componentOf.length];
    return Float64Array.from(componentOf, (k, i) => (i - bounds[k]) / (bounds[k + 1] - bounds[k]));
  }
  const parameters = Float64Array.from(read.vector("parameters", componentOf.length));
  const wrong = spacingOf(topology, parameters).findIndex(
    (step, i) => !(step > 0 && parameters[i] >= 0 && parameters[i] < 1),
  );
  if (wrong < 0) return parameters;
  throw new MeniscusError(
    "invalid-option",
    `${read.owner}: parameters must rise from 0 to below 1 along each loop, but do not at ` +
      `vertex ${wrong}, where the value is ${parameters[wrong]}.`,
  );
}

/** The step in ρ from each vertex to the next. */
export function spacingOf(topology: Topology, parameters: Float64Array): Float64Array {
  const { componentOf } = topology;
  const first = firstVertices(topology);
  return parameters.map((rho, i) => {
    const isLast = componentOf[i + 1] !== componentOf[i];
    return (isLast ? parameters[first[componentOf[i]]] + 1 : parameters[i + 1]) - rho;
  });
}

export function evaluateForcing(
  owner: string,
  forcing: Forcing,
  { points, topology: { dimension } }: Piece,
  parameters: Float64Array,
  t: number,
): Float64Array {
  const values = new Float64Array(points.length);
  parameters.forEach((parameter, vertex) => {
    const [x, y, z = 0] = pointAt(points, dimension, vertex);
    const name = (): string => `${owner}: forcing at the parameter ${parameter} and t = ${t}`;
    const value: unknown = callUser(name, () => forcing({ x, y, z, t, parameter }));
    const vector = isList(value) && value.length === dimension ? Array.from(value) : [undefined];
    if (!vector.every(Number.isFinite)) {
      throw new MeniscusError(
        vector.every((item) => typeof item === "number") ? "not-finite" : "callback-failed",
        `${name()} must be an array of ${dimension} finite numbers, but is ${describe(value)}.`,
      );
    }
    values.set(vector as number[], dimension * vertex);
  });
  return values;
}
