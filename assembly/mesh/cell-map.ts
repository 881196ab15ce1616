import { item, setItem } from "../dense/small";
import {
  addScaled3,
  combine3,
  copy3,
  cross3,
  dot3,
  dualBasis3,
  largest3,
  length3,
  scale3,
  set3,
  subtract3,
  vectorAt,
  widen3,
  xOf,
  yOf,
} from "../dense/vector3";
import { Arena } from "../memory/arena";
import { Mesh } from "./mesh";
import { boxCorner } from "./shape";

const gap = memory.data(24, 8);
const MOST_NEWTON_STEPS = 30;

/**
 * The map from the reference cell to one cell at a time. All vectors have three coordinates.
 * Positions are offsets from the cell's first corner, which keeps their digits far from the origin.
 */
@final
export class CellMap {
  mesh: Mesh;
  origin: usize;
  /** The offsets of the corners. */
  corners: usize;
  /** ∂x/∂ξ_a, filled up to three by the unit normal of a front, and by unit vectors. */
  tangents: usize;
  /** ∇ξ_a */
  gradients: usize;
  determinant: f64;
  /** The place that `moveTo` or `locate` last went to. */
  offset: usize;

  static create(arena: Arena, mesh: Mesh): CellMap {
    const map = arena.create<CellMap>();
    map.mesh = mesh;
    map.origin = arena.floats(48).clear().at(0);
    map.offset = vectorAt(map.origin, 1);
    map.tangents = vectorAt(map.origin, 2);
    map.gradients = vectorAt(map.origin, 5);
    map.corners = vectorAt(map.origin, 8);
    for (let a = 0; a < 3; a++) setItem(map.tangents, 4 * a, 1);
    return map;
  }

  /** The derivatives are now set if the mesh is affine, and otherwise by `moveTo` or `locate`. */
  load(cell: i32): void {
    const mesh = this.mesh;
    const shape = mesh.shape;
    const d = mesh.dimension;
    const origin = this.origin;
    const first = cell * shape.corners;
    if (shape.corners == 4 && shape.dimension == 3) return this.loadTetrahedron(first);
    widen3(origin, mesh.point(mesh.cells[first]), d);
    for (let k = 1; k < shape.corners; k++) {
      const corner = vectorAt(this.corners, k);
      widen3(corner, mesh.point(mesh.cells[first + k]), d);
      subtract3(corner, corner, origin);
    }
    if (!mesh.isAffine) return;
    for (let a = 0; a < shape.dimension; a++) {
      copy3(vectorAt(this.tangents, a), vectorAt(this.corners, shape.endOf(a)));
    }
    if (shape.dimension < d) this.setNormal();
    this.determinant = dualBasis3(this.gradients, this.tangents);
  }

  /** The same without loops, since a tetrahedron often has just one point of quadrature. */
  private loadTetrahedron(first: i32): void {
    const points = this.mesh.point(0);
    const cells = this.mesh.cells;
    const origin = vectorAt(points, cells[first]);
    const tangents = this.tangents;
    subtract3(tangents, vectorAt(points, cells[first + 1]), origin);
    subtract3(vectorAt(tangents, 1), vectorAt(points, cells[first + 2]), origin);
    subtract3(vectorAt(tangents, 2), vectorAt(points, cells[first + 3]), origin);
    this.determinant = dualBasis3(this.gradients, tangents);
    copy3(this.origin, origin);
    const corners = this.corners;
    copy3(vectorAt(corners, 1), tangents);
    copy3(vectorAt(corners, 2), vectorAt(tangents, 1));
    copy3(vectorAt(corners, 3), vectorAt(tangents, 2));
  }

  /** The outward unit normal of a front's cell. */
  get normal(): usize {
    return vectorAt(this.tangents, this.mesh.shape.dimension);
  }

  moveTo(xi: usize): void {
    if (this.mesh.isAffine) combine3(this.offset, this.tangents, xi);
    else this.moveMultilinear(xi);
  }

  /** Finds the ξ of an offset, which may lie outside the cell. On a front it is projected. */
  locate(target: usize, xi: usize): bool {
    if (!this.mesh.isAffine) return this.locateByNewton(target, xi);
    const d = this.mesh.shape.dimension;
    const gradients = this.gradients;
    set3(
      xi,
      dot3(gradients, target),
      d > 1 ? dot3(vectorAt(gradients, 1), target) : 0,
      d > 2 ? dot3(vectorAt(gradients, 2), target) : 0,
    );
    copy3(this.offset, target);
    return true;
  }

  /** The largest coordinate difference between the first corner and another. */
  extent(): f64 {
    let extent = 0.0;
    for (let k = 1; k < this.mesh.shape.corners; k++) {
      extent = max(extent, largest3(vectorAt(this.corners, k)));
    }
    return extent;
  }

  private setNormal(): void {
    const first = this.tangents;
    const normal = this.normal;
    if (this.mesh.dimension == 2) set3(normal, yOf(first), -xOf(first), 0);
    else cross3(normal, first, vectorAt(first, 1));
    scale3(normal, 1 / length3(normal), normal);
  }

  /** x = Σ_k x_k Π_a (ξ_a or 1 - ξ_a) */
  private moveMultilinear(xi: usize): void {
    const d = this.mesh.shape.dimension;
    set3(this.offset, 0, 0, 0);
    for (let a = 0; a < d; a++) set3(vectorAt(this.tangents, a), 0, 0, 0);
    for (let bits = 1; bits < 1 << d; bits++) {
      const corner = vectorAt(this.corners, boxCorner(bits));
      // The last round, which differentiates along no axis, gives the position.
      for (let a = 0; a <= d; a++) {
        let weight = 1.0;
        for (let b = 0; b < d; b++) {
          const isFar = (bits >> b) & 1;
          if (b == a) weight *= isFar ? 1 : -1;
          else weight *= isFar ? item(xi, b) : 1 - item(xi, b);
        }
        const sum = a < d ? vectorAt(this.tangents, a) : this.offset;
        addScaled3(sum, sum, weight, corner);
      }
    }
    this.determinant = dualBasis3(this.gradients, this.tangents);
  }

  private locateByNewton(target: usize, xi: usize): bool {
    const d = this.mesh.shape.dimension;
    set3(xi, 0.5, 0.5, d == 3 ? 0.5 : 0);
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      this.moveMultilinear(xi);
      subtract3(gap, target, this.offset);
      let change = 0.0;
      for (let a = 0; a < d; a++) {
        const shift = dot3(vectorAt(this.gradients, a), gap);
        setItem(xi, a, item(xi, a) + shift);
        change += abs(shift);
      }
      if (change > 1e-9 || isNaN(change)) continue;
      this.moveMultilinear(xi);
      return true;
    }
    return false;
  }
}
