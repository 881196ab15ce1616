// Sums, products and elementary functions of expressions.
import type { Operation } from "../../engine/job.js";
import {
  type Coefficient,
  describeShape,
  entrywise,
  Expression,
  invalidForm,
  type Rank,
  scaled,
  scalarOf,
  type Tensor,
  toExpression,
} from "./expression.js";
import type { Graph } from "./graph.js";

/** An expression of a given rank. A plain function is taken to have it. */
export function ofRank<R extends Rank>(owner: string, value: unknown, rank: R): Expression<R> {
  const expression = toExpression(owner, value, rank);
  if (expression.rank === rank) return expression as Expression<R>;
  const [wanted, found] = [rank, expression.rank].map((own) => ["number", "vector", "matrix"][own]);
  throw invalidForm(`${owner} needs a ${wanted}, but got a ${found}.`);
}

/** Gives a number or a function the methods of an expression. */
export function scalar(value: Coefficient): Expression<0> {
  return ofRank("scalar", value, 0);
}

/** From its components, or from a function that returns one for each dimension. */
export function vector(value: Coefficient<1> | readonly Coefficient[]): Expression<1> {
  return ofRank("vector", value, 1);
}

/** From its rows, or from a function that returns them. */
export function matrix(
  value: Coefficient<2> | readonly (Expression<1> | readonly Coefficient[])[],
): Expression<2> {
  return ofRank("matrix", value, 2);
}

/** Plain functions among some values take the rank of the others. */
export function rankAmong(owner: string, values: readonly unknown[]): Rank {
  const known = values.find((value) => typeof value !== "function" && value !== 0);
  return known === undefined ? 0 : toExpression(owner, known).rank;
}

/** The first of some values that knows its own shape goes first. */
function leading<R extends Rank>(
  owner: string,
  values: readonly unknown[],
): [Expression<R>, unknown[]] {
  const at = Math.max(
    0,
    values.findIndex((value) => typeof value !== "function" && value !== 0),
  );
  return [toExpression(owner, values[at]) as Expression<R>, values.toSpliced(at, 1)];
}

/** The sum of expressions of one rank. */
export function sum(...terms: Coefficient[]): Expression<0>;
export function sum<R extends Rank>(
  first: Expression<R>,
  ...others: Coefficient<R>[]
): Expression<R>;
export function sum(...terms: unknown[]): Expression {
  const [first, others] = leading("sum", terms.length > 0 ? terms : [0]);
  return others.reduce<Expression>(
    (total, term) => entrywise("sum", total, term, (graph, a, b) => graph.add(a, b)),
    first,
  );
}

/** Of numbers, and last of all perhaps a vector or matrix. */
export function product(...factors: Coefficient[]): Expression<0>;
export function product<R extends Rank>(
  ...factors: [...Coefficient[], Expression<R>]
): Expression<R>;
export function product(...factors: unknown[]): Expression {
  return factors.reduce<Expression>(
    (total, factor) => total.times(toExpression("product", factor) as Expression<0>),
    scalar(1),
  );
}

/** Sums over the last index of a and the first of b. A plain function is a vector. */
export function dot(a: Coefficient<1>, b: Coefficient<1>): Expression<0>;
export function dot(a: Expression<2> | number[][], b: Coefficient<1>): Expression<1>;
export function dot(a: Coefficient<1>, b: Expression<2> | number[][]): Expression<1>;
export function dot(a: Expression<2> | number[][], b: Expression<2> | number[][]): Expression<2>;
export function dot(a: unknown, b: unknown): Expression {
  const [left, right] = [a, b].map((value) => toExpression("dot", value, 1));
  if (left.rank === 0 || right.rank === 0) {
    throw invalidForm("dot takes vectors and matrices. Multiply by a number with times.");
  }
  return new Expression((left.rank + right.rank - 2) as Rank, (context) => {
    const { graph } = context;
    const lengthOf = (other: Expression, at: number): number[] => [
      context.expand(other).shape.at(at) ?? 0,
    ];
    const p =
      typeof a === "function"
        ? context.expandAs("dot", a, lengthOf(right, 0))
        : context.expand(left);
    const q =
      typeof b === "function"
        ? context.expandAs("dot", b, p.shape.slice(-1))
        : context.expand(right);
    const [n, columns = 1] = q.shape;
    if (p.shape.at(-1) !== n) {
      throw invalidForm(`dot cannot take ${describeShape(p.shape)} and ${describeShape(q.shape)}.`);
    }
    const entries = Array.from({ length: (p.entries.length / n) * columns }, (_, at) => {
      const row = p.entries.slice(Math.floor(at / columns) * n).slice(0, n);
      return graph.sum(
        row.map((entry, k) => graph.multiply(entry, q.entries[k * columns + (at % columns)])),
      );
    });
    return { shape: [...p.shape.slice(0, -1), ...q.shape.slice(1)], entries };
  });
}

