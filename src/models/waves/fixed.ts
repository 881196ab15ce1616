// Explicit steps across an interface that stands still.
import { Engine } from "../../engine/engine.js";
import { regionOf } from "../../fem/regions/cells.js";
import { Field } from "../../fem/spaces/field.js";
import { cut, type Cut, hasInside } from "../../fem/unfitted/cut.js";
import { CombinedLevelSet } from "../../fem/unfitted/level-set.js";
import type { Curve } from "../../geometry/curve.js";
import type { Surface } from "../../geometry/surface.js";
import type { Model } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import { ExplicitScheme } from "./explicit.js";
import { addInflux, observers, signatureOf, type WaveProblem, type WaveState } from "./problem.js";
import { methodForDegree } from "./runge-kutta.js";
import { watch } from "./steadiness.js";

/** The boundary of the inside. There is none on a line, or if nothing is inside. */
export type WaveShape = Curve | Surface | undefined;

/** The cut at the start, and a function that names what has changed by some time, if anything has. */
export function firstCut<F, M>(
  problem: WaveProblem<F, M>,
): { parts: Cut; changedBy: (time: number) => string | undefined } {
  const { owner, mesh, divider, degree } = problem;
  const isShape = "topology" in Object(divider);
  const parts = cut(mesh, divider, isShape ? {} : { order: degree });
  const levelSets = CombinedLevelSet.of(divider).members.flatMap((value) =>
    [regionOf(owner, mesh), parts.interface].map((region) => ({
      name: `${owner}: levelSet`,
      value,
      shape: [],
      region,
    })),
  );
  return { parts, changedBy: watch([...levelSets, ...problem.coefficients(parts)]) };
}

/** `remedy` says what to do about a coefficient that changes with time. */
export function fixedModel<F, M>(
  problem: WaveProblem<F, M>,
  remedy: string,
  { parts, changedBy } = firstCut(problem),
): Model<WaveState, WaveShape, F, M> {
  const { mesh, law, degree, dt, walls } = problem;
  const checkSteady = (time: number): void => {
    const name = changedBy(time);
    if (name === undefined) return;
    throw new MeniscusError("unsupported", `${name} has changed by t = ${time}. ${remedy}`);
  };
  checkSteady(dt);
  const stepping = { rungeKutta: methodForDegree(degree), dt };
  const scheme = new ExplicitScheme(new Engine(), problem, parts, walls, stepping);
  const { space, forms } = scheme;
  const initial = {
    values: forms.project(problem.initial).values,
    influx: new Float64Array(law.components),
  };
  return {
    ...observers(problem, initial, ({ values }) => ({
      U: Field.of(space, values),
      phases: parts,
      forms,
    })),
    signature: {
      ...signatureOf(problem),
      scheme: "runge-kutta",
      interface: `${parts.inside.cells.length} cells inside and ${parts.outside.cells.length} outside`,
    },
    attempt(state, time, step) {
      const tooLong = scheme.objectionTo(step);
      if (tooLong) return { tooLong, isRoutine: true };
      checkSteady(time + step);
      const { values, influx } = scheme.step(state.values, time, step);
      return { state: { values, influx: addInflux(state, influx) } };
    },
    shape: () => (mesh.dimension > 1 && hasInside(parts.levelSet()) ? parts.shape() : undefined),
    dispose: () => scheme.free(),
  };
}
