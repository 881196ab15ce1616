// One step of (4.6) in Barrett, Garcke and Nürnberg (2015), or of (4.3), (4.4) and (4.20) in Garcke,
// Nürnberg and Zhao, with our sign of κ. With the last step's density ρ⁻ and velocity w, and the
// jump λ of the pressure across each drop:
//
//   ((ρ + ρ⁻) u / 2 - ρ⁻ w, v) / τ + ½ (ρ, (w · ∇u) · v - (w · ∇v) · u) + 2 (μ D(u), D(v))
//     - (p, div v) - (q, div u) + ⟨(γ κ - λ) n, v⟩ = (ρ g + f, v)
//   ⟨u, n⟩ = 0 on each drop
//
// The front step has the normal speed u · n. About an axis, every integral has the weight r.
import type { StepSolution } from "../../../engine/front.js";
import type { PreconditionerPlan } from "../../../engine/iterative.js";
import type { Tie } from "../../../engine/ties.js";
import { dot, pow, sum } from "../../../fem/forms/algebra.js";
import { cellSize, normal, tangentialGrad } from "../../../fem/forms/calculus.js";
import type { Expression } from "../../../fem/forms/expression.js";
import { integral } from "../../../fem/forms/integral.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import type { Form } from "../../../fem/problems/problem.js";
import { regionOf } from "../../../fem/regions/cells.js";
import { cutByFront } from "../../../fem/regions/cutting.js";
import type { Phases } from "../../../fem/regions/region.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import { meshOfFront } from "../../../geometry/mesh/front.js";
import type { Piece } from "../../../geometry/topology.js";
import { solveWithBulk } from "../../coupled/step.js";
import { layoutOf } from "../../front/layout.js";
import type { FrontSettings } from "../../front/options.js";
import {
  load,
  meshOf,
  pinPressure,
  skewConvection,
  stokes,
  velocitySpace,
  weightOf,
} from "../forms.js";
import type { FlowProblem } from "../problem.js";
import { cellMeans, insideShares, mixed, sharesOn } from "./mixture.js";
import type { Variant } from "./options.js";
import { jumpSpace, pressureSpaces } from "./pressure.js";

export interface StableStep {
  readonly front: Piece;
  readonly ties: Tie[];
  /** That of the last step, or empty. */
  readonly curvature: Float64Array;
  /** The last step's velocity, and the inner fluid's share in each cell of its mesh. */
  readonly velocity: Field<1>;
  readonly shares: Float64Array;
  readonly time: number;
  readonly tau: number;
  readonly damping: number;
}

export interface StableSolution extends StepSolution, Pick<StableStep, "velocity" | "shares"> {
  readonly pressure: Float64Array;
  /** λ, at each vertex of the front. */
  readonly jumps: Float64Array;
  readonly unknowns: number;
}

/** For κ, u, the parts of p, and λ if there is one. */
type Spaces = readonly [Space<0>, Space<1>, Space<0>[], Space<0>[]];

/** In space, a system with more velocities than this is solved by iteration. */
const MOST_FACTORED = 10_000;
/** Multigrid pays once momentum diffuses over more cells than this within a step. */
const MOST_SMOOTHED = 5;

/**
 * On tetrahedra, constants can form patterns that no velocity feels. They are held at 0 by letting
 * each cell yield this little to its pressure.
 */
const COMPLIANCE = 1e-8;

