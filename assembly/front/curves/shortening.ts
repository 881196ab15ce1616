// Curve shortening in any dimension, (2.9) of Deckelnick and Nürnberg:
//
//   (δ, η |G_ρ|²)ʰ + dt ((B + δ)_ρ, η_ρ) = dt (f, η)ʰ.
//
// One tridiagonal matrix serves all the coordinates.
import { addScaled } from "../../dense/vector";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { Connectivity } from "../connectivity";
import { ParametrizedStep } from "./parametrized";

/** The second pass removes the rounding error of the first. */
const PASSES = 2;

@final
export class ShorteningStep extends ParametrizedStep {
  static create(arena: Arena, mesh: Connectivity): ShorteningStep {
    const self = arena.create<ShorteningStep>();
    self.allocate(arena, mesh, 1);
    return self;
  }

  /** Returns false if the matrix is singular. */
  solve(displacement: Floats): bool {
    const scope = openScope();
    const d = this.dimension;
    const u = scope.floats(this.mesh.vertices);
    const r = scope.floats(u.length);
    const update = scope.floats(u.length);
    this.assembleMatrix();
    const isRegular = this.linearize(u);
    for (let c = 0; c < d && isRegular; c++) {
      this.assembleConstant(c);
      u.clear();
      for (let pass = 0; pass < PASSES; pass++) {
        this.residual(u, r);
        this.correct(r, update);
        addScaled(u, -1, update);
      }
      for (let i = 0; i < u.length; i++) displacement[d * i + c] = u[i];
    }
    closeScope(scope);
    return isRegular;
  }

  private assembleMatrix(): void {
    const cells = this.mesh.cells;
    this.clearTerms();
    for (let k = 0, n = cells.length; k < n; k++) {
      const h = this.spacing[k >> 1];
      this.addLocal(cells[k], 0, 0, 0.5 * h * this.squaredSpeed(k));
      this.addDifference(cells[k], this.mesh.across(k), 0, 0, -this.dt / h);
    }
  }

  private assembleConstant(c: i32): void {
    const cells = this.mesh.cells;
    const constant = this.constant.clear();
    for (let k = 0, n = cells.length; k < n; k++) {
      constant[cells[k]] -= this.dt * this.derivative(this.base, k, c) + this.load(k, c);
    }
  }
}
