import { addStrip } from "../dense/strip";
import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { BlockSolver } from "../solve/block-solver";
import { NonlinearProblem } from "../solve/nonlinear";
import { BlockMatrix } from "../sparse/block-matrix";
import { Connectivity } from "./connectivity";

/**
 * Equations with a few unknowns at each vertex of a front, whose linear part is
 *
 *   Σ_j matrix_ij (u_j - u_i) + local_i u_i + constant_i.
 *
 * On a fine mesh the stiffness dwarfs the mass. Kept apart, neither loses digits to the other.
 */
export abstract class BlockEquations extends NonlinearProblem {
  /** Its block rows must sum to zero. */
  matrix: BlockMatrix;
  constant: Floats;
  /** Asks for the matrix of Picard's method in place of the Jacobian. */
  isLagged: bool;
  jacobian: BlockMatrix;
  solver: BlockSolver;

  private local: Floats;
  private hasLocal: bool;
  private diagonal: Ints;

  protected allocate(arena: Arena, mesh: Connectivity, blockSize: i32): void {
    this.diagonal = mesh.diagonal;
    this.constant = arena.floats(<i64>blockSize * mesh.vertices);
    this.local = arena.floats(<i64>blockSize * this.constant.length).clear();
    this.matrix = BlockMatrix.create(arena, mesh.pattern, blockSize);
    this.jacobian = BlockMatrix.create(arena, mesh.pattern, blockSize);
    this.solver = BlockSolver.create(arena, this.jacobian);
  }

  clearTerms(): void {
    this.matrix.values.clear();
    this.constant.clear();
    if (this.hasLocal) this.local.clear();
    this.hasLocal = false;
  }

  /** Couples two unknowns of vertex i. */
  addLocal(i: i32, row: i32, column: i32, value: f64): void {
    const b = this.matrix.blockSize;
    this.local[(i * b + row) * b + column] += value;
    this.hasLocal = true;
  }

  /** value (u_j - u_i) in an equation of vertex i, where (i, j) is entry p of the pattern. */
  addDifference(i: i32, p: i32, row: i32, column: i32, value: f64): void {
    this.matrix.add(p, row, column, value);
    this.matrix.add(this.diagonal[i], row, column, -value);
  }

  /** own u_i + other u_j in an equation of vertex i, where (i, j) is entry p of the pattern. */
  addPair(i: i32, p: i32, row: i32, column: i32, own: f64, other: f64): void {
    this.addDifference(i, p, row, column, other);
    this.addLocal(i, row, column, own + other);
  }

  residual(u: Floats, r: Floats): void {
    this.addProduct(u, r.copyFrom(this.constant));
  }

  linearize(u: Floats): bool {
    assert(u.length == this.constant.length);
    this.startJacobian();
    return this.solver.factor();
  }

  correct(r: Floats, update: Floats): void {
    this.solver.apply(r, update);
  }

  /** Of a line search. There is none by default: easing the problem on failure is surer. */
  shortestStep(): f64 {
    return 1;
  }

  /** For equations in units in which the front has a size of about 1. */
  sizeOf(update: Floats, u: Floats): f64 {
    let size = 0.0;
    for (let k = 0, n = u.length; k < n; k++) size = max(size, abs(update[k]) / (1 + abs(u[k])));
    return size;
  }

  /** r += the linear part, less its constant. */
  protected addProduct(u: Floats, r: Floats): void {
    this.matrix.addProductOfDifferences(u, r);
    if (!this.hasLocal) return;
    const b = this.matrix.blockSize;
    const local = this.local;
    for (let first = 0, at = 0, n = u.length; first < n; first += b) {
      for (let row = first; row < first + b; row++) {
        let sum = 0.0;
        for (let column = first; column < first + b; column++) sum += local[at++] * u[column];
        r[row] += sum;
      }
    }
  }

  /** Sets the Jacobian to that of the linear part, and returns its values. */
  protected startJacobian(): Floats {
    const values = this.jacobian.values.copyFrom(this.matrix.values);
    if (!this.hasLocal) return values;
    const area = this.matrix.blockSize * this.matrix.blockSize;
    const local = this.local;
    for (let i = 0, n = this.diagonal.length; i < n; i++) {
      addStrip(area, 1, local.at(i * area), values.at(this.diagonal[i] * area));
    }
    return values;
  }
}
