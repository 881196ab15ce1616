// DG in space and time across a moving point: (4.7) and (4.11) of Fu et al.
import { inner, max, abs } from "../../fem/forms/algebra.js";
import { timeDerivative } from "../../fem/forms/calculus.js";
import type { Coefficient } from "../../fem/forms/expression.js";
import { integral } from "../../fem/forms/integral.js";
import { integrate } from "../../fem/problems/integrate.js";
import { solve } from "../../fem/problems/solve.js";
import type { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { exterior, interior } from "../../fem/forms/sides.js";
import type { MeniscusError } from "../../support/error.js";
import { dataDegree, Forms, ghostFacetsOf, spaceOn, wallTerms } from "./forms.js";
import type { Conserved, Discretisation, Wall } from "./law.js";
import type { WaveState } from "./problem.js";
import { Storage } from "./storage.js";
import type { Motion, TimeRule } from "./sweep.js";

export type MovingState = WaveState & { readonly time: number };

/** The values of the state after a step, and what has entered each part of the mesh. */
export type Outcome =
  | { readonly values: Float64Array; readonly gains: Float64Array[] }
  | { readonly tooLong: MeniscusError };

export interface SlabMethod extends Discretisation {
  readonly levelSet: Coefficient;
  readonly initial: Conserved;
  readonly timeDegree: number;
  readonly timeRule: TimeRule;
  /** Whether time is integrated by parts, which makes the scheme conservative. */
  readonly isByParts: boolean;
}

/**
 * The solution on a slab, and how much of each quantity has entered. If the slab covers a part of
 * the mesh, `cells` are the numbers of its cells in the whole.
 */
export function slabStep(
  method: SlabMethod,
  motion: Motion,
  walls: readonly Wall[],
  state: MovingState,
  cells?: Int32Array,
): { U: Field<1>; influx: Float64Array } {
  const { law, timeDegree, isByParts } = method;
  const sweep = motion.sweep(method.timeRule, timeDegree);
  const { slab, first, last, tube, reach, speed: V } = sweep;
  law.checkInterface?.(tube.interface, V);
  const ghostFacets = ghostFacetsOf(reach, method).map((region) => sweep.during(region));
  const forms = new Forms(method, tube, ghostFacets);
  const onWalls = wallTerms(law, tube, walls);
  const { mesh } = first.inside;
  const before =
    state.time === 0
      ? method.initial
      : new Storage(spaceOn(first, method), cells).read(state.values);

  // A medium at rest needs its ghost penalty too, so that follows the fastest speed at the interface.
  const fastest = max(max(interior(law.speed), exterior(law.speed)), abs(V));
  const duration = integrate(tube.interface, 1);
  const speed = duration > 0 ? integrate(tube.interface, fastest) / duration : law.speed;

  const space = spaceOn(reach, method).inTime(slab, { degree: timeDegree });
  const totals = Space.constant().vector(law.components);
  const [U, influx] = solve([space, totals], ([U, total], [v, tally]) => [
    integral(first, inner(before, v).negated(), { degree: dataDegree(method) }),
    isByParts
      ? [integral(last, inner(U, v)), integral(tube, inner(U, timeDerivative(v)).negated())]
      : [integral(first, inner(U, v)), integral(tube, inner(timeDerivative(U), v))],
    forms.bulk(U, v, speed),
    forms.coupling(U, v, V, isByParts),
    onWalls(U, v, tally),
    integral(mesh, inner(total, tally).over(mesh.measure)),
  ]);
  return { U, influx: influx.values };
}
