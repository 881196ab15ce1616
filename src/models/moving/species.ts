// A field that is carried and diffuses, in a domain or on a surface.
import type { Coefficient } from "../../fem/forms/expression.js";
import type { Options } from "../../support/options.js";
import { readNonnegative, readScalar } from "../coefficients.js";
import type { Conditions } from "./conditions.js";
import type { Scalar, Transport } from "./forms.js";
import type { MovingSettings } from "./options.js";
import {
  readStabilization,
  type Stabilization,
  type StabilizationOptions,
} from "./stabilization.js";

export interface SpeciesOptions {
  /** Zero or more; 1 by default. */
  diffusivity?: Coefficient;
  /** Zero by default. */
  source?: Coefficient;
  /** The field at t = 0; zero by default. */
  initial?: Coefficient;
  stabilization?: StabilizationOptions;
}

export const SPECIES_OPTIONS = ["diffusivity", "source", "initial", "stabilization"] as const;

export interface Species extends Transport {
  /** Its name among the fields of a simulation. */
  readonly name: string;
  /** The region of a cut on which it lives. */
  readonly home: "inside" | "interface";
  readonly initial: Scalar;
  readonly stabilization: Stabilization;
  /** A surface has none. */
  readonly conditions?: Conditions;
}

export function readSpecies(
  read: Options<(typeof SPECIES_OPTIONS)[number]>,
  { velocity }: MovingSettings,
  name: string,
  kind: Parameters<typeof readStabilization>[1],
): Species {
  return {
    name,
    home: kind === "surface" ? "interface" : "inside",
    velocity,
    diffusivity: readNonnegative(read, "diffusivity", 1),
    source: readScalar(read, "source", 0),
    initial: readScalar(read, "initial", 0),
    stabilization: readStabilization(read, kind),
  };
}
