import { Arena, closeScope, openScope } from "../../memory/arena";
import { identity, inversePermutation, NONE, representative } from "../../memory/integers";
import { Ints } from "../../memory/pointer";
import { Graph } from "./graph";

/** What an order of elimination leads to. Nodes are numbered so that subtrees are contiguous. */
export class EliminationTree {
  /** The graph's vertex at each node. */
  vertex: Ints;
  parent: Ints;
  /** The unknowns in the node's first column of the factor, its own included. */
  height: Ints;
  /** Of a Cholesky factorisation. */
  operations: f64;

  static of(arena: Arena, graph: Graph, order: Ints): EliminationTree {
    const scope = openScope();
    const n = graph.size;
    const parent = findParents(scope, graph, order);
    const rank = postorder(scope, parent);
    const tree = arena.create<EliminationTree>();
    tree.vertex = arena.ints(n);
    tree.parent = arena.ints(n);
    for (let k = 0; k < n; k++) {
      tree.vertex[rank[k]] = order[k];
      tree.parent[rank[k]] = parent[k] == NONE ? NONE : rank[parent[k]];
    }
    tree.height = arena.ints(n).clear();
    countColumns(scope, graph, tree);
    for (let k = 0; k < n; k++) {
      const width = <f64>graph.weight[tree.vertex[k]];
      const meanHeight = <f64>tree.height[k] - (width - 1) / 2;
      tree.operations += width * meanHeight * meanHeight;
    }
    closeScope(scope);
    return tree;
  }
}

/** Liu's algorithm, with path compression. */
function findParents(arena: Arena, graph: Graph, order: Ints): Ints {
  const rank = inversePermutation(arena, order);
  const parent = arena.ints(graph.size).fill(NONE);
  const ancestor = arena.ints(graph.size).fill(NONE);
  for (let k = 0; k < graph.size; k++) {
    for (let p = graph.start[order[k]], end = graph.start[order[k] + 1]; p < end; p++) {
      for (let j = rank[graph.adjacent[p]]; j != NONE && j < k;) {
        const above = ancestor[j];
        ancestor[j] = k;
        if (above == NONE) parent[j] = k;
        j = above;
      }
    }
  }
  return parent;
}

/** The place of each node in a depth-first order, for a forest whose parents follow their children. */
export function postorder(arena: Arena, parent: Ints): Ints {
  const n = parent.length;
  const size = arena.ints(n).fill(1);
  for (let k = 0; k < n; k++) if (parent[k] != NONE) size[parent[k]] += size[k];
  const rank = arena.ints(n);
  const lastFree = arena.ints(n);
  let lastRoot = n - 1;
  for (let k = n - 1; k >= 0; k--) {
    const above = parent[k];
    rank[k] = above == NONE ? lastRoot : lastFree[above];
    if (above == NONE) lastRoot -= size[k];
    else lastFree[above] -= size[k];
    lastFree[k] = rank[k] - 1;
  }
  return rank;
}

/**
 * Row i of the factor covers the paths from its entries in A up to node i. Each path is counted by
 * a mark at its foot and an opposite one where it joins the last (Gilbert, Ng and Peyton 1994).
 */
function countColumns(arena: Arena, graph: Graph, tree: EliminationTree): void {
  const n = graph.size;
  const height = tree.height;
  const node = inversePermutation(arena, tree.vertex);
  const lastFoot = arena.ints(n).fill(NONE);
  const link = identity(arena, n);
  for (let j = 0; j < n; j++) {
    const v = tree.vertex[j];
    for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      const u = graph.adjacent[p];
      const i = node[u];
      if (i < j) continue;
      height[j] += graph.weight[u];
      if (lastFoot[i] != NONE) height[representative(link, lastFoot[i])] -= graph.weight[u];
      lastFoot[i] = j;
    }
    if (lastFoot[j] == NONE) height[j] += graph.weight[v];
    const above = tree.parent[j];
    if (above == NONE) continue;
    height[above] += height[j] - graph.weight[v];
    link[j] = above;
  }
}
