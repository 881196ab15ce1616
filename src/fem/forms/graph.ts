// Integrands as graphs of scalar operations. Equal nodes are one object, and constants are folded,
// so that what is zero is known to be, and equal coefficients can be recognised.
import type { Operation } from "../../engine/job.js";
import type { Slot } from "../spaces/space.js";
import type { Callback } from "./callback.js";

/** The cells in which a point is seen: its own, the neighbour, or that of a second mesh. */
export type SideName = "own" | "neighbour" | "foreign";

/** One component of a function from a space, or a derivative of it. */
export interface Atom {
  readonly kind: "test" | "trial" | "field";
  readonly slot: Slot;
  /** Of a field. */
  readonly values?: Float64Array;
  readonly component: number;
  readonly side: SideName;
  /** The number of derivatives along each axis, and in time. */
  readonly derivative: readonly number[];
  readonly rate: number;
  /** Whether it is projected onto the polynomials of a patch. */
  readonly isProjected: boolean;
}

export type Leaf =
  | Atom
  | { readonly kind: "time" | "weight" }
  | { readonly kind: "position" | "normal"; readonly axis: number }
  | { readonly kind: "size"; readonly side: SideName }
  | {
      readonly kind: "callback";
      readonly callback: Callback;
      readonly component: number;
      /** The axis of a derivative. */
      readonly along?: number;
    };

export interface Node {
  readonly id: number;
  /** A bit for each kind of leaf below. */
  readonly uses: number;
  readonly value?: number;
  readonly leaf?: Leaf;
  readonly operation?: Operation;
  readonly operands: readonly Node[];
}

export const USES = {
  test: 1,
  trial: 2,
  field: 4,
  time: 8,
  weight: 16,
  position: 32,
  normal: 64,
  size: 128,
  callback: 256,
} as const satisfies Record<Leaf["kind"], number>;

const FOLD: Record<Operation, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  gate: (a, b) => (a > 0 ? b : 0 * Math.sign(a)),
  sqrt: Math.sqrt,
  power: Math.pow,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
};

export function isAtom(leaf?: Leaf): leaf is Atom {
  return leaf !== undefined && "slot" in leaf;
}

export class Graph {
  private readonly nodes = new Map<string, Node>();
  private readonly objects = new Map<unknown, number>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: number): Node {
    return this.intern(`${value}`, 0, { value, operands: [] });
  }

  leaf(leaf: Leaf): Node {
    return this.intern(this.keyOf(leaf), USES[leaf.kind], { leaf, operands: [] });
  }

  add(a: Node, b: Node): Node {
    if (a === this.zero || b === this.zero) return a === this.zero ? b : a;
    return a.id < b.id ? this.operate("add", a, b) : this.operate("add", b, a);
  }

  subtract(a: Node, b: Node): Node {
    if (a === this.zero) return this.scale(-1, b);
    if (a === b) return this.zero;
    return b === this.zero ? a : this.operate("subtract", a, b);
  }

  multiply(a: Node, b: Node): Node {
    if (a === this.zero || b === this.zero) return this.zero;
    if (a === this.one || b === this.one) return a === this.one ? b : a;
    return a.id < b.id ? this.operate("multiply", a, b) : this.operate("multiply", b, a);
  }

  scale(factor: number, a: Node): Node {
    return this.multiply(this.constant(factor), a);
  }

  divide(a: Node, b: Node): Node {
    return a === this.zero || b === this.one ? a : this.operate("divide", a, b);
  }

  /** Small whole powers are products, and so remain polynomials. */
  power(a: Node, b: Node): Node {
    const n = b.value ?? NaN;
    if (n === 0.5) return this.operate("sqrt", a);
    if (!Number.isInteger(n) || Math.abs(n) > 16) return this.operate("power", a, b);
    if (n < 0) return this.divide(this.one, this.power(a, this.constant(-n)));
    return n === 0 ? this.one : this.multiply(a, this.power(a, this.constant(n - 1)));
  }

  /** b where a is positive, and 0 elsewhere. */
  gate(a: Node, b: Node): Node {
    if (b === this.zero || (a.value ?? 1) <= 0) return this.zero;
    return (a.value ?? 0) > 0 ? b : this.operate("gate", a, b);
  }

  sum(terms: readonly Node[]): Node {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  /** Any operation, with the simplifications above. */
  apply(operation: Operation, [a, b]: readonly Node[]): Node {
    switch (operation) {
      case "add":
      case "subtract":
      case "multiply":
      case "divide":
      case "power":
      case "gate":
        return this[operation](a, b);
      default:
        return this.operate(operation, a);
    }
  }

  /** A number for any object, by which keys can tell objects apart. */
  idOf(object: unknown): number {
    if (!this.objects.has(object)) this.objects.set(object, this.objects.size);
    return this.objects.get(object) ?? 0;
  }

  private operate(operation: Operation, a: Node, b?: Node): Node {
    const uses = a.uses | (b?.uses ?? 0);
    if (uses === 0) return this.constant(FOLD[operation](a.value ?? NaN, b?.value ?? NaN));
    const operands = b ? [a, b] : [a];
    return this.intern(`${operation} ${a.id} ${b?.id}`, uses, { operation, operands });
  }

  private intern(key: string, uses: number, parts: Omit<Node, "id" | "uses">): Node {
    const known = this.nodes.get(key);
    if (known) return known;
    const { value, leaf, operation, operands } = parts;
    const node = { id: this.nodes.size, uses, value, leaf, operation, operands };
    this.nodes.set(key, node);
    return node;
  }

  private keyOf(leaf: Leaf): string {
    if (isAtom(leaf)) {
      const { kind, slot, component, side, derivative, rate, isProjected } = leaf;
      return `${kind} ${this.idOf(slot)} ${component} ${side} ${derivative} ${rate} ${isProjected}`;
    }
    if (leaf.kind !== "callback") return Object.values(leaf).join(" ");
    return `callback ${this.idOf(leaf.callback.call)} ${leaf.component} ${leaf.along}`;
  }
}

/** An empty table with a place for the id of each node at and below some roots. */
export function tableFor<T>(roots: readonly Node[]): (T | undefined)[] {
  return new Array<T>(roots.reduce((most, { id }) => Math.max(most, id + 1), 0));
}

/** The nodes at and below some roots of one graph, each after its operands. */
export function nodesBelow(roots: readonly Node[]): Node[] {
  const byId = tableFor<Node>(roots);
  for (const root of roots) byId[root.id] = root;
  const found: Node[] = [];
  // Operands are older than their node, so one sweep downwards finds them all.
  for (let id = byId.length - 1; id >= 0; id--) {
    const node = byId[id];
    if (!node) continue;
    found.push(node);
    for (const operand of node.operands) byId[operand.id] = operand;
  }
  return found.reverse();
}

/** Rebuilds graphs with some leaves replaced. `uses` has the bits of their kinds. */
export function substitution(
  graph: Graph,
  uses: number,
  replace: (leaf: Leaf) => Node,
): (node: Node) => Node {
  const done = new Map<Node, Node>();
  const rebuild = (node: Node): Node => {
    if (!(node.uses & uses)) return node;
    const { leaf, operation = "add", operands } = node;
    const result =
      done.get(node) ?? (leaf ? replace(leaf) : graph.apply(operation, operands.map(rebuild)));
    done.set(node, result);
    return result;
  };
  return rebuild;
}
