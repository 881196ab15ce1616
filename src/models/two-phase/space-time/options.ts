// The choices of the scheme on slabs of time.
import type { Options } from "../../../support/options.js";
import { readSlabOptions, SLAB_OPTIONS, type SlabOptions } from "../../moving/slab-options.js";
import {
  type CAPTURED_OPTIONS,
  type CapturedSettings,
  readCapturedOptions,
} from "../captured/options.js";
import { Surfactant, type SurfactantOptions } from "./surfactant.js";

export interface SpaceTimeOptions extends SlabOptions {
  /** An insoluble surfactant, which lowers the tension of the interface. */
  surfactant?: SurfactantOptions;
  /** 1 by default, or 0 for a scheme of first order with half the unknowns. */
  timeDegree?: number;
  /** The points of Lobatto's rule in time. By default they are Simpson's three. */
  timePoints?: number;
  /** The relative update at which Newton's method stops; 1e-6 by default. */
  solverTolerance?: number;
}

export const SPACE_TIME_OPTIONS = ["surfactant", ...SLAB_OPTIONS, "solverTolerance"] as const;

export interface SpaceTimeSettings extends CapturedSettings {
  readonly surfactant?: Surfactant;
  readonly timeDegree: number;
  readonly timePoints: number;
  readonly tolerance: number;
}

/** Γ_h is rough where the level set is flat, and this scheme takes its normals from Γ_h alone. */
const REINITIALIZE_BEYOND = 2;

export function readSpaceTimeOptions(
  read: Options<(typeof SPACE_TIME_OPTIONS)[number] | (typeof CAPTURED_OPTIONS)[number]>,
): SpaceTimeSettings {
  read.matching("timeDegree", "0 or 1", (degree) => degree === 0 || degree === 1, 1);
  const { timeDegree, timePoints = 3 } = readSlabOptions(read, "space-time", 1);
  return {
    ...readCapturedOptions(read, REINITIALIZE_BEYOND),
    surfactant: read.has("surfactant") ? new Surfactant(read) : undefined,
    timeDegree,
    timePoints,
    tolerance: read.positive("solverTolerance", 1e-6),
  };
}
