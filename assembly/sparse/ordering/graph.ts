import { Arena, closeScope, openScope } from "../../memory/arena";
import { NONE } from "../../memory/integers";
import { Ints } from "../../memory/pointer";
import { Pattern } from "../pattern";

/** An undirected graph without loops. A vertex stands for `weight` unknowns. */
@final
export class Graph {
  size: i32;
  start: Ints;
  /** May have spare room at the end. */
  adjacent: Ints;
  weight: Ints;

  static create(arena: Arena, size: i32, capacity: i64): Graph {
    const graph = arena.create<Graph>();
    graph.size = size;
    graph.start = arena.ints(size + 1);
    graph.start[0] = 0;
    graph.adjacent = arena.ints(capacity);
    graph.weight = arena.ints(size);
    return graph;
  }

  /** The graph of A + Aᵀ. */
  static ofPattern(arena: Arena, a: Pattern): Graph {
    const scope = openScope();
    const t = a.transpose(scope, scope.ints(a.entries));
    const graph = Graph.create(arena, a.rows, 2 * <i64>a.entries);
    const adjacent = graph.adjacent;
    let count = 0;
    for (let i = 0, p = 0, q = 0; i < a.rows; i++) {
      const rowEnd = a.start[i + 1];
      const columnEnd = t.start[i + 1];
      while (p < rowEnd || q < columnEnd) {
        const inRow = p < rowEnd ? a.column[p] : i32.MAX_VALUE;
        const inColumn = q < columnEnd ? t.column[q] : i32.MAX_VALUE;
        const j = min(inRow, inColumn);
        p += i32(j == inRow);
        q += i32(j == inColumn);
        if (j != i) adjacent[count++] = j;
      }
      graph.start[i + 1] = count;
    }
    graph.weight.fill(1);
    closeScope(scope);
    return graph;
  }

  /** Twice the number of edges. */
  get links(): i32 {
    return this.start[this.size];
  }

  degree(v: i32): i32 {
    return this.start[v + 1] - this.start[v];
  }

  totalWeight(): i32 {
    let total = 0;
    for (let v = 0; v < this.size; v++) total += this.weight[v];
    return total;
  }

  /** The graph on `vertices`, numbered as listed. `local` is all `NONE`, before and after. */
  subgraph(arena: Arena, vertices: Ints, local: Ints): Graph {
    const n = vertices.length;
    let capacity = 0;
    for (let k = 0; k < n; k++) {
      local[vertices[k]] = k;
      capacity += this.degree(vertices[k]);
    }
    const part = Graph.create(arena, n, capacity);
    const adjacent = this.adjacent;
    let count = 0;
    for (let k = 0; k < n; k++) {
      const v = vertices[k];
      for (let p = this.start[v], end = this.start[v + 1]; p < end; p++) {
        const u = local[adjacent[p]];
        if (u != NONE) part.adjacent[count++] = u;
      }
      part.start[k + 1] = count;
      part.weight[k] = this.weight[v];
    }
    for (let k = 0; k < n; k++) local[vertices[k]] = NONE;
    return part;
  }
}
