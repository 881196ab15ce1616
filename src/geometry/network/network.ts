import { MeniscusError } from "../../support/error.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { Options } from "../../support/options.js";
import { isList } from "../../support/wording.js";
import { pointAt, type Rows } from "../coordinates.js";
import { Curve } from "../curve.js";
import { listEdges } from "../loops.js";
import { cellSizes, centroidOf, sum } from "../measures.js";
import { orientOutward } from "../orientation.js";
import { junctionsOf, type Piece, splitComponents, type Topology } from "../topology.js";
import { bubbleAreas } from "./bubbles.js";
import { type Arc, doubleBubbleArcs, sampleArcs, tripleBubbleArcs } from "./clusters.js";
import { heading, joinCurves } from "./junctions.js";

/** A place where three curves of a network meet. */
export interface Junction {
  readonly point: number[];
  /** In anticlockwise order. */
  readonly curves: number[];
  /** For each of `curves`, the angle between the end edges of the other two, in radians. */
  readonly angles: number[];
}

/** Open plane curves whose ends meet in threes, and so enclose bubbles. */
export class Network {
  /** The vertices of each curve in turn, flat. A junction occurs three times. Treat as read-only. */
  readonly points: Float64Array;
  /** @internal */
  readonly topology: Topology;
  #components?: readonly Curve[];

  private constructor({ points, topology }: Piece) {
    this.points = points;
    this.topology = topology;
  }

  /** @internal Takes the data as it is. */
  static of(piece: Piece): Network {
    return new Network(piece);
  }

  /** Each curve is a list of points or an open `Curve`. `weights` are their energies per length. */
  static fromCurves(
    curves: readonly (Rows | Curve)[],
    options: { weights?: ArrayLike<number> } = {},
  ): Network {
    return connect(new Options("Network.fromCurves", options, ["weights"]), curves);
  }

  /** The standard double bubble. Its curves are the left arc, the wall and the right arc. */
  static doubleBubble(options: {
    center?: ArrayLike<number>;
    radii: ArrayLike<number>;
    vertices: number;
    weights?: ArrayLike<number>;
  }): Network {
    const names = ["center", "radii", "vertices", "weights"] as const;
    const read = new Options("Network.doubleBubble", options, names);
    return cluster(read, doubleBubbleArcs(read.sizes("radii", 2)));
  }

  /** The standard triple bubble of equal areas. Its curves are three walls, then three arcs. */
  static tripleBubble(options: {
    center?: ArrayLike<number>;
    radius: number;
    vertices: number;
    weights?: ArrayLike<number>;
  }): Network {
    const names = ["center", "radius", "vertices", "weights"] as const;
    const read = new Options("Network.tripleBubble", options, names);
    return cluster(read, tripleBubbleArcs(read.positive("radius")));
  }

  /** The number of coordinates of each vertex. */
  get dimension(): number {
    return 2;
  }

  /** Of all curves together. A junction counts once for each of its curves. */
  get vertexCount(): number {
    return this.topology.componentOf.length;
  }

  /** Of all the curves, without their weights. */
  get length(): number {
    return sum(cellSizes(this));
  }

  /** Of each bubble, in the order in which the curves first border them, left before right. */
  get areas(): number[] {
    return bubbleAreas(this);
  }

  /** Of all the bubbles. */
  get area(): number {
    return sum(Float64Array.from(this.areas));
  }

  /** Of the curves themselves. */
  get centroid(): number[] {
    return centroidOf(this);
  }

  /** The curves, in the order given. */
  get components(): readonly Curve[] {
    return (this.#components ??= Object.freeze(splitComponents(this).map(openCurve)));
  }

  /** The energy per length of each of `components`. */
  get weights(): number[] {
    return Array.from(this.topology.graph?.weights ?? []);
  }

  /** The places where three curves meet. */
  get junctions(): Junction[] {
    return junctionsOf(this.topology).map((ends) => {
      const headings = ends.map((end) => heading(this, end));
      const turn = (k: number): number => headings[(k + 2) % 3] - headings[(k + 1) % 3];
      return {
        point: Array.from(pointAt(this.points, 2, ends[0])),
        curves: ends.map((end) => this.topology.componentOf[end]),
        angles: ends.map((_, k) => (turn(k) + 2 * Math.PI) % (2 * Math.PI)),
      };
    });
  }
}

function openCurve({ points, topology: { dimension, cells, componentOf } }: Piece): Curve {
  const unoriented = { kind: "curve", dimension, closed: false, cells, componentOf } as const;
  return Curve.of({ points, topology: orientOutward("Network", points, unoriented) });
}

function cluster(read: Options<"center" | "vertices" | "weights">, arcs: Arc[]): Network {
  const vertices = read.integer("vertices", 3 * arcs.length);
  checkLimit(`${read.owner}: the number of vertices`, vertices, LIMITS.vertices);
  return connect(read, sampleArcs(arcs, read.vector("center", 2, [0, 0]), vertices));
}

function connect(read: Options<"weights">, curves: unknown): Network {
  const { owner } = read;
  const lists = isList(curves) ? Array.from(curves, (curve) => pointsOf(owner, curve)) : curves;
  const piece = listEdges(owner, lists, false, "curve");
  if (piece.topology.dimension !== 2) {
    throw new MeniscusError("unsupported", `${owner}: a network must lie in the plane.`);
  }
  const count = piece.topology.holes.length;
  const weights = read.has("weights") ? read.sizes("weights", count) : new Array(count).fill(1);
  return Network.of(joinCurves(owner, piece, Float64Array.from(weights)));
}

function pointsOf(owner: string, curve: unknown): unknown {
  if (!(curve instanceof Curve)) return curve;
  if (!curve.closed && curve.dimension === 2 && curve.components.length === 1) return curve.points;
  const message = `${owner}: each Curve must be one open curve in the plane. Build it with closed: false.`;
  throw new MeniscusError("invalid-shape", message);
}
