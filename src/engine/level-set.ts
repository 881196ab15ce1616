// Level sets that are linear between the nodes of a space: see assembly/mesh/level-set.
import type { NodeTable } from "./assembly.js";
import type { Arena, ArenaPointer, Engine, Floats, Ints, Pointer } from "./engine.js";
import type { Lattice } from "./mesh.js";
import { Residents } from "./residents.js";
import { withSharedEngine } from "./shared.js";

type Children = Pointer<"children">;

interface LevelSetKernels {
  createChildren(
    arena: ArenaPointer,
    d: number,
    points: Floats,
    table: Ints,
    perCell: number,
    pattern: Ints,
  ): Children;
  marchFast(children: Children, phi: Floats, rings: number, projects: boolean): void;
  surveySlopes(arena: ArenaPointer, children: Children, phi: Floats): Floats;
  zeroSetCorners(arena: ArenaPointer, children: Children, phi: Floats): Floats;
  labelComponents(children: Children, phi: Floats, labels: Ints): number;
  addVolumes(children: Children, phi: Floats, labels: Ints, volumes: Floats): void;
  shiftLevels(phi: Floats, labels: Ints, shifts: Floats, out: Floats): void;
  greatestInCells(
    arena: ArenaPointer,
    table: Ints,
    perCell: number,
    basis: Floats,
    vectors: Floats,
    d: number,
  ): Floats;
}

/** Continuous elements on a whole mesh of triangles or tetrahedra. */
export interface NodeData {
  readonly lattice: Lattice;
  readonly table: NodeTable;
  places(): { readonly points: Float64Array };
}

/** Each node has the number of the nearest component of the inside. */
export interface Components {
  readonly count: number;
  readonly labels: Int32Array;
}

interface Site {
  readonly engine: Engine;
  readonly scope: Arena;
  readonly kernels: LevelSetKernels;
  readonly children: Children;
  readonly phi: Floats;
}

const residents = new Residents<Children>(2);

function withLevelSet<T>(nodes: NodeData, values: Float64Array, work: (site: Site) => T): T {
  const { lattice, table } = nodes;
  const { points } = nodes.places();
  return withSharedEngine((engine, scope) => {
    const kernels = engine.kernels<LevelSetKernels>();
    const children = residents.use(engine, scope, nodes, (arena) =>
      kernels.createChildren(
        arena.pointer,
        lattice.shape.dimension,
        scope.floats(points),
        scope.ints(table.nodes),
        table.perCell,
        scope.ints(lattice.subcells),
      ),
    );
    return work({ engine, scope, kernels, children, phi: scope.floats(values) });
  });
}

/** With no rings, the start is by scaling. */
export function marchFast(
  nodes: NodeData,
  values: Float64Array,
  rings: number,
  projects: boolean,
): Float64Array {
  return withLevelSet(nodes, values, ({ engine, kernels, children, phi }) => {
    kernels.marchFast(children, phi, rings, projects);
    return engine.readFloats(phi);
  });
}

/** At the zero set: the range of |∇φ|, and the greatest |φ| at a node. Without one, `most` is 0. */
export function surveySlopes(
  nodes: NodeData,
  values: Float64Array,
): { least: number; most: number; reach: number } {
  return withLevelSet(nodes, values, ({ engine, scope, kernels, children, phi }) => {
    const [least, most, reach] = engine.floatView(
      kernels.surveySlopes(scope.pointer, children, phi),
    );
    return { least, most, reach };
  });
}

/** The corners of the segments or triangles of the zero set, each by itself. */
export function zeroSetCorners(nodes: NodeData, values: Float64Array): Float64Array {
  return withLevelSet(nodes, values, ({ engine, scope, kernels, children, phi }) =>
    engine.readFloats(kernels.zeroSetCorners(scope.pointer, children, phi)),
  );
}

export function labelComponents(nodes: NodeData, values: Float64Array): Components {
  return withLevelSet(nodes, values, ({ engine, scope, kernels, children, phi }) => {
    const labels = scope.ints(values.length);
    return {
      count: kernels.labelComponents(children, phi, labels),
      labels: engine.readInts(labels),
    };
  });
}

/** φ - δ, with one δ for each component, and the volumes that these then have. */
export function shiftLevels(
  nodes: NodeData,
  values: Float64Array,
  { count, labels }: Components,
  shifts = new Float64Array(count),
): { values: Float64Array; volumes: Float64Array } {
  return withLevelSet(nodes, values, ({ engine, scope, kernels, children, phi }) => {
    const [own, volumes] = [scope.ints(labels), scope.floats(new Float64Array(count))];
    kernels.shiftLevels(phi, own, scope.floats(shifts), phi);
    kernels.addVolumes(children, phi, own, volumes);
    return { values: engine.readFloats(phi), volumes: engine.readFloats(volumes) };
  });
}

/** For each cell, the greatest length of a vector field at some points. `basis` goes point by point. */
export function greatestInCells(
  { table, lattice }: NodeData,
  basis: Float64Array,
  vectors: Float64Array,
): Float64Array {
  return withSharedEngine((engine, scope) =>
    engine.readFloats(
      engine
        .kernels<LevelSetKernels>()
        .greatestInCells(
          scope.pointer,
          scope.ints(table.nodes),
          table.perCell,
          scope.floats(basis),
          scope.floats(vectors),
          lattice.shape.dimension,
        ),
    ),
  );
}
