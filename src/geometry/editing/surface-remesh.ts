// Splits the long edges of a surface, collapses the short ones, and flips those that are not Delaunay.
import { distance } from "../coordinates.js";
import { coneSizes, firstVertices, sum, triangleNormal } from "../measures.js";
import { type Piece, rimOf } from "../topology.js";
import { dot, halfway, plus, type Rebuilt, rowsOf, unit, type Vector } from "./draft.js";
import { AIMED, forEdges, isWellSized, type Sizing, wantedLengths } from "./sizing.js";
import { startingAt, type Triangle, Triangles } from "./triangles.js";
import { componentVolumes, restoreVolumes, withHoles } from "./volumes.js";

/** Cosines. An angle below the first sets off a remeshing, which removes those below the second. */
const SHARP = { tolerated: Math.cos((18 * Math.PI) / 180), aimed: Math.cos((25 * Math.PI) / 180) };
/** The least cosine between a triangle's normals before and after a change. */
const UPRIGHT = 0.3;
/** An edge with less than this share of its length goes, even if others must then be split. */
const TOO_SHORT = 0.47;
const MOST_PASSES = 12;

export interface RemeshedSurface {
  readonly surface?: Rebuilt;
  /** A vertex on a neck that has closed to a ring of three short edges. */
  readonly neck?: Vector;
}

/** Unit normals with the weights of Max (1999), which are exact on a sphere. */
export function smoothNormals({ points, topology: { cells } }: Piece): Float64Array {
  const normals = new Float64Array(points.length);
  for (let k = 0; k < cells.length; k += 3) {
    const normal = triangleNormal(points, cells[k], cells[k + 1], cells[k + 2]);
    for (let i = 0; i < 3; i++) {
      const v = cells[k + i];
      const weight =
        (distance(points, 3, v, cells[k + ((i + 1) % 3)]) *
          distance(points, 3, v, cells[k + ((i + 2) % 3)])) **
        -2;
      for (let c = 0; c < 3; c++) normals[3 * v + c] += weight * normal[c];
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]) || 1;
    for (let c = 0; c < 3; c++) normals[at + c] /= length;
  }
  return normals;
}

/** The cosine of the least angle of a triangle with these sides. */
function sharpnessOf(p: number, q: number, r: number): number {
  const [least, most] = [Math.min(p, q, r), Math.max(p, q, r)];
  const middle = p + q + r - least - most;
  return (middle * middle + most * most - least * least) / (2 * middle * most);
}

function hasSharpAngle({ points, topology: { cells } }: Piece): boolean {
  const side = (k: number, i: number): number =>
    distance(points, 3, cells[k + i], cells[k + ((i + 1) % 3)]);
  for (let k = 0; k < cells.length; k += 3)
    if (sharpnessOf(side(k, 0), side(k, 1), side(k, 2)) > SHARP.tolerated) return true;
  return false;
}

/** There is no surface if the triangles are good as they are. Each component keeps its volume. */
export function remeshSurface(surface: Piece, sizing: Sizing): RemeshedSurface {
  const normals = smoothNormals(surface);
  // The root mean square of the normal's rate of turning along the edges at a vertex.
  const [turns, lengths] = [0, 1].map(() => new Float64Array(normals.length / 3));
  forEdges(surface, (a, b) => {
    const [turn, length] = [
      distance(normals, 3, a, b) ** 2,
      distance(surface.points, 3, a, b) ** 2,
    ];
    for (const v of [a, b]) [turns[v], lengths[v]] = [turns[v] + turn, lengths[v] + length];
  });
  const wanted = wantedLengths(
    surface,
    turns.map((turn, v) => Math.sqrt(turn / lengths[v])),
    sizing,
  );
  if (isWellSized(surface, wanted) && !hasSharpAngle(surface)) return {};
  const remesher = new Remesher(surface, rowsOf(normals, 3), Array.from(wanted));
  return {
    surface: remesher.run() ? remesher.finish() : undefined,
    neck: remesher.findNeck(sizing.shortest),
  };
}

class Remesher {
  private readonly mesh: Triangles;
  private readonly rim: Set<number>;
  private readonly componentOf: number[];
  /** Rings of three edges that stood in the way of a collapse. */
  private readonly rings: Triangle[] = [];
  /** Vertices near the latest changes, where there may be more to do. */
  private fresh = new Set<number>();

