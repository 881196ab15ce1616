// An insoluble surfactant. Its concentration w is linear, and is kept as a field of the whole mesh.
import { extendNodal } from "../../../engine/nodal.js";
import { pow } from "../../../fem/forms/algebra.js";
import { cellSize } from "../../../fem/forms/calculus.js";
import type { Coefficient, Expression } from "../../../fem/forms/expression.js";
import { integral } from "../../../fem/forms/integral.js";
import { integrate } from "../../../fem/problems/integrate.js";
import type { Terms } from "../../../fem/problems/problem.js";
import { solve } from "../../../fem/problems/solve.js";
import { marksOf, type Region } from "../../../fem/regions/region.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import type { Cut } from "../../../fem/unfitted/cut.js";
import { combination } from "../../../geometry/coordinates.js";
import { sum } from "../../../geometry/measures.js";
import { MeniscusError } from "../../../support/error.js";
import { Options } from "../../../support/options.js";
import { readNonnegative, readAtLeastZero } from "../../coefficients.js";
import { conservativeSlab, type Scalar } from "../../moving/forms.js";
import { largestOn, scalesOn } from "../../moving/scales.js";
import {
  naturalWeight,
  readStabilization,
  SLAB_SHARES,
  type Stabilization,
  type StabilizationOptions,
  surfacePenalty,
} from "../../moving/stabilization.js";
import type { Tube } from "../../moving/tube.js";
import { type Law, LAWS } from "./law.js";
import { specksOf } from "./specks.js";

export interface SurfactantOptions {
  /** The concentration w at the start. */
  initial: Coefficient;
  /** β in the law, without dimension. With 0 the surfactant does not act on the flow. */
  elasticity: number;
  /**
   * With c = w / saturation, the clean tension is multiplied by 1 - β c for `"linear"`, the default,
   * and by 1 + β ln(1 - c) for `"langmuir"`.
   */
  law?: keyof typeof LAWS;
  /** The concentration of a full layer; 1 by default. */
  saturation?: number;
  /** Along the interface; 1 by default. */
  diffusivity?: Coefficient;
  stabilization?: StabilizationOptions;
}

const OPTIONS = [
  "initial",
  "elasticity",
  "law",
  "saturation",
  "diffusivity",
  "stabilization",
] as const;

/** One rule serves all integrals of mass, which therefore agree to rounding. */
const RULE = { degree: 4 };
/** The layers of cells over which w is continued, for Newton's start and for a new mesh. */
const LAYERS = 2;

export class Surfactant {
  private readonly owner: string;
  private readonly initial: Scalar;
  private readonly saturation: number;
  private readonly law: Law;
  private readonly diffusivity: Scalar;
  private readonly stabilization: Stabilization;

  constructor(outer: Options<"surfactant">) {
    this.owner = `${outer.owner}: surfactant`;
    const read = new Options(this.owner, outer.raw("surfactant"), OPTIONS);
    this.initial = readNonnegative(read, "initial");
    this.saturation = read.positive("saturation", 1);
    const law = read.choice("law", ["linear", "langmuir"] as const, "linear");
    this.law = LAWS[law](Math.abs(readAtLeastZero(read, "elasticity")));
    this.diffusivity = readNonnegative(read, "diffusivity", 1);
    this.stabilization = readStabilization(read, "surface");
  }

  /** As a share of the clean tension. */
  tension(w: Scalar): Scalar {
    return this.law.tension(w.over(this.saturation));
  }

  /** As a share of the clean tension. */
  energy(w: Scalar): Scalar {
    return this.law.energy(w.over(this.saturation));
  }

  /** The projection of the initial concentration, which has its mass. */
  start(phases: Cut): Field<0> {
    const surface = phases.interface;
    const weight = pow(cellSize, 2).times(0.01);
    const penalty = { ...this.stabilization, weight, normalWeight: weight, degree: 1, rule: RULE };
    const projection = solve(Space.continuous(surface), (w, r) => [
      integral(surface, w.minus(this.initial).times(r), RULE),
      surfacePenalty(surface, w, r, penalty),
    ]);
    const excess = this.findExcess(projection, phases, 0);
    if (excess) throw excess;
    return continued(projection);
  }

  /** The conservative form on a slab of length `dt`. `predicted` is near to the `velocity`. */
  terms(
    tube: Tube,
    w: Scalar,
    r: Scalar,
    slab: { velocity: Expression<1>; predicted: Field<1>; before: Field<0>; dt: number },
  ): Terms {
    const { velocity, predicted, before, dt } = slab;
    const transport = { velocity, diffusivity: this.diffusivity, source: 0 };
    const scales = scalesOn([tube.first, tube.last], { ...transport, velocity: predicted });
    const weight = this.stabilization.weight ?? naturalWeight(scales, dt, SLAB_SHARES.interface);
    return [
      conservativeSlab(tube, w, r, { ...transport, before, rule: RULE }),
      surfacePenalty(tube.whole, w, r, { ...this.stabilization, weight, degree: 1, rule: RULE }),
    ];
  }

  /**
   * The error to throw if the tension is negative or undefined somewhere. A speck beside larger drops
   * is excused: it crowds its surfactant as the mesh loses it.
   */
  findExcess(w: Field<0>, phases: Cut, time: number): MeniscusError | undefined {
    const { mesh, cells } = phases.interface;
    const isSpeck = marksOf(mesh, specksOf(phases.inside), specksOf(phases.outside));
    if (cells.every((cell) => isSpeck[cell])) isSpeck.fill(0);
    const counts = Field.of(
      Space.discontinuous(mesh, { degree: 0 }),
      Float64Array.from(isSpeck, (mark) => 1 - mark),
    );
    const [most] = largestOn([phases.interface], [w.times(counts)]);
    const limit = this.law.limit * this.saturation;
    if (most <= limit) return undefined;
    return new MeniscusError(
      "invalid-option",
      `${this.owner}: at t = ${time} the concentration reaches ${most.toPrecision(4)}, but beyond ` +
        `${limit.toPrecision(4)} the law gives a negative tension or none. Use less surfactant, a ` +
        "smaller elasticity, or more diffusivity; a sharp peak also needs a finer mesh.",
    );
  }
}

/** On the whole mesh. Far from its own cells, the field has its mean. */
export function continued(w: Field<0>): Field<0> {
  const { mesh } = w.space.parts.copies[0].region;
  const space = Space.continuous(mesh);
  const level = new Float64Array(space.size).fill(sum(w.values) / w.values.length);
  return Field.of(space, extendNodal(mesh, w.nodal(), Field.of(space, level).nodal(), LAYERS));
}

export function massOf(w: Field<0>, surface: Region): number {
  return integrate(surface, w, RULE);
}

/** The multiple of w that has some mass. */
export function withMass(w: Field<0>, surface: Region, mass: number): Field<0> {
  const own = massOf(w, surface);
  return own > 0 ? Field.of(w.space, combination([mass / own, w.values])) : w;
}
