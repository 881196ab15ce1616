// Slabs across an interface that moves along a line.
import { interpolate } from "../../fem/problems/interpolate.js";
import { Space } from "../../fem/spaces/space.js";
import { cut, type Cut } from "../../fem/unfitted/cut.js";
import type { Model } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import { Forms, spaceOn } from "./forms.js";
import { LocallyImplicit } from "./locally-implicit.js";
import { addInflux, observers, signatureOf, type WaveProblem } from "./problem.js";
import { type MovingState, type Outcome, type SlabMethod, slabStep } from "./slab.js";
import { Storage } from "./storage.js";
import { Motion } from "./sweep.js";

export type MovingProblem<F, M> = WaveProblem<F, M> & SlabMethod;

export function movingModel<F, M>(
  problem: MovingProblem<F, M>,
  scheme: string,
): Model<MovingState, undefined, F, M> {
  const { owner, mesh, levelSet, degree, law, walls, timeDegree } = problem;
  const levelSets = Space.continuous(mesh, { degree });
  const cutAt = (time: number): Cut =>
    cut(mesh, interpolate(levelSets, levelSet, { time }), { time });
  const first = cutAt(0);
  const { space, values } = new Forms(problem, first).project(problem.initial);
  const initial = {
    time: 0,
    values: new Storage(space).write(values, Storage.emptyFor(space)),
    influx: new Float64Array(law.components),
  };
  const local = scheme === "locally-implicit" ? new LocallyImplicit(problem, first) : undefined;

  const cover = (state: MovingState, motion: Motion): Outcome => {
    const swept = motion.sweptPlace();
    if (swept !== undefined) {
      const message =
        `${owner}: at t = ${state.time} the interface passes through whole cells near ` +
        `x = ${swept}, however short the step. The level set must be continuous in time.`;
      return { tooLong: new MeniscusError("no-convergence", message) };
    }
    if (local) return local.step(state, motion);
    const { U, influx } = slabStep(problem, motion, walls, state);
    const end = U.atTime(motion.slab.end);
    const empty = new Float64Array(state.values.length);
    return { values: new Storage(end.space).write(end.values, empty), gains: [influx] };
  };

  return {
    ...observers(problem, initial, (state) => {
      const phases = cutAt(state.time);
      return { U: new Storage(spaceOn(phases, problem)).read(state.values), phases };
    }),
    signature: { ...signatureOf(problem), scheme, timeDegree },
    attempt(state, time, dt) {
      // The slab starts where the last one ended, to the bit, so that both see one interface there.
      const end = time + dt;
      if (end <= state.time) return { state };
      const outcome = cover(state, new Motion(mesh, levelSet, degree, [state.time, end]));
      if ("tooLong" in outcome) return { ...outcome, isRoutine: true };
      return {
        state: { time: end, values: outcome.values, influx: addInflux(state, ...outcome.gains) },
      };
    },
    shape: () => undefined,
    dispose: () => local?.free(),
  };
}
