import { readDegree } from "../../fem/spaces/space.js";
import { checkLimit } from "../../support/limits.js";
import type { Options } from "../../support/options.js";

export const SLAB_SCHEMES = ["space-time", "space-time-nonconservative"] as const;
export type SlabSchemeName = (typeof SLAB_SCHEMES)[number];

export interface SlabOptions {
  /** The degree of the elements in time, from 0 on; by default `degree`. */
  timeDegree?: number;
  /** The points of Lobatto's rule in time. By default there are more if the interface is fast. */
  timePoints?: number;
}

export const SLAB_OPTIONS = ["timeDegree", "timePoints"] as const;

export interface SlabSettings {
  readonly isConservative: boolean;
  readonly timeDegree: number;
  readonly timePoints?: number;
}

const MOST_POINTS = 100;

export function readSlabOptions(
  read: Options<(typeof SLAB_OPTIONS)[number]>,
  scheme: SlabSchemeName,
  degree: number,
): SlabSettings {
  const timeDegree = read.has("timeDegree") ? readDegree(read, "timeDegree", 0) : degree;
  const timePoints = read.has("timePoints")
    ? read.integer("timePoints", Math.max(2, timeDegree + 1))
    : undefined;
  checkLimit(`${read.owner}: timePoints`, timePoints ?? 0, MOST_POINTS);
  return { isConservative: scheme === "space-time", timeDegree, timePoints };
}
