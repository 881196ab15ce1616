import { Frame, SPECIMENS } from "../../bench/specimens/index.js";
import { lazyFor } from "../../src/support/lazy.js";

export const NAMES = Object.keys(SPECIMENS);
/** Checkpoints are taken after the first count of steps, and runs end after the second. */
export const [MIDDLE, END] = [3, 6];

export function started(name, steps = 0, frame = new Frame()) {
  const simulation = SPECIMENS[name](frame);
  if (steps > 0) simulation.run({ steps });
  return simulation;
}

/** The checkpoint after each step of a run that nothing disturbs. */
export const checkpointsOf = lazyFor((name) => {
  const simulation = started(name);
  const checkpoints = [simulation.checkpoint()];
  simulation.run({ steps: END, onStep: () => checkpoints.push(simulation.checkpoint()) });
  simulation.dispose();
  return checkpoints;
});

export const areSame = (first, second) => Buffer.compare(first, second) === 0;

/** All the arrays that a user can get of the present state, by name. */
export function arraysOf({ shape, fields }) {
  const values = Object.entries(fields).map(([name, field]) => [name, field.values]);
  return { ...(shape && { points: shape.points }), ...Object.fromEntries(values) };
}
