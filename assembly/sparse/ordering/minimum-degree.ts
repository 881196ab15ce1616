// Approximate minimum degree: Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17 (1996).
//
// Elimination is followed on a quotient graph. An eliminated vertex p becomes an element, whose
// list L_p is the clique that it left behind. A variable i lists its elements E_i, then the
// variables A_i to which it is still joined directly. With weights counted, its degree is at most
//
//   |A_i| + |L_p \ i| + Σ_{e in E_i \ p} |L_e \ L_p|.
import { Arena, closeScope, openScope } from "../../memory/arena";
import { identity, NONE } from "../../memory/integers";
import { Ints } from "../../memory/pointer";
import { Graph } from "./graph";

/**
 * Writes an elimination order of the first `order.length` vertices. Any others are a halo that is
 * eliminated later: they count towards degrees and are never chosen.
 */
export function minimumDegree(graph: Graph, order: Ints): void {
  const scope = openScope();
  const quotient = QuotientGraph.create(scope, graph, order);
  while (quotient.ordered < order.length) quotient.eliminateOne();
  closeScope(scope);
}

const ABSORBED = 0;

@final
class QuotientGraph {
  ordered: i32;
  private order: Ints;
  private arena: Arena;

  /** The list of v is `pool[listAt[v] .. listAt[v] + listSize[v])`. */
  private pool: Ints;
  private poolUsed: i32;
  private listAt: Ints;
  private listSize: Ints;
  private elementCount: Ints;

  /** Of a variable: negated while it is in L_p, and zero once merged or eliminated. */
  private weight: Ints;
  private weightLeft: i32;
  /** Of a variable, the bound above. Of an element, |L_e|. */
  private degree: Ints;
  /** Of an element, `stamp` + |L_e \ L_p|, or `ABSORBED`. Older stamps are smaller. */
  private outside: Ints;
  private stamp: i32;
  private largestElement: i32;

  /** Doubly linked lists of variables by degree. While in L_p, `next` chains equal hashes. */
  private firstOfDegree: Ints;
  private next: Ints;
  private previous: Ints;
  private leastDegree: i32;
  private firstOfHash: Ints;
  private hash: Ints;
  /** Variables that were merged form a ring. */
  private nextMember: Ints;

  static create(arena: Arena, graph: Graph, order: Ints): QuotientGraph {
    const n = graph.size;
    const self = arena.create<QuotientGraph>();
    self.arena = arena;
    self.order = order;
    self.pool = arena.ints(2 * <i64>graph.links + 2 * n);
    self.pool.copyRange(0, graph.adjacent, 0, graph.links);
    self.poolUsed = graph.links;
    self.listAt = arena.copy(graph.start);
    self.listSize = arena.ints(n);
    self.elementCount = arena.ints(n).clear();
    self.weight = arena.copy(graph.weight);
    self.weightLeft = graph.totalWeight();
    self.degree = arena.ints(n);
    self.outside = arena.ints(n).fill(1);
    self.stamp = 2;
    self.firstOfDegree = arena.ints(self.weightLeft + 1).fill(NONE);
    self.next = arena.ints(n);
    self.previous = arena.ints(n);
    self.firstOfHash = arena.ints(n).fill(NONE);
    self.hash = arena.ints(n);
    self.nextMember = identity(arena, n);
    for (let v = 0; v < n; v++) {
      let degree = graph.weight[v] - 1;
      for (let p = graph.start[v]; p < graph.start[v + 1]; p++) {
        degree += graph.weight[graph.adjacent[p]];
      }
      self.listSize[v] = graph.degree(v);
      self.file(v, degree);
    }
    return self;
  }

  eliminateOne(): void {
    while (this.firstOfDegree[this.leastDegree] == NONE) this.leastDegree++;
    const p = this.firstOfDegree[this.leastDegree];
    this.unfile(p);
    this.emit(p);
    if (this.pool.length - this.poolUsed < this.weight.length) this.compactPool();
    this.formElement(p);
    this.measureOtherElements(p);
    for (let k = this.listAt[p]; k < this.poolUsed; k++) this.updateVariable(this.pool[k], p);
    this.largestElement = max(this.largestElement, this.degree[p]);
    this.advanceStamp(this.largestElement + 1);
    this.mergeTwins(p);
    this.refileVariables(p);
  }

  private isHalo(v: i32): bool {
    return v >= this.order.length;
  }

  private file(v: i32, degree: i32): void {
    this.degree[v] = degree;
    if (this.isHalo(v)) return;
    const first = this.firstOfDegree[degree];
    this.next[v] = first;
    this.previous[v] = NONE;
    if (first != NONE) this.previous[first] = v;
    this.firstOfDegree[degree] = v;
    this.leastDegree = min(this.leastDegree, degree);
  }

  private unfile(v: i32): void {
    if (this.isHalo(v)) return;
    const before = this.previous[v];
    const after = this.next[v];
    if (after != NONE) this.previous[after] = before;
    if (before != NONE) this.next[before] = after;
    else this.firstOfDegree[this.degree[v]] = after;
  }

  /** Appends v, and all that were merged into it, to the order. */
  private emit(v: i32): void {
    let member = v;
    do {
      this.order[this.ordered++] = member;
      member = this.nextMember[member];
    } while (member != v);
    this.weightLeft -= abs(this.weight[v]);
    this.weight[v] = 0;
  }

  private absorb(e: i32): void {
    this.outside[e] = ABSORBED;
    this.listSize[e] = 0;
  }

