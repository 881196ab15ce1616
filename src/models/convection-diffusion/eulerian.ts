// Eulerian steps on a moving domain (Lehrenfeld and Olshanskii 2019). A ghost penalty extends each
// solution to a strip around the domain, so that later steps can take differences in time there.
import { dot, sum } from "../../fem/forms/algebra.js";
import { grad, normal } from "../../fem/forms/calculus.js";
import { integral } from "../../fem/forms/integral.js";
import { integrate } from "../../fem/problems/integrate.js";
import { interpolate } from "../../fem/problems/interpolate.js";
import type { Terms } from "../../fem/problems/problem.js";
import { solve } from "../../fem/problems/solve.js";
import { boundary } from "../../fem/regions/facets.js";
import type { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { findUnstored, fitsSpace, restoreField, storeField } from "../../fem/spaces/stored.js";
import type { Cut } from "../../fem/unfitted/cut.js";
import { ghostPenalty } from "../../fem/unfitted/penalties.js";
import type { Attempt } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import { describePoint } from "../../support/wording.js";
import { convection, diffusionAndSource, type Scalar } from "../moving/forms.js";
import { EMPTY_TALLY } from "../moving/monitor.js";
import { isSnapshots, type Pose } from "../moving/motion.js";
import type { MovingProblem, MovingState, Scheme } from "../moving/problem.js";
import { type Scales, scalesOn } from "../moving/scales.js";
import type { Species } from "../moving/species.js";
import { naturalWeight } from "../moving/stabilization.js";
import type { EulerianSettings } from "./eulerian-options.js";
import { type Difference, differenceTo, isShort, type Level, levelToKeep } from "./levels.js";
import { stripOf } from "./strip.js";

type Memory = {
  /** A level before the present one. At the start it is the present one. */
  readonly earlier: Level;
  readonly initialMass: number;
  /** The largest normal speed of the boundary now. */
  readonly speed: number;
};

type State = MovingState<Memory>;

/** The default strip is this much wider than the boundary is expected to move. */
const SAFETY = 1.25;
/** These shares of a cell are added to the default strip, and to any strip for the cut's own error. */
const MARGIN = { usual: 0.4, geometric: 0.1 };
/** The default weight for each layer of the strip, as a share of D + |w| h. */
const WEIGHT_PER_LAYER = 0.1;

export class EulerianScheme implements Scheme<Memory> {
  readonly signature: Record<string, string | boolean>;
  private readonly species: Species;

  constructor(
    private readonly problem: MovingProblem,
    private readonly settings: EulerianSettings,
  ) {
    const { stepping, preserveMass } = settings;
    this.signature = { scheme: "eulerian", stepping, preserveMass };
    [this.species] = problem.species;
  }

  start(): State {
    const { motion, settings } = this.problem;
    const pose = motion.start;
    const cut = motion.cutAt(pose);
    const initial = this.initialOn(this.problem.spaceAt(pose, 0));
    const field = storeField(initial);
    const memory = {
      earlier: { time: 0, field, supplied: 0 },
      initialMass: integrate(cut.inside, initial, settings.rule),
      speed: scalesOn([cut.interface], this.species).normalSpeed,
    };
    return { pose, fields: [field], tally: EMPTY_TALLY, memory };
  }

  advance(state: State, end: number): Attempt<State> {
    const { motion, endings } = this.problem;
    const pose = motion.from(state.pose, end);
    const ending = endings.within([state.pose, pose].map((own) => motion.cutAt(own)));
    if (ending === "vanished" && this.mayHaveLeapt(state.pose, end)) {
      const message = `${this.problem.settings.owner}: the domain is gone at t = ${end}. Reduce dt.`;
      return { tooLong: new MeniscusError("outside-domain", message), isRoutine: true };
    }
    if (ending) return { ending };

    const now = { time: state.pose.time, field: state.fields[0], supplied: state.tally.supplied };
    const space = this.problem.spaceAt(pose, 0);
    // The initial values are known beyond the domain, but only as far as it can have moved.
    const gapIn = ({ time, field }: Level): number[] | undefined =>
      time > 0 ? findUnstored(field, space) : this.findUnreached(space, pose);
    let earlier = this.settings.stepping === "bdf2" ? state.memory.earlier : now;
    // A very short step can do without an earlier level that falls short, and splitting then ends.
    if (isShort(end, now, earlier) && gapIn(earlier)) earlier = now;
    const difference = differenceTo(end, now, earlier);
    const gap = difference.levels.map(gapIn).find(Boolean);
    if (gap) return this.outrun(gap, end);

    const past = difference.levels.map(({ time, field }) =>
      time > 0 ? restoreField(field, space) : this.initialOn(space),
    );
    const { speed, ...solved } = this.solveStep(state, pose, difference, past);
    const kept = levelToKeep(end, now, earlier, this.problem.settings.dt);
    return { state: { ...solved, pose, memory: { ...state.memory, earlier: kept, speed } } };
  }

  isSound({ pose, memory: { earlier, initialMass, speed } }: State): boolean {
    return (
      [earlier.supplied, initialMass, speed].every(Number.isFinite) &&
      earlier.time <= pose.time &&
      fitsSpace(earlier.field, this.problem.spaceAt(pose, 0))
    );
  }

  /** Σ_j a_j u_j v + a(u, v) + γ s(u, v) = (f, v) on the new domain, and perhaps ∫ u = mass. */
  private solveStep(
    state: State,
    pose: Pose,
    { lead, weights, levels }: Difference,
    past: readonly Field<0>[],
  ): Pick<State, "fields" | "tally"> & { speed: number } {
    const { species, settings } = this;
    const { degree, rule, monitor } = this.problem.settings;
    const cut = this.problem.motion.cutAt(pose);
    const { inside } = cut;
    const dt = pose.time - state.pose.time;
    const scales = scalesOn([cut.interface], species);
    const width = this.widthFor(scales, state.memory.speed);
    const strip = stripOf(cut, width + MARGIN.geometric * scales.cellSize);
    const { method } = species.stabilization;
    const weight = this.weightFor(scales, width, dt);
    const history = sum(...past.map((field, j) => field.times(weights[j])));
    const equation = (u: Scalar, v: Scalar): Terms => [
      this.operator(cut, u, v, u.times(lead).plus(history)),
      species.conditions?.terms(cut, u, v, species, { isByParts: false, rule }),
      ghostPenalty(strip.facets, u, v, { method, weight }),
    ];

    // The same difference formula turns the rate of supply into the supply so far.
    const rate = settings.preserveMass || monitor.wantsSupply ? this.rateOfSupply(cut) : 0;
    const supplied = levels.reduce((left, own, j) => left - weights[j] * own.supplied, rate) / lead;
    const mass = state.memory.initialMass + supplied;
    const mean = settings.preserveMass ? mass / integrate(inside, 1, rule) : 0;
    const spaces = [Space.continuous(strip.active, { degree })];
    if (settings.preserveMass) spaces.push(Space.constant());
    const form = ([u, lambda]: Scalar[], [v, mu]: Scalar[]): Terms => [
      equation(u, v),
      lambda && integral(inside, lambda.times(v).plus(u.minus(mean).times(mu)).over(dt), rule),
    ];
    const solution = solve(spaces, form);
    const squaredError =
      state.tally.squaredError + dt * monitor.squaredErrorOf(solution[0], inside);
    return {
      fields: [storeField(solution[0])],
      tally: { supplied, squaredError, ...monitor.matrixOf(spaces, form, solution) },
      speed: scales.normalSpeed,
    };
  }

  /** The skew form is ½ (w · ∇u v - w · ∇v u + u v div w), and ½ w · n u v on the boundary. */
  private operator(cut: Cut, u: Scalar, v: Scalar, change: Scalar): Terms {
    const { species } = this;
    const { rule } = this.problem.settings;
    const { inside } = cut;
    const w = species.velocity;
    const rest = change.times(v).plus(diffusionAndSource(inside, u, v, species));
    const plain = convection(inside, u, v, species);
    if (this.settings.convection === "plain") return integral(inside, rest.plus(plain), rule);
    const skew = plain.minus(dot(w, grad(v)).times(u)).over(2);
    return [
      integral(inside, rest.plus(skew), rule),
      integral([cut.interface, boundary(inside)], dot(w, normal).times(u).times(v).over(2), rule),
    ];
  }

  /** A solution serves one later step of Euler's method, and two of BDF2. */
  private widthFor({ normalSpeed, cellSize }: Scales, speedBefore: number): number {
    const steps = this.settings.stepping === "bdf2" ? 2 : 1;
    const expected = normalSpeed + steps * Math.max(0, normalSpeed - speedBefore);
    const usual = SAFETY * steps * this.problem.settings.dt * expected + MARGIN.usual * cellSize;
    return this.settings.stripWidth ?? usual;
  }

  /** γ = c K, where K counts the layers of cells in the strip. */
  private weightFor(scales: Scales, width: number, dt: number): Scalar {
    const { stabilization, conditions } = this.species;
    const { weight, growsWithStrip } = stabilization;
    const grows = growsWithStrip && scales.cellSize > 0;
    // The width is often a whole number of cells, which rounding must not lessen.
    const layers = grows ? Math.floor(width / scales.cellSize + 1e-9) + 1 : 1;
    // Nitsche's terms are stable only beside a full penalty.
    const share = Math.max(WEIGHT_PER_LAYER * layers, conditions?.isSealed ? 0 : 1);
    return weight ? weight.times(layers) : naturalWeight(scales, dt).times(share);
  }

  private rateOfSupply(cut: Cut): number {
    const { source, conditions } = this.species;
    const { rule } = this.problem.settings;
    return integrate(cut.inside, source, rule) + (conditions?.supply(cut, rule) ?? 0);
  }

  private initialOn(space: Space<0>): Field<0> {
    return interpolate(space, this.species.initial, { time: 0 });
  }

  /** A cell of a space that lies beyond the strip of t = 0, which knows of the speed to come. */
  private findUnreached(space: Space<0>, pose: Pose): number[] | undefined {
    const { motion } = this.problem;
    const start = motion.cutAt(motion.start);
    const scales = scalesOn([start.interface, motion.cutAt(pose).interface], this.species);
    const width = this.widthFor(scales, Infinity) + MARGIN.geometric * scales.cellSize;
    return findUnstored([{ cells: stripOf(start, width).active.cells }], space);
  }

  /** Only shorter steps can tell whether a fast domain has shrunk away, or leapt out of the mesh. */
  private mayHaveLeapt(pose: Pose, end: number): boolean {
    const { motion, settings } = this.problem;
    const { crossingRate } = scalesOn([motion.cutAt(pose).interface], this.species);
    return !isSnapshots(settings.levelSet) && crossingRate * (end - pose.time) > 2;
  }

  /** A shorter step may stay within the strip, unless the user has fixed the strip or the times. */
  private outrun(place: number[], time: number): Attempt<State> {
    const { owner, levelSet } = this.problem.settings;
    const error = new MeniscusError(
      "outside-domain",
      `${owner}: at t = ${time} the domain has outrun its strip near ${describePoint(place)}, where ` +
        "earlier steps have no values. Give a larger stripWidth or a smaller dt, and check that " +
        "the level set moves continuously, with the velocity.",
    );
    if (this.settings.stripWidth !== undefined || isSnapshots(levelSet)) throw error;
    return { tooLong: error, isRoutine: true };
  }
}
