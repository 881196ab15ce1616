// Coarsening by smoothed aggregation: Vaněk, Mandel and Brezina, Computing 56 (1996).
import { Arena, closeScope, openScope } from "../../memory/arena";
import { NONE } from "../../memory/integers";
import { Floats, Ints } from "../../memory/pointer";
import { multiply } from "../../sparse/algebra";
import { SparseMatrix } from "../../sparse/matrix";
import { Pattern } from "../../sparse/pattern";

/** A coupling is strong if it has this share of the strongest in its row. */
const STRONG_SHARE = 0.25;

export class Coarsening {
  /** Maps coarse unknowns to fine ones. */
  prolongation: SparseMatrix;
  /** The kind of each coarse unknown. */
  kinds: Ints;

  /** Only unknowns of one kind, such as one component of a vector, are grouped together. */
  static of(arena: Arena, a: SparseMatrix, inverseDiagonal: Floats, kinds: Ints): Coarsening {
    const scope = openScope();
    const smoother = strongJacobiStep(scope, a, inverseDiagonal, kinds);
    const aggregateOf = scope.ints(a.rows).fill(NONE);
    const count = aggregate(smoother, aggregateOf);
    const self = arena.create<Coarsening>();
    self.prolongation = multiply(arena, smoother, indicators(scope, aggregateOf, count));
    self.kinds = arena.ints(count);
    for (let i = 0; i < a.rows; i++)
      if (aggregateOf[i] != NONE) self.kinds[aggregateOf[i]] = kinds[i];
    closeScope(scope);
    return self;
  }
}

/**
 * I - (2/3) D⁻¹ A, for A with its weak couplings moved to the diagonal. Each row starts with its
 * diagonal entry, so this matrix is unsorted, and fit only to multiply with.
 */
function strongJacobiStep(
  arena: Arena,
  a: SparseMatrix,
  inverseDiagonal: Floats,
  kinds: Ints,
): SparseMatrix {
  const n = a.rows;
  const oldColumn = a.pattern.column;
  const root = arena.floats(n);
  for (let i = 0; i < n; i++) root[i] = sqrt(abs(inverseDiagonal[i]));
  const start = arena.ints(n + 1);
  const column = arena.ints(<i64>a.pattern.entries + n);
  const values = arena.floats(column.length);
  let count = 0;
  for (let i = 0; i < n; i++) {
    const first = a.pattern.start[i];
    const end = a.pattern.start[i + 1];
    let strongest = 0.0;
    for (let p = first; p < end; p++) {
      const strength = -a.values[p] * inverseDiagonal[i] * root[oldColumn[p]];
      if (strength > strongest && kinds[oldColumn[p]] == kinds[i]) strongest = strength;
    }
    const own = count++;
    let diagonal = 0.0;
    let strongSum = 0.0;
    for (let p = first; p < end; p++) {
      const j = oldColumn[p];
      if (kinds[j] != kinds[i]) continue;
      const pull = -a.values[p] * inverseDiagonal[i];
      if (pull > 0 && pull * root[j] >= STRONG_SHARE * strongest) {
        column[count] = j;
        values[count++] = pull;
        strongSum += pull;
      } else {
        diagonal -= pull;
      }
    }
    for (let q = own + 1; q < count; q++) values[q] *= 2.0 / 3 / max(diagonal, strongSum);
    start[i] = own;
    column[own] = i;
    values[own] = 1.0 / 3;
  }
  start[n] = count;
  return SparseMatrix.of(arena, Pattern.of(arena, n, start, column), values);
}

/** An unknown with no strong coupling joins no aggregate: smoothing alone takes care of it. */
function aggregate(strong: SparseMatrix, aggregateOf: Ints): i32 {
  const start = strong.pattern.start;
  const column = strong.pattern.column;
  let count = 0;
  for (let i = 0; i < strong.rows; i++) {
    let isFree = start[i + 1] - start[i] > 1;
    for (let p = start[i]; isFree && p < start[i + 1]; p++) isFree = aggregateOf[column[p]] == NONE;
    if (!isFree) continue;
    for (let p = start[i]; p < start[i + 1]; p++) aggregateOf[column[p]] = count;
    count++;
  }
  // The others join their strongest neighbour from the first pass. Until all have, -2 - k means k.
  for (let i = 0; i < strong.rows; i++) {
    if (aggregateOf[i] != NONE) continue;
    for (let p = start[i] + 1, best = 0.0; p < start[i + 1]; p++) {
      if (aggregateOf[column[p]] < 0 || strong.values[p] <= best) continue;
      best = strong.values[p];
      aggregateOf[i] = -2 - aggregateOf[column[p]];
    }
  }
  for (let i = 0; i < strong.rows; i++)
    if (aggregateOf[i] < NONE) aggregateOf[i] = -2 - aggregateOf[i];
  return count;
}

/** Column k is 1 on aggregate k. */
function indicators(arena: Arena, aggregateOf: Ints, count: i32): SparseMatrix {
  const n = aggregateOf.length;
  const start = arena.ints(n + 1);
  const column = arena.ints(n);
  start[0] = 0;
  for (let i = 0; i < n; i++) {
    column[start[i]] = aggregateOf[i];
    start[i + 1] = start[i] + i32(aggregateOf[i] != NONE);
  }
  return SparseMatrix.of(arena, Pattern.of(arena, count, start, column), arena.floats(n).fill(1));
}