/** The sum of the products of all matching entries: a b, a · b or A : B. */
export function inner<R extends Rank>(a: Expression<R>, b: Coefficient<R>): Expression<0>;
export function inner<R extends Rank>(a: Coefficient<R>, b: Expression<R>): Expression<0>;
export function inner(a: unknown, b: unknown): Expression<0> {
  const [first, [other]] = leading("inner", [a, b]);
  const products = entrywise("inner", first, other, (graph, p, q) => graph.multiply(p, q));
  return new Expression(0, (context) =>
    scalarOf(context.graph.sum(context.expand(products).entries)),
  );
}

/** The matrix a bᵀ. */
export function outer(a: Coefficient<1>, b: Coefficient<1>): Expression<2> {
  return dot(transpose(matrix([ofRank("outer", a, 1)])), matrix([ofRank("outer", b, 1)]));
}

function onMatrix<R extends Rank>(
  owner: string,
  value: unknown,
  rank: R,
  operate: (graph: Graph, tensor: Tensor) => Tensor,
): Expression<R> {
  const argument = ofRank(owner, value, 2);
  return new Expression(rank, (context) => operate(context.graph, context.expand(argument)));
}

/** A matrix with its rows as columns. */
export function transpose(a: Coefficient<2>): Expression<2> {
  return onMatrix("transpose", a, 2, (_, { shape: [rows, columns], entries }) => ({
    shape: [columns, rows],
    entries: entries.map((_, at) => entries[(at % rows) * columns + Math.floor(at / rows)]),
  }));
}

/** (A + Aᵀ) / 2 */
export function symmetric(a: Coefficient<2>): Expression<2> {
  return transpose(a).plus(a).times(0.5);
}

/** The sum of the diagonal of a matrix. */
export function trace(a: Coefficient<2>): Expression<0> {
  return onMatrix("trace", a, 0, (graph, { shape, entries }) => {
    if (shape[0] !== shape[1])
      throw invalidForm(`There is no trace or divergence of ${describeShape(shape)}.`);
    return scalarOf(graph.sum(entries.filter((_, at) => at % (shape[0] + 1) === 0)));
  });
}

/** The unit matrix of the mesh's dimension. */
export const identity: Expression<2> = /* @__PURE__ */ new Expression(
  2,
  ({ graph, dimension: d }) => ({
    shape: [d, d],
    entries: Array.from({ length: d * d }, (_, at) =>
      at % (d + 1) === 0 ? graph.one : graph.zero,
    ),
  }),
);

function elementary(operation: Operation, ...values: unknown[]): Expression<0> {
  const operands = values.map((value) => ofRank(operation, value, 0));
  return new Expression(0, (context) =>
    scalarOf(
      context.graph.apply(
        operation,
        operands.map((operand) => context.expand(operand).entries[0]),
      ),
    ),
  );
}

/** The square root. */
export function sqrt(a: Coefficient): Expression<0> {
  return elementary("sqrt", a);
}

/** A power. With a small whole exponent it is integrated as a polynomial. */
export function pow(base: Coefficient, exponent: Coefficient): Expression<0> {
  return elementary("power", base, exponent);
}

/** The exponential function. */
export function exp(a: Coefficient): Expression<0> {
  return elementary("exp", a);
}

/** The natural logarithm. */
export function log(a: Coefficient): Expression<0> {
  return elementary("log", a);
}

/** The sine. */
export function sin(a: Coefficient): Expression<0> {
  return elementary("sin", a);
}

/** The cosine. */
export function cos(a: Coefficient): Expression<0> {
  return elementary("cos", a);
}

/** The length of a vector, or the root of the sum of the squares of a matrix's entries. */
export function norm(a: Expression | Coefficient<1>): Expression<0> {
  const argument = toExpression("norm", a, 1);
  return sqrt(inner(argument, argument));
}

/** The first value where the test is above zero, and the second elsewhere. */
export function ifPositive(
  test: Coefficient,
  then: Coefficient,
  otherwise: Coefficient,
): Expression<0>;
export function ifPositive<R extends Rank>(
  test: Coefficient,
  then: Expression<R>,
  otherwise: Coefficient<R>,
): Expression<R>;
export function ifPositive(test: Coefficient, then: unknown, otherwise: unknown): Expression {
  const rank = rankAmong("ifPositive", [then, otherwise]);
  const where = (condition: unknown, value: unknown): Expression =>
    scaled("ifPositive", toExpression("ifPositive", value, rank), condition, (graph, a, b) =>
      graph.gate(b, a),
    );
  const elsewhere = scalar(1).minus(where(test, 1) as Expression<0>);
  if (then === 0 || otherwise === 0)
    return then === 0 ? where(elsewhere, otherwise) : where(test, then);
  return where(test, then).plus(where(elsewhere, otherwise));
}

/** The greater of two scalars. */
export function max(a: Coefficient, b: Coefficient): Expression<0> {
  return ifPositive(scalar(a).minus(b), a, b);
}

/** The lesser of two scalars. */
export function min(a: Coefficient, b: Coefficient): Expression<0> {
  return ifPositive(scalar(a).minus(b), b, a);
}

/** The absolute value. */
export function abs(a: Coefficient): Expression<0> {
  return ifPositive(a, a, scalar(a).negated());
}
