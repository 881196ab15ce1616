import { vector } from "../../fem/forms/algebra.js";
import { type Coefficient, Context, Expression, named } from "../../fem/forms/expression.js";
import { Graph } from "../../fem/forms/graph.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { isPositive, type Options } from "../../support/options.js";

export function readAtLeastZero<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback?: number,
): number {
  const test = (value: unknown): boolean => value === 0 || isPositive(value);
  return read.matching(name, "a finite number, at least 0", test, fallback);
}

/** An array, a field, or a function that errors call by its name. */
export function readVectorCoefficient<Name extends string>(
  read: Options<Name>,
  name: Name,
  mesh: Mesh,
): Expression<1> {
  const owner = `${read.owner}: ${name}`;
  const given = read.raw(name);
  if (typeof given === "function") return vector(named(owner, given as Coefficient<1>));
  if (!(given instanceof Expression)) return vector(read.vector(name, mesh.dimension));
  const region = { mesh, kind: "cells", phase: "outside" } as const;
  new Context(new Graph(), region).expandAs(owner, given, [mesh.dimension]);
  return given as Expression<1>;
}
