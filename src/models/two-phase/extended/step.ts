// The flow for a given level set, by implicit Euler from the velocity w of the step before. The
// velocity is P2 and the pressure extended P1, as in Gross and Reusken (2011), section 7.11:
//
//   ∫ ρ ((u - w) / dt + w · ∇u) · v + 2 μ D(u) : D(v) - p div v - q div u
//     + ∫_Γ γ P̃ : ∇_Γ v + dt γ (n · ∇_Γ u) · (n · ∇_Γ v) = ∫ (ρ g + f) · v
//
// The last term on the left is what the tension gains as u turns the interface in the next step. It
// lifts the capillary limit on dt, and vanishes for a translation.
import { dot, identity, inner, norm, outer } from "../../../fem/forms/algebra.js";
import { grad, normal, tangentialGrad } from "../../../fem/forms/calculus.js";
import { integral } from "../../../fem/forms/integral.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import type { Terms } from "../../../fem/problems/problem.js";
import { solve } from "../../../fem/problems/solve.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import { enrichment } from "../../../fem/unfitted/enrichment.js";
import { hasCode, MeniscusError } from "../../../support/error.js";
import { cutBy } from "../../level-set/field.js";
import { radiusOfCut } from "../captured/model.js";
import { type FlowFunctions, load, pinPressure, propertyOf, stokes, turning } from "../forms.js";
import type { ExtendedSettings } from "./options.js";

export interface ExtendedSolution {
  readonly velocity: Field<1>;
  /** With a copy for each phase. */
  readonly pressure: Field<0>;
  readonly unknowns: number;
}

/** The default cutoff is this times (h / R)², which keeps the second order of the pressure. */
const CUTOFF = 0.01;

/** The step of `dt` ends at `time`. The interface is expected to move on for the usual step. */
export function solveFlow(
  settings: ExtendedSettings,
  phi: Field<0>,
  w: Field<1>,
  time: number,
  dt: number,
): ExtendedSolution {
  const { problem, tension } = settings;
  const phases = cutBy(phi);
  const [rho, mu] = [propertyOf(problem, "density"), propertyOf(problem, "viscosity")];
  const n = settings.tensionForm === "plain" ? normal : grad(phi).over(norm(grad(phi)));
  const terms = (functions: FlowFunctions): Terms => {
    const { u, p, v, q } = functions;
    const acceleration = u
      .minus(w)
      .over(dt)
      .plus(dot(grad(u), w));
    const inertia = dot(acceleration.times(rho).minus(load(problem, rho)), v);
    const stretching = inner(identity.minus(outer(n, n)), tangentialGrad(v));
    const pull = stretching.plus(turning(u, v).times(settings.dt)).times(tension);
    const filled = phases.outside.full.includes(1) ? phases.outside : phases.inside;
    return [
      integral(phases, inertia.plus(stokes(problem, mu, functions)), { degree: 5 }),
      integral(phases.interface, pull, { degree: 4 }),
      problem.walls.terms([phases.inside, phases.outside], mu, functions),
      pinPressure(problem, filled, p, q),
    ];
  };

  problem.walls.checkFlux(time);
  const [V, Q] = [w.space, Space.continuous(phases.inside.mesh)];
  try {
    if (settings.pressure === "linear") {
      const [velocity, pressure] = solve([V, Q], ([u, p], [v, q]) => terms({ u, p, v, q }), {
        time,
      });
      return {
        velocity,
        pressure: interpolate(Space.continuous(phases), pressure),
        unknowns: V.size + Q.size,
      };
    }
    const radius = radiusOfCut(phases);
    const { cutoff = (h: number) => CUTOFF * Math.min(h / radius, 1) ** 2 } = settings.enrichment;
    const extra = enrichment(phases, { ...settings.enrichment, cutoff });
    const [velocity, smooth, jump] = solve(
      [V, Q, extra.space],
      ([u, p, pGamma], [v, q, qGamma]) => [
        terms({ u, p: p.plus(pGamma), v, q: q.plus(qGamma) }),
        extra.condition(pGamma),
      ],
      { time },
    );
    const values = interpolate(extra.space, smooth).values.map(
      (value, k) => value + jump.values[k],
    );
    return {
      velocity,
      pressure: Field.of(extra.space, values),
      unknowns: V.size + Q.size + extra.size,
    };
  } catch (cause) {
    if (!hasCode(cause, "singular-matrix")) throw cause;
    const message =
      `${problem.name}: at t = ${time} the velocity has too few unknowns to determine the ` +
      "pressure. Use a finer mesh, or a larger cutoff for the enrichment.";
    throw new MeniscusError(cause.code, message, { cause });
  }
}