export function solveStableStep(
  problem: FlowProblem,
  settings: FrontSettings,
  variant: Variant,
  step: StableStep,
): StableSolution {
  const { name, gamma, walls, isAxisymmetric } = problem;
  const { keepsVolume, isEquidistributing } = variant;
  const { front, tau } = step;
  const last = meshOf(step.velocity);
  const mesh = problem.bulk.around(front, last);
  const whole = regionOf(name, mesh);
  const surface = meshOfFront(name, front);
  const phases = cutByFront(mesh, surface);
  const W = Space.continuous(surface);
  const V = mesh === last ? step.velocity.space : velocitySpace(mesh);
  const Q = pressureSpaces(variant, mesh);
  const L = needsJumps(problem, variant, phases) ? [jumpSpace(front, surface)] : [];
  const w = interpolate(V, step.velocity);
  const shares = insideShares(problem, variant.cutCells, phases);
  const share = sharesOn(mesh, shares);
  const [rho, mu] = [mixed(problem, "density", share), mixed(problem, "viscosity", share)];
  const rhoBefore = mixed(
    problem,
    "density",
    Field.of(share.space, cellMeans(step.shares, last, mesh)),
  );
  const r = weightOf(problem);
  const resistance = mu.plus(rho.times(pow(cellSize, 2)).over(tau));

  const form: Form<Spaces> = ([kappa, u, ps, lambda], [chi, v, qs, xi]) => {
    const functions = { u, p: sum(...ps), v, q: sum(...qs) };
    const change = u.times(rho.plus(rhoBefore)).times(0.5).minus(w.times(rhoBefore)).over(tau);
    const inertia = dot(change.minus(load(problem, rho)), v).plus(
      skewConvection(w, functions).times(rho),
    );
    // r times the sum of the principal curvatures.
    const bending = isEquidistributing ? kappa.times(r).plus(normal.component(0)) : kappa.times(r);
    const stress = bending.times(gamma).minus(sum(...lambda).times(r));
    const flux = dot(u, normal)
      .times(r)
      .times(sum(chi.times(tau), ...xi));
    return [
      integral(mesh, inertia.times(r).plus(stokes(problem, mu, functions)), {
        degree: isAxisymmetric ? 6 : 5,
      }),
      integral(phases.interface, stress.times(dot(v, normal)).minus(flux)),
      walls.terms([whole], mu, functions),
      ps.map((p, k) =>
        mesh.dimension === 3 && Q[k].degree === 0
          ? integral(mesh, p.times(qs[k]).times(-COMPLIANCE).over(resistance))
          : pinPressure(problem, whole, p, qs[k]),
      ),
    ];
  };
  // What the flow feels of the front within a step: the tension's answer to a normal motion.
  const tilt = (u: Expression<1>): Expression<1> => dot(normal, tangentialGrad(u));
  const relief: Form<Spaces> = ([, u], [, v]) =>
    integral(phases.interface, dot(tilt(u), tilt(v)).times(tau * gamma));

  const reach = Number(keepsVolume && !isAxisymmetric);
  const { values, ...solution } = solveWithBulk<Spaces>({
    owner: name,
    layout: layoutOf(front.topology, { constraints: () => ({ ties: step.ties }) }),
    setup: { geometry: front.points, base: front.points, dt: tau, reach },
    choice: settings,
    damping: step.damping,
    curvature: step.curvature,
    addTerms: isAxisymmetric
      ? (system) => system.addRevolvedCurve(!isEquidistributing, keepsVolume)
      : undefined,
    spaces: [W, V, Q, L],
    form,
    time: step.time + tau,
    iteration:
      mesh.dimension === 3 && V.size > MOST_FACTORED
        ? { split: W.size, scale: 0, relief, preconditioner: flowPreconditioner(problem, tau, V) }
        : undefined,
  });
  const afterVelocity = W.size + V.size;
  const firstJump = values.length - (L.at(0)?.size ?? 0);
  return {
    ...solution,
    velocity: Field.of(V, values.slice(W.size, afterVelocity)),
    shares,
    pressure: values.slice(afterVelocity, firstJump),
    jumps: Float64Array.from(front.topology.componentOf, (own) => values[firstJump + own] ?? 0),
    unknowns: values.length + front.points.length,
  };
}

/** Where the front runs along facets, constants on the cells can jump there already. */
function needsJumps(
  problem: FlowProblem,
  { pressure, pressureJump }: Variant,
  phases: Phases,
): boolean {
  if (!pressureJump || pressure === "linear") return pressureJump;
  return insideShares(problem, "fraction", phases).some((share) => share * (1 - share) > 1e-9);
}

function flowPreconditioner(
  { inside, outside, bulk }: FlowProblem,
  tau: number,
  { size }: Space<1>,
): PreconditionerPlan {
  const nu = Math.max(inside.viscosity / inside.density, outside.viscosity / outside.density);
  const isViscous = Math.sqrt(nu * tau) > MOST_SMOOTHED * bulk.finest;
  return {
    kind: "blocks",
    split: size,
    isTriangular: true,
    isCommuted: true,
    first: isViscous ? { kind: "multigrid", components: 3 } : { kind: "ilu" },
    second: { kind: "direct" },
  };
}
