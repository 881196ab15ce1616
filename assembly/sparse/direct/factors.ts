import { substituteBackward, substituteForward } from "../../dense/triangular";
import { Arena } from "../../memory/arena";
import { Floats, Ints, Ptr } from "../../memory/pointer";

/** Some consecutive columns of a lower triangular factor, on the rows where they have entries. */
@final
export class Panel {
  /** The first `width` of these rows are the panel's own pivots. */
  rows: Ints;
  width: i32;
  /** Column-major. Entries above the diagonal are undefined. */
  values: Floats;

  static of(arena: Arena, rows: Ints, width: i32, values: Floats): Panel {
    const panel = arena.create<Panel>();
    panel.rows = rows;
    panel.width = width;
    panel.values = values;
    return panel;
  }

  nonzeros(): i32 {
    const m = this.rows.length;
    let count = 0;
    for (let j = 0; j < this.width; j++) {
      for (let i = j; i < m; i++) count += i32(this.values[i + j * m] != 0);
    }
    return count;
  }
}

/**
 * A = L U, with L and Uᵀ each stored as one panel per front, so that no single allocation grows
 * with the whole factor. For a Cholesky factorisation the two lists are one.
 */
@final
export class Factors {
  lower: Ptr<Panel>;
  upper: Ptr<Panel>;
  /** Relative to the entries of the matrix. */
  smallestPivot: f64;
  /** The most rows in a panel. */
  tallest: i32;

  get isCholesky(): bool {
    return this.lower == this.upper;
  }

  /** x = A⁻¹ b, or A⁻ᵀ b. Overwrites b. `work` has room for the tallest panel. */
  substitute(b: Floats, x: Floats, work: Floats, transposed: bool): void {
    const first = transposed ? this.upper : this.lower;
    const second = transposed ? this.lower : this.upper;
    for (let f = 0; f < first.length; f++) forward(first[f], b, work);
    for (let f = first.length - 1; f >= 0; f--) backward(second[f], first[f].rows, b, x, work);
  }

  /** The nonzeros of L for a Cholesky factorisation, and of L + U otherwise. */
  nonzeros(): f64 {
    let count = 0.0;
    for (let f = 0; f < this.lower.length; f++) {
      count += this.lower[f].nonzeros();
      if (!this.isCholesky) count += this.upper[f].nonzeros() - this.upper[f].width;
    }
    return count;
  }
}

function forward(panel: Panel, b: Floats, work: Floats): void {
  const rows = panel.rows;
  const m = rows.length;
  for (let i = 0; i < m; i++) work[i] = b[rows[i]];
  substituteForward(m, panel.width, panel.values.at(0), m, work.at(0));
  for (let i = 0; i < m; i++) b[rows[i]] = work[i];
}

function backward(panel: Panel, pivotRows: Ints, y: Floats, x: Floats, work: Floats): void {
  const rows = panel.rows;
  const m = rows.length;
  const width = panel.width;
  for (let i = 0; i < width; i++) work[i] = y[pivotRows[i]];
  for (let i = width; i < m; i++) work[i] = x[rows[i]];
  substituteBackward(m, width, panel.values.at(0), m, work.at(0));
  for (let i = 0; i < width; i++) x[rows[i]] = work[i];
}
