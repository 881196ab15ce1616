import { dot, matrix, scalar, vector } from "../../fem/forms/algebra.js";
import { normal } from "../../fem/forms/calculus.js";
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import { byPhase } from "../../fem/forms/sides.js";
import type { Field } from "../../fem/spaces/field.js";
import type { Conserved, Law } from "./law.js";
import { componentsOf } from "./problem.js";

export interface Medium {
  density: number;
  soundSpeed: number;
}

export type SoundFields = { readonly pressure: Field<0>; readonly velocity: Field<1> };

/** The law for U = (m, q), the momentum m = ρ u and the strain q = p / (ρ c²). */
export class AcousticLaw implements Law {
  readonly components: number;
  readonly speed: Expression<0>;
  readonly normalSpeed: Expression<0>;
  private readonly axes: number[];
  private readonly density: Expression<0>;
  private readonly modulus: Expression<0>;

  constructor(
    dimension: number,
    private readonly inside: Medium,
    private readonly outside: Medium,
  ) {
    this.components = dimension + 1;
    this.axes = Array.from({ length: dimension }, (_, axis) => axis);
    this.speed = this.normalSpeed = byPhase(inside.soundSpeed, outside.soundSpeed);
    this.density = byPhase(inside.density, outside.density);
    this.modulus = byPhase(modulusOf(inside), modulusOf(outside));
  }

  /** F = (p I, u) */
  flux(U: Conserved): Expression<2> {
    const p = this.strain(U).times(this.modulus);
    const stress = this.axes.map((i) => this.axes.map((j) => (i === j ? p : 0)));
    return matrix([...stress, this.momentum(U).over(this.density)]);
  }

  /** The only pair that is both conservative and stable. */
  interfacePenalty(): Expression<0> {
    return byPhase(0.5, -0.5);
  }

  weighted(U: Conserved): Conserved {
    return this.join(this.momentum(U).over(this.density), this.strain(U).times(this.modulus));
  }

  state(pressure: Coefficient, velocity: Coefficient<1>): Conserved {
    return this.join(vector(velocity).times(this.density), scalar(pressure).over(this.modulus));
  }

  /** The mirror image that makes u·n = 0 on a rigid wall, or p = 0 on a free one. */
  mirrored(U: Conserved, wall: "rigid" | "free"): Conserved {
    const [m, q] = [this.momentum(U), this.strain(U)];
    if (wall === "free") return this.join(m, q.negated());
    return this.join(m.minus(normal.times(dot(m, normal)).times(2)), q);
  }

  fields(U: Field<1>): SoundFields {
    const { inside, outside, axes } = this;
    const moduli = { inside: modulusOf(inside), outside: modulusOf(outside) };
    const volumes = { inside: 1 / inside.density, outside: 1 / outside.density };
    return {
      pressure: componentsOf(U, { rank: 0, first: axes.length }, moduli),
      velocity: componentsOf(U, { rank: 1, first: 0, count: axes.length }, volumes),
    };
  }

  private momentum(U: Conserved): Expression<1> {
    return vector(this.axes.map((axis) => U.component(axis)));
  }

  private strain(U: Conserved): Expression<0> {
    return U.component(this.axes.length);
  }

  private join(m: Expression<1>, q: Expression<0>): Conserved {
    return vector([...this.axes.map((axis) => m.component(axis)), q]);
  }
}

function modulusOf({ density, soundSpeed }: Medium): number {
  return density * soundSpeed ** 2;
}
