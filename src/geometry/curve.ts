import { MeniscusError } from "../support/error.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { Options } from "../support/options.js";
import type { Rows } from "./coordinates.js";
import { checkVertexCount, connectLoops } from "./loops.js";
import { cellSizes, centroidOf, coneSizes, sum } from "./measures.js";
import {
  ellipsePath,
  type Path,
  rectanglePoints,
  samplePath,
  type Spacing,
  SPACINGS,
} from "./sampling.js";
import { type Piece, splitComponents, type Topology } from "./topology.js";

/** A polygon of one or more components. Its vertices keep the order in which they were given. */
export class Curve {
  /** The coordinates of the vertices, flat. Treat them as read-only. */
  readonly points: Float64Array;
  /** @internal */
  readonly topology: Topology;
  #components?: readonly Curve[];

  private constructor({ points, topology }: Piece) {
    this.points = points;
    this.topology = topology;
  }

  /** @internal Takes the data as it is. */
  static of(piece: Piece): Curve {
    return new Curve(piece);
  }

  /** One polygon, closed by default, in either orientation. It may cross itself. */
  static fromPoints(points: Rows, options: { closed?: boolean } = {}): Curve {
    const closed = new Options("Curve.fromPoints", options, ["closed"]).boolean("closed", true);
    return new Curve(connectLoops("Curve.fromPoints", [points], closed));
  }

  /** Several polygons that do not touch. A closed loop inside another is a hole. */
  static fromLoops(loops: readonly Rows[], options: { closed?: boolean } = {}): Curve {
    const closed = new Options("Curve.fromLoops", options, ["closed"]).boolean("closed", true);
    return new Curve(connectLoops("Curve.fromLoops", loops, closed));
  }

  /** A polygon with its vertices on `path(s)`, for s from 0 to 1. */
  static parametric(options: {
    path: Path;
    vertices: number;
    closed?: boolean;
    spacing?: Spacing;
  }): Curve {
    const read = new Options("Curve.parametric", options, [
      "path",
      "vertices",
      "closed",
      "spacing",
    ]);
    const spacing = read.choice("spacing", SPACINGS, "parameter");
    return sample(read, read.function<Path>("path"), spacing, read.boolean("closed", true));
  }

  /** The regular polygon inscribed in a circle, anticlockwise from the positive x axis. */
  static circle(options: { center?: ArrayLike<number>; radius: number; vertices: number }): Curve {
    const read = new Options("Curve.circle", options, ["center", "radius", "vertices"]);
    const radius = read.positive("radius");
    return sample(read, ellipsePath(read.vector("center", 2, [0, 0]), [radius, radius]));
  }

  /** Vertices (a cos u, b sin u), evenly spaced in u unless `spacing` is `"arc-length"`. */
  static ellipse(options: {
    center?: ArrayLike<number>;
    radii: ArrayLike<number>;
    vertices: number;
    spacing?: Spacing;
  }): Curve {
    const read = new Options("Curve.ellipse", options, ["center", "radii", "vertices", "spacing"]);
    const path = ellipsePath(read.vector("center", 2, [0, 0]), read.sizes("radii", 2));
    return sample(read, path, read.choice("spacing", SPACINGS, "parameter"));
  }

  /** A rectangle with a vertex at each corner, and the rest spread as evenly as that allows. */
  static rectangle(options: {
    center?: ArrayLike<number>;
    size: ArrayLike<number>;
    vertices: number;
  }): Curve {
    const read = new Options("Curve.rectangle", options, ["center", "size", "vertices"]);
    const vertices = readVertexCount(read, true);
    if (vertices < 4) throw read.invalid("vertices", "at least 4", "too-few-vertices");
    const points = rectanglePoints(
      read.vector("center", 2, [0, 0]),
      read.sizes("size", 2),
      vertices,
    );
    return new Curve(connectLoops(read.owner, [points], true));
  }

  /** The number of coordinates of each vertex. */
  get dimension(): number {
    return this.topology.dimension;
  }

  /** Of all loops together. */
  get vertexCount(): number {
    return this.topology.componentOf.length;
  }

  /** Whether each loop returns to its start. */
  get closed(): boolean {
    return this.topology.closed;
  }

  /** Of all loops together. */
  get length(): number {
    return sum(cellSizes(this));
  }

  /** The enclosed area, less that of the holes. An open curve is closed by its chord. */
  get area(): number {
    if (this.dimension === 2) return sum(coneSizes(this));
    const message = `A curve in ${this.dimension} dimensions encloses no area.`;
    throw new MeniscusError("unsupported", message);
  }

  /** Of the enclosed region, or of the line itself if it encloses nothing. */
  get centroid(): number[] {
    return centroidOf(this);
  }

  /** Each loop as a curve of its own, in the order given. A hole is a loop too. */
  get components(): readonly Curve[] {
    return (this.#components ??= Object.freeze(splitComponents(this).map(Curve.of)));
  }

  /** For each of `components`, whether it bounds a hole. */
  get holes(): boolean[] {
    return Array.from(this.topology.holes, Boolean);
  }
}

function readVertexCount(read: Options<"vertices">, closed: boolean): number {
  const vertices = read.integer("vertices", 0);
  checkVertexCount(read.owner, vertices, closed);
  checkLimit(`${read.owner}: the number of vertices`, vertices, LIMITS.vertices);
  return vertices;
}

function sample(
  read: Options<"vertices">,
  path: Path,
  spacing: Spacing = "parameter",
  closed = true,
): Curve {
  const vertices = readVertexCount(read, closed);
  const points = samplePath(read.owner, path, { vertices, closed, spacing });
  return Curve.of(connectLoops(read.owner, [points], closed));
}
