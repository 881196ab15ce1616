// An approximate inverse for the matrix of a surface's step. In a frame (t₁, t₂, n) at each vertex,
// the sliding s = (δ · t₁, δ · t₂) and the flow z = (δ · n, κ) are coupled only through the curvature:
//
//   [ T  B ] [ s ]        [ T  0 ]
//   [ C  N ] [ z ]   ≈    [ C  N ]
//
// T is nearly symmetric and definite. The factors of T and N cost a fifth of those of the whole.
// If the law holds no derivative of κ, as in mean curvature flow, κ is eliminated from N as well.
import {
  combine3,
  cross3,
  dot3,
  length3,
  scale3,
  set3,
  VECTOR3,
  xOf,
  yOf,
  zOf,
} from "../dense/vector3";
import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { BlockFactorization } from "../solve/block-solver";
import { BlockMatrix } from "../sparse/block-matrix";
import { Operator } from "../sparse/operator";

/** The rows of a block, for one column of the frame. */
const column = memory.data(4 * 8, 8);

@final
export class FramedSolver extends Operator {
  private matrix: BlockMatrix;
  private diagonal: Ints;
  /** t₁, t₂ and n of each vertex. */
  private frames: Floats;
  /** The place of entry (j, i), for each (i, j) of the pattern. */
  private mirror: Ints;
  /** -T, C and N. */
  private sliding: BlockMatrix;
  private coupling: BlockMatrix;
  private flow: BlockMatrix;
  /** -(N₀₀ - N₀₁ N₁₁⁻¹ N₁₀), where the last three are taken as diagonal. */
  private condensed: BlockMatrix;
  private isCondensed: bool;
  private condensedFactors: BlockFactorization;
  private slidingFactors: BlockFactorization;
  private flowFactors: BlockFactorization;

  static create(arena: Arena, matrix: BlockMatrix, diagonal: Ints): FramedSolver {
    const pattern = matrix.pattern;
    const self = arena.create<FramedSolver>();
    self.matrix = matrix;
    self.diagonal = diagonal;
    self.frames = arena.floats(9 * pattern.rows);
    self.mirror = arena.ints(pattern.entries);
    pattern.transpose(arena, self.mirror);
    self.sliding = BlockMatrix.create(arena, pattern, 2);
    self.coupling = BlockMatrix.create(arena, pattern, 2);
    self.flow = BlockMatrix.create(arena, pattern, 2);
    self.slidingFactors = BlockFactorization.create(arena, self.sliding, true);
    self.flowFactors = BlockFactorization.create(arena, self.flow, false);
    self.condensed = BlockMatrix.create(arena, pattern, 1);
    self.condensedFactors = BlockFactorization.create(arena, self.condensed, true);
    return self;
  }

  /** Returns false if a block is singular. */
  factor(normals: Floats): bool {
    const n = this.matrix.pattern.rows;
    for (let i = 0; i < n; i++) setFrame(this.frames.at(9 * i), normals.at(3 * i));
    for (let i = 0; i < n; i++) this.turnRow(i);
    this.symmetrize(this.sliding);
    this.isCondensed = this.condense();
    const second = this.isCondensed ? this.condensedFactors : this.flowFactors;
    return this.slidingFactors.factor() && second.factor();
  }

  apply(r: Floats, x: Floats): void {
    const scope = openScope();
    const n = this.matrix.pattern.rows;
    const frames = this.frames;
    const along = scope.floats(2 * n);
    const across = scope.floats(2 * n);
    for (let i = 0; i < n; i++) {
      along[2 * i] = -dot3(frames.at(9 * i), r.at(4 * i));
      along[2 * i + 1] = -dot3(frames.at(9 * i + 3), r.at(4 * i));
      across[2 * i] = dot3(frames.at(9 * i + 6), r.at(4 * i));
      across[2 * i + 1] = r[4 * i + 3];
    }
    const s = scope.floats(2 * n);
    const z = scope.floats(2 * n);
    this.slidingFactors.apply(along, s);
    subtractProduct(this.coupling, s, across);
    if (this.isCondensed) this.solveCondensed(across, z);
    else this.flowFactors.apply(across, z);
    for (let i = 0; i < n; i++) {
      set3(column, s[2 * i], s[2 * i + 1], z[2 * i]);
      combine3(x.at(4 * i), frames.at(9 * i), column);
      x[4 * i + 3] = z[2 * i + 1];
    }
    closeScope(scope);
  }

