import { Arena } from "../memory/arena";
import { Iteration } from "../solve/iteration";

export function startIteration(arena: Arena, tolerance: f64, limit: i32): Iteration {
  return arena.create<Iteration>().start(tolerance, limit);
}

export function iterationCount(iteration: Iteration): i32 {
  return iteration.count;
}

export function iterationLinearizations(iteration: Iteration): i32 {
  return iteration.linearizations;
}

export function iterationError(iteration: Iteration): f64 {
  return iteration.error;
}
