// From an integrand to the terms that the assembler takes: each is a derivative of a test function,
// times a coefficient, times a derivative of a trial function.
import type { Slot } from "../spaces/space.js";
import { partialsBy } from "./derivatives.js";
import { invalidForm } from "./expression.js";
import {
  type Atom,
  type Graph,
  type Node,
  nodesBelow,
  type SideName,
  substitution,
  USES,
} from "./graph.js";

/** A vector's terms have no trial function. */
export interface Term {
  readonly test: Atom;
  readonly trial?: Atom;
  /** It includes the weight of the point. */
  readonly coefficient: Node;
}

/** Terms that make one element matrix, and the components and time derivatives that it serves. */
export interface Block {
  readonly terms: readonly Term[];
  readonly uses: Omit<Term, "coefficient">[];
}

export interface Party {
  readonly slot: Slot;
  readonly side: SideName;
}

/** The blocks between the nodes of one test space and of one trial space, each on one side. */
export interface Coupling {
  readonly test: Party;
  readonly trial?: Party;
  readonly blocks: readonly Block[];
}

export interface Lowered {
  /** The residual, its value at zero, and its derivative by the trial functions. */
  readonly residual: () => Coupling[];
  readonly atZero: () => Coupling[];
  readonly jacobian: Coupling[];
  readonly isLinear: boolean;
}

export function lower(graph: Graph, integrand: Node): Lowered {
  const byTest = partialsBy(graph, "test")(integrand);
  const withoutTests = substitution(graph, USES.test, () => graph.zero)(integrand);
  if (withoutTests !== graph.zero || [...byTest.values()].some(({ uses }) => uses & USES.test)) {
    throw invalidForm("Every term of a form must have exactly one test function as a factor.");
  }
  const byTrial = partialsBy(graph, "trial");
  const withoutTrials = substitution(graph, USES.trial, () => graph.zero);
  const atomOf = (node: Node): Atom => node.leaf as Atom;
  const residual = Array.from(byTest, ([test, coefficient]) => ({
    test: atomOf(test),
    coefficient,
  }));
  const jacobian = residual.flatMap(({ test, coefficient }) =>
    Array.from(byTrial(coefficient), ([trial, slope]) => ({
      test,
      trial: atomOf(trial),
      coefficient: slope,
    })),
  );
  // A switch on a trial function has a derivative without it, but is not linear.
  const hasSwitch = switchesOnTrial([...byTest.values()]);
  return {
    residual: () => group(graph, residual),
    atZero: () =>
      group(
        graph,
        residual.map((term) => ({ ...term, coefficient: withoutTrials(term.coefficient) })),
      ),
    jacobian: group(graph, jacobian),
    isLinear: !hasSwitch && jacobian.every(({ coefficient }) => !(coefficient.uses & USES.trial)),
  };
}

function switchesOnTrial(roots: readonly Node[]): boolean {
  return nodesBelow(roots).some(
    ({ operation, operands }) => operation === "gate" && operands[0].uses & USES.trial,
  );
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function group(graph: Graph, all: readonly Term[]): Coupling[] {
  const weight = graph.leaf({ kind: "weight" });
  const terms = all
    .filter(({ coefficient }) => coefficient !== graph.zero)
    .map((term) => ({ ...term, coefficient: graph.multiply(weight, term.coefficient) }));
  const both = (keyOf: (atom: Atom) => string) => (term: Term) =>
    `${keyOf(term.test)} ${term.trial && keyOf(term.trial)}`;
  const party = both(({ slot, side }) => `${graph.idOf(slot)} ${side}`);
  const use = both(({ component, rate }) => `${component} ${rate}`);
  const tables = both(({ derivative, isProjected }) => `${derivative} ${isProjected}`);
  const content = (term: Term): string => `${tables(term)} ${term.coefficient.id}`;

  return groupBy(terms, party).map((coupled) => {
    const sorted = groupBy(coupled, use).map((own) =>
      own.sort((a, b) => (tables(a) < tables(b) ? -1 : 1)),
    );
    const blocks = groupBy(sorted, (own) => own.map(content).join()).map((alike) => ({
      terms: alike[0],
      uses: alike.map(([first]) => first),
    }));
    return { test: coupled[0].test, trial: coupled[0].trial, blocks };
  });
}
