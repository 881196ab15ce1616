// The laws that `meniscus flow` offers, and the flags of each.
import { dewetting, meanCurvatureFlow, surfaceDiffusion, willmoreFlow } from "../index.js";
import type { Simulation } from "../simulation/types.js";
import { describe, suggest } from "../support/wording.js";
import { type Arguments, usageError } from "./arguments.js";

export const LAW_FLAGS = {
  law: "string",
  "preserve-volume": "boolean",
  "length-penalty": "string",
  "contact-angle": "string",
} as const;

type Flag = keyof typeof LAW_FLAGS;

interface Law {
  readonly title: string;
  /** Times scale like lengths to this power. */
  readonly order: number;
  /** The default step, for a shape of radius 1. It smooths details, and leaves the outline. */
  readonly gentleStep: number;
  readonly flags: readonly Flag[];
  /** It checks its options as it would a program's, so they need no type here. */
  readonly model: (options: never) => Simulation;
  options(flags: Arguments<Flag>): object;
  /** Whether its conservative scheme keeps the area or volume. */
  conserves(flags: Arguments<Flag>): boolean;
}

const LAWS: Record<string, Law> = {
  "surface-diffusion": {
    title: "Surface diffusion",
    order: 4,
    gentleStep: 1e-5,
    flags: [],
    model: surfaceDiffusion,
    options: () => ({}),
    conserves: () => true,
  },
  "mean-curvature": {
    title: "Mean curvature flow",
    order: 2,
    gentleStep: 2e-4,
    flags: ["preserve-volume"],
    model: meanCurvatureFlow,
    options: (flags) => ({ preserveVolume: flags.has("preserve-volume") }),
    conserves: (flags) => flags.has("preserve-volume"),
  },
  willmore: {
    title: "Elastic flow",
    order: 4,
    gentleStep: 1e-5,
    flags: ["length-penalty"],
    model: willmoreFlow,
    options: (flags) => ({ lengthPenalty: flags.number("length-penalty") }),
    conserves: () => false,
  },
  dewetting: {
    title: "Dewetting",
    order: 4,
    gentleStep: 1e-5,
    flags: ["contact-angle"],
    model: dewetting,
    options(flags) {
      const degrees = flags.number("contact-angle") ?? NaN;
      if (degrees > 0 && degrees < 180) return { contactAngle: (degrees * Math.PI) / 180 };
      throw usageError("--law dewetting needs a --contact-angle between 0 and 180 degrees.");
    },
    conserves: () => true,
  },
};

export function readLaw(flags: Arguments<Flag>): Law {
  const name = flags.text("law") ?? "surface-diffusion";
  if (!Object.hasOwn(LAWS, name)) {
    throw usageError(`There is no law ${describe(name)}. ${suggest(name, Object.keys(LAWS))}`);
  }
  for (const [other, law] of Object.entries(LAWS)) {
    const stray = law.flags.find((flag) => flags.has(flag) && !LAWS[name].flags.includes(flag));
    if (stray) throw usageError(`--${stray} goes with --law ${other}, and not with ${name}.`);
  }
  return LAWS[name];
}
