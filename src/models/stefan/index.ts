import type { Field } from "../../fem/spaces/field.js";
import type { Shape } from "../../geometry/shape.js";
import { Options } from "../../support/options.js";
import { simulateFront } from "../front/flow.js";
import type { FrontSimulation } from "../front/model.js";
import { StefanMethod } from "./method.js";
import {
  MULLINS_SEKERKA_OPTIONS,
  type MullinsSekerkaOptions,
  readProblem,
  STEFAN_OPTIONS,
  type StefanOptions,
} from "./problem.js";

export type { MullinsSekerkaOptions, StefanOptions };

/** How many components the front has. */
type Particles = { readonly components: number };

/**
 * A solid that grows or melts in its liquid, as heat flows to and from the front. All physical
 * constants are 1 by default.
 */
export function stefan<S extends Shape>(
  options: StefanOptions<S>,
): FrontSimulation<S, Particles & { readonly heat: number }, { readonly temperature: Field<0> }> {
  const problem = readProblem(new Options("stefan", options, STEFAN_OPTIONS), false);
  return simulateFront(new StefanMethod(problem), problem.settings);
}

/** Ripening by diffusion, in which large particles grow at the cost of small ones. */
export function mullinsSekerka<S extends Shape>(
  options: MullinsSekerkaOptions<S>,
): FrontSimulation<S, Particles, { readonly potential: Field<0> }> {
  const problem = readProblem(
    new Options("mullinsSekerka", options, MULLINS_SEKERKA_OPTIONS),
    true,
  );
  return simulateFront(new StefanMethod(problem), problem.settings);
}
