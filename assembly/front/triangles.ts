import { addScaled3, cross3, dot3, subtract3, VECTOR3, xOf, yOf, zOf } from "../dense/vector3";
import { Floats, Ints } from "../memory/pointer";
import { BlockMatrix } from "../sparse/block-matrix";
import { FrontMesh } from "./mesh";

// The edges e_a of one triangle, each opposite its corner a, and their changes under δ.
const edges = memory.data(3 * VECTOR3, 8);
const changes = memory.data(3 * VECTOR3, 8);
const first = memory.data(VECTOR3, 8);
const second = memory.data(VECTOR3, 8);
const normal = memory.data(VECTOR3, 8);

/** Seen from outside, the corners of each triangle run anticlockwise. */
@final
export class TriangleMesh extends FrontMesh {
  /** A triangle T has the stiffness matrix e_a · e_b / (4 |T|). */
  integrate(points: Floats): void {
    const cells = this.cells;
    const stiffness = this.stiffness.clear();
    const mass = this.mass.clear();
    let total = 0.0;
    for (let k = 0, n = cells.length; k < n; k += 3) {
      oppositeEdges(edges, points, 3, cells, k);
      cross3(normal, edges, edges + VECTOR3);
      const area = 0.5 * sqrt(dot3(normal, normal));
      const scale = 0.25 / area;
      for (let a = 0; a < 3; a++) {
        for (let b = 0; b < 3; b++) {
          const product = dot3(edges + a * VECTOR3, edges + b * VECTOR3);
          stiffness[this.slot[3 * (k + a) + b]] += scale * product;
        }
        mass[cells[k + a]] += area / 3;
      }
      total += area;
    }
    this.measure = total;
  }

  /**
   * Each corner gets a sixth of the mean of e_0 × e_1 along the path. That is quadratic in time, so
   * its mean is the value halfway plus (reach² / 12) δe_0 × δe_1: Bao and Zhao (3.12).
   */
  lumpNormals(points: Floats, u: Floats, reach: f64, w: Floats): void {
    const cells = this.cells;
    w.clear();
    for (let k = 0, n = cells.length; k < n; k += 3) {
      oppositeEdges(edges, points, 3, cells, k);
      oppositeEdges(changes, u, 4, cells, k);
      addScaled3(first, edges, 0.5 * reach, changes);
      addScaled3(second, edges + VECTOR3, 0.5 * reach, changes + VECTOR3);
      cross3(normal, first, second);
      cross3(first, changes, changes + VECTOR3);
      addScaled3(normal, normal, (reach * reach) / 12, first);
      for (let a = 0; a < 3; a++) {
        const target = w.at(3 * cells[k + a]);
        addScaled3(target, target, 1.0 / 6, normal);
      }
    }
  }

  /** When corner b moves by δ, each share changes by (reach / 12) g × δ: g = e_b + (2/3) reach δe_b. */
  addNormalDerivatives(points: Floats, u: Floats, reach: f64, jacobian: BlockMatrix): void {
    const cells = this.cells;
    const rate = reach / 12;
    const g = first;
    for (let k = 0, n = cells.length; k < n; k += 3) {
      oppositeEdges(edges, points, 3, cells, k);
      oppositeEdges(changes, u, 4, cells, k);
      for (let b = 0; b < 3; b++) {
        addScaled3(g, edges + b * VECTOR3, (2 * reach) / 3, changes + b * VECTOR3);
        for (let a = 0; a < 3; a++) {
          const p = this.slot[3 * (k + a) + b];
          const own = 4 * cells[k + a];
          const s = rate * u[own + 3];
          jacobian.add(p, 0, 1, -s * zOf(g));
          jacobian.add(p, 0, 2, s * yOf(g));
          jacobian.add(p, 1, 0, s * zOf(g));
          jacobian.add(p, 1, 2, -s * xOf(g));
          jacobian.add(p, 2, 0, -s * yOf(g));
          jacobian.add(p, 2, 1, s * xOf(g));
          cross3(second, u.at(own), g);
          const lastRow = jacobian.block(p) + 12 * 8;
          addScaled3(lastRow, lastRow, rate, second);
        }
      }
    }
  }
}

/** The three edges of the triangle at `cells[k ..]`, for vectors that are `stride` apart. */
export function oppositeEdges(out: usize, vectors: Floats, stride: i32, cells: Ints, k: i32): void {
  const a = vectors.at(stride * cells[k]);
  const b = vectors.at(stride * cells[k + 1]);
  const c = vectors.at(stride * cells[k + 2]);
  subtract3(out, c, b);
  subtract3(out + VECTOR3, a, c);
  subtract3(out + 2 * VECTOR3, b, a);
}
