// Keeps the volumes of some regions fixed, with one multiplier Λ_k each. The flow law of a vertex
// gains m_i (Λ_inside - Λ_outside), and each region adds the equation g_k = Σ ± w_i · δ_i = 0:
//
//   [ J  C ] [ Δ ]   [ r ]
//   [ R  0 ] [ s ] = [ g ]     so that     Δ = J⁻¹ r - Z s,   Z = J⁻¹ C,   R Z s = R J⁻¹ r - g.
import { Block } from "../dense/small";
import { addScaled } from "../dense/vector";
import { Arena, closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints, Ptr } from "../memory/pointer";
import { Operator } from "../sparse/operator";
import { FrontMesh } from "./mesh";
import { Ties } from "./ties";

@final
export class FixedVolumes {
  private mesh: FrontMesh;
  /** For each vertex, the regions behind it and ahead of it. Either may be `NONE`. */
  private sides: Ints;
  /** Δ does not depend on Λ, but a good Λ makes r small, and so spares Δ the rounding of a solve. */
  private multipliers: Floats;
  private nextMultipliers: Floats;
  private g: Floats;
  /** The rows of R hold these normals. */
  private gradient: Floats;
  private z: Ptr<Floats>;
  /** (R Z)⁻¹ */
  private inverse: Floats;

  static create(arena: Arena, mesh: FrontMesh, sides: Ints, count: i32): FixedVolumes {
    const self = arena.create<FixedVolumes>();
    self.mesh = mesh;
    self.sides = sides;
    self.multipliers = arena.floats(count);
    self.nextMultipliers = arena.floats(count);
    self.g = arena.floats(count);
    self.gradient = arena.floats(mesh.dimension * mesh.vertices);
    self.z = arena.vectors(count, (mesh.dimension + 1) * mesh.vertices);
    self.inverse = arena.floats(<i64>count * count);
    return self;
  }

  reset(): void {
    this.nextMultipliers.clear();
  }

  addResidual(u: Floats, w: Floats, r: Floats): void {
    this.addColumns(this.multipliers.copyFrom(this.nextMultipliers), r);
    this.sumFluxes(w, u, this.g);
  }

  /** The gradient of a volume is the lumped normal at the end of the path, B + reach δ. */
  setGradient(w: Floats, base: Floats, u: Floats, reach: f64): void {
    if (reach == 0) {
      this.gradient.copyFrom(w);
      return;
    }
    const scope = openScope();
    const d = this.mesh.dimension;
    const end = scope.copy(base);
    for (let k = 0; k < end.length; k++) end[k] += reach * u[k + k / d];
    this.mesh.lumpNormals(end, u, 0, this.gradient);
    closeScope(scope);
  }

  /** `solver` applies J⁻¹. Returns false if the whole matrix is singular. */
  factor(solver: Operator, ties: Ties): bool {
    const scope = openScope();
    const count = this.g.length;
    const small = scope.floats(count);
    const column = scope.floats(this.z[0].length);
    const schur = scope.floats(this.inverse.length);
    for (let k = 0; k < count; k++) {
      small.clear()[k] = 1;
      this.addColumns(small, column.clear());
      ties.foldVector(column);
      solver.apply(column, this.z[k]);
      this.sumFluxes(this.gradient, this.z[k], small);
      for (let row = 0; row < count; row++) schur[row * count + k] = small[row];
    }
    const isRegular = Block.invert(count, 1, schur.at(0), this.inverse.at(0));
    closeScope(scope);
    return isRegular;
  }

  /** Turns J⁻¹ r into Δ. */
  correct(update: Floats): void {
    const scope = openScope();
    const count = this.g.length;
    const excess = scope.floats(count);
    const s = scope.floats(count).clear();
    this.sumFluxes(this.gradient, update, excess);
    addScaled(excess, -1, this.g);
    Block.addTimesVector(count, 1, this.inverse.at(0), excess.at(0), s.at(0));
    for (let k = 0; k < count; k++) addScaled(update, -s[k], this.z[k]);
    addScaled(this.nextMultipliers.copyFrom(this.multipliers), -1, s);
    closeScope(scope);
  }

  /** r += C Λ */
  private addColumns(multipliers: Floats, r: Floats): void {
    const d = this.mesh.dimension;
    const mass = this.mesh.mass;
    const sides = this.sides;
    for (let i = 0, n = mass.length; i < n; i++) {
      if (sides[2 * i] != NONE) r[(d + 1) * i + d] += mass[i] * multipliers[sides[2 * i]];
      if (sides[2 * i + 1] != NONE) r[(d + 1) * i + d] -= mass[i] * multipliers[sides[2 * i + 1]];
    }
  }

  /** Σ ± w_i · δ_i round each region. */
  private sumFluxes(w: Floats, u: Floats, sums: Floats): void {
    const d = this.mesh.dimension;
    const sides = this.sides;
    sums.clear();
    for (let i = 0, n = this.mesh.vertices; i < n; i++) {
      let flux = 0.0;
      for (let c = 0; c < d; c++) flux += w[d * i + c] * u[(d + 1) * i + c];
      if (sides[2 * i] != NONE) sums[sides[2 * i]] += flux;
      if (sides[2 * i + 1] != NONE) sums[sides[2 * i + 1]] -= flux;
    }
  }
}
