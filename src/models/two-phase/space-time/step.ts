// One slab of Frachon and Zahedi's scheme, (58) of their paper. Each phase has its own P2 velocity and
// P1 pressure on the cells that it meets during the slab, and all are polynomials in time:
//
//   Σ (ρ (u - u⁻), v)_first + ∫ [ Σ (ρ (u_t + u · ∇u), v) + (2 μ D(u), D(v)) - (p, div v) - (q, div u)
//     + (γ(w), div_Γ ⟨v⟩)_Γ + Nitsche's terms on Γ and the walls + ghost penalties - (ρ g + f, v) ] dt = 0,
//
// together with the conservative form for the surfactant w, which ⟨u⟩ carries.
//
// The interface has been moved beforehand by a predicted velocity ũ, and so falls behind the fluid by
// ℓ(t) = ℓ⁻ + ∫ (⟨u⟩ - ũ) dt, which is O(dt²). We add the force that ℓ would give, to first order.
// Without it the tension is explicit, and dt is bound by the capillary limit.
import { dot, pow } from "../../../fem/forms/algebra.js";
import {
  cellSize,
  grad,
  tangentialDiv,
  time,
  timeDerivative,
} from "../../../fem/forms/calculus.js";
import type { Expression } from "../../../fem/forms/expression.js";
import { integral } from "../../../fem/forms/integral.js";
import { dirichlet } from "../../../fem/problems/dirichlet.js";
import type { Terms } from "../../../fem/problems/problem.js";
import { solve } from "../../../fem/problems/solve.js";
import { markedCells } from "../../../fem/regions/cells.js";
import { marksOf, type Region } from "../../../fem/regions/region.js";
import type { Slab } from "../../../fem/regions/slab.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import type { Cut } from "../../../fem/unfitted/cut.js";
import { ghostPenalty } from "../../../fem/unfitted/penalties.js";
import { combination } from "../../../geometry/coordinates.js";
import { largestMagnitude } from "../../../geometry/measures.js";
import type { Scalar } from "../../moving/forms.js";
import { scalesOn } from "../../moving/scales.js";
import { cellsApart, type Tube, tubeOf, tubesOf } from "../../moving/tube.js";
import {
  type FlowFunctions,
  load,
  pinPressure,
  propertyOf,
  stokes,
  turning,
  velocitySpace,
} from "../forms.js";
import { coupling, ghostViscosity, onInterface } from "../nitsche.js";
import type { SpaceTimeSettings } from "./options.js";
import { specksOf } from "./specks.js";
import { continued, massOf, withMass } from "./surfactant.js";

/** All fields are on the whole mesh. */
export interface SlabStep {
  readonly slab: Slab;
  /** At the times of the slab. */
  readonly cuts: readonly Cut[];
  /** ũ */
  readonly predicted: Field<1>;
  /** ℓ⁻, u⁻ and w⁻, from the end of the slab before. */
  readonly lag: Field<1>;
  readonly velocity: Field<1>;
  readonly concentration?: Field<0>;
}

export interface SlabSolution {
  /** These two depend on time. */
  readonly velocity: Field<1>;
  readonly pressure: Field<0>;
  /** At the end, on the whole mesh. */
  readonly concentration?: Field<0>;
  readonly unknowns: number;
}

// The paper has 0.01 for both. Beside our Nitsche terms, a drop at rest is then unstable.
const VELOCITY_GHOST = 0.5;
const PRESSURE_GHOST = 0.01;
/** The force of the lag is overstated, since too little of it is unstable and too much is not. */
const LAG_WEIGHT = 1.5;
/** Times ρ h² / dt, the viscosity of the ghost penalties in very short steps, where inertia rules. */
const SHARE_OF_MASS = 1e-3;
/** Times 1 / μ, the compressibility that determines the pressure in a speck. */
const SPECK_LEAK = 1e-6;

