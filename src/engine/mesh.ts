import type { Arena, ArenaPointer, Engine, Floats, Ints, Pointer } from "./engine.js";
import { Residents } from "./residents.js";
import { withSharedEngine } from "./shared.js";

export type MeshPointer = Pointer<"mesh">;
export type LatticePointer = Pointer<"lattice">;
type LeavesPointer = Pointer<"leaves">;

interface MeshKernels {
  createMesh(
    arena: ArenaPointer,
    cellDimension: number,
    isBox: boolean,
    dimension: number,
    points: Floats,
    cells: Ints,
  ): MeshPointer;
  meshIsAffine(mesh: MeshPointer): number;
  meshNeighbours(mesh: MeshPointer): Ints;
  cellMeasures(arena: ArenaPointer, mesh: MeshPointer): Floats;
  findBadCell(mesh: MeshPointer): number;
  locatePoints(
    mesh: MeshPointer,
    probes: Floats,
    points: Floats,
    allowed: Ints,
    hints: Ints,
    cells: Ints,
    xi: Floats,
  ): void;
  createLattice(
    arena: ArenaPointer,
    dimension: number,
    isBox: boolean,
    degree: number,
  ): LatticePointer;
  latticeNodes(arena: ArenaPointer, lattice: LatticePointer): Ints;
  latticeSubcells(arena: ArenaPointer, lattice: LatticePointer): Ints;
  numberNodes(
    mesh: MeshPointer,
    lattice: LatticePointer,
    cells: Ints,
    isContinuous: boolean,
    nodes: Ints,
  ): number;
  placeNodes(
    mesh: MeshPointer,
    lattice: LatticePointer,
    nodes: Ints,
    cells: Ints,
    references: Floats,
    points: Floats,
  ): void;
  bisectMesh(
    arena: ArenaPointer,
    root: MeshPointer,
    generations: Ints,
    wanted: Ints,
  ): LeavesPointer;
  bisectAround(
    arena: ArenaPointer,
    root: MeshPointer,
    generations: Ints,
    front: MeshPointer,
    generation: number,
  ): LeavesPointer;
  leafPoints(leaves: LeavesPointer): Floats;
  leafCells(leaves: LeavesPointer): Ints;
  leafGenerations(leaves: LeavesPointer): Ints;
  leafRootFacets(leaves: LeavesPointer): Ints;
}

/** A reference cell: see assembly/mesh/shape.ts. */
export interface CellShape {
  readonly dimension: number;
  readonly isBox: boolean;
}

export interface MeshData {
  readonly shape: CellShape;
  /** That of space. */
  readonly dimension: number;
  readonly points: Float64Array;
  readonly cells: Int32Array;
  readonly cellCount: number;
}

const meshes = new Residents<MeshPointer>(6);

/** The mesh in an engine. Its neighbours and its search tree are kept with it. */
export function residentMesh(engine: Engine, scope: Arena, mesh: MeshData): MeshPointer {
  return meshes.use(engine, scope, mesh, (arena) =>
    engine
      .kernels<MeshKernels>()
      .createMesh(
        arena.pointer,
        mesh.shape.dimension,
        mesh.shape.isBox,
        mesh.dimension,
        arena.floats(mesh.points),
        arena.ints(mesh.cells),
      ),
  );
}

interface Site {
  readonly engine: Engine;
  readonly scope: Arena;
  readonly kernels: MeshKernels;
  readonly pointer: MeshPointer;
}

function withMesh<T>(mesh: MeshData, work: (site: Site) => T): T {
  return withSharedEngine((engine, scope) =>
    work({ engine, scope, kernels: engine.kernels(), pointer: residentMesh(engine, scope, mesh) }),
  );
}

export function isAffine(mesh: MeshData): boolean {
  return withMesh(mesh, ({ kernels, pointer }) => kernels.meshIsAffine(pointer) !== 0);
}

/** For each facet, its number as seen from the other side; -1 on the boundary, -2 for a third cell. */
export function findNeighbours(mesh: MeshData): Int32Array {
  return withMesh(mesh, ({ engine, kernels, pointer }) =>
    engine.readInts(kernels.meshNeighbours(pointer)),
  );
}

export function measureCells(mesh: MeshData): Float64Array {
  return withMesh(mesh, ({ engine, scope, kernels, pointer }) =>
    engine.readFloats(kernels.cellMeasures(scope.pointer, pointer)),
  );
}

/** The first cell that is flat, twisted or not convex, or -1. */
export function findBadCell(mesh: MeshData): number {
  return withMesh(mesh, ({ kernels, pointer }) => kernels.findBadCell(pointer));
}

export interface Locations {
  /** -1 for a point that was not found. */
  readonly cells: Int32Array;
  readonly references: Float64Array;
}

export interface Search {
  /** Marks the cells to try. */
  readonly allowed?: Int32Array;
  /** Stand in for the points in choosing a cell. */
  readonly probes?: Float64Array;
  /** For each point, the first and the last of some cells that probably hold it. */
  readonly hints?: Int32Array;
}

