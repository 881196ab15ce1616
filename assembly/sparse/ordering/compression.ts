import { Arena, closeScope, openScope } from "../../memory/arena";
import { Groups, NONE } from "../../memory/integers";
import { Ints } from "../../memory/pointer";
import { Graph } from "./graph";

/**
 * A graph in which twins (adjacent vertices with the same neighbours) are one weighted vertex.
 * The unknowns at one mesh node are twins, so this makes ordering a vector problem as cheap as a
 * scalar one (Ashcraft 1995).
 */
export class CompressedGraph {
  graph: Graph;
  /** The original vertices behind each vertex of `graph`. */
  members: Groups;

  static of(arena: Arena, full: Graph): CompressedGraph {
    const scope = openScope();
    const classOf = scope.ints(full.size).fill(NONE);
    const classes = findTwins(full, classOf, scope);
    const result = arena.create<CompressedGraph>();
    const members = Groups.byKey(arena, classOf, classes);
    result.members = members;
    result.graph = full;
    if (classes < full.size) {
      const leaders = scope.ints(classes);
      for (let c = 0; c < classes; c++) leaders[c] = members.items[members.start[c]];
      result.graph = full.subgraph(arena, leaders, classOf.fill(NONE));
      for (let c = 0; c < classes; c++) {
        result.graph.weight[c] = members.start[c + 1] - members.start[c];
      }
    }
    closeScope(scope);
    return result;
  }
}

function findTwins(graph: Graph, classOf: Ints, scope: Arena): i32 {
  const start = graph.start;
  const adjacent = graph.adjacent;
  const hash = scope.ints(graph.size);
  for (let v = 0; v < graph.size; v++) {
    let sum = v;
    for (let p = start[v], end = start[v + 1]; p < end; p++) sum += adjacent[p];
    hash[v] = sum;
  }
  const nextTo = scope.ints(graph.size).fill(NONE);
  let classes = 0;
  for (let v = 0; v < graph.size; v++) {
    if (classOf[v] != NONE) continue;
    classOf[v] = classes;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = adjacent[p];
      if (hash[u] != hash[v] || classOf[u] != NONE || graph.degree(u) != graph.degree(v)) continue;
      if (nextTo[v] != v) {
        nextTo[v] = v;
        for (let q = start[v]; q < end; q++) nextTo[adjacent[q]] = v;
      }
      let q = start[u];
      while (q < start[u + 1] && nextTo[adjacent[q]] == v) q++;
      if (q == start[u + 1]) classOf[u] = classes;
    }
    classes++;
  }
  return classes;
}
