// The energy γ = (Σ γ_ℓ^r)^(1/r) with γ_ℓ(p) = sqrt(p · G_ℓ p), in the form of Barrett, Garcke and
// Nürnberg: (4.5) of Nürnberg (2022). With H_ℓ the adjugate of G_ℓ,
//
//   K_ab = Σ_ℓ ω_ℓ s_ℓab H_ℓ,   ω_ℓ = (γ_ℓ / γ)^(r - 1) at the normal of the new position,
//
//   s_ℓab = ±1 / γ_ℓ(N)                         on an edge with the normal N, as long as itself,
//   s_ℓab = e_a · H_ℓ e_b / (2 det G_ℓ γ_ℓ(N))    on a triangle with the edges e and N = e_0 × e_1.
//
// The plane is treated as a part of space, with G_zz = 1.
import { item, rowTimes } from "../../dense/small";
import {
  addScaled3,
  cross3,
  dot3,
  set3,
  subtract3,
  VECTOR3,
  xOf,
  yOf,
  zOf,
} from "../../dense/vector3";
import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { BlockMatrix } from "../../sparse/block-matrix";
import { oppositeEdges } from "../triangles";
import { Tension } from "./tension";

const edges = memory.data(3 * VECTOR3, 8);
const oldNormal = memory.data(VECTOR3, 8);
const newNormal = memory.data(VECTOR3, 8);
const image = memory.data(VECTOR3, 8);
const meanPull = memory.data(VECTOR3, 8);
const rate = memory.data(VECTOR3, 8);
const force = memory.data(VECTOR3, 8);
const lever = memory.data(VECTOR3, 8);

@final
export class MetricTension extends Tension {
  /** Each G_ℓ and each H_ℓ, three by three. */
  private metrics: Floats;
  private adjugates: Floats;
  private exponent: f64;
  // For one cell: s_ℓab with the cell's weight, ω_ℓ, and γ_ℓ at the new normal.
  private s: Floats;
  private omega: Floats;
  private gammas: Floats;
  private gamma: f64;

  static create(arena: Arena, metrics: Floats, exponent: f64): MetricTension {
    const self = arena.create<MetricTension>();
    const count = metrics.length / 9;
    self.metrics = metrics;
    self.adjugates = arena.floats(metrics.length);
    for (let row = 0; row < 3 * count; row++) {
      const first = row - (row % 3);
      const next = metrics.at(3 * (first + ((row + 1) % 3)));
      cross3(self.adjugates.at(3 * row), next, metrics.at(3 * (first + ((row + 2) % 3))));
    }
    self.exponent = exponent;
    self.isNonlinear = exponent != 1 && count > 1;
    self.s = arena.floats(9 * count);
    self.omega = arena.floats(count).fill(1);
    self.gammas = arena.floats(count);
    return self;
  }

  protected fillBlocks(cell: i32): void {
    const d = this.mesh.dimension;
    if (d == 2) this.weighEdge(cell);
    else this.weighTriangle(cell);
    if (this.isNonlinear) this.weighMetrics();
    const blocks = this.blocks.clear();
    for (let l = 0; l < this.omega.length; l++) {
      for (let pair = 0, at = 0; pair < d * d; pair++) {
        const factor = this.omega[l] * this.s[9 * l + pair];
        for (let i = 0; i < d; i++) {
          for (let j = 0; j < d; j++, at++)
            blocks[at] += factor * this.adjugates[9 * l + 3 * i + j];
        }
      }
    }
  }

  /** ∂ω_ℓ/∂N = (r - 1) ω_ℓ (p_ℓ - Σ_m (γ_m / γ)^r p_m), where p_ℓ = G_ℓ N / γ_ℓ². */
  protected addDerivatives(cell: i32, jacobian: BlockMatrix): void {
    super.addDerivatives(cell, jacobian);
    const d = this.mesh.dimension;
    set3(meanPull, 0, 0, 0);
    for (let l = 0; l < this.omega.length; l++) {
      times(image, this.metrics.at(9 * l), newNormal);
      addScaled3(meanPull, meanPull, this.omega[l] / (this.gamma * this.gammas[l]), image);
    }
    for (let l = 0; l < this.omega.length; l++) {
      const squared = this.gammas[l] * this.gammas[l];
      const factor = ((this.exponent - 1) * this.omega[l]) / squared;
      times(image, this.metrics.at(9 * l), newNormal);
      addScaled3(rate, image, -squared, meanPull);
      for (let pair = 0; pair < d * d; pair++) {
        if (pair % d == 0) this.setForce(l, pair / d);
        this.setLever(pair % d);
        cross3(lever, rate, lever);
        const p = this.mesh.slot[d * d * cell + pair];
        for (let i = 0; i < d; i++) {
          for (let j = 0; j < d; j++) {
            jacobian.add(p, i, j, -factor * item(force, i) * item(lever, j));
          }
        }
      }
    }
  }

