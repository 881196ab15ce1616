// Block LU for the matrices of curves: chains of vertices that couple to their two neighbours,
// with the last joined to the first if the chain is closed. The cost is linear in the vertices.
//
// Vertex i is eliminated against its successor and against the last vertex z of its chain, which
// collects the fill of the closing edge. With D, E, F the current blocks (i, i), (i, z), (z, i),
// and U, L the blocks (i, i + 1), (i + 1, i):
//
//   (i + 1, i + 1) -= L D⁻¹ U      (i + 1, z) -= L D⁻¹ E
//   (z, i + 1)     -= F D⁻¹ U      (z, z)     -= F D⁻¹ E
import { Block, rowTimes } from "../dense/small";
import { addStrip, bytesOf, largestInStrip } from "../dense/strip";
import { set3 } from "../dense/vector3";
import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints } from "../memory/pointer";
import { BlockMatrix } from "./block-matrix";
import { Operator } from "./operator";
import { Pattern } from "./pattern";

// The blocks that are kept for each vertex.
const INVERSE = 0; // -D⁻¹
const TO_NEXT = 1; // -D⁻¹ U
const TO_LAST = 2; // -D⁻¹ E
const FROM_NEXT = 3; // L
const FROM_LAST = 4; // F
const KEPT = 5;

/** Fill that has decayed this far is dropped, before it turns subnormal and slow. */
const NEGLIGIBLE = 1e-150;

/** The end of each chain, or null if the pattern, which must be symmetric, is not made of chains. */
export function findChains(arena: Arena, pattern: Pattern): Ints | null {
  const ends = arena.ints(pattern.rows);
  let chains = 0;
  for (let first = 0; first < pattern.rows; first = ends[chains++]) {
    let last = first;
    while (last + 1 < pattern.rows && pattern.find(last, last + 1) != NONE) last++;
    for (let i = first; i <= last; i++) {
      if (pattern.find(i, i) == NONE) return null;
      for (let p = pattern.start[i]; p < pattern.start[i + 1]; p++) {
        const j = pattern.column[p];
        if (abs(j - i) > 1 && (min(i, j) != first || max(i, j) != last)) return null;
      }
    }
    ends[chains] = last + 1;
  }
  return arena.trim(ends, chains);
}

/**
 * Pivots stay within a vertex. That is sound for the systems of a front, where every proper stretch
 * of a chain is a solvable problem with its ends held.
 */
@final
export class CyclicFactorization extends Operator {
  private matrix: BlockMatrix;
  private chainEnds: Ints;
  private diagonal: Ints;
  private kept: Floats;
  /** Four blocks: D, E, (z, z) and zero. */
  private work: Floats;
  private remainder: Floats;

  static create(arena: Arena, matrix: BlockMatrix, chainEnds: Ints): CyclicFactorization {
    const n = matrix.pattern.rows;
    const area = matrix.blockSize * matrix.blockSize;
    const self = arena.create<CyclicFactorization>();
    self.matrix = matrix;
    self.chainEnds = chainEnds;
    self.diagonal = arena.ints(n);
    for (let i = 0; i < n; i++) self.diagonal[i] = matrix.pattern.find(i, i);
    self.kept = arena.floats(<i64>n * KEPT * area);
    self.work = arena.floats(4 * area).clear();
    self.remainder = arena.floats(n * matrix.blockSize);
    return self;
  }

  /** Returns false if a pivot block is singular. */
  factor(): bool {
    const b = this.matrix.blockSize;
    for (let chain = 0, first = 0; chain < this.chainEnds.length; chain++) {
      const last = this.chainEnds[chain] - 1;
      // Inlined with a constant size, the block operations lose their loops.
      const regular = b == 3 ? this.factorChain(3, first, last) : this.factorChain(b, first, last);
      if (!regular) return false;
      first = last + 1;
    }
    return true;
  }

  apply(right: Floats, x: Floats): void {
    const b = this.matrix.blockSize;
    if (b != 3) this.remainder.copyFrom(right);
    for (let chain = 0, first = 0; chain < this.chainEnds.length; chain++) {
      const last = this.chainEnds[chain] - 1;
      if (b == 3) solveChainOfSize3(this.kept, first, last, right, x);
      else this.solveChain(b, first, last, x);
      first = last + 1;
    }
  }

  @inline
  private factorChain(b: i32, first: i32, last: i32): bool {
    const values = this.matrix.values.at(0);
    const diagonal = this.diagonal;
    const size = bytesOf(b * b);
    const d = this.work.at(0);
    const e = d + size;
    const corner = e + size;
    const zero = corner + size;
    let kept = this.kept.at(first * KEPT * b * b);
    const closed = last - first > 1 && this.matrix.pattern.find(first, last) != NONE;
    Block.copy(b, values + diagonal[first] * size, d);
    Block.copy(b, values + diagonal[last] * size, corner);
    Block.copy(b, closed ? values + (diagonal[first] + 2) * size : zero, e);
    Block.copy(b, closed ? values + (diagonal[last] - 2) * size : zero, kept + FROM_LAST * size);

    for (let i = first; i < last; i++, kept += KEPT * size) {
      const upper = values + (diagonal[i] + 1) * size;
      const lower = values + (diagonal[i + 1] - 1) * size;
      const toNext = kept + TO_NEXT * size;
      const toLast = kept + TO_LAST * size;
      const f = kept + FROM_LAST * size;
      if ((i & 7) == 0) dropIfNegligible(b * b, e, f);
      if (i + 1 == last) {
        addStrip(b * b, 1, upper, e);
        addStrip(b * b, 1, lower, f);
      }
      if (!Block.invert(b, -1, d, kept + INVERSE * size)) return false;
      Block.plusProduct(b, zero, kept + INVERSE * size, e, toLast);
      Block.plusProduct(b, corner, f, toLast, corner);
      if (i + 1 == last) continue;
      Block.plusProduct(b, zero, kept + INVERSE * size, upper, toNext);
      Block.plusProduct(b, lower + size, lower, toNext, d);
      Block.plusProduct(b, zero, lower, toLast, e);
      Block.plusProduct(b, zero, f, toNext, f + KEPT * size);
      Block.copy(b, lower, kept + FROM_NEXT * size);
    }
    return Block.invert(b, -1, corner, kept + INVERSE * size);
  }

