import { Assembly } from "../../engine/assembly.js";
import { withSharedEngine } from "../../engine/shared.js";
import { lazy } from "../../support/lazy.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { describe } from "../../support/wording.js";
import { inner } from "../forms/algebra.js";
import { grad, tangentialGrad } from "../forms/calculus.js";
import {
  type Coefficient,
  Context,
  type Expression,
  invalidForm,
  named,
  toExpression,
} from "../forms/expression.js";
import { Graph } from "../forms/graph.js";
import { Integral, type IntegralOptions, readIntegralOptions } from "../forms/integral.js";
import { type Places, regionsOf } from "../regions/cells.js";
import type { Region } from "../regions/region.js";
import { Field } from "../spaces/field.js";
import { Space } from "../spaces/space.js";
import { Problem } from "./problem.js";

/** The integral of a coefficient times each function of a space. */
export function momentsOf(
  owner: string,
  space: Space,
  regions: readonly Region[],
  integrand: Expression,
  options: IntegralOptions = {},
): Float64Array {
  const problem = new Problem(
    owner,
    space,
    (_, v) => new Integral(regions, inner(integrand, v), options),
  );
  return withSharedEngine((engine, scope) => problem.residual(new Assembly(engine, scope)));
}

/** The integral of a number, or of each component of a vector, over a region or several. */
export function integrate(place: Places, integrand: Coefficient, options?: IntegralOptions): number;
export function integrate(
  place: Places,
  integrand: Expression<1>,
  options?: IntegralOptions,
): number[];
export function integrate(
  place: Places,
  integrand: unknown,
  options: IntegralOptions = {},
): number | number[] {
  const regions = regionsOf("integrate: the region", place);
  const settings = readIntegralOptions(new Options("integrate", options, ["degree", "time"]));
  const expression = toExpression("integrate", integrand);
  if (expression.rank === 0)
    return momentsOf("integrate", Space.constant(), regions, expression, settings)[0];
  if (expression.rank === 2)
    throw invalidForm("integrate takes a number or a vector, but got a matrix.");
  if (regions.length === 0) return [];
  const [length] = new Context(new Graph(), regions[0].parts).expand(expression).shape;
  return Array.from(
    momentsOf("integrate", Space.constant().vector(length), regions, expression, settings),
  );
}

/** The L² norms of an error and of its gradient. */
export interface ErrorNorms {
  readonly l2: number;
  /** The L² norm of the error of the gradient, or on a surface of its tangential part. */
  readonly h1: number;
}

/** Compares a field with an exact solution, by default over the region of its space. */
export function errorNorms<R extends 0 | 1>(
  field: Field<R>,
  exact: Coefficient<R> | 0,
  options: IntegralOptions & { over?: Places } = {},
): ErrorNorms {
  if (!(field instanceof Field)) {
    throw new MeniscusError(
      "invalid-option",
      `errorNorms takes a Field, but got ${describe(field)}.`,
    );
  }
  const read = new Options("errorNorms", options, ["over", "degree", "time"]);
  const regions = regionsOf(
    "errorNorms: over",
    read.raw("over") ?? field.space.parts.copies.map(({ region }) => region),
  );
  // The error is small at Gauss points, so their number must exceed what the field needs.
  const { degree = 2 * field.space.degree + 4, time } = readIntegralOptions(read);
  const normOf = (error: Expression): number =>
    Math.sqrt(integrate(regions, inner(error, error), { degree, time }));
  const error = field.minus(named("The exact solution", exact as Coefficient<R>));
  const isOnSurface = regions.some(
    ({ parts: { kind, mesh } }) => kind === "interface" || mesh.shape.dimension < mesh.dimension,
  );
  // It takes many values of the exact solution, some just outside the region: only on demand.
  const h1 = lazy(() => normOf(isOnSurface ? tangentialGrad(error) : grad(error)));
  return {
    l2: normOf(error),
    get h1() {
      return h1();
    },
  };
}
