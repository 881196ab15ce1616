import type { Arena, ArenaPointer, Engine, Floats, Ints, Pointer } from "./engine.js";
import { type CellShape, type MeshData, type MeshPointer, residentMesh } from "./mesh.js";
import { Residents } from "./residents.js";
import { withSharedEngine } from "./shared.js";

type LevelSetsPointer = Pointer<"level sets">;
type CutterPointer = Pointer<"cutter">;
type PiecesPointer = Pointer<"pieces">;

interface CutKernels {
  createLevelSets(
    arena: ArenaPointer,
    mesh: MeshPointer,
    degree: number,
    nodes: Ints,
    values: Floats,
    count: number,
    program: Ints,
  ): LevelSetsPointer;
  snapLevelSets(levelSets: LevelSetsPointer): void;
  createLinearCutter(arena: ArenaPointer, levelSets: LevelSetsPointer): CutterPointer;
  createCurvedCutter(
    arena: ArenaPointer,
    levelSets: LevelSetsPointer,
    points: Floats,
    weights: Floats,
    budget: number,
  ): CutterPointer;
  createFrontCutter(arena: ArenaPointer, mesh: MeshPointer, front: MeshPointer): CutterPointer;
  surveyCells(cutter: CutterPointer, states: Ints): void;
  beginCutting(arena: ArenaPointer, cutter: CutterPointer, pointsPerItem: number): void;
  cutCells(cutter: CutterPointer, cells: Ints, states: Ints): void;
  cutFacets(cutter: CutterPointer, facets: Ints): void;
  cutSurfaces(cutter: CutterPointer, cells: Ints, states: Ints): void;
  cutterPieces(cutter: CutterPointer, which: number): PiecesPointer;
  ignorePieces(pieces: PiecesPointer): void;
  facetPieces(arena: ArenaPointer, mesh: MeshPointer, facets: Ints): PiecesPointer;
  pieceCells(arena: ArenaPointer, pieces: PiecesPointer, which: number): Ints;
  pieceRecords(arena: ArenaPointer, pieces: PiecesPointer): Floats;
  signedDistances(arena: ArenaPointer, front: MeshPointer, points: Floats): Floats;
}

/** As in assembly/cut/cutter.ts. */
export const UNSURE = 0;
export const INSIDE = 1;
export const OUTSIDE = 2;
export const BOTH = 3;

/** In the order of `Layout` in assembly/assemble/quadrature.ts. */
export const LAYOUTS = ["whole", "spanned", "listed"] as const;

/** Things to integrate over: see assembly/cut/pieces.ts. */
export interface Pieces {
  readonly layout: (typeof LAYOUTS)[number];
  /** What a whole or spanned item is an image of. */
  readonly shape: CellShape;
  /** Of a listed item. */
  readonly pointsPerItem?: number;
  readonly isSurface?: boolean;
  readonly isPhysical?: boolean;
  readonly cells: Int32Array;
  readonly records?: Float64Array;
  /** -1 where there is none. */
  readonly neighbours?: Int32Array;
  /** Cells of another mesh, such as a front, that hold the items too. */
  readonly foreignCells?: Int32Array;
  /** If given, these pieces only tell which cells are met, and this yields the real ones. */
  readonly stream?: () => Iterable<Pieces>;
}

/** Points and weights on a reference cell. The weights sum to 1. */
export interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** See assembly/cut/level-sets.ts and combination.ts. */
export interface LevelSetData {
  readonly degree: number;
  readonly nodes: Int32Array;
  readonly values: Float64Array;
  readonly count: number;
  readonly program: Int32Array;
}

export type Knife =
  | { readonly kind: "linear"; readonly levelSets: LevelSetData }
  | {
      readonly kind: "curved";
      readonly levelSets: LevelSetData;
      readonly gauss: Rule;
      /** How many parts a cell may be split into. */
      readonly budget: number;
    }
  | { readonly kind: "front"; readonly front: MeshData };

export type PiecePair = readonly [inside: Pieces, outside: Pieces];

/** Cuts one mesh with one knife, for as long as a scope lasts. */
export class Cutter {
  private readonly kernels: CutKernels;
  private readonly pointer: CutterPointer;

  constructor(
    private readonly engine: Engine,
    private readonly scope: Arena,
    private readonly mesh: MeshData,
    private readonly knife: Knife,
  ) {
    this.kernels = engine.kernels<CutKernels>();
    this.pointer = this.create();
  }

  /** The state of each cell, as far as it is known without cutting. */
  survey(): Int32Array {
    const states = this.scope.ints(this.mesh.cellCount);
    this.kernels.surveyCells(this.pointer, states);
    return this.engine.readInts(states);
  }

  /** Also gives `states` with those of the listed cells settled. */
  cutCells(cells: Int32Array, states: Int32Array): { pieces: PiecePair; states: Int32Array } {
    const settled = this.scope.ints(states);
    const [inside, outside] = this.collect(0, [0, 1], () =>
      this.kernels.cutCells(this.pointer, this.scope.ints(cells), settled),
    );
    return { pieces: [inside, outside], states: this.engine.readInts(settled) };
  }

