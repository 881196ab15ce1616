import {
  bisect,
  type CellShape,
  findNeighbours,
  isAffine,
  type Leaves,
  locatePoints,
  measureCells,
} from "../../engine/mesh.js";
import { MeniscusError } from "../../support/error.js";
import { lazy } from "../../support/lazy.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { Options } from "../../support/options.js";
import { describe, isList, suggest } from "../../support/wording.js";
import { flatten, type Rows, rowWidth } from "../coordinates.js";
import { sum } from "../measures.js";
import { checkWishes, inheritBoundaries } from "./adaptation.js";
import { CELL_SHAPES, CELL_TYPES, type CellType, cellTypesIn, cornerCount } from "./cell-types.js";
import {
  type BoundarySelection,
  checkCells,
  checkNeighbours,
  readBoundaries,
  readVertexRows,
} from "./checks.js";
import {
  cellsPerBox,
  DIAGONALS,
  type Diagonals,
  gridBoundaries,
  gridCells,
  gridLines,
  gridPoints,
} from "./grid.js";
import { type CellSelection, markCells } from "./selection.js";

interface GridOptions {
  /** Simplices by default. */
  cellType?: CellType;
  /** How boxes are split: all along the diagonal on which every coordinate rises, or mirrored. */
  diagonals?: Diagonals;
}

interface MeshParts {
  readonly cellType: CellType;
  readonly dimension: number;
  readonly points: Float64Array;
  readonly cells: Int32Array;
  readonly boundaries: () => ReadonlyMap<string, Int32Array>;
  readonly lineage?: Lineage;
}

/** The mesh that bisection started from, and how often each cell's ancestors were halved. */
export interface Lineage {
  readonly root: Mesh;
  readonly generations: Int32Array;
}

/** Cells of one type that fill a part of a line, a plane or space. A mesh never changes. */
export class Mesh {
  /** The shape that all cells have. */
  readonly cellType: CellType;
  /** The number of coordinates of each vertex. */
  readonly dimension: number;
  /** The coordinates of the vertices, flat. Treat them as read-only. */
  readonly points: Float64Array;
  /** The vertices of each cell, flat, in the order of VTK and Gmsh. Treat them as read-only. */
  readonly cells: Int32Array;
  /** The number of cells. */
  readonly cellCount: number;
  /** @internal */
  readonly shape: CellShape;
  readonly #boundaries: () => ReadonlyMap<string, Int32Array>;
  readonly #lineage: () => Lineage;
  readonly #neighbours = lazy(() => findNeighbours(this));
  readonly #measures = lazy(() => measureCells(this));
  readonly #isAffine = lazy(() => !this.shape.isBox || isAffine(this));

