import { Arena } from "../../memory/arena";
import { identity } from "../../memory/integers";
import { Floats } from "../../memory/pointer";
import { splitAt } from "../../memory/selection";
import { Graph } from "./graph";
import { Separator } from "./separator";

/**
 * The best of the median cuts across the axes and the main diagonals, refined on the graph.
 * Diagonal planes meet fewer nodes of a grid than upright ones do.
 */
export function separateByPlane(arena: Arena, graph: Graph, points: Floats): Separator {
  const dimension = points.length / graph.size;
  let best = cut(arena, graph, points, 1, 0, 0);
  for (let axis = 1; axis < dimension; axis++) {
    best = better(best, cut(arena, graph, points, 0, f64(axis == 1), f64(axis == 2)));
  }
  const diagonals = dimension > 1 ? 1 << (dimension - 1) : 0;
  for (let signs = 0; signs < diagonals; signs++) {
    best = better(best, cut(arena, graph, points, 1, signs & 1 ? -1 : 1, signs & 2 ? -1 : 1));
  }
  best.refine();
  return best;
}

function better(first: Separator, second: Separator): Separator {
  return second.cost < first.cost ? second : first;
}

function cut(arena: Arena, graph: Graph, points: Floats, nx: f64, ny: f64, nz: f64): Separator {
  const n = graph.size;
  const d = points.length / n;
  const height = arena.floats(n);
  for (let v = 0; v < n; v++) {
    height[v] = nx * points[d * v];
    if (d > 1) height[v] += ny * points[d * v + 1];
    if (d > 2) height[v] += nz * points[d * v + 2];
  }
  const byHeight = identity(arena, n);
  splitAt(byHeight, height, 0, n / 2, n);
  // Vertices level with the median stay together, unless that would leave a side nearly empty.
  const median = height[byHeight[n / 2]];
  let below = 0;
  for (let v = 0; v < n; v++) below += i32(height[v] < median);
  const side = arena.ints(n);
  for (let k = 0; k < n; k++) {
    side[byHeight[k]] = i32(below > n / 3 ? height[byHeight[k]] >= median : k >= n / 2);
  }
  return Separator.of(arena, graph, side);
}
