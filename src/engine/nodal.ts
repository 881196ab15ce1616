// Functions that are given by their values at nodes: see assembly/mesh/nodal.ts.
import type { Arena, ArenaPointer, Engine, Floats, Ints, Pointer } from "./engine.js";
import {
  type Lattice,
  type LatticePointer,
  type Locations,
  type MeshData,
  type MeshPointer,
  residentMesh,
} from "./mesh.js";
import { withSharedEngine } from "./shared.js";

type NodalPointer = Pointer<"nodal function">;

interface NodalKernels {
  createLattice(arena: ArenaPointer, d: number, isBox: boolean, degree: number): LatticePointer;
  createNodalFunction(
    arena: ArenaPointer,
    lattice: LatticePointer,
    nodes: Ints,
    values: Floats,
    width: number,
  ): NodalPointer;
  evaluateNodal(u: NodalPointer, cells: Ints, xi: Floats, out: Floats): void;
  extendNodal(mesh: MeshPointer, part: NodalPointer, whole: NodalPointer, layers: number): void;
}

export interface NodalFunction {
  readonly lattice: Lattice;
  /** The numbers of each cell's nodes, or -1. */
  readonly nodes: Int32Array;
  readonly values: Float64Array;
  readonly width: number;
}

function upload(
  engine: Engine,
  scope: Arena,
  u: NodalFunction,
  values = scope.floats(u.values),
): NodalPointer {
  const kernels = engine.kernels<NodalKernels>();
  const { shape, degree } = u.lattice;
  const lattice = kernels.createLattice(scope.pointer, shape.dimension, shape.isBox, degree);
  return kernels.createNodalFunction(scope.pointer, lattice, scope.ints(u.nodes), values, u.width);
}

/** Zero at a place without a cell. */
export function evaluateNodal(u: NodalFunction, { cells, references }: Locations): Float64Array {
  return withSharedEngine((engine, scope) => {
    const out = scope.floats(u.width * cells.length);
    engine
      .kernels<NodalKernels>()
      .evaluateNodal(upload(engine, scope, u), scope.ints(cells), scope.floats(references), out);
    return engine.readFloats(out);
  });
}

/** The values of `whole`, with those of `part` on its cells and on some layers of cells around. */
export function extendNodal(
  mesh: MeshData,
  part: NodalFunction,
  whole: NodalFunction,
  layers: number,
): Float64Array {
  return withSharedEngine((engine, scope) => {
    const values = scope.floats(whole.values);
    const [from, to] = [upload(engine, scope, part), upload(engine, scope, whole, values)];
    engine.kernels<NodalKernels>().extendNodal(residentMesh(engine, scope, mesh), from, to, layers);
    return engine.readFloats(values);
  });
}