  constructor(
    private readonly surface: Piece,
    private readonly normals: Vector[],
    private readonly sizes: number[],
  ) {
    this.mesh = new Triangles(surface);
    this.rim = new Set(rimOf(surface.topology));
    this.componentOf = Array.from(surface.topology.componentOf);
  }

  /** Returns whether anything has changed. */
  run(): boolean {
    const { mesh } = this;
    let due = new Set(mesh.all);
    let pass = 0;
    for (; pass < MOST_PASSES; pass++) {
      for (const improve of [
        this.splitLongest,
        this.flipAny,
        this.collapseShortest,
        this.flipAny,
      ]) {
        for (const triangle of [...due]) if (mesh.all.has(triangle)) improve.call(this, triangle);
        for (const vertex of this.fresh) for (const triangle of mesh.at(vertex)) due.add(triangle);
      }
      if (this.fresh.size === 0) break;
      due = new Set([...this.fresh].flatMap((vertex) => mesh.at(vertex)));
      this.fresh = new Set();
    }
    return pass > 0;
  }

  finish(): Rebuilt {
    const { order, ...remeshed } = this.mesh.finish();
    const { surface } = this;
    const sources = firstVertices(remeshed.topology).map((v) => this.componentOf[order[v]]);
    const volumes = componentVolumes(surface);
    // The cones of an open component have their apex at its first vertex, which may have changed.
    const wanted = surface.topology.closed
      ? volumes
      : volumes.map((volume, k) => volume + this.apexShift(remeshed, sources.indexOf(k), k));
    return withHoles(restoreVolumes(remeshed, sources, wanted));
  }

  findNeck(shortest: number): Vector | undefined {
    const ring = this.rings.find(([a, b, c]) =>
      [
        [a, b],
        [b, c],
        [c, a],
      ].every(([p, q]) => this.mesh.along(p, q) && this.length(p, q) < shortest),
    );
    return ring && this.mesh.draft.points[ring[0]];
  }

  /** How the volume of an old component's cones changes when they take the apex of a new one. */
  private apexShift(remeshed: Piece, component: number, old: number): number {
    const { points, topology } = this.surface;
    const [from, to] = [
      rowsOf(points, 3)[firstVertices(topology)[old]],
      rowsOf(remeshed.points, 3)[firstVertices(remeshed.topology)[component]],
    ];
    const { cells, componentOf } = topology;
    const shift = plus(from, -1, to);
    const parts = coneSizes(this.surface).map((_, k) =>
      componentOf[cells[3 * k]] === old
        ? dot(shift, triangleNormal(points, cells[3 * k], cells[3 * k + 1], cells[3 * k + 2])) / 6
        : 0,
    );
    return sum(parts);
  }

