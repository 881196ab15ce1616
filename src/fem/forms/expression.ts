import type { Point } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { describe, isList } from "../../support/wording.js";
import type { RegionParts } from "../regions/region.js";
import { sizeOfShape } from "./callback.js";
import type { Graph, Node } from "./graph.js";

/** A number (0), a vector (1) or a matrix (2). */
export type Rank = 0 | 1 | 2;

type Value<R extends Rank> = [number, ArrayLike<number>, ArrayLike<ArrayLike<number>>][R];

/** An expression, such as a field; a constant; or a function of the place and time. */
export type Coefficient<R extends Rank = 0> =
  Expression<R> | Value<R> | ((point: Point) => Value<R>);

/** The entries of an expression, row by row. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly entries: readonly Node[];
}

/** Where an expression is expanded. */
export class Context {
  private readonly expanded = new Map<Expression, Tensor>();
  private readonly sides: Partial<Record<"interior" | "exterior", Context>> = {};

  constructor(
    readonly graph: Graph,
    readonly region: Pick<RegionParts, "mesh" | "kind" | "phase" | "foreignMesh">,
    readonly side?: "interior" | "exterior",
  ) {}

  get dimension(): number {
    return this.region.mesh.dimension;
  }

  onSide(side: "interior" | "exterior"): Context {
    return (this.sides[side] ??= new Context(this.graph, this.region, side));
  }

  expand(expression: Expression): Tensor {
    const tensor = this.expanded.get(expression) ?? expression.expand(this);
    this.expanded.set(expression, tensor);
    return tensor;
  }

  /** A coefficient that must have some shape, which a plain function needs to be told. */
  expandAs(owner: string, value: unknown, shape: readonly number[]): Tensor {
    const tensor = this.expand(toExpression(owner, value, shape.length as Rank, shape));
    if (`${tensor.shape}` === `${shape}`) return tensor;
    throw invalidForm(
      `${owner} needs ${describeShape(shape)}, but got ${describeShape(tensor.shape)}.`,
    );
  }
}

/** A part of a weak form. It is only written down: regions and solvers give it its meaning. */
export class Expression<R extends Rank = Rank> {
  /** 0 for a scalar, 1 for a vector and 2 for a matrix. */
  readonly rank: R;
  /** @internal */
  readonly expand: (context: Context) => Tensor;

  /** @internal */
  constructor(rank: R, expand: (context: Context) => Tensor) {
    this.rank = rank;
    this.expand = expand;
  }

  /** The sum. */
  plus(other: Coefficient<R>): Expression<R> {
    return entrywise("plus", this, other, (graph, a, b) => graph.add(a, b));
  }

  /** The difference. */
  minus(other: Coefficient<R>): Expression<R> {
    return entrywise("minus", this, other, (graph, a, b) => graph.subtract(a, b));
  }

  /** A product in which one factor is a number. For others there are `dot`, `inner` and `outer`. */
  times(factor: Coefficient): Expression<R>;
  times<S extends Rank>(this: Expression<0>, factor: Expression<S>): Expression<S>;
  times(factor: unknown): Expression {
    const other = toExpression("times", factor);
    if (this.rank > 0 && other.rank > 0) {
      throw invalidForm("times: one factor must be a number. Use dot, inner or outer.");
    }
    const [tensor, number] = other.rank === 0 ? [this, other] : [other, this];
    return scaled("times", tensor, number, (graph, a, b) => graph.multiply(a, b));
  }

  /** The quotient by a scalar. */
  over(divisor: Coefficient): Expression<R> {
    return scaled("over", this, divisor, (graph, a, b) => graph.divide(a, b));
  }

  /** The same with the other sign. */
  negated(): Expression<R> {
    return this.times(-1);
  }

  /** An entry of a vector or of a matrix, counted from 0. */
  component(this: Expression<1>, index: number): Expression<0>;
  component(this: Expression<2>, row: number, column: number): Expression<0>;
  component(...indices: number[]): Expression<0> {
    return new Expression(0, (context) => {
      const { shape, entries } = context.expand(this);
      const fits = (index: number, k: number): boolean =>
        Number.isInteger(index) && index >= 0 && index < shape[k];
      if (indices.length !== shape.length || !indices.every(fits)) {
        throw invalidForm(`component: ${describeShape(shape)} has no entry ${describe(indices)}.`);
      }
      return scalarOf(entries[indices.reduce((at, index, k) => at * shape[k] + index, 0)]);
    });
  }

