import { compress, type Csr, multiply, transpose } from "../engine/matrix.js";
import { MeniscusError } from "../support/error.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { Options } from "../support/options.js";
import { describe } from "../support/wording.js";
import { checkFinite, readIndices, readVector } from "./vectors.js";

/** An immutable sparse matrix in compressed rows. Indices count from 0. */
export class SparseMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** Row i has the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** Distinct and rising within each row. */
  readonly columnIndices: Int32Array;
  /** Treat this array, like the other two, as read-only. */
  readonly values: Float64Array;

  private constructor(data: Csr) {
    this.rows = data.rows;
    this.columns = data.columns;
    this.rowStarts = data.rowStarts;
    this.columnIndices = data.columnIndices;
    this.values = data.values;
  }

  /** @internal Takes the data as it is. */
  static of(data: Csr): SparseMatrix {
    return new SparseMatrix(data);
  }

  /** The matrix with `values[k]` at row `i[k]` and column `j[k]`. Duplicates add. */
  static fromTriplets(options: {
    rows: number;
    columns: number;
    i: ArrayLike<number>;
    j: ArrayLike<number>;
    values: ArrayLike<number>;
  }): SparseMatrix {
    const owner = "SparseMatrix.fromTriplets";
    const read = new Options(owner, options, ["rows", "columns", "i", "j", "values"]);
    const { rows, columns, values } = readCommon(read);
    const rowIndices = readIndices(`${owner}: i`, read.raw("i"), rows, values.length);
    const columnIndices = readIndices(`${owner}: j`, read.raw("j"), columns, values.length);
    return summed(owner, compress({ rows, columns, rowIndices, columnIndices, values }));
  }

  /** From compressed rows. Within a row, columns may come in any order, and duplicates add. */
  static fromCsr(options: {
    rows: number;
    columns: number;
    rowStarts: ArrayLike<number>;
    columnIndices: ArrayLike<number>;
    values: ArrayLike<number>;
  }): SparseMatrix {
    const owner = "SparseMatrix.fromCsr";
    const names = ["rows", "columns", "rowStarts", "columnIndices", "values"] as const;
    const read = new Options(owner, options, names);
    const { rows, columns, values } = readCommon(read);
    const count = values.length;
    const rowStarts = readIndices(
      `${owner}: rowStarts`,
      read.raw("rowStarts"),
      count + 1,
      rows + 1,
    );
    const falls = rowStarts.some((start, i) => i > 0 && start < rowStarts[i - 1]);
    if (falls || rowStarts[0] !== 0 || rowStarts[rows] !== count) {
      throw read.invalid("rowStarts", `a list that rises from 0 to the number of values, ${count}`);
    }
    const indices = read.raw("columnIndices");
    const columnIndices = readIndices(`${owner}: columnIndices`, indices, columns, count);
    return summed(owner, compress({ rows, columns, rowStarts, columnIndices, values }));
  }

  /** The entry at a row and column, which is 0 if none is stored. */
  get(row: number, column: number): number {
    readIndices("get: the row", [row], this.rows);
    readIndices("get: the column", [column], this.columns);
    const start = this.rowStarts[row];
    const offset = this.columnIndices.subarray(start, this.rowStarts[row + 1]).indexOf(column);
    return offset < 0 ? 0 : this.values[start + offset];
  }

  /** The product with a vector. */
  multiply(x: ArrayLike<number>): Float64Array {
    const product = multiply(this, readVector("multiply: the vector", x, this.columns));
    return checkFinite("multiply: the product", product);
  }

  /** The matrix with these rows as its columns. */
  transpose(): SparseMatrix {
    return new SparseMatrix(transpose(this));
  }

  /** A matrix with the same pattern and other values, in the order of `values`. */
  withValues(values: ArrayLike<number>): SparseMatrix {
    const checked = readVector("withValues: the array", values, this.values.length);
    return new SparseMatrix({ ...this, values: checked });
  }
}

function readCommon(
  read: Options<"rows" | "columns" | "values">,
): Pick<Csr, "rows" | "columns" | "values"> {
  const [rows, columns] = [read.integer("rows", 0), read.integer("columns", 0)];
  checkLimit(`${read.owner}: the size`, Math.max(rows, columns), LIMITS.matrixEntries);
  const values = readVector(`${read.owner}: values`, read.raw("values"));
  checkLimit(`${read.owner}: the number of entries`, values.length, LIMITS.matrixEntries);
  return { rows, columns, values };
}

function summed(owner: string, data: Csr): SparseMatrix {
  checkFinite(`${owner}: the sum of the duplicates`, data.values);
  return SparseMatrix.of(data);
}

/** `name` says where the value was given: "solve: the matrix". */
export function checkMatrix(name: string, value: unknown): SparseMatrix {
  if (value instanceof SparseMatrix) {
    checkFinite(`${name}, whose values have been overwritten,`, value.values);
    return value;
  }
  throw new MeniscusError(
    "invalid-option",
    `${name} must be a SparseMatrix, but is ${describe(value)}. Use SparseMatrix.fromTriplets.`,
  );
}

export function checkSquare(name: string, value: unknown, size?: number): SparseMatrix {
  const matrix = checkMatrix(name, value);
  const { rows, columns } = matrix;
  if (rows === columns && rows === (size ?? rows)) return matrix;
  const needed = size === undefined ? "square" : `${size} by ${size}`;
  throw new MeniscusError(
    "size-mismatch",
    `${name} is ${rows} by ${columns}, and must be ${needed}.`,
  );
}
