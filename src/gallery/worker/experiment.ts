// Starts what the page asks for.
import type { AnyCase } from "../../cases/case.js";
import { catalogue } from "../../cases/catalogue.js";
import type { Shape } from "../../geometry/shape.js";
import { readShape } from "../../io/formats.js";
import { gentleStepOf, LAWS } from "../../shell/laws.js";
import type { Shown } from "../../shell/scene.js";
import type { Simulation } from "../../simulation/types.js";
import type { Parameters, Subject } from "../messages.js";

export interface Experiment extends Shown {
  readonly simulation: Simulation<Shape | undefined>;
  readonly conserved: readonly string[];
  readonly stop: { readonly until?: number; readonly steady?: number };
  /** The least milliseconds for a step, so that a quick run can be followed by eye. */
  readonly pace: number;
}

const SHORTEST_RUN = 6000;
const SLOWEST_PACE = 40;
/** The shape no longer changes to the eye. */
const STEADY = 1e-3;

export function startExperiment(subject: Subject, parameters: Parameters): Experiment {
  if ("contents" in subject) return flowOf(readShape(subject.contents), parameters);
  const entry = catalogue.find(({ name }) => name === subject.name) as AnyCase;
  const until = Number(parameters.until);
  const pace = Math.min(SLOWEST_PACE, (SHORTEST_RUN * Number(parameters.dt ?? until)) / until);
  return { ...entry, simulation: entry.start(parameters), stop: { until }, pace };
}

function flowOf(shape: Shape, { law: name, tolerance }: Parameters): Experiment {
  const law = LAWS[name === "surface-diffusion" ? name : "mean-curvature"];
  const isSpaceCurve = shape.topology.kind !== "surface" && shape.dimension > 2;
  const options = {
    shape,
    dt: 1e-3 * gentleStepOf(law, shape),
    tolerance,
    ...(name === "volume-preserving" && { preserveVolume: true }),
    ...(!isSpaceCurve && { remesh: true, topology: !shape.topology.graph }),
  };
  const size = shape.topology.kind === "surface" ? "volume" : "area";
  return {
    simulation: law.model(options as never),
    conserved: name === "mean-curvature" || isSpaceCurve ? [] : [size],
    stop: { steady: STEADY },
    pace: SLOWEST_PACE,
  };
}