  private constructor(parts: MeshParts) {
    this.cellType = parts.cellType;
    this.shape = CELL_SHAPES[parts.cellType];
    this.dimension = parts.dimension;
    this.points = parts.points;
    this.cells = parts.cells;
    this.cellCount = parts.cells.length / cornerCount(this.shape);
    this.#boundaries = lazy(parts.boundaries);
    this.#lineage = lazy(
      () => parts.lineage ?? { root: this, generations: new Int32Array(this.cellCount) },
    );
  }

  /** @internal Takes the data as it is. The cells may be those of a front. */
  static of(parts: MeshParts): Mesh {
    return new Mesh(parts);
  }

  /**
   * A box in one to three dimensions, with a number of `cells` along each axis. Its boundaries are
   * `left` and `right` (x), `bottom` and `top` (the last axis), and `front` and `back`.
   */
  static box(
    options: GridOptions & {
      min: ArrayLike<number>;
      max: ArrayLike<number>;
      cells: ArrayLike<number>;
      /** Along each axis, the length of the last cell over that of the first. */
      grading?: ArrayLike<number>;
    },
  ): Mesh {
    const names = ["min", "max", "cells", "grading", "cellType", "diagonals"] as const;
    const read = new Options("Mesh.box", options, names);
    const isPoint = (value: unknown): boolean => isList(value) && [1, 2, 3].includes(value.length);
    const d = read.matching<number[]>("min", "an array of one to three numbers", isPoint).length;
    const [min, max] = [read.vector("min", d), read.vector("max", d)];
    if (max.some((high, axis) => high <= min[axis])) {
      throw read.invalid("max", `above min, ${describe(min)}, along every axis`);
    }
    const counts = read.counts("cells", d);
    const grading = read.has("grading") ? read.sizes("grading", d) : counts.map(() => 1);
    return Mesh.onGrid(read, counts, () =>
      counts.map((count, axis) => gridLines(min[axis], max[axis], count, grading[axis])),
    );
  }

  /** A box with grid lines at the given coordinates along each axis. */
  static grid(options: GridOptions & { lines: readonly ArrayLike<number>[] }): Mesh {
    const read = new Options("Mesh.grid", options, ["lines", "cellType", "diagonals"]);
    const isAxis = (line: unknown): boolean => isList(line) && line.length > 1;
    const lines = read.matching<ArrayLike<number>[]>(
      "lines",
      "one to three arrays, each of at least two coordinates",
      (value) => Array.isArray(value) && [1, 2, 3].includes(value.length) && value.every(isAxis),
    );
    const counts = lines.map((line) => line.length - 1);
    return Mesh.onGrid(read, counts, () =>
      lines.map((line) => flatten(read.owner, "line", line, 1)),
    );
  }

  /** An unstructured mesh. Flat arrays need a `cellType`. Cells may have either orientation. */
  static fromCells(
    points: Rows,
    cells: Rows,
    options: { cellType?: CellType; boundaries?: Record<string, BoundarySelection> } = {},
  ): Mesh {
    const read = new Options("Mesh.fromCells", options, ["cellType", "boundaries"]);
    const { owner } = read;
    const fitting = CELL_TYPES.filter(
      (type) =>
        CELL_SHAPES[type].dimension === (rowWidth(points) ?? CELL_SHAPES[type].dimension) &&
        cornerCount(CELL_SHAPES[type]) === rowWidth(cells),
    );
    if (fitting.length !== 1 && !read.has("cellType")) {
      throw new MeniscusError(
        "invalid-mesh",
        `${owner} cannot tell the type of the cells. Give a cellType (${CELL_TYPES.join(", ")}) ` +
          "and points with as many coordinates as it has dimensions. Triangles in space are a Surface.",
      );
    }
    const cellType = read.choice("cellType", CELL_TYPES, fitting[0]);
    const shape = CELL_SHAPES[cellType];
    const { dimension } = shape;
    const flat = flatten(owner, "point", points, dimension);
    const vertices = readVertexRows(
      owner,
      "cell",
      cells,
      cornerCount(shape),
      flat.length / dimension,
    );
    const bare = new Mesh({
      cellType,
      dimension,
      points: flat,
      cells: vertices,
      boundaries: () => new Map(),
    });
    checkCells(owner, bare);
    checkNeighbours(owner, bare, bare.neighbours);
    return read.has("boundaries") ? bare.named(owner, read.raw("boundaries")) : bare;
  }

  private static onGrid(
    read: Options<"cellType" | "diagonals">,
    counts: number[],
    makeLines: () => Float64Array[],
  ): Mesh {
    const { owner } = read;
    const types = cellTypesIn(counts.length);
    const cellType = read.choice("cellType", types, types[0]);
    const shape = CELL_SHAPES[cellType];
    const total = counts.reduce((product, count) => product * count, cellsPerBox(shape));
    checkLimit(`${owner}: the number of cells`, total, LIMITS.cells);
    const lines = makeLines();
    lines.forEach((line, axis) => {
      const bad = line.findIndex((x, k) => k > 0 && !(x > line[k - 1] && x - line[0] < Infinity));
      if (bad < 0) return;
      const message = `${owner}: along axis ${axis}, grid line ${bad} (${line[bad]}) does not lie beyond the one before it.`;
      throw new MeniscusError("invalid-mesh", message);
    });
    const cells = gridCells(counts, shape, read.choice("diagonals", DIAGONALS, "rising"));
    const boundaries = (): Map<string, Int32Array> => gridBoundaries(counts, shape, cells);
    return new Mesh({
      cellType,
      dimension: counts.length,
      points: gridPoints(lines),
      cells,
      boundaries,
    });
  }

  /** The number of vertices. */
  get vertexCount(): number {
    return this.points.length / this.dimension;
  }

  /** The length, area or volume. */
  get measure(): number {
    return sum(this.cellMeasures);
  }

  /** That of each cell. Treat them as read-only. */
  get cellMeasures(): Float64Array {
    return this.#measures();
  }

  /** The names of the boundaries. */
  get boundaries(): string[] {
    return [...this.#boundaries().keys()];
  }

  /** @internal For each facet, its number as seen from the other side, or -1. */
  get neighbours(): Int32Array {
    return this.#neighbours();
  }

  /** @internal */
  get isAffine(): boolean {
    return this.#isAffine();
  }

  /** @internal */
  get lineage(): Lineage {
    return this.#lineage();
  }

  /** @internal Facet f of a cell has the number `cell * facets + f`. */
  facetsNamed(name: string): Int32Array {
    const facets = this.#boundaries().get(name);
    if (facets) return facets;
    const hint = suggest(String(name), this.boundaries);
    throw new MeniscusError(
      "invalid-option",
      `The mesh has no boundary ${describe(name)}. ${hint}`,
    );
  }

  /** The same cells with more boundaries. Coarsening goes no further back than the new mesh. */
  withBoundaries(boundaries: Record<string, BoundarySelection>): Mesh {
    return this.named("withBoundaries", boundaries);
  }

  /** The number of a cell that holds the point, if there is one. */
  locate(point: ArrayLike<number>): number | undefined {
    const [cell] = locatePoints(this, flatten("locate", "point", [point], this.dimension)).cells;
    return cell < 0 ? undefined : cell;
  }

  /**
   * Halves the selected simplices, or all, and as many others as it takes to leave no hanging
   * vertex. A test is put anew for each of the `times`. In d dimensions, d times halve the size.
   */
  refine(cells?: CellSelection, options: { times?: number } = {}): Mesh {
    return this.adapt("refine", cells, options, 1);
  }

  /** Undoes halvings of the selected cells, or of all, wherever their neighbours allow it. */
  coarsen(cells?: CellSelection, options: { times?: number } = {}): Mesh {
    return this.adapt("coarsen", cells, options, -1);
  }

  /** @internal The coarsest mesh that has the wanted generation in the place of each cell. */
  withGenerations(wanted: Int32Array): Mesh {
    const { root, generations } = this.lineage;
    return this.withLeaves(bisect(root, generations, wanted));
  }

  /** @internal Another bisection of the same first mesh. */
  withLeaves(leaves: Leaves): Mesh {
    const { root, generations } = this.lineage;
    const isLike = ({ length }: Int32Array, other: Int32Array): boolean =>
      length === other.length && leaves.generations.every((g, cell) => g === other[cell]);
    if (isLike(leaves.generations, generations)) return this;
    if (leaves.generations.length === root.cellCount) return root;
    return new Mesh({
      ...root,
      ...leaves,
      boundaries: () => inheritBoundaries(root.#boundaries(), leaves.rootFacets),
      lineage: { root, generations: leaves.generations },
    });
  }

  private adapt(owner: string, cells: unknown, options: unknown, sign: number): Mesh {
    const times = new Options(owner, options, ["times"]).integer("times", 0, 1);
    const rounds = typeof cells === "function" ? times : 1;
    let mesh: Mesh = this as Mesh;
    for (let round = 0, last; round < rounds && mesh !== last; round++) {
      const marks = cells === undefined ? undefined : markCells(owner, mesh, cells);
      const change = (sign * Math.min(times, 1000)) / Math.min(rounds, 1000);
      const wanted = mesh.lineage.generations.map((g, cell) => g + change * (marks?.[cell] ?? 1));
      checkWishes(owner, mesh, mesh.lineage.generations, wanted);
      [last, mesh] = [mesh, mesh.withGenerations(wanted)];
    }
    return mesh;
  }

  private named(owner: string, selections: unknown): Mesh {
    const added = readBoundaries(owner, this, this.neighbours, selections);
    return new Mesh({ ...this, boundaries: () => new Map([...this.#boundaries(), ...added]) });
  }
}

/** `name` says where the value was given: "cut: the mesh". */
export function checkMesh(name: string, value: unknown): Mesh {
  if (value instanceof Mesh) return value;
  throw new MeniscusError(
    "invalid-option",
    `${name} must be a Mesh, but is ${describe(value)}. Make one with Mesh.box or Mesh.fromCells.`,
  );
}