export function solveSlab(settings: SpaceTimeSettings, step: SlabStep): SlabSolution {
  const { problem, surfactant, timeDegree, tolerance } = settings;
  const { slab, cuts, predicted, concentration: before } = step;
  const { inside, interface: surface } = tubesOf(slab, cuts);
  const outside = tubeOf(
    slab,
    cuts.map((cut) => cut.outside),
  );
  const phases = { inside: inside.whole, outside: outside.whole };
  const spaces = [velocitySpace(phases), Space.continuous(phases)] as Space[];
  if (before) spaces.push(Space.continuous(surface.whole));

  // Newton's method measures all unknowns together, so p / P and w / W are solved for, which
  // have the size of a velocity.
  const h = problem.bulk.finest;
  const U = h / settings.dt;
  const P = Math.max(
    ...[problem.inside, problem.outside].map((own) => own.viscosity / h + own.density * U),
  );
  const W = ((before && largestMagnitude(before.values)) || 1) / U;
  // The mass on a speck that vanishes has nowhere to go, and is handed to the rest afterwards.
  const lost = cellsApart(surface.whole, surface.last.active);

  const mu = propertyOf(problem, "viscosity");
  const form = (trial: Expression[], test: Expression[]): Terms => {
    const [u, p] = [trial[0] as Expression<1>, trial[1].times(P) as Scalar];
    const [v, q, r] = test as [Expression<1>, Scalar, Scalar];
    const functions = { u, p, v, q };
    const flowTerms = (tension: Scalar): Terms => [
      bulkTerms(settings, step, [inside, outside], functions),
      interfaceTerms(settings, step, surface, tension, functions),
      problem.walls.contactTerms([inside.whole, outside.whole], surface.whole, mu, functions),
    ];
    if (!surfactant || !before) return flowTerms(settings.tension);
    const w = trial[2].times(W) as Scalar;
    const velocity = onInterface(problem, u);
    return [
      flowTerms(settings.tension.times(surfactant.tension(w))),
      surfactant.terms(surface, w, r, { velocity, predicted, before, dt: slab.end - slab.start }),
      lost.length > 0 &&
        dirichlet(trial[2] as Scalar, onCells(surface.whole, lost), before.over(W)),
    ];
  };

  const inTime = spaces.map((space) => space.inTime(slab, { degree: timeDegree }));
  const initial = [step.velocity, undefined, before?.over(W)].slice(0, spaces.length);
  const [u, p, w] = solve<Space[]>(inTime, form, { initial, tolerance });
  let concentration = before && continued(scaled(w as Field<0>, W).atTime(slab.end));
  if (before && concentration && lost.length > 0)
    concentration = withMass(concentration, surface.last, massOf(before, surface.first));
  return {
    velocity: u as Field<1>,
    pressure: scaled(p as Field<0>, P),
    concentration,
    unknowns: inTime.reduce((total, { size }) => total + size, 0),
  };
}

function bulkTerms(
  { problem }: SpaceTimeSettings,
  { slab, cuts, predicted, velocity: before }: SlabStep,
  tubes: readonly Tube[],
  functions: FlowFunctions,
): Terms {
  const { u, p, v, q } = functions;
  const wholes = tubes.map(({ whole }) => whole);
  const [rho, mu] = [propertyOf(problem, "density"), propertyOf(problem, "viscosity")];
  const acceleration = timeDerivative(u).plus(dot(grad(u), u));
  const inertia = dot(acceleration.times(rho).minus(load(problem, rho)), v);
  const moving = scalesOn([cuts[0].interface], { velocity: predicted, diffusivity: 0, source: 0 });
  const area = pow(cellSize, 2);
  const ofMass = area.times(rho).times(SHARE_OF_MASS / (slab.end - slab.start));
  const ghostMu = ghostViscosity(problem, moving.speed * moving.cellSize).plus(ofMass);
  // A part of a phase that fills no cell may be too small, or too short-lived, to hold its unknowns.
  // So it is dragged along with the predicted flow.
  const specks = wholes.map((whole) => onCells(whole, specksOf(whole)));
  const drag = dot(u.minus(predicted), v).times(ghostMu.over(area));
  const leak = p.times(q).times(SPECK_LEAK).over(ghostMu);
  return [
    integral(
      tubes.map(({ first }) => first),
      dot(u.minus(before), v).times(rho),
      { degree: 4 },
    ),
    integral(wholes, inertia.plus(stokes(problem, mu, functions)), { degree: 5 }),
    problem.walls.weakTerms(wholes, mu, functions),
    ghostPenalty(wholes, u, v, { method: "face", weight: ghostMu.times(VELOCITY_GHOST) }),
    ghostPenalty(wholes, p, q, {
      method: "face",
      weight: area.times(-PRESSURE_GHOST).over(ghostMu),
    }),
    integral(
      specks.filter(({ cells }) => cells.length > 0),
      drag.minus(leak),
    ),
    pinPressure(problem, wholes[1].full.includes(1) ? wholes[1] : wholes[0], p, q),
  ];
}

function interfaceTerms(
  { problem }: SpaceTimeSettings,
  { slab, predicted, lag }: SlabStep,
  { whole }: Tube,
  tension: Scalar,
  functions: FlowFunctions,
): Terms {
  const [u, v] = [functions.u, functions.v].map((own) => onInterface(problem, own));
  const s = time.minus(slab.start);
  const meanSoFar = u.minus(timeDerivative(u).times(s.over(2)));
  const behind = lag.plus(meanSoFar.minus(predicted).times(s));
  const pull = tangentialDiv(v).plus(turning(behind, v).times(LAG_WEIGHT)).times(tension);
  return integral(whole, coupling(problem, functions).plus(pull), { degree: 4 });
}

function onCells(region: Region, cells: Int32Array): Region {
  return markedCells(region, marksOf(region.mesh, cells));
}

function scaled<R extends 0 | 1>({ space, values }: Field<R>, factor: number): Field<R> {
  return Field.of(space, combination([factor, values]));
}
