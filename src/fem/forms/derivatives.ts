// Differentiation of graphs: by test and trial functions, in space, and in time.
import { MeniscusError } from "../../support/error.js";
import { type Graph, isAtom, type Leaf, type Node, USES } from "./graph.js";

/** The derivative of a node, given that of one of its operands. */
function chain(graph: Graph, node: Node, operand: number, change: Node): Node {
  const [a, b] = node.operands;
  const times = (factor: Node): Node => graph.multiply(factor, change);
  switch (node.operation) {
    case "subtract":
      return operand === 0 ? change : graph.scale(-1, change);
    case "multiply":
      return times(operand === 0 ? b : a);
    case "divide":
      return graph.divide(operand === 0 ? change : graph.scale(-1, times(node)), b);
    case "gate":
      return operand === 0 ? graph.zero : graph.gate(a, change);
    case "sqrt":
      // The length of a vector has no derivative at zero. Zero serves Newton's method there.
      return graph.gate(a, graph.divide(graph.scale(0.5, change), node));
    case "power":
      if (operand === 1) return times(graph.multiply(node, graph.apply("log", [a])));
      return times(graph.multiply(b, graph.power(a, graph.subtract(b, graph.one))));
    case "exp":
      return times(node);
    case "log":
      return graph.divide(change, a);
    case "sin":
      return times(graph.apply("cos", [a]));
    case "cos":
      return graph.scale(-1, times(graph.apply("sin", [a])));
    default:
      return change;
  }
}

/** For any node, its derivatives by all the test functions, or all the trial functions, in it. */
export function partialsBy(graph: Graph, kind: "test" | "trial"): (node: Node) => Map<Node, Node> {
  const done = new Map<Node, Map<Node, Node>>();
  const partials = (node: Node): Map<Node, Node> => {
    const known = done.get(node);
    if (known) return known;
    const result = new Map<Node, Node>(node.leaf?.kind === kind ? [[node, graph.one]] : []);
    node.operands.forEach((operand, k) => {
      if (!(operand.uses & USES[kind])) return;
      for (const [atom, change] of partials(operand)) {
        const total = graph.add(result.get(atom) ?? graph.zero, chain(graph, node, k, change));
        if (total === graph.zero) result.delete(atom);
        else result.set(atom, total);
      }
    });
    done.set(node, result);
    return result;
  };
  return partials;
}

function differentiate(graph: Graph, root: Node, ofLeaf: (leaf: Leaf) => Node): Node {
  const done = new Map<Node, Node>();
  const visit = (node: Node): Node => {
    const result =
      done.get(node) ??
      (node.leaf
        ? ofLeaf(node.leaf)
        : graph.sum(node.operands.map((operand, k) => chain(graph, node, k, visit(operand)))));
    done.set(node, result);
    return result;
  };
  return visit(root);
}

function unsupported(message: string): MeniscusError {
  return new MeniscusError("unsupported", message);
}

/** ∂/∂x along an axis. */
export function spaceDerivative(graph: Graph, node: Node, axis: number): Node {
  return differentiate(graph, node, (leaf) => {
    if (leaf.kind === "position") return leaf.axis === axis ? graph.one : graph.zero;
    if (leaf.kind === "normal") {
      throw unsupported(
        "A normal cannot be differentiated. For ∂²u/∂n², use normalDerivative(u, 2).",
      );
    }
    if (leaf.kind === "callback") {
      if (leaf.along === undefined) return graph.leaf({ ...leaf, along: axis });
      throw unsupported(`${leaf.callback.name} has only first derivatives. Interpolate it first.`);
    }
    if (!isAtom(leaf) || !leaf.slot.nodes) return graph.zero;
    if (leaf.isProjected) throw unsupported("A projection cannot be differentiated in space.");
    const { lattice, region } = leaf.slot.nodes;
    const derivative = leaf.derivative.with(axis, leaf.derivative[axis] + 1);
    const order = derivative.reduce((sum, count) => sum + count);
    if (order > lattice.degree * (lattice.shape.isBox ? lattice.shape.dimension : 1))
      return graph.zero;
    if (order > 7 || (order > 1 && !region.mesh.isAffine)) {
      throw unsupported(
        "Derivatives go up to order 7, and beyond order 1 they need simplices or parallel sides. " +
          'As a ghost penalty, use the method "patch".',
      );
    }
    return graph.leaf({ ...leaf, derivative });
  });
}

/** ∂/∂t */
export function timeDerivativeOf(graph: Graph, node: Node): Node {
  return differentiate(graph, node, (leaf) => {
    if (leaf.kind === "time") return graph.one;
    if (leaf.kind === "position" || leaf.kind === "size") return graph.zero;
    if (isAtom(leaf) && leaf.slot.space.parts.time)
      return graph.leaf({ ...leaf, rate: leaf.rate + 1 });
    if (leaf.kind === "field") return graph.zero;
    throw unsupported(
      "timeDerivative takes functions of a space that is made with inTime. " +
        "Normals and plain functions have no derivative in time.",
    );
  });
}
