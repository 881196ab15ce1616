// Nested dissection: order two sides, then the separator between them (George 1973).
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Groups, NONE } from "../../memory/integers";
import { Floats, Ints } from "../../memory/pointer";
import { Random } from "../../memory/random";
import { separateByPlane } from "./geometric";
import { Graph } from "./graph";
import { minimumDegree } from "./minimum-degree";
import { separateByCoarsening } from "./multilevel";
import { SEPARATOR } from "./separator";

/** Minimum degree orders parts up to this size as well as further dissection would. */
const LEAF_SIZE = 200;

/** Reorders `vertices`. `points` holds the coordinates of all the graph's vertices, or is empty. */
export function nestedDissection(graph: Graph, points: Floats, vertices: Ints): void {
  const scope = openScope();
  const dissection = scope.create<Dissection>();
  dissection.graph = graph;
  dissection.points = points;
  dissection.order = vertices;
  dissection.local = scope.ints(graph.size).fill(NONE);
  dissection.random = Random.create(scope);
  dissection.dissect(0, vertices.length);
  closeScope(scope);
}

/** The coordinates of the listed vertices, out of those of `count` vertices. */
export function pointsOf(arena: Arena, points: Floats, count: i32, vertices: Ints): Floats {
  const d = count > 0 ? points.length / count : 0;
  const chosen = arena.floats(d * vertices.length);
  for (let k = 0; k < chosen.length; k++) chosen[k] = points[d * vertices[k / d] + (k % d)];
  return chosen;
}

class Dissection {
  graph: Graph;
  points: Floats;
  order: Ints;
  local: Ints;
  random: Random;

  /** Orders the part `order[from .. to)`. */
  dissect(from: i32, to: i32): void {
    if (to - from <= LEAF_SIZE) return this.orderLeaf(from, to);
    const scope = openScope();
    const vertices = scope.ints(to - from);
    vertices.copyRange(0, this.order, from, to - from);
    const part = this.graph.subgraph(scope, vertices, this.local);
    const separator =
      this.points.length > 0
        ? separateByPlane(scope, part, pointsOf(scope, this.points, this.graph.size, vertices))
        : separateByCoarsening(scope, part, this.random);
    const sides = Groups.byKey(scope, separator.side, 3);
    for (let k = 0; k < to - from; k++) this.order[from + k] = vertices[sides.items[k]];
    const middle = from + sides.start[1];
    const end = from + sides.start[SEPARATOR];
    closeScope(scope);

    // A graph without good separators would make the recursion as deep as it is large.
    if (min(middle - from, end - middle) < (to - from) / 20) return this.orderLeaf(from, to);
    this.dissect(from, middle);
    this.dissect(middle, end);
  }

  /** Minimum degree, aware of the separators around the part (Pellegrini, Roman, Amestoy 2000). */
  private orderLeaf(from: i32, to: i32): void {
    const scope = openScope();
    const vertices = this.withNeighbours(scope, from, to);
    const order = scope.ints(to - from);
    minimumDegree(this.graph.subgraph(scope, vertices, this.local), order);
    for (let k = 0; k < order.length; k++) this.order[from + k] = vertices[order[k]];
    closeScope(scope);
  }

  private withNeighbours(arena: Arena, from: i32, to: i32): Ints {
    const graph = this.graph;
    let capacity = to - from;
    for (let k = from; k < to; k++) {
      this.local[this.order[k]] = 0;
      capacity += graph.degree(this.order[k]);
    }
    const found = arena.ints(capacity);
    found.copyRange(0, this.order, from, to - from);
    let count = to - from;
    for (let k = from; k < to; k++) {
      const v = this.order[k];
      for (let p = graph.start[v]; p < graph.start[v + 1]; p++) {
        const u = graph.adjacent[p];
        if (this.local[u] != NONE) continue;
        this.local[u] = 0;
        found[count++] = u;
      }
    }
    return arena.trim(found, count);
  }
}