  /** Without this, `u * v` would quietly be NaN. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") return "[Expression]";
    throw invalidForm(
      "Expressions have no operators. Use their methods plus, minus, times and over.",
    );
  }
}

export function invalidForm(message: string): MeniscusError {
  return new MeniscusError("invalid-form", message);
}

export function describeShape(shape: readonly number[]): string {
  return ["a number", `a vector of length ${shape[0]}`, `a ${shape.join(" by ")} matrix`][
    shape.length
  ];
}

export function scalarOf(node: Node): Tensor {
  return { shape: [], entries: [node] };
}

type Combine = (graph: Graph, a: Node, b: Node) => Node;

export function entrywise<R extends Rank>(
  owner: string,
  first: Expression<R>,
  second: unknown,
  combine: Combine,
): Expression<R> {
  return new Expression(first.rank, (context) => {
    const { shape, entries } = context.expand(first);
    const others = context.expandAs(owner, second, shape).entries;
    return { shape, entries: entries.map((entry, k) => combine(context.graph, entry, others[k])) };
  });
}

export function scaled<R extends Rank>(
  owner: string,
  tensor: Expression<R>,
  number: unknown,
  combine: Combine,
): Expression<R> {
  return new Expression(tensor.rank, (context) => {
    const { shape, entries } = context.expand(tensor);
    const [node] = context.expandAs(owner, number, []).entries;
    return { shape, entries: entries.map((entry) => combine(context.graph, entry, node)) };
  });
}

const names = new WeakMap<object, string>();

/** A copy of a user's function that errors call by a name, such as "stefan: source". */
export function named<Value>(name: string, value: Value): Value {
  if (typeof value !== "function") return value;
  const copy = value.bind(undefined);
  names.set(copy, name);
  return copy;
}

/** `rank` and `shape` are those of a plain function. Arrays may hold any coefficients. */
export function toExpression(
  owner: string,
  value: unknown,
  rank: Rank = 0,
  shape?: readonly number[],
): Expression {
  if (value instanceof Expression) return value;
  if (typeof value === "function")
    return ofFunction(value as (point: Point) => unknown, rank, shape);
  if (typeof value === "number" && Number.isFinite(value)) {
    // A plain 0 stands for the zero of any shape.
    const own = value === 0 ? (shape ?? []) : [];
    return new Expression(own.length as Rank, ({ graph }) => ({
      shape: own,
      entries: new Array<Node>(sizeOfShape(own)).fill(graph.constant(value)),
    }));
  }
  const rows = isList(value) ? Array.from(value, (row) => toExpression(owner, row)) : [];
  if (rows.length === 0 || rows[0].rank === 2) {
    throw new MeniscusError(
      typeof value === "number" ? "not-finite" : "invalid-form",
      `${owner} takes finite numbers, arrays of them, functions, fields and expressions, ` +
        `but got ${describe(value)}.`,
    );
  }
  return new Expression((rows[0].rank + 1) as Rank, (context) => {
    const inner = context.expand(rows[0]).shape;
    const entries = rows.flatMap((row) => context.expandAs(owner, row, inner).entries);
    return { shape: [rows.length, ...inner], entries };
  });
}

function ofFunction(
  call: (point: Point) => unknown,
  rank: Rank,
  given?: readonly number[],
): Expression {
  const name = names.get(call) ?? (call.name ? `The function ${call.name}` : "A coefficient");
  return new Expression(rank, ({ graph, dimension }) => {
    const shape = given ?? new Array<number>(rank).fill(dimension);
    const callback = { call, name, shape };
    const entries = Array.from({ length: sizeOfShape(shape) }, (_, component) =>
      graph.leaf({ kind: "callback", callback, component }),
    );
    return { shape, entries };
  });
}
