import { abs, dot, ifPositive, max, norm, outer, scalar, vector } from "../../fem/forms/algebra.js";
import { normal, position } from "../../fem/forms/calculus.js";
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import { byPhase, exterior, interior, mean } from "../../fem/forms/sides.js";
import { integrate } from "../../fem/problems/integrate.js";
import type { Phase, Region } from "../../fem/regions/region.js";
import { MeniscusError } from "../../support/error.js";
import { describePoint } from "../../support/wording.js";
import type { Law } from "./law.js";

/** A flow that meets the interface at a smaller angle than this may only run along a bent one. */
const GRAZING = 0.1;

/** λ in each phase, and the least size that it may have downwind. */
export interface Penalty extends Record<Phase, number> {
  readonly least: number;
}

/** F(u) = a u. Without a `penalty`, the flux through the interface is taken from upwind. */
export function advectionLaw(
  owner: string,
  velocity: Record<Phase, Coefficient<1>>,
  penalty?: Penalty,
): Law {
  const a = byPhase(vector(velocity.inside), vector(velocity.outside));
  const across = (V: Expression<0>): Expression<0> => dot(a, normal).minus(V);
  return {
    components: 1,
    flux: (U) => outer(U, a),
    speed: norm(a),
    normalSpeed: abs(dot(a, normal)),
    weighted: (U) => U,
    interfacePenalty(V) {
      if (penalty) return byPhase(penalty.inside, penalty.outside);
      const lambda = ifPositive(mean(across(V)), 0, 1);
      return byPhase(lambda, lambda.minus(1));
    },
    checkInterface(gamma, V) {
      const [first, second] = [interior, exterior].map((side) =>
        side(clearly(across(V), norm(a.minus(normal.times(V))))),
      );
      const opposed = placeOf(gamma, first.times(second).negated());
      if (opposed) {
        throw new MeniscusError(
          "unsupported",
          `${owner}: ${opposed}, the flow runs into the interface from both sides, or out of it ` +
            "into both, so the problem has no unique solution. Both velocities must cross it one way.",
        );
      }
      if (penalty) checkPenalty(owner, gamma, first.plus(second), penalty);
    },
  };
}

/** The sign of a normal speed, or 0 if it is slight beside the whole speed. */
function clearly(normalSpeed: Expression<0>, speed: Expression<0>): Expression<0> {
  const sign = ifPositive(normalSpeed, 1, -1);
  return ifPositive(abs(normalSpeed).minus(speed.times(GRAZING)), sign, 0);
}

/** The centre of the part of the interface where a test is positive, in words, if there is one. */
function placeOf(gamma: Region, test: Expression<0>): string | undefined {
  const weight = max(test, scalar(0));
  const size = integrate(gamma, weight);
  if (size === 0) return undefined;
  const centre = describePoint(integrate(gamma, position.times(weight)).map((x) => x / size));
  return `around ${centre} at t = ${gamma.parts.layers[0].time ?? 0}`;
}

/** Some weighted energy (3.25) of Fu et al. cannot grow if these hold with `least` = 0.5. */
function checkPenalty(
  owner: string,
  gamma: Region,
  direction: Expression<0>,
  { inside, outside, least }: Penalty,
): void {
  const demands = [
    {
      sign: 1,
      isMet: inside <= 0.5 && outside <= -least,
      flow: "outward",
      need: `inside <= 0.5 and outside <= ${-least}`,
    },
    {
      sign: -1,
      isMet: outside >= -0.5 && inside >= least,
      flow: "inward",
      need: `inside >= ${least} and outside >= -0.5`,
    },
  ];
  for (const { sign, isMet, flow, need } of demands) {
    const place =
      isMet && inside - outside >= 0.5 ? undefined : placeOf(gamma, direction.times(sign));
    if (place === undefined) continue;
    throw new MeniscusError(
      "invalid-option",
      `${owner}: the interfacePenalty is unstable ${place}, where the flow crosses ${flow} and ` +
        `needs ${need}, at least 0.5 apart. Leave the option out to take the flux from upwind.`,
    );
  }
}
