// Multilevel vertex separators: Karypis and Kumar, SIAM J. Sci. Comput. 20 (1998).
import { Arena } from "../../memory/arena";
import { identity, NONE } from "../../memory/integers";
import { Ints } from "../../memory/pointer";
import { Random } from "../../memory/random";
import { Graph } from "./graph";
import { Separator } from "./separator";

const COARSEST_SIZE = 60;
const STARTS = 4;
/** Graphs above this size get several tries from a level that is this many times smaller. */
const RETRIED_SIZE = 3000;
const RETRIED_RATIO = 20;
const RETRIES = 4;

export function separateByCoarsening(arena: Arena, graph: Graph, random: Random): Separator {
  const retryAt = graph.size > RETRIED_SIZE ? graph.size / RETRIED_RATIO : 0;
  return separate(arena, graph, arena.ints(graph.links).fill(1), retryAt, random);
}

function separate(
  arena: Arena,
  graph: Graph,
  edgeWeight: Ints,
  retryAt: i32,
  random: Random,
): Separator {
  if (graph.size <= retryAt) {
    let best = separate(arena, graph, edgeWeight, 0, random);
    for (let retry = 1; retry < RETRIES; retry++) {
      const other = separate(arena, graph, edgeWeight, 0, random);
      if (other.cost < best.cost) best = other;
    }
    return best;
  }
  if (graph.size <= COARSEST_SIZE) return growBest(arena, graph, random);

  const partner = matchHeavyEdges(arena, graph, edgeWeight, random);
  const coarseOf = arena.ints(graph.size);
  let size = 0;
  for (let v = 0; v < graph.size; v++) coarseOf[v] = partner[v] < v ? coarseOf[partner[v]] : size++;
  if (size > 0.9 * graph.size) return growBest(arena, graph, random);

  const coarse = Graph.create(arena, size, graph.links);
  const coarseWeight = arena.ints(graph.links);
  contract(graph, edgeWeight, partner, coarseOf, coarse, coarseWeight, arena.ints(size).fill(NONE));
  const coarseSide = separate(arena, coarse, coarseWeight, retryAt, random).side;

  const side = arena.ints(graph.size);
  for (let v = 0; v < graph.size; v++) side[v] = coarseSide[coarseOf[v]];
  const separator = Separator.of(arena, graph, side);
  separator.refine();
  return separator;
}

/** Pairs each vertex, in random order, with the free neighbour across its heaviest edge. */
function matchHeavyEdges(arena: Arena, graph: Graph, edgeWeight: Ints, random: Random): Ints {
  const n = graph.size;
  const visit = identity(arena, n);
  // Shuffling within a window keeps the walk in the cache.
  for (let k = 1; k < n; k++) visit.swap(k, k - random.below(min(k + 1, 1024)));
  const heaviest = max(2, (3 * graph.totalWeight()) / (2 * COARSEST_SIZE));
  const partner = arena.ints(n).fill(NONE);
  const adjacent = graph.adjacent;
  const weight = graph.weight;
  for (let k = 0; k < n; k++) {
    const v = visit[k];
    if (partner[v] != NONE) continue;
    const room = heaviest - weight[v];
    let best = v;
    let bestWeight = 0;
    for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      const u = adjacent[p];
      const free = i32(partner[u] == NONE) & i32(weight[u] <= room);
      const offered = edgeWeight[p] * free;
      best = select(u, best, offered > bestWeight);
      bestWeight = max(offered, bestWeight);
    }
    partner[v] = best;
    partner[best] = v;
  }
  return partner;
}

function contract(
  fine: Graph,
  fineWeight: Ints,
  partner: Ints,
  coarseOf: Ints,
  coarse: Graph,
  coarseWeight: Ints,
  linkTo: Ints,
): void {
  const adjacent = fine.adjacent;
  const coarseAdjacent = coarse.adjacent;
  let count = 0;
  for (let v = 0; v < fine.size; v++) {
    if (partner[v] < v) continue;
    const c = coarseOf[v];
    const first = count;
    coarse.weight[c] = 0;
    for (let member = v; ; member = partner[v]) {
      coarse.weight[c] += fine.weight[member];
      for (let p = fine.start[member], end = fine.start[member + 1]; p < end; p++) {
        const u = coarseOf[adjacent[p]];
        if (u == c) continue;
        // Written without a branch, since whether the link is new cannot be predicted.
        const isNew = linkTo[u] < first;
        const link = select(count, linkTo[u], isNew);
        coarseWeight[count] = 0;
        coarseAdjacent[count] = u;
        coarseWeight[link] += fineWeight[p];
        linkTo[u] = link;
        count += i32(isNew);
      }
      if (member == partner[v]) break;
    }
    coarse.start[c + 1] = count;
  }
}

function growBest(arena: Arena, graph: Graph, random: Random): Separator {
  let best = grow(arena, graph, random.below(graph.size));
  for (let start = 1; start < STARTS; start++) {
    const other = grow(arena, graph, random.below(graph.size));
    if (other.cost < best.cost) best = other;
  }
  return best;
}

/** Grows side 0 breadth first from `seed`, and on into other components, to half the weight. */
function grow(arena: Arena, graph: Graph, seed: i32): Separator {
  const side = arena.ints(graph.size).fill(1);
  const queue = arena.ints(graph.size);
  let missing = graph.totalWeight() / 2;
  for (let head = 0, tail = 0; missing > 0; head++) {
    if (head == tail) {
      while (side[seed] == 0) seed = (seed + 1) % graph.size;
      side[seed] = 0;
      queue[tail++] = seed;
      missing -= graph.weight[seed];
    }
    const v = queue[head];
    for (let p = graph.start[v]; p < graph.start[v + 1] && missing > 0; p++) {
      const u = graph.adjacent[p];
      if (side[u] == 0) continue;
      side[u] = 0;
      queue[tail++] = u;
      missing -= graph.weight[u];
    }
  }
  const separator = Separator.of(arena, graph, side);
  separator.refine();
  return separator;
}
