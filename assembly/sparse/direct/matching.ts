// A row order that maximises the product of the diagonal, with a scaling under which the diagonal
// is 1 and no entry is larger: Duff and Koster, SIAM J. Matrix Anal. Appl. 22 (2001).
//
// This is the assignment problem for the costs c(i, j) = -log2 |A(i, j)|, solved by shortest
// augmenting paths. The dual variables keep c(i, j) - u_i - v_j >= 0, with equality where matched.
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Heap } from "../../memory/heap";
import { NONE } from "../../memory/integers";
import { Floats, Ints } from "../../memory/pointer";
import { SparseMatrix } from "../matrix";
import { Pattern } from "../pattern";
import { powerOfTwo, Scaling } from "./scaling";

/** Overwrites `scaling`. Returns `NONE`, or a row that no column is left for: A is then singular. */
export function matchLargeDiagonal(a: SparseMatrix, scaling: Scaling): i32 {
  const scope = openScope();
  const assignment = Assignment.create(scope, a);
  let unmatched = NONE;
  for (let i = 0; i < a.rows; i++) assignment.matchIfFree(i);
  for (let i = 0; i < a.rows && unmatched == NONE; i++) {
    if (assignment.columnOf[i] == NONE && !assignment.augment(i)) unmatched = i;
  }
  if (unmatched == NONE) {
    scaling.source.copyFrom(assignment.rowOf);
    for (let i = 0; i < a.rows; i++) {
      scaling.row[i] = powerOfTwo(<i32>nearest(assignment.u[i]));
      scaling.column[i] = powerOfTwo(<i32>nearest(assignment.v[i]));
    }
  }
  closeScope(scope);
  return unmatched;
}

@final
class Assignment {
  u: Floats;
  v: Floats;
  rowOf: Ints;
  columnOf: Ints;
  private pattern: Pattern;
  private cost: Floats;
  // Dijkstra's search over the columns.
  private queue: Heap;
  private distance: Floats;
  private reachedFrom: Ints;
  private reached: Ints;
  private reachedCount: i32;
  private nearestFree: i32;

  static create(arena: Arena, a: SparseMatrix): Assignment {
    const n = a.rows;
    const self = arena.create<Assignment>();
    self.pattern = a.pattern;
    self.cost = arena.floats(a.values.length);
    self.u = arena.floats(n);
    self.v = arena.floats(n).fill(Infinity);
    self.rowOf = arena.ints(n).fill(NONE);
    self.columnOf = arena.ints(n).fill(NONE);
    self.queue = Heap.create(arena, n);
    self.distance = arena.floats(n).fill(Infinity);
    self.reachedFrom = arena.ints(n);
    self.reached = arena.ints(n);
    for (let p = 0; p < a.values.length; p++) {
      // Rounded costs add exactly, so ties are seen as ties and no reduced cost turns negative.
      self.cost[p] = nearest(-8 * Math.log2(abs(a.values[p]))) / 8;
      const j = a.pattern.column[p];
      self.v[j] = min(self.v[j], self.cost[p]);
    }
    for (let j = 0; j < n; j++) if (self.v[j] == Infinity) self.v[j] = 0;
    return self;
  }

  /** Sets u_i, and matches row i if one of its cheapest columns is free, the diagonal by choice. */
  matchIfFree(i: i32): void {
    const column = this.pattern.column;
    const first = this.pattern.start[i];
    const end = this.pattern.start[i + 1];
    let least = Infinity;
    for (let p = first; p < end; p++) least = min(least, this.cost[p] - this.v[column[p]]);
    this.u[i] = least == Infinity ? 0 : least;
    for (let p = first; p < end; p++) {
      const j = column[p];
      if (this.rowOf[j] != NONE || this.cost[p] - this.v[j] != this.u[i]) continue;
      if (this.columnOf[i] == NONE || j == i) this.columnOf[i] = j;
    }
    if (this.columnOf[i] != NONE) this.rowOf[this.columnOf[i]] = i;
  }

  /** Matches the row by the cheapest chain of exchanges that ends at a free column. */
  augment(row: i32): bool {
    const distance = this.distance;
    this.reachedCount = 0;
    this.nearestFree = NONE;
    this.scan(row, 0);
    while (this.queue.size > 0) {
      const j = this.queue.pop();
      if (distance[j] >= this.shortest) break;
      this.scan(this.rowOf[j], distance[j]);
    }
    this.queue.clear();
    if (this.nearestFree == NONE) return false;

    const shortest = this.shortest;
    this.u[row] += shortest;
    for (let k = 0; k < this.reachedCount; k++) {
      const j = this.reached[k];
      if (distance[j] < shortest) {
        this.v[j] -= shortest - distance[j];
        this.u[this.rowOf[j]] += shortest - distance[j];
      }
      distance[j] = Infinity;
    }
    for (let j = this.nearestFree; j != NONE;) {
      const i = this.reachedFrom[j];
      const released = this.columnOf[i];
      this.rowOf[j] = i;
      this.columnOf[i] = j;
      j = released;
    }
    return true;
  }

  private get shortest(): f64 {
    return this.nearestFree == NONE ? Infinity : this.distance[this.nearestFree];
  }

  private scan(i: i32, base: f64): void {
    for (let p = this.pattern.start[i], end = this.pattern.start[i + 1]; p < end; p++) {
      const j = this.pattern.column[p];
      const length = base + (this.cost[p] - this.u[i] - this.v[j]);
      if (length >= this.distance[j] || length >= this.shortest) continue;
      if (this.distance[j] == Infinity) this.reached[this.reachedCount++] = j;
      this.distance[j] = length;
      this.reachedFrom[j] = i;
      if (this.rowOf[j] == NONE) this.nearestFree = j;
      else this.queue.put(j, length);
    }
  }
}
