// Space-time cut elements, slab by slab (Myrbäck and Zahedi 2024; Frachon and Zahedi 2023).
import { pow } from "../../fem/forms/algebra.js";
import { cellSize } from "../../fem/forms/calculus.js";
import { integral } from "../../fem/forms/integral.js";
import { integrate } from "../../fem/problems/integrate.js";
import type { Terms } from "../../fem/problems/problem.js";
import { solve } from "../../fem/problems/solve.js";
import type { Region } from "../../fem/regions/region.js";
import { Slab } from "../../fem/regions/slab.js";
import type { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { restoreField, type StoredField, storeField } from "../../fem/spaces/stored.js";
import { ghostPenalty } from "../../fem/unfitted/penalties.js";
import { sum } from "../../geometry/measures.js";
import type { Attempt } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import { describePoint } from "../../support/wording.js";
import { conservativeSlab, nonconservativeSlab, type Scalar } from "./forms.js";
import { EMPTY_TALLY } from "./monitor.js";
import type { Pose } from "./motion.js";
import type { MovingProblem, MovingState, Scheme } from "./problem.js";
import { type Scales, scalesOn } from "./scales.js";
import type { SlabSettings } from "./slab-options.js";
import type { Species } from "./species.js";
import {
  naturalWeight,
  penalizedFacets,
  SLAB_SHARES,
  type Stabilization,
  surfacePenalty,
} from "./stabilization.js";
import { MOST_CELLS, usualTimePoints } from "./time-rule.js";
import { findPartWithout, type Tubes, tubesOf } from "./tube.js";

type State = MovingState<Record<string, never>>;

/** What the terms of one species in one slab depend on. */
interface Step {
  readonly state: State;
  readonly slab: Slab;
  readonly tubes: Tubes;
  readonly scales: Scales;
}

/** Terms between the species, given their trial and test functions. */
export type Coupling = (tubes: Tubes, u: readonly Scalar[], v: readonly Scalar[]) => Terms;

/** Beyond this D dt / h², a solution is polished. */
const STIFF = 100;

export class SlabScheme implements Scheme<State["memory"]> {
  readonly signature: Record<string, string>;

  constructor(
    private readonly problem: MovingProblem,
    private readonly settings: SlabSettings,
    private readonly coupling?: Coupling,
  ) {
    this.signature = { scheme: "space-time" };
  }

  /** The first slab takes the initial values as they are. Their projections have the same mass. */
  start(): State {
    const { species, motion, settings } = this.problem;
    const pose = motion.start;
    const weight = pow(cellSize, 2).times(0.01);
    const fields = species.map((own, k) => {
      const region = motion.cutAt(pose)[own.home];
      const stabilization = { ...own.stabilization, weight, normalWeight: weight };
      const projection = solve(this.problem.spaceAt(pose, k), (u, v) => [
        integral(region, u.minus(own.initial).times(v), settings.rule),
        this.penalty(region, u, v, stabilization),
      ]);
      return storeField(projection);
    });
    return { pose, fields, tally: EMPTY_TALLY, memory: {} };
  }

  advance(state: State, end: number): Attempt<State> {
    const { motion, endings, species, settings, hasSurface } = this.problem;
    const { timePoints, isConservative } = this.settings;
    const start = state.pose.time;
    const crossed = timePoints ? 0 : (end - start) * this.crossingRate(state.pose, end);
    if (crossed > MOST_CELLS) {
      const message = `${settings.owner}: at t = ${start} the interface is too fast to follow. Reduce dt.`;
      return { tooLong: new MeniscusError("no-convergence", message), isRoutine: true };
    }
    const points =
      timePoints ?? usualTimePoints(this.settings, settings.degree, hasSurface, crossed);
    const slab = Slab.between(start, end, { points });
    const poses = [state.pose];
    for (const time of slab.times.slice(1)) poses.push(motion.from(poses[poses.length - 1], time));
    const cuts = poses.map((pose) => motion.cutAt(pose));
    const ending = endings.within(cuts);
    if (ending) return { ending };

    const tubes = tubesOf(slab, cuts);
    for (const { whole, first, last } of species.map(({ home }) => tubes[home])) {
      const orphan = findPartWithout(whole, first);
      if (orphan) return { tooLong: this.appeared(orphan, end) };
      // The mass of a part that vanishes would have nowhere to go.
      if (isConservative && findPartWithout(whole, last)) return { ending: "vanished" };
    }
    return { state: { ...state, ...this.solveSlab(state, slab, tubes), pose: poses[points - 1] } };
  }

  isSound(): boolean {
    return true;
  }

  /** The velocity is sampled on the interface as it is, at the start, middle and end of the slab. */
  private crossingRate(pose: Pose, end: number): number {
    const { motion, species } = this.problem;
    const surface = motion.cutAt(pose).interface;
    const times = [pose.time, (pose.time + end) / 2, end];
    return Math.max(...times.map((time) => scalesOn([surface], species[0], time).crossingRate));
  }

  private solveSlab(state: State, slab: Slab, tubes: Tubes): Pick<State, "fields" | "tally"> {
    const { species, settings } = this.problem;
    const { degree, monitor } = settings;
    const steady = species.map(({ home }) => Space.continuous(tubes[home].whole, { degree }));
    const spaces = steady.map((space) => space.inTime(slab, { degree: this.settings.timeDegree }));
    const ends = [tubes.interface.first, tubes.interface.last];
    const scales = species.map((own) => scalesOn(ends, own));
    const form = (u: readonly Scalar[], v: readonly Scalar[]): Terms => [
      species.map((_, k) => this.termsOf(k, { state, slab, tubes, scales: scales[k] }, u[k], v[k])),
      this.coupling?.(tubes, u, v),
    ];
    const initial = this.coupling && steady.map((space, k) => guessOn(space, state.fields[k]));
    // Entries far above those of the mass term leak mass by their rounding.
    const dt = slab.end - slab.start;
    const isStiff =
      degree > 2 ||
      species.some(({ stabilization }) => stabilization.weight) ||
      scales.some((own) => own.diffusivity * dt > STIFF * own.cellSize ** 2);
    const polish = this.settings.isConservative && isStiff;
    const solution = solve<Space<0>[]>(spaces, form, { initial, polish });
    const { supplied, squaredError } = state.tally;
    const supplies = monitor.wantsSupply ? species.map((own) => this.supplyOf(own, tubes)) : [];
    return {
      fields: solution.map((field) => storeField(field.atTime(slab.end))),
      tally: {
        supplied: supplies.reduce((total, supply) => total + supply, supplied),
        squaredError:
          squaredError + monitor.squaredErrorOf(solution[0], tubes[species[0].home].whole),
        ...monitor.matrixOf(spaces, form, solution),
      },
    };
  }

  private termsOf(k: number, { state, slab, tubes, scales }: Step, u: Scalar, v: Scalar): Terms {
    const own = this.problem.species[k];
    const { rule } = this.problem.settings;
    const { isConservative } = this.settings;
    const tube = tubes[own.home];
    const before = slab.start === 0 ? own.initial : this.problem.fieldOf(state, k);
    const slabForm = isConservative ? conservativeSlab : nonconservativeSlab;

    const usualWeight = naturalWeight(scales, slab.end - slab.start, SLAB_SHARES[own.home]);
    const weight = own.stabilization.weight ?? usualWeight;
    return [
      slabForm(tube, u, v, { ...own, before, rule }),
      own.conditions?.terms(wholeOf(tubes), u, v, own, { isByParts: isConservative, rule }),
      this.penalty(tube.whole, u, v, { ...own.stabilization, weight }),
    ];
  }

  private penalty(
    region: Region,
    u: Scalar,
    v: Scalar,
    stabilization: Stabilization & { weight: Scalar },
  ): Terms {
    const { degree, rule } = this.problem.settings;
    const { method, weight } = stabilization;
    return region.parts.kind === "interface"
      ? surfacePenalty(region, u, v, { ...stabilization, degree, rule })
      : ghostPenalty(penalizedFacets(region, stabilization), u, v, { method, weight });
  }

  private supplyOf({ home, source, conditions }: Species, tubes: Tubes): number {
    const { rule } = this.problem.settings;
    const fluxes = conditions?.supply(wholeOf(tubes), rule) ?? 0;
    return integrate(tubes[home].whole, source, rule) + fluxes;
  }

  private appeared(place: number[], time: number): MeniscusError {
    return new MeniscusError(
      "outside-domain",
      `${this.problem.settings.owner}: at t = ${time} a part of the domain appears near ` +
        `${describePoint(place)}, apart from the rest, where it can have no values. The level set ` +
        "must move continuously, and the mesh must resolve its thin parts.",
    );
  }
}

function wholeOf(tubes: Tubes): { inside: Region; interface: Region } {
  return { inside: tubes.inside.whole, interface: tubes.interface.whole };
}

/** Newton's method starts from the last values, and from their mean where there are none. */
function guessOn(space: Space<0>, stored: StoredField): Field<0> {
  const [{ values }] = stored;
  return restoreField(stored, space, sum(values) / values.length);
}
