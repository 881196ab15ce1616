import { isAtom, type Node, nodesBelow } from "./graph.js";
import type { RegionParts } from "../regions/region.js";

export const HIGHEST_RULE = 30;
/** An estimate stops here, since nested functions would drive it up without gain. */
const HIGHEST_ESTIMATE = 16;
/** What a function counts as where no space gives a measure. */
const LONE_FUNCTION = 6;

/**
 * A degree of quadrature that is exact for a polynomial integrand. A plain function counts as one
 * degree more than the spaces beside it, and a root or the like as two more than its argument.
 */
export function estimateDegree(integrand: Node, { mesh, order = 1 }: RegionParts): number {
  const nodes = nodesBelow([integrand]);
  const spaces = nodes.flatMap(({ leaf }) =>
    isAtom(leaf) && leaf.slot.nodes ? [leaf.slot.space.degree] : [],
  );
  const ofFunction = spaces.length > 0 ? Math.max(...spaces, 1) + 1 : LONE_FUNCTION;
  const degrees = new Map<Node, number>();
  for (const node of nodes) {
    const [a = 0, b = 0] = node.operands.map((operand) => degrees.get(operand));
    degrees.set(node, node.operation ? ofOperation(node, a, b) : ofLeaf(node, ofFunction));
  }
  const estimate = (degrees.get(integrand) ?? 0) + (mesh.isAffine ? 0 : mesh.dimension - 1);
  // A bare integral over a curved region shows the rule's error undiluted.
  const least = spaces.length === 0 && order > 1 ? 2 * order + (mesh.dimension === 3 ? 1 : 4) : 0;
  return Math.max(Math.min(estimate, HIGHEST_ESTIMATE), least);
}

function ofLeaf({ leaf }: Node, ofFunction: number): number {
  if (!isAtom(leaf))
    return leaf?.kind === "callback" ? ofFunction : Number(leaf?.kind === "position");
  const { degree } = leaf.slot.space;
  if (!leaf.slot.nodes || leaf.slot.nodes.lattice.shape.isBox) return degree;
  return leaf.derivative.reduce((left, count) => left - count, degree);
}

function ofOperation({ operation }: Node, a: number, b: number): number {
  if (operation === "add" || operation === "subtract") return Math.max(a, b);
  if (operation === "multiply" || operation === "divide") return a + b;
  if (operation === "gate") return b;
  return a + b === 0 ? 0 : Math.max(a, b) + 2;
}
