import { Arena, closeScope, openScope } from "../../memory/arena";
import { accumulate, Groups, inversePermutation, NONE } from "../../memory/integers";
import { Floats, Ints } from "../../memory/pointer";
import { chooseOrder, Ordering } from "../ordering/choice";
import { CompressedGraph } from "../ordering/compression";
import { pointsOf } from "../ordering/dissection";
import { Graph } from "../ordering/graph";
import { EliminationTree, postorder } from "../ordering/tree";
import { Pattern } from "../pattern";

/**
 * The symbolic phase of a multifrontal factorisation, on the pattern of A + Aᵀ. It holds for every
 * matrix with that pattern. Unknowns are renumbered in the order of elimination, and grouped into
 * fronts; children come before their parents.
 */
export class Analysis {
  /** The old number of each unknown, and the new number of each old one. */
  order: Ints;
  rank: Ints;
  /** Front f eliminates the unknowns from `firstPivot[f]` to `firstPivot[f + 1]`. */
  firstPivot: Ints;
  parent: Ints;
  children: Groups;
  /** The later unknowns that front f updates, rising, are `border[borderStart[f] ..]`. */
  borderStart: Ints;
  border: Ints;
  /** Of a Cholesky factorisation. */
  operations: f64;

  static of(arena: Arena, a: Pattern, points: Floats, ordering: Ordering, uses: f64): Analysis {
    const scope = openScope();
    const compressed = CompressedGraph.of(scope, Graph.ofPattern(scope, a));
    const graph = compressed.graph;
    const members = compressed.members;
    const leaders = scope.ints(graph.size);
    for (let v = 0; v < graph.size; v++) leaders[v] = members.items[members.start[v]];
    const tree = chooseOrder(
      scope,
      graph,
      pointsOf(scope, points, a.rows, leaders),
      ordering,
      uses,
    );

    const self = arena.create<Analysis>();
    self.operations = tree.operations;
    const frontOf = scope.ints(graph.size);
    self.formFronts(arena, graph, tree, frontOf);
    const nodes = Groups.byKey(scope, frontOf, self.fronts).items;
    self.order = arena.ints(a.rows);
    for (let k = 0, next = 0; k < graph.size; k++) {
      const v = tree.vertex[nodes[k]];
      for (let p = members.start[v]; p < members.start[v + 1]; p++) {
        self.order[next++] = members.items[p];
      }
    }
    self.rank = inversePermutation(arena, self.order);
    self.children = Groups.byKey(arena, self.parent, self.fronts);
    self.listBorders(graph, tree, nodes, frontOf);
    closeScope(scope);
    return self;
  }

  get fronts(): i32 {
    return this.parent.length;
  }

  /** Merges nodes into their parents where few zeros result, and sizes the fronts. */
  private formFronts(arena: Arena, graph: Graph, tree: EliminationTree, frontOf: Ints): void {
    const scope = openScope();
    const n = graph.size;
    const width = scope.ints(n);
    const below = scope.ints(n);
    for (let k = 0; k < n; k++) {
      width[k] = graph.weight[tree.vertex[k]];
      below[k] = tree.height[k] - width[k];
    }
    const merged = amalgamate(scope, tree.parent, width, below);

    let fronts = 0;
    for (let k = 0; k < n; k++) if (!merged[k]) frontOf[k] = fronts++;
    const parent = scope.ints(fronts);
    for (let k = n - 1; k >= 0; k--) {
      const above = tree.parent[k] == NONE ? NONE : frontOf[tree.parent[k]];
      if (merged[k]) frontOf[k] = above;
      else parent[frontOf[k]] = above;
    }

    const place = postorder(scope, parent);
    this.parent = arena.ints(fronts);
    this.firstPivot = arena.ints(fronts + 1).clear();
    this.borderStart = arena.ints(fronts + 1).clear();
    for (let k = 0; k < n; k++) {
      const above = parent[frontOf[k]];
      const f = place[frontOf[k]];
      frontOf[k] = f;
      if (merged[k]) continue;
      this.parent[f] = above == NONE ? NONE : place[above];
      this.firstPivot[f + 1] = width[k];
      this.borderStart[f + 1] = below[k];
    }
    accumulate(this.firstPivot);
    this.border = arena.ints(accumulate(this.borderStart));
    closeScope(scope);
  }

  /** An unknown borders every front on the way up from one of its neighbours to its own. */
  private listBorders(graph: Graph, tree: EliminationTree, nodes: Ints, frontOf: Ints): void {
    const scope = openScope();
    const frontOfVertex = scope.ints(graph.size);
    for (let k = 0; k < graph.size; k++) frontOfVertex[tree.vertex[k]] = frontOf[k];
    const next = scope.copy(this.borderStart);
    const lastSeen = scope.ints(this.fronts).fill(NONE);
    for (let k = 0, unknown = 0; k < graph.size; k++) {
      const v = tree.vertex[nodes[k]];
      const own = frontOfVertex[v];
      const weight = graph.weight[v];
      for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
        let f = frontOfVertex[graph.adjacent[p]];
        for (; f < own && lastSeen[f] != v; f = this.parent[f]) {
          lastSeen[f] = v;
          for (let w = 0; w < weight; w++) this.border[next[f] + w] = unknown + w;
          next[f] += weight;
        }
      }
      unknown += weight;
    }
    closeScope(scope);
  }
}

/**
 * Says which nodes join their parents, and adds their widths to the parents'. Larger fronts store
 * some zeros but run in faster kernels (Ashcraft and Grimes 1989).
 */
function amalgamate(arena: Arena, parent: Ints, width: Ints, below: Ints): Ints {
  const n = parent.length;
  const merged = arena.ints(n).clear();
  const zeros = arena.floats(n).clear();
  for (let k = 0; k < n; k++) {
    const p = parent[k];
    if (p == NONE) continue;
    const added = <f64>width[k] * <f64>(width[p] + below[p] - below[k]);
    const columns = <f64>(width[k] + width[p]);
    const share = (zeros[k] + zeros[p] + added) / (columns * (below[p] + (columns + 1) / 2));
    const tolerated = columns <= 8 ? 0.5 : columns <= 24 ? 0.25 : columns <= 64 ? 0.08 : 0.02;
    if (added > 0 && share > tolerated) continue;
    merged[k] = 1;
    width[p] += width[k];
    zeros[p] += zeros[k] + added;
  }
  return merged;
}