  private turnRow(i: i32): void {
    const pattern = this.matrix.pattern;
    const own = this.frames.at(9 * i);
    for (let p = pattern.start[i], end = pattern.start[i + 1]; p < end; p++) {
      const block = this.matrix.block(p);
      const other = this.frames.at(9 * pattern.column[p]);
      for (let c = 0; c < 4; c++) {
        for (let row = 0; row < 4; row++) {
          const line = block + 32 * row;
          store<f64>(
            column + 8 * row,
            c < 3 ? dot3(line, other + c * VECTOR3) : load<f64>(line, 24),
          );
        }
        const lower = c < 2 ? this.coupling.values : this.flow.values;
        lower[4 * p + (c & 1)] = dot3(own + 2 * VECTOR3, column);
        lower[4 * p + (c & 1) + 2] = load<f64>(column, 24);
        if (c >= 2) continue;
        this.sliding.values[4 * p + c] = -dot3(own, column);
        this.sliding.values[4 * p + c + 2] = -dot3(own + VECTOR3, column);
      }
    }
  }

  private condense(): bool {
    const pattern = this.matrix.pattern;
    const flow = this.flow.values;
    const condensed = this.condensed.values;
    for (let i = 0, p = 0; i < pattern.rows; i++) {
      for (const end = pattern.start[i + 1]; p < end; p++) {
        const isDiagonal = p == this.diagonal[i];
        if (isDiagonal != (flow[4 * p + 3] != 0)) return false;
        condensed[p] = -flow[4 * p];
        if (isDiagonal) condensed[p] += (flow[4 * p + 1] / flow[4 * p + 3]) * flow[4 * p + 2];
      }
    }
    this.symmetrize(this.condensed);
    return true;
  }

  private solveCondensed(r: Floats, z: Floats): void {
    const scope = openScope();
    const n = this.diagonal.length;
    const flow = this.flow.values;
    const right = scope.floats(n);
    const shift = scope.floats(n);
    for (let i = 0; i < n; i++) {
      const at = 4 * this.diagonal[i];
      right[i] = (flow[at + 1] / flow[at + 3]) * r[2 * i + 1] - r[2 * i];
    }
    this.condensedFactors.apply(right, shift);
    for (let i = 0; i < n; i++) {
      const at = 4 * this.diagonal[i];
      z[2 * i] = shift[i];
      z[2 * i + 1] = (r[2 * i + 1] - flow[at + 2] * shift[i]) / flow[at + 3];
    }
    closeScope(scope);
  }

  private symmetrize(matrix: BlockMatrix): void {
    const b = matrix.blockSize;
    const values = matrix.values;
    for (let p = 0, n = this.mirror.length; p < n; p++) {
      const q = this.mirror[p];
      for (let row = 0; row < b && q >= p; row++) {
        for (let c = 0; c < b; c++) {
          const own = (p * b + row) * b + c;
          const opposite = (q * b + c) * b + row;
          values[own] = 0.5 * (values[own] + values[opposite]);
          values[opposite] = values[own];
        }
      }
    }
  }
}

function setFrame(frame: usize, w: usize): void {
  const n = frame + 2 * VECTOR3;
  scale3(n, 1 / length3(w), w);
  if (abs(xOf(n)) > abs(zOf(n))) set3(frame, -yOf(n), xOf(n), 0);
  else set3(frame, 0, -zOf(n), yOf(n));
  scale3(frame, 1 / length3(frame), frame);
  cross3(frame + VECTOR3, n, frame);
}

/** y -= A x, for blocks of size 2. */
function subtractProduct(a: BlockMatrix, x: Floats, y: Floats): void {
  const start = a.pattern.start;
  const columns = a.pattern.column;
  const values = a.values;
  for (let i = 0, p = 0, n = a.pattern.rows; i < n; i++) {
    let first = y[2 * i];
    let second = y[2 * i + 1];
    for (const end = start[i + 1]; p < end; p++) {
      const j = 2 * columns[p];
      first -= values[4 * p] * x[j] + values[4 * p + 1] * x[j + 1];
      second -= values[4 * p + 2] * x[j] + values[4 * p + 3] * x[j + 1];
    }
    y[2 * i] = first;
    y[2 * i + 1] = second;
  }
}
