// One step of (3.5) in Barrett, Garcke and Nürnberg (2010), with our sign of κ. The unknown s is
// the normal displacement of the vertices, π[δ · ω]:
//
//   ϑ (U - U⁻, φ)ʰ + τ (K ∇U, ∇φ) - λ ⟨s, φ⟩ = τ (f, φ)ʰ
//   (ρ / τ) ⟨s / β, ψ⟩ʰ + α ⟨κ, ψ⟩ʰ + a ⟨U, ψ⟩ = 0
//   ⟨δ · ω, χ⟩ʰ - ⟨s, χ⟩ʰ = 0
//
// With ω averaged over the step, this is (3.7) and (4.6) of Nürnberg (2022).
import type { Tie } from "../../engine/ties.js";
import { dot, scalar } from "../../fem/forms/algebra.js";
import { grad } from "../../fem/forms/calculus.js";
import type { Expression } from "../../fem/forms/expression.js";
import { type Integral, integral } from "../../fem/forms/integral.js";
import { byPhase } from "../../fem/forms/sides.js";
import type { Form } from "../../fem/problems/problem.js";
import { transfer } from "../../fem/problems/transfer.js";
import { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { cutByFront } from "../../fem/regions/cutting.js";
import { frontVertices, weightedPoints } from "../../fem/unfitted/points.js";
import type { StepSolution } from "../../engine/front.js";
import { cellNormal, radiusOf } from "../../geometry/measures.js";
import { meshOfFront } from "../../geometry/mesh/front.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import type { Piece } from "../../geometry/topology.js";
import { solveWithBulk } from "../coupled/step.js";
import { layoutOf } from "../front/layout.js";
import { wallTerms } from "../walls.js";
import type { Melted } from "./particles.js";
import type { StefanProblem } from "./problem.js";

export interface StefanStep {
  readonly front: Piece;
  readonly ties: Tie[];
  /** U and κ before the step. */
  readonly before: Field<0>;
  readonly curvature: () => Float64Array;
  readonly melted: Melted;
  readonly time: number;
  readonly tau: number;
  readonly damping: number;
}

/** For κ, s and U. */
type Spaces = readonly [Space<0>, Space<0>, Space<0>];

/** In space, a system with more nodes than this is solved by iteration. */
const MOST_FACTORED = 1500;

export function solveStefanStep(
  problem: StefanProblem,
  step: StefanStep,
): StepSolution & { u: Field<0> } {
  const { settings, scheme, coupling, theta, K, lambda, rho, alpha, a, f } = problem;
  const { front, tau, melted } = step;
  const mesh = problem.bulk.around(front, step.before.space.mesh);
  const gamma = meshOfFront(settings.name, front);
  const phases = cutByFront(mesh, gamma);
  const [W, S] = [gamma, mesh].map((own) => Space.continuous(own));
  const before =
    theta > 0 || scheme === "lagged-temperature" ? transfer(step.before, S) : scalar(0);
  const beta = mobilityOn(problem, front, gamma);

  const lumped = (place: Mesh, integrand: Expression<0>): Integral =>
    integral(place, integrand, { lumped: true });
  const crossing = coupling === "lumped" ? frontVertices(mesh, gamma) : phases.interface;
  const across = (integrand: Expression<0>): Integral =>
    integral(crossing, integrand, { lumped: coupling === "trapezoidal" });
  /** τ V by the Gibbs-Thomson law, with the old curvature. */
  const laggedShift = (u: Expression<0>): Expression<0> =>
    u
      .times(a)
      .plus(Field.of(W, step.curvature()).times(alpha))
      .times(beta)
      .times(-tau / rho);

  const form: Form<Spaces> = ([kappa, s, u], [chi, psi, phi]) => [
    lumped(mesh, u.minus(before).times(theta).minus(scalar(f).times(tau)).times(phi)),
    integral(
      K[0] === K[1] ? mesh : phases,
      dot(grad(u), grad(phi))
        .times(K[0] === K[1] ? K[0] : byPhase(...K))
        .times(tau),
    ),
    across((scheme === "lagged-curvature" ? laggedShift(u) : s).times(phi).times(-lambda)),
    melted.sizes.length > 0 &&
      integral(weightedPoints(mesh, melted.points, melted.sizes), phi.times(lambda)),
    wallTerms(problem.walls, mesh, u, phi.times(tau)),
    lumped(
      gamma,
      s
        .times(rho / tau)
        .over(beta)
        .plus(kappa.times(alpha))
        .times(psi)
        .minus(s.times(chi)),
    ),
    across((scheme === "lagged-temperature" ? before : u).times(psi).times(a)),
  ];

  const [c, e] = reliefFactors(problem, tau, radiusOf(front));
  const { values, ...solution } = solveWithBulk<Spaces>({
    owner: settings.name,
    layout: layoutOf(front.topology, {
      anisotropy: problem.gamma,
      constraints: () => ({ ties: step.ties }),
    }),
    setup: {
      geometry: front.points,
      base: front.points,
      dt: tau,
      reach: Number(scheme === "conservative"),
    },
    choice: settings,
    damping: step.damping,
    spaces: [W, W, S],
    form,
    time: step.time + tau,
    iteration:
      mesh.dimension === 3 && S.size > MOST_FACTORED
        ? {
            split: 2 * W.size,
            scale: a > 0 ? alpha / (a * radiusOf(front)) : 0,
            relief: ([, s, u], [, psi, phi]) => [
              lumped(gamma, s.times(psi).times(c)),
              across(u.times(phi).times(e)),
            ],
            preconditioner: { kind: "multigrid", components: 1 },
          }
        : undefined,
  });
  return { ...solution, u: Field.of(S, values.slice(2 * W.size)) };
}

function mobilityOn({ beta }: StefanProblem, front: Piece, gamma: Mesh): Expression<0> {
  if (typeof beta === "number") return scalar(beta);
  const values = gamma.cellMeasures.map((size, cell) =>
    beta(cellNormal(front, cell).map((x) => x / size)),
  );
  return Field.of(Space.discontinuous(gamma, { degree: 0 }), values);
}

/**
 * For a wave number k, the equations are T s + a U = 0 and D U - λ s = 0, with T = ρ / τ + α k² and
 * D = 2 sqrt(τ K (ϑ + τ K k²)). Adding c to T and e to D, with c e = a λ and c / e = T / D at the k
 * where T D = a λ, keeps the preconditioned eigenvalues between about 1/2 and 1 in size for all k.
 */
function reliefFactors(
  problem: StefanProblem,
  tau: number,
  radius: number,
): [c: number, e: number] {
  const { theta, lambda, rho, alpha, a, bulk } = problem;
  const K = (problem.K[0] + problem.K[1]) / 2;
  const T = (k: number): number => rho / tau + alpha * k * k;
  const D = (k: number): number => 2 * Math.sqrt(tau * K * (theta + tau * K * k * k));
  let k = 1 / radius;
  while (T(k) * D(k) < a * lambda && k < 2 / bulk.finest) k *= 1.2;
  const share = Math.sqrt((a * lambda) / (T(k) * D(k)));
  return [share * T(k), share * D(k)];
}
