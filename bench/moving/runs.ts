import type { MovingSimulation } from "meniscus";

/** Runs to a time, and fails if the simulation ends before it. */
export function runTo<Names extends string>(
  simulation: MovingSimulation<Names>,
  until: number,
  onStep?: () => void,
): MovingSimulation<Names> {
  const { status } = simulation.run({ until, onStep });
  if (status !== "done") throw new Error(`The run ended with "${status}" at ${simulation.time}.`);
  return simulation;
}

/** The largest gap in the balance of mass over a run. With sources, monitor the supply. */
export function massError<Names extends string>(
  simulation: MovingSimulation<Names>,
  until: number,
): number {
  const start = simulation.measure().mass;
  let largest = 0;
  runTo(simulation, until, () => {
    const { mass, supplied = 0 } = simulation.measure();
    largest = Math.max(largest, Math.abs(mass - start - supplied));
  });
  return largest;
}
