import { Arena } from "../../memory/arena";
import { Heap } from "../../memory/heap";
import { Ints } from "../../memory/pointer";
import { Graph } from "./graph";

/** The two sides are 0 and 1. */
export const SEPARATOR = 2;

/** No side may grow beyond this share of the graph. */
const LARGEST_SHARE = 0.6;
const MOST_PASSES = 10;

/** A split of a graph into two sides that no edge joins, and the vertices between them. */
@final
export class Separator {
  graph: Graph;
  side: Ints;
  private weightOf: Ints;
  private queue: Heap;
  /** The vertices that changed side in this pass, to undo the moves after the best one. */
  private changes: Ints;
  private changeCount: i32;

  /** Takes over `side`. Where an edge joins the sides, its end on side 1 joins the separator. */
  static of(arena: Arena, graph: Graph, side: Ints): Separator {
    const self = arena.create<Separator>();
    self.graph = graph;
    self.side = side;
    self.weightOf = arena.ints(3).clear();
    self.queue = Heap.create(arena, graph.size);
    self.changes = arena.ints(2 * graph.size);
    for (let v = 0; v < graph.size; v++) self.weightOf[side[v]] += graph.weight[v];
    if (self.weightOf[SEPARATOR] > 0) return self;
    for (let v = 0; v < graph.size; v++) {
      if (side[v] == 1 && self.weightNextTo(v, 0) > 0) self.assign(v, SEPARATOR);
    }
    return self;
  }

  /** Lower is better: the separator's weight, with ties going to the more even split. */
  get cost(): f64 {
    const first = <f64>this.weightOf[0];
    const second = <f64>this.weightOf[1];
    return <f64>this.weightOf[SEPARATOR] + abs(first - second) / (first + second + 1);
  }

  /** Fiduccia-Mattheyses passes, towards each side in turn, until neither helps. */
  refine(): void {
    let to = i32(this.weightOf[1] < this.weightOf[0]);
    for (let pass = 0, idle = 0; pass < 2 * MOST_PASSES && idle < 2; pass++, to = 1 - to) {
      const before = this.weightOf[SEPARATOR];
      this.pushTowards(to);
      idle = this.weightOf[SEPARATOR] < before ? 0 : idle + 1;
    }
  }

  /** Moves separator vertices to one side, cheapest first and uphill too, and keeps the best. */
  private pushTowards(to: i32): void {
    const graph = this.graph;
    const side = this.side;
    const queue = this.queue;
    for (let v = 0, n = graph.size; v < n; v++) if (side[v] == SEPARATOR) this.offer(v, 1 - to);
    const total = this.weightOf[0] + this.weightOf[1] + this.weightOf[SEPARATOR];
    const limit = <i32>(LARGEST_SHARE * total);
    const patience = min(3 * queue.size, 300);
    let bestCost = this.cost;
    let bestCount = 0;
    this.changeCount = 0;
    for (let futile = 0; queue.size > 0 && futile < patience; futile++) {
      const v = queue.pop();
      if (this.weightOf[to] + graph.weight[v] > limit) break;
      this.move(v, to);
      if (this.cost >= bestCost) continue;
      bestCost = this.cost;
      bestCount = this.changeCount;
      futile = -1;
    }
    queue.clear();
    while (this.changeCount > bestCount) {
      const v = this.changes[--this.changeCount];
      this.assign(v, side[v] == to ? SEPARATOR : 1 - to);
    }
  }

  /** Moving v pulls its neighbours on the other side into the separator. */
  private move(v: i32, to: i32): void {
    const graph = this.graph;
    const adjacent = graph.adjacent;
    const queue = this.queue;
    this.assign(v, to);
    this.changes[this.changeCount++] = v;
    for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      const u = adjacent[p];
      if (this.side[u] != 1 - to) continue;
      this.assign(u, SEPARATOR);
      this.changes[this.changeCount++] = u;
      for (let q = graph.start[u], last = graph.start[u + 1]; q < last; q++) {
        const w = adjacent[q];
        if (queue.has(w)) queue.put(w, queue.keyOf(w) - graph.weight[u]);
      }
      this.offer(u, 1 - to);
    }
  }

  /** Queues v by what its move would add to the separator. */
  private offer(v: i32, other: i32): void {
    this.queue.put(v, this.weightNextTo(v, other) - this.graph.weight[v]);
  }

  private weightNextTo(v: i32, wanted: i32): i32 {
    const graph = this.graph;
    const side = this.side;
    let sum = 0;
    for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      const u = graph.adjacent[p];
      sum += select(graph.weight[u], 0, side[u] == wanted);
    }
    return sum;
  }

  private assign(v: i32, side: i32): void {
    this.weightOf[this.side[v]] -= this.graph.weight[v];
    this.weightOf[side] += this.graph.weight[v];
    this.side[v] = side;
  }
}
