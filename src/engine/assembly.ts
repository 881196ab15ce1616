// What the jobs of one assembly share: arrays in Wasm, and the matrix and vector that they add to.
import type { Arena, ArenaPointer, Engine, Floats, Ints, Pointer } from "./engine.js";
import { type Csr, downloadMatrix, type MatrixPointer } from "./matrix.js";
import { Residents } from "./residents.js";

export type UnknownPointer = Pointer<"unknown">;
export type SparsityPointer = Pointer<"sparsity">;
type BuilderPointer = Pointer<"sparsity builder">;

interface AssemblyKernels {
  createUnknown(
    arena: ArenaPointer,
    nodes: Ints,
    perCell: number,
    stride: number,
    count: number,
    width: number,
    firstNode: number,
    first: number,
  ): UnknownPointer;
  createSparsityBuilder(arena: ArenaPointer): BuilderPointer;
  addSparsitySpace(builder: BuilderPointer, space: UnknownPointer, isRow: boolean): void;
  linkSpaces(
    builder: BuilderPointer,
    row: UnknownPointer,
    rowCells: Ints,
    column: UnknownPointer,
    columnCells: Ints,
  ): void;
  buildSparsity(
    arena: ArenaPointer,
    builder: BuilderPointer,
    hasDiagonal: boolean,
  ): SparsityPointer;
  matrixWithSparsity(arena: ArenaPointer, sparsity: SparsityPointer): MatrixPointer;
  matrixValues(matrix: MatrixPointer): Floats;
  fixValues(matrix: MatrixPointer, b: Floats, isFixed: Ints, values: Floats): void;
}

/** See assembly/assemble/unknown.ts. */
export interface NodeTable {
  readonly nodes: Int32Array;
  readonly perCell: number;
  readonly stride: number;
  readonly count: number;
}

/** The place of some nodes' values in a vector. */
export interface Placement {
  readonly table: NodeTable;
  readonly width: number;
  readonly firstNode: number;
  readonly first: number;
}

/** The nodes of `row` in `rowCells[k]` meet those of `column` in `columnCells[k]`. */
export interface Link {
  readonly row: Placement;
  readonly rowCells: Int32Array;
  readonly column: Placement;
  readonly columnCells: Int32Array;
}

/** All that decides a matrix's pattern. The pattern is kept for as long as this object is reused. */
export interface Structure {
  readonly rows: readonly Placement[];
  readonly columns: readonly Placement[];
  readonly hasDiagonal: boolean;
  links(): Link[];
  /** The pattern in JavaScript, which matrices share once it has been read. */
  indices?: Pick<Csr, "rowStarts" | "columnIndices">;
}

export interface MatrixTarget {
  readonly structure: Structure;
  readonly sparsity: SparsityPointer;
  readonly pointer: MatrixPointer;
}

export interface VectorTarget {
  readonly sums: Floats;
  readonly lost: Floats;
}

const sparsities = new Residents<SparsityPointer>(3);

export class Assembly {
  private readonly kernels: AssemblyKernels;
  private readonly uploads = new Map<object, number>();

  constructor(
    readonly engine: Engine,
    readonly scope: Arena,
  ) {
    this.kernels = engine.kernels<AssemblyKernels>();
  }

  ints(array: Int32Array): Ints {
    return this.once(array, () => this.scope.ints(array));
  }

  floats(array: Float64Array): Floats {
    return this.once(array, () => this.scope.floats(array));
  }

  unknown(placement: Placement): UnknownPointer {
    const { table, width, firstNode, first } = placement;
    const { nodes, perCell, stride, count } = table;
    return this.once(placement, () =>
      this.kernels.createUnknown(
        this.scope.pointer,
        this.ints(nodes),
        perCell,
        stride,
        count,
        width,
        firstNode,
        first,
      ),
    );
  }

  /** A vector of zeros. */
  vector(size: number): VectorTarget {
    const [sums, lost] = [this.scope.floats(size), this.scope.floats(size)];
    this.engine.floatView(sums).fill(0);
    this.engine.floatView(lost).fill(0);
    return { sums, lost };
  }

  readVector({ sums }: VectorTarget): Float64Array {
    return this.engine.readFloats(sums);
  }

  /** A matrix whose values are undefined until it is cleared. */
  matrix(structure: Structure): MatrixTarget {
    const { engine, scope, kernels } = this;
    const sparsity = sparsities.use(engine, scope, structure, (arena) =>
      this.buildSparsity(arena, structure),
    );
    return { structure, sparsity, pointer: kernels.matrixWithSparsity(scope.pointer, sparsity) };
  }

  clear(matrix: MatrixTarget): void {
    this.valuesOf(matrix).fill(0);
  }

  readMatrix(matrix: MatrixTarget, columns: number): Csr {
    const { structure } = matrix;
    if (structure.indices) {
      const rows = structure.indices.rowStarts.length - 1;
      return { ...structure.indices, rows, columns, values: this.valuesOf(matrix).slice() };
    }
    const csr = downloadMatrix(this.engine, matrix.pointer, columns);
    structure.indices = { rowStarts: csr.rowStarts, columnIndices: csr.columnIndices };
    return csr;
  }

  /** Makes A x = b give x = `values` where `isFixed` is set, and returns the new b. */
  fix(
    matrix: MatrixTarget,
    b: Float64Array,
    isFixed: Int32Array,
    values: Float64Array,
  ): Float64Array {
    const { scope } = this;
    const right = scope.floats(b);
    this.kernels.fixValues(matrix.pointer, right, this.ints(isFixed), scope.floats(values));
    return this.engine.readFloats(right);
  }

  private valuesOf({ pointer }: MatrixTarget): Float64Array {
    return this.engine.floatView(this.kernels.matrixValues(pointer));
  }

  private buildSparsity(arena: Arena, structure: Structure): SparsityPointer {
    const { kernels } = this;
    const builder = kernels.createSparsityBuilder(this.scope.pointer);
    for (const row of structure.rows) kernels.addSparsitySpace(builder, this.unknown(row), true);
    for (const column of structure.columns) {
      kernels.addSparsitySpace(builder, this.unknown(column), false);
    }
    for (const { row, rowCells, column, columnCells } of structure.links()) {
      const [from, to] = [this.unknown(row), this.unknown(column)];
      kernels.linkSpaces(builder, from, this.ints(rowCells), to, this.ints(columnCells));
    }
    return kernels.buildSparsity(arena.pointer, builder, structure.hasDiagonal);
  }

  private once<P extends number>(key: object, upload: () => P): P {
    const pointer = (this.uploads.get(key) as P | undefined) ?? upload();
    this.uploads.set(key, pointer);
    return pointer;
  }
}