  /** L_p is the union of A_p and of L_e for e in E_p. It goes to the end of the pool. */
  private formElement(p: i32): void {
    const begin = this.poolUsed;
    const at = this.listAt[p];
    const elements = this.elementCount[p];
    let size = 0;
    for (let k = at; k < at + elements; k++) {
      const e = this.pool[k];
      size += this.collect(this.listAt[e], this.listSize[e]);
      this.absorb(e);
    }
    size += this.collect(at + elements, this.listSize[p] - elements);
    this.listAt[p] = begin;
    this.degree[p] = size;
  }

  private collect(at: i32, count: i32): i32 {
    const pool = this.pool;
    const weight = this.weight;
    let size = 0;
    for (let k = at; k < at + count; k++) {
      const i = pool[k];
      const w = weight[i];
      if (w <= 0) continue;
      size += w;
      weight[i] = -w;
      pool[this.poolUsed++] = i;
      this.unfile(i);
    }
    return size;
  }

  /** Finds |L_e \ L_p| for every element e that meets L_p. */
  private measureOtherElements(p: i32): void {
    const pool = this.pool;
    const outside = this.outside;
    const stamp = this.stamp;
    for (let k = this.listAt[p], last = this.poolUsed; k < last; k++) {
      const i = pool[k];
      const w = -this.weight[i];
      for (let q = this.listAt[i], end = q + this.elementCount[i]; q < end; q++) {
        const e = pool[q];
        const known = outside[e];
        if (known >= stamp) outside[e] = known - w;
        else if (known != ABSORBED) outside[e] = stamp + this.degree[e] - w;
      }
    }
  }

  /** Prunes the list of i, puts p first in it, and bounds the degree of i outside L_p. */
  private updateVariable(i: i32, p: i32): void {
    const pool = this.pool;
    const at = this.listAt[i];
    const elementsEnd = at + this.elementCount[i];
    let kept = at;
    let degree = 0;
    let hash: u32 = 0;
    for (let q = at; q < elementsEnd; q++) {
      const e = pool[q];
      const beyond = this.outside[e] - this.stamp;
      if (beyond <= 0) {
        this.absorb(e);
        continue;
      }
      degree += beyond;
      hash += e;
      pool[kept++] = e;
    }
    const firstVariable = kept;
    for (let q = elementsEnd, end = at + this.listSize[i]; q < end; q++) {
      const j = pool[q];
      if (this.weight[j] <= 0) continue;
      degree += this.weight[j];
      hash += j;
      pool[kept++] = j;
    }
    if (kept == at && !this.isHalo(i)) {
      // All its neighbours are in L_p, so eliminating it now makes no fill.
      this.degree[p] += this.weight[i];
      this.listSize[i] = 0;
      return this.emit(i);
    }
    // There is room for p: either it was in A_i, or it has absorbed an element of E_i.
    pool[kept] = pool[firstVariable];
    pool[firstVariable] = pool[at];
    pool[at] = p;
    this.elementCount[i] = firstVariable - at + 1;
    this.listSize[i] = kept - at + 1;
    this.degree[i] = min(this.degree[i], degree);
    if (this.isHalo(i)) return;
    const bucket = <i32>(hash % <u32>this.hash.length);
    this.hash[i] = bucket;
    this.next[i] = this.firstOfHash[bucket];
    this.firstOfHash[bucket] = i;
  }

  /** Merges the variables of L_p whose lists are now the same. */
  private mergeTwins(p: i32): void {
    for (let k = this.listAt[p], last = this.poolUsed; k < last; k++) {
      const v = this.pool[k];
      if (this.weight[v] == 0 || this.isHalo(v)) continue;
      let i = this.firstOfHash[this.hash[v]];
      this.firstOfHash[this.hash[v]] = NONE;
      for (; i != NONE && this.next[i] != NONE; i = this.next[i]) this.mergeInto(i);
    }
  }

  private mergeInto(i: i32): void {
    const pool = this.pool;
    const seen = this.outside;
    const size = this.listSize[i];
    for (let q = this.listAt[i] + 1; q < this.listAt[i] + size; q++) seen[pool[q]] = this.stamp;
    for (let before = i, j = this.next[i]; j != NONE; j = this.next[j]) {
      let same = this.listSize[j] == size && this.elementCount[j] == this.elementCount[i];
      for (let q = 1; same && q < size; q++) same = seen[pool[this.listAt[j] + q]] == this.stamp;
      if (!same) {
        before = j;
        continue;
      }
      this.weight[i] += this.weight[j];
      this.weight[j] = 0;
      this.listSize[j] = 0;
      this.nextMember.swap(i, j);
      this.next[before] = this.next[j];
    }
    this.advanceStamp(1);
  }

  private refileVariables(p: i32): void {
    const pool = this.pool;
    let kept = this.listAt[p];
    for (let k = kept, last = this.poolUsed; k < last; k++) {
      const i = pool[k];
      const w = -this.weight[i];
      if (w == 0) continue;
      this.weight[i] = w;
      this.file(i, min(this.degree[i] + this.degree[p], this.weightLeft) - w);
      pool[kept++] = i;
    }
    this.listSize[p] = kept - this.listAt[p];
    this.poolUsed = kept;
  }

  private advanceStamp(by: i32): void {
    this.stamp += by;
    if (this.stamp < 1 << 30) return;
    for (let e = 0; e < this.outside.length; e++) this.outside[e] = min(this.outside[e], 1);
    this.stamp = 2;
  }

  /** The live lists never need more room than the graph did, so this always frees enough. */
  private compactPool(): void {
    const pool = this.arena.ints(this.pool.length);
    this.poolUsed = 0;
    for (let v = 0; v < this.listSize.length; v++) {
      pool.copyRange(this.poolUsed, this.pool, this.listAt[v], this.listSize[v]);
      this.listAt[v] = this.poolUsed;
      this.poolUsed += this.listSize[v];
    }
    this.arena.free(this.pool);
    this.pool = pool;
  }
}
