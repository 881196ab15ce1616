import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints } from "../memory/pointer";
import { BlockMatrix } from "../sparse/block-matrix";

/**
 * Linear constraints, each of which gives one unknown in terms of free ones: u_s = Σ c u_m. Test
 * functions obey them too, so c times the equation of s is added to that of each m, and the
 * constraint takes its place. Walls and junctions are both of this kind.
 */
@final
export class Ties {
  /** Each s. */
  private tied: Ints;
  /** s and m of each term of the sums. */
  private terms: Ints;
  /** c of each term. */
  private factors: Floats;

  static create(arena: Arena, tied: Ints, terms: Ints, factors: Floats): Ties {
    const self = arena.create<Ties>();
    self.tied = tied;
    self.terms = terms;
    self.factors = factors;
    return self;
  }

  /** The pairs of different vertices that the ties couple. */
  links(arena: Arena, blockSize: i32): Ints {
    const terms = this.terms;
    const links = arena.ints(terms.length);
    let count = 0;
    for (let k = 0; k < terms.length; k += 2) {
      links[count] = terms[k] / blockSize;
      links[count + 1] = terms[k + 1] / blockSize;
      if (links[count] != links[count + 1]) count += 2;
    }
    return arena.trim(links, count);
  }

  /** Makes the constraints hold exactly, and not just to the rounding of a solve. */
  impose(u: Floats): void {
    for (let k = 0; k < this.tied.length; k++) u[this.tied[k]] = 0;
    for (let k = 0; k < this.factors.length; k++) {
      u[this.terms[2 * k]] += this.factors[k] * u[this.terms[2 * k + 1]];
    }
  }

  /** Passes the entries of tied equations on, and leaves zeros in their place. */
  foldVector(r: Floats): void {
    for (let k = 0; k < this.factors.length; k++) {
      r[this.terms[2 * k + 1]] += this.factors[k] * r[this.terms[2 * k]];
    }
    for (let k = 0; k < this.tied.length; k++) r[this.tied[k]] = 0;
  }

  foldResidual(u: Floats, r: Floats): void {
    this.foldVector(r);
    for (let k = 0; k < this.tied.length; k++) r[this.tied[k]] = u[this.tied[k]];
    for (let k = 0; k < this.factors.length; k++) {
      r[this.terms[2 * k]] -= this.factors[k] * u[this.terms[2 * k + 1]];
    }
  }

  foldMatrix(matrix: BlockMatrix): void {
    const terms = this.terms;
    for (let k = 0; k < this.factors.length; k++) {
      addRow(matrix, terms[2 * k + 1], this.factors[k], terms[2 * k]);
    }
    for (let k = 0; k < this.tied.length; k++) {
      addRow(matrix, this.tied[k], -1, this.tied[k]);
      addEntry(matrix, this.tied[k], this.tied[k], 1);
    }
    for (let k = 0; k < this.factors.length; k++) {
      addEntry(matrix, terms[2 * k], terms[2 * k + 1], -this.factors[k]);
    }
  }
}

function addRow(matrix: BlockMatrix, to: i32, factor: f64, from: i32): void {
  const b = matrix.blockSize;
  const pattern = matrix.pattern;
  for (let p = pattern.start[from / b]; p < pattern.start[from / b + 1]; p++) {
    for (let c = 0; c < b; c++) {
      const value = matrix.values[(p * b + (from % b)) * b + c];
      addEntry(matrix, to, b * pattern.column[p] + c, factor * value);
    }
  }
}

/** A row can hold empty blocks for links that another row lacks. Those are passed over. */
function addEntry(matrix: BlockMatrix, row: i32, column: i32, value: f64): void {
  const b = matrix.blockSize;
  const p = matrix.pattern.find(row / b, column / b);
  if (p != NONE) matrix.add(p, row % b, column % b, value);
}
