import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { BlockMatrix } from "../../sparse/block-matrix";
import { FrontMesh } from "../mesh";

/**
 * A surface energy that differs from cell to cell or with the direction. In the curvature equation
 * of corner a of a cell it gives -Σ_b K_ab X_b, with d by d blocks K_ab whose rows sum to zero.
 */
export abstract class Tension {
  /** Whether K depends on the new position, and not on the step's geometry alone. */
  isNonlinear: bool;

  protected mesh: FrontMesh;
  protected geometry: Floats;
  protected base: Floats;
  /** A factor for the energy of each cell. */
  protected weights: Floats;
  /** K of one cell. Entry (i, j) of K_ab is at ((a d + b) d + i) d + j. */
  protected blocks: Floats;
  /** X_b - X_0 for the corners of one cell, with three coordinates each. */
  protected corners: Floats;
  private still: Floats;

  attach(arena: Arena, mesh: FrontMesh, geometry: Floats, base: Floats, weights: Floats): void {
    const d = mesh.dimension;
    this.mesh = mesh;
    this.geometry = geometry;
    this.base = base;
    this.weights = weights;
    this.blocks = arena.floats(d * d * d * d);
    this.corners = arena.floats(9).clear();
    this.still = arena.floats((d + 1) * mesh.vertices).clear();
  }

  /** Sets `blocks`, once `corners` are set. */
  protected abstract fillBlocks(cell: i32): void;

  addLinear(matrix: BlockMatrix, constant: Floats): void {
    for (let cell = 0, n = this.weights.length; cell < n; cell++) {
      this.visit(cell, this.still);
      this.subtractBlocks(cell, matrix);
      this.subtractForces(cell, constant);
    }
  }

  addResidual(u: Floats, r: Floats): void {
    for (let cell = 0, n = this.weights.length; cell < n; cell++) {
      this.visit(cell, u);
      this.subtractForces(cell, r);
    }
  }

  addJacobian(u: Floats, jacobian: BlockMatrix): void {
    for (let cell = 0, n = this.weights.length; cell < n; cell++) {
      this.visit(cell, u);
      this.addDerivatives(cell, jacobian);
    }
  }

  /** Of the cell just visited. Where K depends on the new position, this is only a part. */
  protected addDerivatives(cell: i32, jacobian: BlockMatrix): void {
    this.subtractBlocks(cell, jacobian);
  }

  private visit(cell: i32, u: Floats): void {
    const d = this.mesh.dimension;
    const base = this.base;
    const first = this.mesh.cells[d * cell];
    for (let b = 1; b < d; b++) {
      const v = this.mesh.cells[d * cell + b];
      for (let c = 0; c < d; c++) {
        const change = u[(d + 1) * v + c] - u[(d + 1) * first + c];
        this.corners[3 * b + c] = base[d * v + c] - base[d * first + c] + change;
      }
    }
    this.fillBlocks(cell);
  }

  private subtractBlocks(cell: i32, matrix: BlockMatrix): void {
    const d = this.mesh.dimension;
    for (let pair = 0, at = 0; pair < d * d; pair++) {
      const p = this.mesh.slot[d * d * cell + pair];
      for (let i = 0; i < d; i++) {
        for (let j = 0; j < d; j++) matrix.add(p, i, j, -this.blocks[at++]);
      }
    }
  }

  private subtractForces(cell: i32, r: Floats): void {
    const d = this.mesh.dimension;
    for (let a = 0; a < d; a++) {
      const row = (d + 1) * this.mesh.cells[d * cell + a];
      for (let b = 1; b < d; b++) {
        for (let i = 0, at = (a * d + b) * d * d; i < d; i++) {
          for (let j = 0; j < d; j++) r[row + i] -= this.blocks[at++] * this.corners[3 * b + j];
        }
      }
    }
  }
}
