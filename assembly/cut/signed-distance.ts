import {
  addScaled3,
  copy3,
  dot3,
  length3,
  subtract3,
  vectorAt,
  widen3,
  xOf,
  yOf,
  zOf,
} from "../dense/vector3";
import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats } from "../memory/pointer";
import { CellMap } from "../mesh/cell-map";
import { Mesh } from "../mesh/mesh";
import { DistanceTo } from "../search/box-tree";
import { squaredDistanceToSegment, squaredDistanceToTriangle } from "../search/triangle";

const corners = memory.data(3 * 24, 8);
const offset = memory.data(24, 8);
const edge = memory.data(24, 8);
const other = memory.data(24, 8);
const normal = memory.data(24, 8);

/**
 * The distance to a front, negative inside. The side is judged at the nearest point, by the mean
 * of the normals around it weighted by angle (Bærentzen and Aanæs 2005).
 */
@final
export class SignedDistance extends DistanceTo {
  /** The outward unit normal of each cell. */
  normals: Floats;
  private front: Mesh;
  private vertexNormals: Floats;
  /** The query is origin + point, kept apart for the sake of its digits. */
  private origin: usize;
  private point: usize;
  private nearest: i32;
  private least: f64;

  static to(arena: Arena, front: Mesh): SignedDistance {
    const self = arena.create<SignedDistance>();
    const d = front.dimension;
    self.front = front;
    self.normals = arena.floats(3 * front.count);
    self.vertexNormals = arena.floats((3 * front.points.length) / d).clear();
    const map = CellMap.create(arena, front);
    for (let cell = 0; cell < front.count; cell++) {
      map.load(cell);
      copy3(self.normals.at(3 * cell), map.normal);
      for (let k = 0; k < d; k++) {
        const sum = self.vertexNormals.at(3 * front.vertex(cell, k));
        addScaled3(sum, sum, d == 2 ? 1 : angleAt(map.corners, k), map.normal);
      }
    }
    return self;
  }

  at(origin: usize, point: usize): f64 {
    this.origin = origin;
    this.point = point;
    this.least = Infinity;
    addScaled3(offset, origin, 1, point);
    this.front.tree().nearest(xOf(offset), yOf(offset), zOf(offset), this);
    this.loadCorners(this.nearest);
    const distance = sqrt(this.least);
    return this.sideAtNearest(distance) < 0 ? -distance : distance;
  }

  squared(cell: i32, _x: f64, _y: f64, _z: f64): f64 {
    this.loadCorners(cell);
    const second = vectorAt(corners, 1);
    const squared =
      this.front.dimension == 2
        ? squaredDistanceToSegment(this.point, corners, second)
        : squaredDistanceToTriangle(this.point, corners, second, vectorAt(corners, 2));
    if (squared < this.least) {
      this.least = squared;
      this.nearest = cell;
    }
    return squared;
  }

  /** The nearest point is taken to be a corner, or on an edge, if that is as near to rounding. */
  private sideAtNearest(distance: f64): f64 {
    const front = this.front;
    const d = front.dimension;
    const reach = distance * (1 + 1e-13);
    for (let k = 0; k < d; k++) {
      subtract3(offset, this.point, vectorAt(corners, k));
      if (length3(offset) > reach) continue;
      return dot3(offset, this.vertexNormals.at(3 * front.vertex(this.nearest, k)));
    }
    copy3(normal, this.normals.at(3 * this.nearest));
    for (let k = 0; d == 3 && k < 3; k++) {
      const a = vectorAt(corners, (k + 1) % 3);
      const b = vectorAt(corners, (k + 2) % 3);
      const beyond = front.cellBeyond(this.nearest, k);
      if (beyond == NONE || squaredDistanceToSegment(this.point, a, b) > reach * reach) continue;
      addScaled3(normal, normal, 1, this.normals.at(3 * beyond));
      subtract3(offset, this.point, a);
      break;
    }
    return dot3(offset, normal);
  }

  private loadCorners(cell: i32): void {
    const front = this.front;
    for (let k = 0; k < front.dimension; k++) {
      const corner = vectorAt(corners, k);
      widen3(corner, front.point(front.vertex(cell, k)), front.dimension);
      subtract3(corner, corner, this.origin);
    }
  }
}

function angleAt(triangle: usize, k: i32): f64 {
  subtract3(edge, vectorAt(triangle, (k + 1) % 3), vectorAt(triangle, k));
  subtract3(other, vectorAt(triangle, (k + 2) % 3), vectorAt(triangle, k));
  const cosine = dot3(edge, other) / (length3(edge) * length3(other));
  return Math.acos(max(-1.0, min(cosine, 1.0)));
}
