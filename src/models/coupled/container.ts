// The walls of a mesh, as they hold a front in and let its rim slide.
import { locatePoints } from "../../engine/mesh.js";
import { slidingTies, type Tie } from "../../engine/ties.js";
import {
  type Bounds,
  boundsOf,
  concatenate,
  describeVertex,
  extentOf,
  pointAt,
} from "../../geometry/coordinates.js";
import { facetVertices } from "../../geometry/mesh/checks.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { largestMagnitude, triangleNormal } from "../../geometry/measures.js";
import { type Piece, rimOf } from "../../geometry/topology.js";
import { MeniscusError } from "../../support/error.js";
import { lazy } from "../../support/lazy.js";

/** A flat part of the boundary. */
interface Wall extends Bounds {
  readonly normal: number[];
  readonly point: Float64Array;
}

/** A vertex this near a wall, for the size of the mesh, lies on it. */
const ON_WALL = 1e-9;

export class Container {
  private readonly slack: number;
  private readonly walls = lazy(() => this.findWalls());

  constructor(private readonly mesh: Mesh) {
    const extent = extentOf(boundsOf(mesh.points, mesh.dimension));
    this.slack = ON_WALL * extent + 8 * Number.EPSILON * largestMagnitude(mesh.points);
  }

  holds({ points }: Piece): boolean {
    return !locatePoints(this.mesh, points).cells.includes(-1);
  }

  /** Refuses a first front that is not in the mesh, or ends in the middle of it. */
  check(owner: string, { points, topology }: Piece): void {
    const d = this.mesh.dimension;
    const refusal = (problem: string): MeniscusError =>
      new MeniscusError("invalid-shape", `${owner}: ${problem}`);
    if (
      topology.kind === "network" ||
      topology.dimension !== d ||
      (topology.kind === "curve") !== (d === 2)
    ) {
      const found = `a ${topology.kind} in ${topology.dimension} dimensions and a mesh in ${d}`;
      throw new MeniscusError(
        "unsupported",
        `${owner} takes a curve in a plane mesh or a surface in a solid one, but got ${found}.`,
      );
    }
    const outside = locatePoints(this.mesh, points).cells.indexOf(-1);
    if (outside >= 0)
      throw refusal(
        `vertex ${describeVertex(points, d, outside)} of the shape lies outside the mesh.`,
      );
    const loose = rimOf(topology).find((v) => this.wallsAt(pointAt(points, d, v)).length === 0);
    if (loose === undefined) return;
    throw refusal(
      `the shape ends at vertex ${describeVertex(points, d, loose)}, which is not on a wall of the mesh.`,
    );
  }

  ties({ points, topology }: Piece): Tie[] {
    return rimOf(topology).flatMap((vertex) => {
      const walls = this.wallsAt(pointAt(points, topology.dimension, vertex));
      return slidingTies(
        vertex,
        walls.map(({ normal }) => normal),
      );
    });
  }

  /** Whether a rim has slid off the end of its wall, into the open. */
  hasLostRim({ points, topology }: Piece): boolean {
    return rimOf(topology).some(
      (v) => this.wallsAt(pointAt(points, topology.dimension, v)).length === 0,
    );
  }

  private wallsAt(point: Float64Array): Wall[] {
    const { slack } = this;
    return this.walls().filter(
      (wall) =>
        this.isInPlane(wall, point) &&
        point.every((x, c) => x >= wall.min[c] - slack && x <= wall.max[c] + slack),
    );
  }

  private isInPlane({ normal, point }: Wall, other: Float64Array): boolean {
    return Math.abs(normal.reduce((sum, n, c) => sum + n * (other[c] - point[c]), 0)) <= this.slack;
  }

  private findWalls(): Wall[] {
    const { mesh } = this;
    const d = mesh.dimension;
    const verticesOf = facetVertices(mesh);
    const walls: Wall[] = [];
    mesh.neighbours.forEach((beyond, facet) => {
      if (beyond >= 0) return;
      const vertices = verticesOf(facet);
      const corners = Array.from(vertices, (v) => pointAt(mesh.points, d, v));
      const at = walls.findIndex((wall) => corners.every((corner) => this.isInPlane(wall, corner)));
      const known =
        at < 0 ? [] : [walls[at].min, walls[at].max].map((own) => Float64Array.from(own));
      const flat = concatenate([...corners, ...known]);
      const direction =
        d === 2 ? [flat[3] - flat[1], flat[0] - flat[2]] : triangleNormal(flat, 0, 1, 2);
      const normal = direction.map((x) => x / Math.hypot(...direction));
      if (at < 0) walls.push({ normal, point: corners[0], ...boundsOf(flat, d) });
      else walls[at] = { ...walls[at], ...boundsOf(flat, d) };
    });
    return walls;
  }
}
