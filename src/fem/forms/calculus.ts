// The place, the time and the normal, and derivatives.
import { Options } from "../../support/options.js";
import { dot, identity, outer, trace } from "./algebra.js";
import { spaceDerivative, timeDerivativeOf } from "./derivatives.js";
import {
  type Coefficient,
  type Context,
  Expression,
  invalidForm,
  type Rank,
  scalarOf,
  type Tensor,
  toExpression,
} from "./expression.js";
import type { Node } from "./graph.js";
import { sideOf } from "./sides.js";

function alongAxes({ graph, dimension }: Context, kind: "position" | "normal"): Tensor {
  const entries = Array.from({ length: dimension }, (_, axis) => graph.leaf({ kind, axis }));
  return { shape: [dimension], entries };
}

/** The vector of the coordinates. */
export const position: Expression<1> = /* @__PURE__ */ new Expression(1, (context) =>
  alongAxes(context, "position"),
);

/** The time: that of the region, or else that of the call. */
export const time: Expression<0> = /* @__PURE__ */ new Expression(0, ({ graph }) =>
  scalarOf(graph.leaf({ kind: "time" })),
);

/** The unit normal: out of the inside on an interface, and out of the interior cell on a facet. */
export const normal: Expression<1> = /* @__PURE__ */ new Expression(1, (context) => {
  const { kind, mesh } = context.region;
  if ((kind === "cells" || kind === "patches") && mesh.shape.dimension === mesh.dimension) {
    throw invalidForm(`There is no normal on a region of ${kind}.`);
  }
  return alongAxes(context, "normal");
});

/**
 * The side of the squares or cubes of a uniform grid whose cells have this cell's measure. On a
 * facet or patch it is the mean of the two cells'.
 */
export const cellSize: Expression<0> = /* @__PURE__ */ new Expression(0, (context) => {
  const { graph, region, side } = context;
  const own = graph.leaf({ kind: "size", side: sideOf(context) });
  if (side || (region.kind !== "facets" && region.kind !== "patches")) return scalarOf(own);
  return scalarOf(
    graph.scale(0.5, graph.add(own, graph.leaf({ kind: "size", side: "neighbour" }))),
  );
});

function mapEntries<R extends Rank>(
  value: Expression<R>,
  map: (context: Context, entry: Node) => Node,
): Expression<R> {
  return new Expression(value.rank, (context) => {
    const { shape, entries } = context.expand(value);
    return { shape, entries: entries.map((entry) => map(context, entry)) };
  });
}

/** Row i of the gradient of a vector is the gradient of its component i. */
export function grad(value: Coefficient): Expression<1>;
export function grad(value: Expression<1>): Expression<2>;
export function grad(value: Expression<0 | 1>): Expression<1 | 2>;
export function grad(value: unknown): Expression {
  const argument = toExpression("grad", value);
  if (argument.rank === 2) throw invalidForm("grad takes a number or a vector, but got a matrix.");
  return new Expression((argument.rank + 1) as Rank, (context) => {
    const { graph, dimension } = context;
    const { shape, entries } = context.expand(argument);
    const axes = Array.from({ length: dimension }, (_, axis) => axis);
    return {
      shape: [...shape, dimension],
      entries: entries.flatMap((entry) => axes.map((axis) => spaceDerivative(graph, entry, axis))),
    };
  });
}

/** That of a matrix is taken row by row. A plain function is a vector. */
export function div(value: Coefficient<1>): Expression<0>;
export function div(value: Expression<2>): Expression<1>;
export function div(value: unknown): Expression {
  const argument = toExpression("div", value, 1);
  if (argument.rank === 0) throw invalidForm("div takes a vector or a matrix, but got a number.");
  return new Expression((argument.rank - 1) as Rank, (context) => {
    const { graph, dimension: d } = context;
    const { shape, entries } = context.expand(argument);
    if (shape.at(-1) !== d)
      throw invalidForm(`div needs rows of length ${d}, but got ${shape.at(-1)}.`);
    const slopes = entries.map((entry, at) => spaceDerivative(graph, entry, at % d));
    const rows = Array.from({ length: entries.length / d }, (_, row) =>
      slopes.slice(d * row, d * (row + 1)),
    );
    return { shape: shape.slice(0, -1), entries: rows.map((row) => graph.sum(row)) };
  });
}

/** The gradient without its part along the normal. */
export function tangentialGrad(value: Coefficient): Expression<1>;
export function tangentialGrad(value: Expression<1>): Expression<2>;
export function tangentialGrad(value: Expression<0 | 1>): Expression<1 | 2>;
export function tangentialGrad(value: unknown): Expression {
  return dot(grad(value as Expression<1>), identity.minus(outer(normal, normal)));
}

/** The divergence within an interface or a boundary. */
export function tangentialDiv(value: Coefficient<1>): Expression<0> {
  return trace(tangentialGrad(toExpression("tangentialDiv", value, 1) as Expression<1>));
}

/** A derivative along the straight line of the normal, of order 1 by default. */
export function normalDerivative(value: Coefficient, order?: number): Expression<0>;
export function normalDerivative<R extends Rank>(
  value: Expression<R>,
  order?: number,
): Expression<R>;
export function normalDerivative(value: unknown, order = 1): Expression {
  new Options("normalDerivative", { order }, ["order"]).integer("order", 0);
  return mapEntries(toExpression("normalDerivative", value), (context, entry) => {
    const { graph } = context;
    const n = context.expand(normal).entries;
    const along = (node: Node, left: number): Node => {
      if (left === 0 || node === graph.zero) return node;
      const slopes = n.map((_, axis) => along(spaceDerivative(graph, node, axis), left - 1));
      return graph.sum(slopes.map((slope, axis) => graph.multiply(n[axis], slope)));
    };
    return along(entry, order);
  });
}

/** For functions of a space that is made with `inTime`. */
export function timeDerivative<R extends Rank>(value: Expression<R>): Expression<R> {
  const argument = toExpression("timeDerivative", value) as Expression<R>;
  return mapEntries(argument, ({ graph }, entry) => timeDerivativeOf(graph, entry));
}