  private weighEdge(cell: i32): void {
    const tail = this.geometry.at(2 * this.mesh.cells[2 * cell]);
    const head = this.geometry.at(2 * this.mesh.cells[2 * cell + 1]);
    set3(oldNormal, yOf(head) - yOf(tail), xOf(tail) - xOf(head), 0);
    for (let l = 0; l < this.omega.length; l++) {
      const value = this.weights[cell] / this.norm(l, oldNormal);
      this.s[9 * l] = value;
      this.s[9 * l + 1] = -value;
      this.s[9 * l + 2] = -value;
      this.s[9 * l + 3] = value;
    }
  }

  private weighTriangle(cell: i32): void {
    oppositeEdges(edges, this.geometry, 3, this.mesh.cells, 3 * cell);
    cross3(oldNormal, edges, edges + VECTOR3);
    for (let l = 0; l < this.omega.length; l++) {
      const determinant = dot3(this.metrics.at(9 * l), this.adjugates.at(9 * l));
      const scale = this.weights[cell] / (2 * determinant * this.norm(l, oldNormal));
      for (let a = 0; a < 3; a++) {
        times(image, this.adjugates.at(9 * l), edges + a * VECTOR3);
        for (let b = 0; b < 3; b++) {
          this.s[9 * l + 3 * a + b] = scale * dot3(image, edges + b * VECTOR3);
        }
      }
    }
  }

  /** Powers are taken of shares of the largest γ_ℓ, which cannot overflow. */
  private weighMetrics(): void {
    const corners = this.corners;
    if (this.mesh.dimension == 2) set3(newNormal, corners[4], -corners[3], 0);
    else cross3(newNormal, corners.at(3), corners.at(6));
    const gammas = this.gammas;
    let largest = 0.0;
    for (let l = 0; l < gammas.length; l++) {
      gammas[l] = this.norm(l, newNormal);
      largest = max(largest, gammas[l]);
    }
    let sum = 0.0;
    for (let l = 0; l < gammas.length; l++) {
      this.omega[l] = (gammas[l] / largest) ** this.exponent;
      sum += this.omega[l];
    }
    this.gamma = largest * sum ** (1 / this.exponent);
    for (let l = 0; l < gammas.length; l++) this.omega[l] *= this.gamma / (sum * gammas[l]);
  }

  /** force = Σ_b s_ℓab H_ℓ X_b */
  private setForce(l: i32, a: i32): void {
    const d = this.mesh.dimension;
    set3(force, 0, 0, 0);
    for (let b = 1; b < d; b++) {
      addScaled3(force, force, this.s[9 * l + d * a + b], this.corners.at(3 * b));
    }
    times(force, this.adjugates.at(9 * l), force);
  }

  /** When corner b moves by δ, the new normal changes by lever × δ. */
  private setLever(b: i32): void {
    if (this.mesh.dimension == 2) set3(lever, 0, 0, b == 0 ? 1 : -1);
    else subtract3(lever, this.corners.at(3 * ((b + 2) % 3)), this.corners.at(3 * ((b + 1) % 3)));
  }

  private norm(l: i32, p: usize): f64 {
    times(image, this.metrics.at(9 * l), p);
    return sqrt(dot3(p, image));
  }
}

/** out = A v, where out may be v. */
function times(out: usize, a: usize, v: usize): void {
  const x = xOf(v);
  const y = yOf(v);
  const z = zOf(v);
  set3(
    out,
    rowTimes(a, x, y, z),
    rowTimes(a + VECTOR3, x, y, z),
    rowTimes(a + 2 * VECTOR3, x, y, z),
  );
}