export function locatePoints(
  mesh: MeshData,
  points: Float64Array,
  { allowed, probes, hints }: Search = {},
): Locations {
  return withMesh(mesh, ({ engine, scope, kernels, pointer }) => {
    const count = points.length / mesh.dimension;
    const cells = scope.ints(count);
    const references = scope.floats(count * mesh.shape.dimension);
    const exact = scope.floats(points);
    const probed = probes ? scope.floats(probes) : exact;
    const [marks, ranges] = [scope.ints(allowed ?? 0), scope.ints(hints ?? 0)];
    kernels.locatePoints(pointer, probed, exact, marks, ranges, cells, references);
    return { cells: engine.readInts(cells), references: engine.readFloats(references) };
  });
}

/** The nodes of a Lagrange element: see assembly/mesh/lattice.ts. */
export interface Lattice {
  readonly shape: CellShape;
  readonly degree: number;
  /** The steps from the origin along each axis. */
  readonly steps: readonly (readonly number[])[];
  /** A bit for each facet that the node lies on. */
  readonly facets: readonly number[];
  readonly subcells: Int32Array;
}

const lattices = new Map<string, Lattice>();

export function latticeOf(shape: CellShape, degree: number): Lattice {
  const key = `${shape.dimension} ${shape.isBox} ${degree}`;
  const lattice = lattices.get(key) ?? buildLattice(shape, degree);
  lattices.set(key, lattice);
  return lattice;
}

function buildLattice(shape: CellShape, degree: number): Lattice {
  return withSharedEngine((engine, scope) => {
    const kernels = engine.kernels<MeshKernels>();
    const lattice = kernels.createLattice(scope.pointer, shape.dimension, shape.isBox, degree);
    const nodes = Array.from(engine.intView(kernels.latticeNodes(scope.pointer, lattice)));
    const facets = nodes.filter((_, k) => k % 4 === 3);
    const steps = facets.map((_, i) => nodes.slice(4 * i, 4 * i + shape.dimension));
    const subcells = engine.readInts(kernels.latticeSubcells(scope.pointer, lattice));
    return { shape, degree, steps, facets, subcells };
  });
}

/** For each cell of the mesh, the numbers of its nodes, or -1 if it is not listed. */
export function numberNodes(
  mesh: MeshData,
  { shape, degree, steps }: Lattice,
  cells: Int32Array,
  isContinuous: boolean,
): { nodes: Int32Array; count: number } {
  return withMesh(mesh, ({ engine, scope, kernels, pointer }) => {
    const lattice = kernels.createLattice(scope.pointer, shape.dimension, shape.isBox, degree);
    const nodes = scope.ints(mesh.cellCount * steps.length);
    const count = kernels.numberNodes(pointer, lattice, scope.ints(cells), isContinuous, nodes);
    return { nodes: engine.readInts(nodes), count };
  });
}

export interface NodePlaces extends Locations {
  readonly points: Float64Array;
}

export function placeNodes(
  mesh: MeshData,
  { shape, degree }: Lattice,
  nodes: Int32Array,
  count: number,
): NodePlaces {
  return withMesh(mesh, ({ engine, scope, kernels, pointer }) => {
    const lattice = kernels.createLattice(scope.pointer, shape.dimension, shape.isBox, degree);
    const cells = scope.ints(count);
    const references = scope.floats(count * shape.dimension);
    const points = scope.floats(count * mesh.dimension);
    kernels.placeNodes(pointer, lattice, scope.ints(nodes), cells, references, points);
    return {
      cells: engine.readInts(cells),
      references: engine.readFloats(references),
      points: engine.readFloats(points),
    };
  });
}

/** See assembly/mesh/leaves.ts. */
export interface Leaves {
  readonly points: Float64Array;
  readonly cells: Int32Array;
  readonly generations: Int32Array;
  readonly rootFacets: Int32Array;
}

/** The coarsest conforming bisection of `root` with the wanted generation in each present leaf. */
export function bisect(root: MeshData, generations: Int32Array, wanted: Int32Array): Leaves {
  return withLeaves(root, ({ scope, kernels, pointer }) =>
    kernels.bisectMesh(scope.pointer, pointer, scope.ints(generations), scope.ints(wanted)),
  );
}

/** A bisection of `root`, coarsened once and then refined to some generation at a front. */
export function bisectAround(
  root: MeshData,
  present: Int32Array,
  front: MeshData,
  generation: number,
): Leaves {
  return withLeaves(root, ({ engine, scope, kernels, pointer }) =>
    kernels.bisectAround(
      scope.pointer,
      pointer,
      scope.ints(present),
      residentMesh(engine, scope, front),
      generation,
    ),
  );
}

function withLeaves(root: MeshData, grow: (site: Site) => LeavesPointer): Leaves {
  return withMesh(root, (site) => {
    const { engine, kernels } = site;
    const leaves = grow(site);
    return {
      points: engine.readFloats(kernels.leafPoints(leaves)),
      cells: engine.readInts(kernels.leafCells(leaves)),
      generations: engine.readInts(kernels.leafGenerations(leaves)),
      rootFacets: engine.readInts(kernels.leafRootFacets(leaves)),
    };
  });
}
