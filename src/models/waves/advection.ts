import { vector } from "../../fem/forms/algebra.js";
import type { Coefficient } from "../../fem/forms/expression.js";
import { PHASES } from "../../fem/regions/region.js";
import type { Field } from "../../fem/spaces/field.js";
import { readDegree } from "../../fem/spaces/space.js";
import { wallFacets } from "../../geometry/mesh/selection.js";
import { simulate } from "../../simulation/time-loop.js";
import type { Simulation } from "../../simulation/types.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { refuseOptions } from "../front/options.js";
import { advectionLaw, type Penalty } from "./advection-law.js";
import { firstCut, fixedModel, type WaveShape } from "./fixed.js";
import { movingModel } from "./moving.js";
import {
  mayVary,
  readScalar,
  readVector,
  readWaveOptions,
  WAVE_OPTIONS,
  type WaveOptions,
} from "./options.js";
import { componentsOf, type WaveProblem } from "./problem.js";
import type { SlabMethod } from "./slab.js";
import { TIME_RULES, type TimeRule } from "./sweep.js";

const SCHEMES = [
  "runge-kutta",
  "space-time",
  "space-time-nonconservative",
  "locally-implicit",
] as const;
type Scheme = (typeof SCHEMES)[number];

/** On a line, a velocity may be a number. */
interface Medium {
  velocity: Coefficient<1> | Coefficient;
}

/** The options of `advection`. */
export interface AdvectionOptions extends WaveOptions {
  inside: Medium;
  outside: Medium;
  /** 0 by default. */
  initial?: Coefficient;
  /** The value of u where the flow enters the mesh; 0 by default. */
  inflow?: Coefficient;
  /** `"runge-kutta"` by default, and `"space-time"` on a line if anything moves from the start. */
  scheme?: Scheme;
  /** λ in each phase. Mass is conserved if outside = inside - 1. By default the flux is upwind. */
  interfacePenalty?: { inside: number; outside: number };
  /** Of the polynomials in time on a slab; by default the degree in space. */
  timeDegree?: number;
  /** The quadrature in time on a slab; `"piecewise-gauss"` by default. */
  timeRule?: TimeRule;
}

type Fields = { readonly concentration: Field<0> };
type Measures = Readonly<Record<"mass" | "influx" | "balance" | "energy", number>>;

const NAMES = [...WAVE_OPTIONS, "scheme", "interfacePenalty", "timeDegree", "timeRule"] as const;
type Read = Options<(typeof NAMES)[number]>;

/**
 * Solves u_t + div(a u) = 0, where the velocity a jumps at a material interface that the mesh need
 * not follow. The flux through the interface is continuous, so u itself jumps.
 */
export function advection(options: AdvectionOptions): Simulation<WaveShape, Fields, Measures> {
  const read = new Options("advection", options, NAMES);
  const problem = readProblem(read);
  const isLine = problem.mesh.dimension === 1;
  const start = firstCut(problem);
  const moves = isLine && start.changedBy(problem.dt) !== undefined;
  const scheme = read.choice("scheme", SCHEMES, moves ? "space-time" : "runge-kutta");
  if (scheme !== "runge-kutta") {
    const method = readSlabMethod(read, problem, scheme);
    return simulate(movingModel({ ...problem, ...method }, scheme), problem);
  }
  refuseOptions(read, ["timeDegree", "timeRule"], `does not go with the scheme "${scheme}".`);
  const remedy = isLine
    ? 'Use the scheme "space-time".'
    : "The interface and the velocities can change with time only in one dimension.";
  return simulate(fixedModel(problem, remedy, start), problem);
}

function readProblem(read: Read): WaveProblem<Fields, Measures> {
  const settings = readWaveOptions(read);
  const { owner, mesh } = settings;
  const [inside, outside] = PHASES.map((phase) =>
    readVector(new Options(`${owner}: ${phase}`, read.raw(phase), ["velocity"]), "velocity", mesh),
  );
  const velocity = { inside, outside };
  const inflow = readScalar(read, "inflow", 0);
  return {
    ...settings,
    law: advectionLaw(owner, velocity, readPenalty(read, settings.degree)),
    initial: vector([readScalar(read, "initial", 0)]),
    walls: [{ facets: wallFacets(mesh), beyond: () => vector([inflow]), varies: mayVary(inflow) }],
    coefficients: (phases) =>
      PHASES.map((phase) => ({
        name: `${owner}: ${phase}: velocity`,
        value: velocity[phase],
        shape: [mesh.dimension],
        region: phases[phase],
      })),
    fields: (U) => ({ concentration: componentsOf(U, { rank: 0, first: 0 }) }),
    mainField: ({ concentration }) => concentration,
    measure: ({ amounts: [mass], influx: [influx], energy }) => ({
      mass,
      influx,
      balance: mass - influx,
      energy,
    }),
  };
}

function readPenalty(read: Read, degree: number): Penalty | undefined {
  if (!read.has("interfacePenalty")) return undefined;
  const own = new Options(`${read.owner}: interfacePenalty`, read.raw("interfacePenalty"), PHASES);
  // The energy estimate needs 0.5. The paper's example of a leak has 0.25, which low degrees bear.
  const least = degree <= 2 ? 0.25 : 0.5;
  return { inside: own.number("inside"), outside: own.number("outside"), least };
}

function readSlabMethod(
  read: Read,
  problem: WaveProblem<Fields, Measures>,
  scheme: Scheme,
): SlabMethod {
  const { owner, mesh, degree, divider } = problem;
  const refuse = (reason: string): MeniscusError =>
    new MeniscusError("unsupported", `${owner}: the scheme "${scheme}" ${reason}.`);
  if (mesh.dimension > 1) throw refuse('works in one dimension only. Use "runge-kutta"');
  if (!mayVary(divider) && typeof divider !== "number") {
    throw refuse("needs the level set as one function. Combine several with Math.min or Math.max");
  }
  const timeDegree = read.has("timeDegree") ? readDegree(read, "timeDegree", 0) : degree;
  if (scheme === "locally-implicit" && (degree !== 1 || timeDegree !== 1)) {
    throw refuse('is of degree 1 in space and time. Use "space-time" for other degrees');
  }
  const timeRule = read.choice("timeRule", TIME_RULES, "piecewise-gauss");
  const highest = { "piecewise-gauss": Infinity, simpson: 2, trapezoidal: 1 }[timeRule];
  if (timeDegree > highest) {
    throw refuse(`needs a finer timeRule than "${timeRule}" for the degree ${timeDegree} in time`);
  }
  const isByParts = scheme !== "space-time-nonconservative";
  return { ...problem, levelSet: divider as Coefficient, timeDegree, timeRule, isByParts };
}