  private length(a: number, b: number): number {
    const [p, q] = [this.mesh.draft.points[a], this.mesh.draft.points[b]];
    return Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);
  }

  private shareOf(a: number, b: number): number {
    return (2 * this.length(a, b)) / (this.sizes[a] + this.sizes[b]);
  }

  private sharpness([a, b, c]: Triangle): number {
    return sharpnessOf(this.length(a, b), this.length(b, c), this.length(c, a));
  }

  /** The triangle, starting with its longest edge (sign 1) or its shortest (sign -1). */
  private byEdge(triangle: Triangle, sign: number): Triangle {
    const [p, q, r] = triangle.map((v, k) => sign * this.length(v, triangle[(k + 1) % 3]));
    return startingAt(triangle, triangle[p >= q && p >= r ? 0 : q >= r ? 1 : 2]);
  }

  /** A vertex on the cubic arc from a to b that fits their normals. */
  private between(a: number, b: number, isStraight: boolean): number {
    const { normals, sizes } = this;
    const { draft } = this.mesh;
    const normal = unit(halfway(normals[a], normals[b]));
    const lift = isStraight ? 0 : dot(plus(normals[b], -1, normals[a]), draft.edge(a, b)) / 8;
    normals.push(normal);
    sizes.push((sizes[a] + sizes[b]) / 2);
    this.componentOf.push(this.componentOf[a]);
    return draft.add(a, b, plus(halfway(draft.points[a], draft.points[b]), lift, normal));
  }

  /** Makes the change unless it turns a triangle over. `added[k]` takes the place of `like[k]`. */
  private tryChange(
    old: readonly Triangle[],
    added: Triangle[],
    like: readonly Triangle[],
  ): boolean {
    const { mesh } = this;
    if (!added.every((own, k) => dot(mesh.normalOf(own), mesh.normalOf(like[k])) > UPRIGHT))
      return false;
    mesh.replace(old, added);
    for (const vertex of added.flat()) this.fresh.add(vertex);
    return true;
  }

  private splitLongest(triangle: Triangle): void {
    const [a, b] = this.byEdge(triangle, 1);
    if (this.shareOf(a, b) <= AIMED.most) return;
    const pair = [this.mesh.along(a, b), this.mesh.along(b, a)].filter((own) => own !== undefined);
    for (const isStraight of [pair.length === 1, true]) {
      const middle = this.between(a, b, isStraight);
      const halves = pair.flatMap((own) => [a, b].map((end) => replaced(own, end, middle)));
      if (pair.length === 1) this.rim.add(middle);
      if (
        this.tryChange(
          pair,
          halves,
          pair.flatMap((own) => [own, own]),
        )
      )
        return;
    }
  }

  private flipAny(triangle: Triangle): void {
    const { mesh } = this;
    const [a, b, c] = this.byEdge(triangle, 1);
    const other = mesh.along(b, a);
    if (!other) return;
    const d = startingAt(other, b)[2];
    const cosineAt = (v: number): number => {
      const [p, q] = [this.length(v, a), this.length(v, b)];
      return (p * p + q * q - this.length(a, b) ** 2) / (2 * p * q);
    };
    // The margin keeps the diagonals of squares from turning to and fro.
    if (cosineAt(c) + cosineAt(d) > -0.1 || c === d || mesh.neighbours(c).includes(d)) return;
    const added: Triangle[] = [
      [a, d, c],
      [b, c, d],
    ];
    const worst = (list: Triangle[]): number => Math.max(...list.map((own) => this.sharpness(own)));
    if (worst(added) >= worst([triangle, other])) return;
    // A sliver has no normal to speak of. Otherwise a flip must not cut through a ridge.
    const isSliver = this.sharpness(triangle) > SHARP.tolerated;
    if (!isSliver && dot(mesh.normalOf(triangle), mesh.normalOf(other)) < 0.7) return;
    this.tryChange([triangle, other], added, [other, other]);
  }

  private collapseShortest(triangle: Triangle): void {
    const { mesh, rim } = this;
    const [a, b, c] = this.byEdge(triangle, -1);
    const share = this.shareOf(a, b);
    const isSharp = this.sharpness(triangle) > SHARP.aimed;
    const other = mesh.along(b, a);
    if ((share >= AIMED.least && !isSharp) || !other || (rim.has(a) && rim.has(b))) return;
    const opposite = [c, startingAt(other, b)[2]];
    const around = mesh.neighbours(b);
    const shared = mesh.neighbours(a).find((v) => around.includes(v) && !opposite.includes(v));
    if (shared !== undefined) return void this.rings.push([a, b, shared]);
    if (opposite.every((v) => mesh.at(v).length <= 3)) return;

    const old = [...new Set([...mesh.at(a), ...mesh.at(b)])];
    const kept = old.filter((own) => own !== triangle && own !== other);
    const pinned = [a, b].filter((v) => rim.has(v));
    const worstBefore = Math.max(...old.map((own) => this.sharpness(own)));
    for (const merged of pinned.length > 0 ? pinned : [this.between(a, b, false), a, b]) {
      const added = kept.map((own) => replaced(replaced(own, a, merged), b, merged));
      const longest = Math.max(...added.flat().map((v) => this.shareOf(merged, v)));
      const worst = Math.max(...added.map((own) => this.sharpness(own)));
      const isDue =
        share < TOO_SHORT ||
        (longest <= AIMED.most && share < AIMED.least) ||
        (isSharp && worst < worstBefore);
      if (isDue && this.tryChange(old, added, kept)) return;
    }
  }
}

function replaced([a, b, c]: Triangle, old: number, vertex: number): Triangle {
  return [a === old ? vertex : a, b === old ? vertex : b, c === old ? vertex : c];
}
