import { checkLimit, LIMITS } from "../support/limits.js";
import { Options } from "../support/options.js";
import type { Rows } from "./coordinates.js";
import { connectTriangles } from "./manifold.js";
import { cellSizes, centroidOf, coneSizes, sum } from "./measures.js";
import { crossedCube, icosphere, torus, type Triangulation } from "./solids.js";
import { type Piece, splitComponents, type Topology } from "./topology.js";

/** A surface of triangles, in one or more components. */
export class Surface {
  /** The coordinates of the vertices, flat and in the order given. Treat them as read-only. */
  readonly points: Float64Array;
  /** @internal */
  readonly topology: Topology;
  #triangles?: Int32Array;
  #components?: readonly Surface[];

  private constructor({ points, topology }: Piece) {
    this.points = points;
    this.topology = topology;
  }

  /** @internal Takes the data as it is. */
  static of(piece: Piece): Surface {
    return new Surface(piece);
  }

  /**
   * Vertices are numbered from 0. Triangles may be wound either way, even inconsistently. A
   * component inside another is a cavity. With `closed: false` it may have a rim, to end on walls.
   */
  static fromTriangles(points: Rows, triangles: Rows, options: { closed?: boolean } = {}): Surface {
    const read = new Options("Surface.fromTriangles", options, ["closed"]);
    return new Surface(
      connectTriangles(read.owner, points, triangles, !read.boolean("closed", true)),
    );
  }

  /** An icosphere, with 10 * 4^subdivisions + 2 vertices on the sphere. */
  static sphere(options: {
    center?: ArrayLike<number>;
    radius: number;
    subdivisions: number;
  }): Surface {
    const read = new Options("Surface.sphere", options, ["center", "radius", "subdivisions"]);
    const radius = read.positive("radius");
    return place(read, [radius, radius, radius], readIcosphere(read));
  }

  /** An icosphere, stretched along the axes. */
  static ellipsoid(options: {
    center?: ArrayLike<number>;
    radii: ArrayLike<number>;
    subdivisions: number;
  }): Surface {
    const read = new Options("Surface.ellipsoid", options, ["center", "radii", "subdivisions"]);
    return place(read, read.sizes("radii", 3), readIcosphere(read));
  }

  /** A cuboid with `cells` rectangles along each axis, each cut into four triangles. */
  static cuboid(options: {
    center?: ArrayLike<number>;
    size: ArrayLike<number>;
    cells: ArrayLike<number>;
  }): Surface {
    const read = new Options("Surface.cuboid", options, ["center", "size", "cells"]);
    const [a, b, c] = read.counts("cells", 3);
    checkVertexLimit(read, 4 * (a * b + b * c + c * a) + 2);
    return place(read, read.sizes("size", 3), crossedCube([a, b, c]));
  }

  /** A torus about the z axis. `radii` and `cells` are those of the ring, then of the tube. */
  static torus(options: {
    center?: ArrayLike<number>;
    radii: ArrayLike<number>;
    cells: ArrayLike<number>;
  }): Surface {
    const read = new Options("Surface.torus", options, ["center", "radii", "cells"]);
    const radii = read.sizes("radii", 2);
    if (radii[1] >= radii[0]) throw read.invalid("radii", "the ring's, then the smaller tube's");
    const cells = read.counts("cells", 2, 3);
    checkVertexLimit(read, cells[0] * cells[1]);
    return place(read, [1, 1, 1], torus(radii, cells));
  }

  /** Three vertex numbers for each triangle, anticlockwise seen from outside. */
  get triangles(): Int32Array {
    return (this.#triangles ??= this.topology.cells.slice());
  }

  /** The number of coordinates of each vertex. */
  get dimension(): number {
    return 3;
  }

  /** Of all components together. */
  get vertexCount(): number {
    return this.topology.componentOf.length;
  }

  /** Whether it has no rim. */
  get closed(): boolean {
    return this.topology.closed;
  }

  /** Of all triangles together. */
  get area(): number {
    return sum(cellSizes(this));
  }

  /** The enclosed volume, less that of the cavities. A flat rim is closed by its plane. */
  get volume(): number {
    return sum(coneSizes(this));
  }

  /** Of the enclosed solid. */
  get centroid(): number[] {
    return centroidOf(this);
  }

  /** Each connected piece as a surface of its own. The wall of a cavity is one too. */
  get components(): readonly Surface[] {
    return (this.#components ??= Object.freeze(splitComponents(this).map(Surface.of)));
  }

  /** For each of `components`, whether it bounds a cavity. */
  get holes(): boolean[] {
    return Array.from(this.topology.holes, Boolean);
  }
}

function checkVertexLimit({ owner }: { owner: string }, vertices: number): void {
  checkLimit(`${owner}: the number of vertices`, vertices, LIMITS.vertices);
}

function readIcosphere(read: Options<"subdivisions">): Triangulation {
  const subdivisions = read.integer("subdivisions", 0);
  checkVertexLimit(read, 10 * 4 ** subdivisions + 2);
  return icosphere(subdivisions);
}

function place(read: Options<"center">, stretch: number[], solid: Triangulation): Surface {
  const center = read.vector("center", 3, [0, 0, 0]);
  const points = solid.points.map((point) =>
    point.map((x, axis) => center[axis] + stretch[axis] * x),
  );
  return Surface.of(connectTriangles(read.owner, points, solid.triangles));
}