  /** The inside (0) or outside (1) of cells whose states are settled. */
  cutPhase(cells: Int32Array, states: Int32Array, side: 0 | 1): Pieces {
    const { kernels, scope } = this;
    return this.collect(0, [side], () =>
      kernels.cutCells(this.pointer, scope.ints(cells), scope.ints(states)),
    )[0];
  }

  cutFacets(facets: Int32Array, side: 0 | 1): Pieces {
    const { kernels, scope } = this;
    return this.collect(1, [side], () => kernels.cutFacets(this.pointer, scope.ints(facets)))[0];
  }

  cutSurfaces(cells: Int32Array, states: Int32Array): Pieces {
    const { kernels, scope } = this;
    return this.collect(1, [2], () =>
      kernels.cutSurfaces(this.pointer, scope.ints(cells), scope.ints(states)),
    )[0];
  }

  private collect(codimension: number, which: number[], cut: () => void): Pieces[] {
    const { engine, scope, kernels, knife } = this;
    const dimension = this.mesh.dimension - codimension;
    const pointsPerItem = knife.kind === "curved" ? knife.gauss.weights.length ** dimension : 0;
    kernels.beginCutting(scope.pointer, this.pointer, pointsPerItem);
    for (const index of [0, 1].filter((own) => !which.includes(own))) {
      kernels.ignorePieces(kernels.cutterPieces(this.pointer, index));
    }
    cut();
    return which.map((index) => {
      const pieces = kernels.cutterPieces(this.pointer, index);
      return {
        ...readPieces(engine, scope, pieces, codimension === 1),
        layout: knife.kind === "curved" ? "listed" : "spanned",
        shape: { dimension, isBox: false },
        pointsPerItem,
        isPhysical: knife.kind === "front",
        foreignCells:
          knife.kind === "front" && index === 2
            ? engine.readInts(kernels.pieceCells(scope.pointer, pieces, 2))
            : undefined,
      };
    });
  }

  private create(): CutterPointer {
    const { engine, scope, kernels, mesh, knife } = this;
    if (knife.kind === "front") {
      const front = residentMesh(engine, scope, knife.front);
      return kernels.createFrontCutter(scope.pointer, residentMesh(engine, scope, mesh), front);
    }
    const { levelSets } = uploadLevelSets(engine, scope, mesh, knife.levelSets);
    if (knife.kind === "linear") return kernels.createLinearCutter(scope.pointer, levelSets);
    const points = scope.floats(knife.gauss.points);
    const weights = scope.floats(knife.gauss.weights);
    return kernels.createCurvedCutter(scope.pointer, levelSets, points, weights, knife.budget);
  }
}

export function withCutter<T>(mesh: MeshData, knife: Knife, work: (cutter: Cutter) => T): T {
  return withSharedEngine((engine, scope) => work(new Cutter(engine, scope, mesh, knife)));
}

/** The same level sets, with zeros for the values that differ from zero by rounding alone. */
export function snapToZero(mesh: MeshData, data: LevelSetData): LevelSetData {
  return withSharedEngine((engine, scope) => {
    const { levelSets, values } = uploadLevelSets(engine, scope, mesh, data);
    engine.kernels<CutKernels>().snapLevelSets(levelSets);
    return { ...data, values: engine.readFloats(values) };
  });
}

export function wholeFacets(mesh: MeshData, facets: Int32Array): Pieces {
  return withSharedEngine((engine, scope) => {
    const pieces = engine
      .kernels<CutKernels>()
      .facetPieces(scope.pointer, residentMesh(engine, scope, mesh), scope.ints(facets));
    const dimension = mesh.shape.dimension - 1;
    const shape = { dimension, isBox: mesh.shape.isBox && dimension > 1 };
    return { ...readPieces(engine, scope, pieces, true), layout: "spanned", shape };
  });
}

/** Negative inside the front. */
export function signedDistances(front: MeshData, points: Float64Array): Float64Array {
  return withSharedEngine((engine, scope) =>
    engine.readFloats(
      engine
        .kernels<CutKernels>()
        .signedDistances(scope.pointer, residentMesh(engine, scope, front), scope.floats(points)),
    ),
  );
}

/** A step cuts one mesh many times, by level sets with the same nodes. */
const nodeTables = new Residents<Ints>(2);

function uploadLevelSets(
  engine: Engine,
  scope: Arena,
  mesh: MeshData,
  data: LevelSetData,
): { levelSets: LevelSetsPointer; values: Floats } {
  const values = scope.floats(data.values);
  const levelSets = engine.kernels<CutKernels>().createLevelSets(
    scope.pointer,
    residentMesh(engine, scope, mesh),
    data.degree,
    nodeTables.use(engine, scope, data.nodes, (arena) => arena.ints(data.nodes)),
    values,
    data.count,
    scope.ints(data.program),
  );
  return { levelSets, values };
}

function readPieces(
  engine: Engine,
  scope: Arena,
  pieces: PiecesPointer,
  isSurface: boolean,
): Pick<Pieces, "cells" | "neighbours" | "records" | "isSurface"> {
  const kernels = engine.kernels<CutKernels>();
  const cells = (which: number): Int32Array =>
    engine.readInts(kernels.pieceCells(scope.pointer, pieces, which));
  return {
    isSurface,
    cells: cells(0),
    neighbours: isSurface ? cells(1) : undefined,
    records: engine.readFloats(kernels.pieceRecords(scope.pointer, pieces)),
  };
}
