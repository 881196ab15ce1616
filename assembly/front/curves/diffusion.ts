// Curve diffusion in any dimension, (2.10) of Deckelnick and Nürnberg. A vertex has the unknowns δ
// and y ≈ x_ρρ / |x_ρ|². With a = G_ρ, a known field Y and c = Y_ρ,
//
//   (δ, χ |a|²) - dt [(y_ρ, χ_ρ) + 2 ((y_ρ · a) Y, χ) + (F y, χ)] = dt (f, χ)ʰ
//   (y, η |a|²) + ((B + δ)_ρ, η_ρ) + {2 ((δ_ρ · a) Y, η)}         = 0
//
//   F = |a|² Y ⊗ Y + 2 (c ⊗ a - a ⊗ c) + 2 (a · Y) (a ⊗ Y - Y ⊗ a).
import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { Connectivity } from "../connectivity";
import { ParametrizedStep } from "./parametrized";

export enum Coefficients {
  Known,
  /** With the term in braces, which follows the change of |a|²: the predictor (4.1). */
  Linearized,
  /** G = B + δ and Y = y: the predictor (4.4). */
  Implicit,
}

/** The three-point Gauss rule on [0, 1] is exact for the integrands, which have degree 4. */
const GAUSS_OFFSET = 0.3872983346207417;

@final
export class DiffusionStep extends ParametrizedStep {
  private known: Floats;
  private coefficients: Coefficients;
  // On one edge: a, c, Y at one point, and ∫ F φ_i φ_i and ∫ F φ_i φ_j.
  private a: Floats;
  private c: Floats;
  private y: Floats;
  private own: Floats;
  private other: Floats;

  static create(arena: Arena, mesh: Connectivity, d: i32): DiffusionStep {
    const self = arena.create<DiffusionStep>();
    self.allocate(arena, mesh, 2 * d);
    self.a = arena.floats(d);
    self.c = arena.floats(d);
    self.y = arena.floats(d);
    self.own = arena.floats(d * d);
    self.other = arena.floats(d * d);
    return self;
  }

  /** Follows `begin`. With implicit coefficients, G and Y are overwritten. */
  setCoefficients(known: Floats, coefficients: Coefficients): void {
    this.known = known;
    this.coefficients = coefficients;
    if (coefficients != Coefficients.Implicit) this.assemble();
  }

  residual(u: Floats, r: Floats): void {
    if (this.coefficients == Coefficients.Implicit) {
      const d = this.dimension;
      for (let k = 0, n = this.base.length; k < n; k++) {
        this.geometry[k] = this.base[k] + u[k + d * (k / d)];
        this.known[k] = u[k + d * (k / d) + d];
      }
      this.assemble();
    }
    super.residual(u, r);
  }

  private assemble(): void {
    this.clearTerms();
    for (let k = 0, n = this.mesh.cells.length; k < n; k++) this.addEnd(k);
  }

  /** What an edge adds to the equations of its end `cells[k]`, with ρ running away from that end. */
  private addEnd(k: i32): void {
    const d = this.dimension;
    const i = this.mesh.cells[k];
    const j = this.mesh.cells[k ^ 1];
    const p = this.mesh.across(k);
    const h = this.spacing[k >> 1];
    const dt = this.dt;
    const mass = h * this.squaredSpeed(k);
    this.integrateF(k);
    for (let m = 0; m < d; m++) {
      this.addPair(i, p, m, m, mass / 3, mass / 6);
      this.addDifference(i, p, m, d + m, dt / h);
      this.constant[2 * d * i + m] -= this.load(k, m);
      this.addPair(i, p, d + m, d + m, mass / 3, mass / 6);
      this.addDifference(i, p, d + m, m, -1 / h);
      this.constant[2 * d * i + d + m] -= this.derivative(this.base, k, m);
      const meanY = this.known[d * i + m] / 3 + this.known[d * j + m] / 6;
      for (let n = 0; n < d; n++) {
        const pull = 2 * meanY * this.a[n];
        this.addDifference(i, p, m, d + n, -dt * pull);
        this.addPair(i, p, m, d + n, -dt * this.own[d * m + n], -dt * this.other[d * m + n]);
        if (this.coefficients == Coefficients.Linearized) this.addDifference(i, p, d + m, n, pull);
      }
    }
  }

  private integrateF(k: i32): void {
    for (let m = 0; m < this.dimension; m++) {
      this.a[m] = this.derivative(this.geometry, k, m);
      this.c[m] = this.derivative(this.known, k, m);
    }
    this.own.clear();
    this.other.clear();
    this.addGaussPoint(k, 0.5 - GAUSS_OFFSET, 5.0 / 18);
    this.addGaussPoint(k, 0.5, 8.0 / 18);
    this.addGaussPoint(k, 0.5 + GAUSS_OFFSET, 5.0 / 18);
  }

  private addGaussPoint(k: i32, s: f64, weight: f64): void {
    const d = this.dimension;
    const h = this.spacing[k >> 1];
    const a = this.a;
    const c = this.c;
    const y = this.y;
    let aa = 0.0;
    let ay = 0.0;
    for (let m = 0; m < d; m++) {
      y[m] = this.known[d * this.mesh.cells[k] + m] + s * h * c[m];
      aa += a[m] * a[m];
      ay += a[m] * y[m];
    }
    const test = weight * h * (1 - s);
    for (let m = 0; m < d; m++) {
      for (let n = 0; n < d; n++) {
        const turn = c[m] * a[n] - a[m] * c[n] + ay * (a[m] * y[n] - y[m] * a[n]);
        const f = test * (aa * y[m] * y[n] + 2 * turn);
        this.own[d * m + n] += (1 - s) * f;
        this.other[d * m + n] += s * f;
      }
    }
  }
}