  private solveChain(b: i32, first: i32, last: i32, x: Floats): void {
    const r = this.remainder;
    memory.fill(x.at(b * first), 0, bytesOf(b * (last + 1 - first)));
    const size = bytesOf(b * b);
    let kept = this.kept.at(first * KEPT * b * b);
    for (let i = first; i < last; i++, kept += KEPT * size) {
      const y = x.at(b * i);
      Block.addTimesVector(b, -1, kept + INVERSE * size, r.at(b * i), y);
      if (i + 1 < last) Block.addTimesVector(b, -1, kept + FROM_NEXT * size, y, r.at(b * i + b));
      Block.addTimesVector(b, -1, kept + FROM_LAST * size, y, r.at(b * last));
    }
    Block.addTimesVector(b, -1, kept + INVERSE * size, r.at(b * last), x.at(b * last));
    for (let i = last - 1; i >= first; i--) {
      kept -= KEPT * size;
      const y = x.at(b * i);
      Block.addTimesVector(b, 1, kept + TO_LAST * size, x.at(b * last), y);
      if (i + 1 < last) Block.addTimesVector(b, 1, kept + TO_NEXT * size, x.at(b * i + b), y);
    }
  }
}

/** `solveChain` for a plane curve, with the vectors in registers. */
function solveChainOfSize3(blocks: Floats, first: i32, last: i32, r: Floats, x: Floats): void {
  const size = bytesOf(9);
  let kept = blocks.at(first * KEPT * 9);
  // y is for the present vertex, and z for the last.
  let y0 = r[3 * first];
  let y1 = r[3 * first + 1];
  let y2 = r[3 * first + 2];
  let z0 = r[3 * last];
  let z1 = r[3 * last + 1];
  let z2 = r[3 * last + 2];
  for (let i = first; i < last; i++, kept += KEPT * size) {
    const x0 = -rowTimes(kept + INVERSE * size, y0, y1, y2);
    const x1 = -rowTimes(kept + INVERSE * size + 24, y0, y1, y2);
    const x2 = -rowTimes(kept + INVERSE * size + 48, y0, y1, y2);
    set3(x.at(3 * i), x0, x1, x2);
    z0 -= rowTimes(kept + FROM_LAST * size, x0, x1, x2);
    z1 -= rowTimes(kept + FROM_LAST * size + 24, x0, x1, x2);
    z2 -= rowTimes(kept + FROM_LAST * size + 48, x0, x1, x2);
    if (i + 1 == last) continue;
    y0 = r[3 * i + 3] - rowTimes(kept + FROM_NEXT * size, x0, x1, x2);
    y1 = r[3 * i + 4] - rowTimes(kept + FROM_NEXT * size + 24, x0, x1, x2);
    y2 = r[3 * i + 5] - rowTimes(kept + FROM_NEXT * size + 48, x0, x1, x2);
  }
  y0 = -rowTimes(kept + INVERSE * size, z0, z1, z2);
  y1 = -rowTimes(kept + INVERSE * size + 24, z0, z1, z2);
  y2 = -rowTimes(kept + INVERSE * size + 48, z0, z1, z2);
  set3(x.at(3 * last), (z0 = y0), (z1 = y1), (z2 = y2));
  for (let i = last - 1; i >= first; i--) {
    kept -= KEPT * size;
    let x0 = x[3 * i] + rowTimes(kept + TO_LAST * size, z0, z1, z2);
    let x1 = x[3 * i + 1] + rowTimes(kept + TO_LAST * size + 24, z0, z1, z2);
    let x2 = x[3 * i + 2] + rowTimes(kept + TO_LAST * size + 48, z0, z1, z2);
    if (i + 1 < last) {
      x0 += rowTimes(kept + TO_NEXT * size, y0, y1, y2);
      x1 += rowTimes(kept + TO_NEXT * size + 24, y0, y1, y2);
      x2 += rowTimes(kept + TO_NEXT * size + 48, y0, y1, y2);
    }
    set3(x.at(3 * i), (y0 = x0), (y1 = x1), (y2 = x2));
  }
}

function dropIfNegligible(count: i32, e: usize, f: usize): void {
  if (largestInStrip(count, e) < NEGLIGIBLE) memory.fill(e, 0, bytesOf(count));
  if (largestInStrip(count, f) < NEGLIGIBLE) memory.fill(f, 0, bytesOf(count));
}
