import { Arena, closeScope, openScope } from "../../memory/arena";
import { Groups, identity, NONE } from "../../memory/integers";
import { Floats, Ints } from "../../memory/pointer";
import { nestedDissection, pointsOf } from "./dissection";
import { Graph } from "./graph";
import { minimumDegree } from "./minimum-degree";
import { EliminationTree } from "./tree";

export enum Ordering {
  Automatic,
  MinimumDegree,
  NestedDissection,
}

/** Dissection is tried when factorising costs this many operations per link of the graph. */
const WORTH_COARSENING = 15000.0;
const WORTH_PLANES = 6000.0;

/** A row with more entries than this, in a matrix of n rows, is ordered last and scaled apart. */
export function denseLimit(n: i32): i32 {
  return max(40, <i32>(10 * sqrt(<f64>n)));
}

/** Chooses an order of elimination. `uses` is the work expected, in Cholesky factorisations. */
export function chooseOrder(
  arena: Arena,
  graph: Graph,
  points: Floats,
  ordering: Ordering,
  uses: f64,
): EliminationTree {
  const first = ordering == Ordering.Automatic ? Ordering.MinimumDegree : ordering;
  const tree = orderBy(arena, graph, points, first);
  const worthwhile = points.length > 0 ? WORTH_PLANES : WORTH_COARSENING;
  if (first == ordering || uses * tree.operations <= worthwhile * graph.links) return tree;
  const other = orderBy(arena, graph, points, Ordering.NestedDissection);
  return other.operations < tree.operations ? other : tree;
}

function orderBy(arena: Arena, graph: Graph, points: Floats, ordering: Ordering): EliminationTree {
  const scope = openScope();
  const n = graph.size;
  const isDense = scope.ints(n);
  for (let v = 0, limit = denseLimit(n); v < n; v++) isDense[v] = i32(graph.degree(v) > limit);
  const groups = Groups.byKey(scope, isDense, 2);
  const order = groups.items;
  const sparse: Ints = scope.trim(scope.copy(order), groups.start[1]);
  const part = sparse.length < n ? graph.subgraph(scope, sparse, isDense.fill(NONE)) : graph;

  const partOrder = identity(scope, part.size);
  if (ordering == Ordering.MinimumDegree) minimumDegree(part, partOrder);
  else nestedDissection(part, pointsOf(scope, points, n, sparse), partOrder);
  for (let k = 0; k < part.size; k++) order[k] = sparse[partOrder[k]];

  const tree = EliminationTree.of(arena, graph, order);
  closeScope(scope);
  return tree;
}
