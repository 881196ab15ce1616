import type { Arena, Engine, Floats, Ints } from "./engine.js";
import { type CellPair, findCrossingIn } from "./search.js";

interface LookoutKernels {
  findNeck(points: Floats, triangles: Ints, share: number): number;
  measureExtents(points: Floats, componentOf: Ints, extents: Floats): void;
}

export interface LookoutLayout {
  readonly dimension: number;
  readonly corners: number;
  /** Cells that are meant to meet must share a vertex here. */
  readonly cells: Int32Array;
  readonly componentOf: Int32Array;
  readonly components: number;
}

/** Looks for what would change the topology of a front, wherever its vertices are. */
export class Lookout {
  private readonly kernels: LookoutKernels;
  private readonly cells: Ints;
  private readonly componentOf: Ints;

  constructor(
    private readonly engine: Engine,
    arena: Arena,
    private readonly layout: LookoutLayout,
  ) {
    this.kernels = engine.kernels<LookoutKernels>();
    this.cells = arena.ints(layout.cells);
    this.componentOf = arena.ints(layout.componentOf);
  }

  /** Two cells that cross. A curve in space passes by itself, or through. */
  findCrossing(points: Float64Array): CellPair | undefined {
    const { engine, cells } = this;
    const { dimension, corners } = this.layout;
    if (dimension !== corners) return undefined;
    return engine.scoped((scope) =>
      findCrossingIn(engine, scope, { dimension, points: scope.floats(points), cells }),
    );
  }

  /** Whether a surface has a neck thinner than this share of its radius. */
  hasNeck(points: Float64Array, share: number): boolean {
    if (this.layout.corners !== 3) return false;
    return this.engine.scoped(
      (scope) => this.kernels.findNeck(scope.floats(points), this.cells, share) >= 0,
    );
  }

  /** The diagonal of the bounding box of each component. */
  extents(points: Float64Array): Float64Array {
    return this.engine.scoped((scope) => {
      const extents = scope.floats(this.layout.components);
      this.kernels.measureExtents(scope.floats(points), this.componentOf, extents);
      return this.engine.readFloats(extents);
    });
  }
}
