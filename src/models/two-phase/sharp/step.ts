// One linear solve of the sharp scheme. Each phase has its own P2 velocity and P1 pressure, on the
// mesh as the predicted front cuts it. With the time derivative (u - b) / τ and a predicted flow w:
//
//   Σ ∫ ρ ((u - b) / τ + w · ∇u + u · ∇w - w · ∇w) · v + 2 μ D(u) : D(v) - p div v - q div u
//     + ∫_Γ γ κ n · ⟨v⟩ + the terms of nitsche.ts = Σ ∫ (ρ g + f) · v
//
// The front obeys assembly/front/flow/carried.ts, with the normal speed V = ⟨u⟩ · n - ε ∂⁴κ.
import type { StepSolution } from "../../../engine/front.js";
import { dot } from "../../../fem/forms/algebra.js";
import { normal, tangentialGrad } from "../../../fem/forms/calculus.js";
import { integral } from "../../../fem/forms/integral.js";
import { momentsOf } from "../../../fem/problems/integrate.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import type { Form } from "../../../fem/problems/problem.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import { combination } from "../../../geometry/coordinates.js";
import { largestMagnitude } from "../../../geometry/measures.js";
import { meshOfFront } from "../../../geometry/mesh/front.js";
import type { Mesh } from "../../../geometry/mesh/mesh.js";
import type { Piece } from "../../../geometry/topology.js";
import { solveWithBulk } from "../../coupled/step.js";
import { layoutOf } from "../../front/layout.js";
import type { FrontSettings } from "../../front/options.js";
import { extended } from "../doubled.js";
import {
  linearizedConvection,
  load,
  pinPressure,
  propertyOf,
  stokes,
  velocitySpace,
} from "../forms.js";
import { coupling, ghostPenalties, onInterface } from "../nitsche.js";
import type { FlowProblem } from "../problem.js";
import type { FrontCut } from "../tracked.js";
import type { Stage } from "./stages.js";

export interface SharpSolution extends StepSolution {
  /** Each phase's own, on the whole mesh. */
  readonly velocity: Field<1>;
  readonly pressure: Field<0>;
  readonly unknowns: number;
}

/** For κ, -∂²κ, u and p. */
type Spaces = readonly [Space<0>, Space<0>, Space<1>, Space<0>];

/** ε over h⁵ and a speed. The flow cannot damp ripples of the front that are finer than the mesh. */
const SMOOTHING = 1e-3;
/** How many layers of cells a phase is continued over, on a fixed mesh and on a refined one. */
const LAYERS = [6, 8];

/** `h` is the size of the cut cells. */
export function solveSharpStage(
  problem: FlowProblem,
  settings: FrontSettings,
  stage: Stage,
  { predicted, phases, h }: { predicted: Piece; phases: FrontCut; h: number },
): SharpSolution {
  const { name, gamma, walls } = problem;
  const { tau } = stage;
  const { mesh } = phases.inside;
  const front = meshOfFront(name, predicted);
  const W = Space.continuous(front);
  const V = velocitySpace(phases);
  const Q = Space.continuous(phases);
  const known = stage.velocities.map((velocity) => interpolate(V, velocity).values);
  const [b, w] = [stage.baseWeights, stage.guessWeights].map((weights) =>
    Field.of(V, combination(...weights.map((weight, k) => [weight, known[k]] as const))),
  );
  const drift = meansAtVertices(problem, phases, front, w);
  const speed = largestMagnitude(drift);
  const epsilon = SMOOTHING * h ** 5 * rippleSpeed(problem, h, speed);
  const [rho, mu] = [propertyOf(problem, "density"), propertyOf(problem, "viscosity")];

  const form: Form<Spaces> = ([kappa, eta, u, p], [chi, psi, v, q]) => {
    const functions = { u, p, v, q };
    const acceleration = u.minus(b).over(tau).plus(linearizedConvection(w, u));
    const inertia = dot(acceleration.times(rho).minus(load(problem, rho)), v);
    const tension = dot(onInterface(problem, v), normal).times(kappa).times(gamma);
    const transport = dot(onInterface(problem, u), normal).times(chi).times(tau);
    const smoothing = dot(tangentialGrad(eta), tangentialGrad(chi))
      .times(tau * epsilon)
      .plus(eta.times(psi))
      .minus(dot(tangentialGrad(kappa), tangentialGrad(psi)));
    return [
      integral(phases, inertia.plus(stokes(problem, mu, functions)), { degree: 5 }),
      integral(phases.interface, coupling(problem, functions).plus(tension).minus(transport)),
      ghostPenalties(problem, phases, functions, speed * h),
      integral(front, smoothing, { lumped: true }),
      walls.terms([phases.outside], mu, functions),
      pinPressure(problem, phases.outside, p, q),
    ];
  };

  const { values, ...solution } = solveWithBulk<Spaces>({
    owner: name,
    layout: layoutOf(predicted.topology, {}),
    setup: { geometry: predicted.points, base: predicted.points, dt: tau, reach: 0 },
    choice: settings,
    damping: 0,
    addTerms: (system) => system.addCarriedCurves(stage.base, stage.present, drift),
    spaces: [W, W, V, Q],
    form,
    time: stage.time,
  });
  const layers = LAYERS[Number(mesh !== problem.bulk.root)];
  const first = 2 * W.size;
  return {
    ...solution,
    velocity: extended(Field.of(V, values.subarray(first, first + V.size)), layers),
    pressure: extended(Field.of(Q, values.subarray(first + V.size)), 2),
    unknowns: values.length + predicted.points.length,
  };
}

/** ∫ χ ⟨w⟩ / ∫ χ for each hat function χ of the front. */
function meansAtVertices(
  problem: FlowProblem,
  phases: FrontCut,
  front: Mesh,
  w: Field<1>,
): Float64Array {
  const space = Space.continuous(front).vector();
  const moments = momentsOf(problem.name, space, [phases.interface], onInterface(problem, w));
  const masses = new Float64Array(front.vertexCount);
  front.cells.forEach((vertex, k) => (masses[vertex] += front.cellMeasures[k >> 1] / 2));
  return moments.map((moment, k) => moment / masses[k >> 1]);
}

/**
 * That of capillarity against viscosity, γ / μ. Where viscosity is slight, it stays within ten times
 * that of a wave of the mesh's size; and without surface tension it is that of the flow.
 */
function rippleSpeed({ inside, outside, gamma }: FlowProblem, h: number, flow: number): number {
  if (gamma === 0) return flow;
  const viscous = gamma / (inside.viscosity + outside.viscosity);
  const wave = Math.sqrt(gamma / ((inside.density + outside.density) * h));
  return Math.max(Math.min(viscous, 10 * wave), flow);
}
