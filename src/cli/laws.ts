// The flags of each law of `meniscus flow`.
import { type Law, LAWS } from "../shell/laws.js";
import { describe, suggest } from "../support/wording.js";
import { type Arguments, usageError } from "./arguments.js";

export const LAW_FLAGS = {
  law: "string",
  "preserve-volume": "boolean",
  "length-penalty": "string",
  "contact-angle": "string",
} as const;

type Flag = keyof typeof LAW_FLAGS;

interface Usage {
  readonly flags: readonly Flag[];
  options(flags: Arguments<Flag>): object;
  /** Whether its conservative scheme keeps the area or volume. */
  conserves(flags: Arguments<Flag>): boolean;
}

const USAGES: Record<keyof typeof LAWS, Usage> = {
  "surface-diffusion": {
    flags: [],
    options: () => ({}),
    conserves: () => true,
  },
  "mean-curvature": {
    flags: ["preserve-volume"],
    options: (flags) => ({ preserveVolume: flags.has("preserve-volume") }),
    conserves: (flags) => flags.has("preserve-volume"),
  },
  willmore: {
    flags: ["length-penalty"],
    options: (flags) => ({ lengthPenalty: flags.number("length-penalty") }),
    conserves: () => false,
  },
  dewetting: {
    flags: ["contact-angle"],
    options(flags) {
      const degrees = flags.number("contact-angle") ?? NaN;
      if (degrees > 0 && degrees < 180) return { contactAngle: (degrees * Math.PI) / 180 };
      throw usageError("--law dewetting needs a --contact-angle between 0 and 180 degrees.");
    },
    conserves: () => true,
  },
};

export function readLaw(flags: Arguments<Flag>): Law & Usage {
  const name = (flags.text("law") ?? "surface-diffusion") as keyof typeof LAWS;
  if (!Object.hasOwn(LAWS, name)) {
    throw usageError(`There is no law ${describe(name)}. ${suggest(name, Object.keys(LAWS))}`);
  }
  for (const [other, usage] of Object.entries(USAGES)) {
    const stray = usage.flags.find((flag) => flags.has(flag) && !USAGES[name].flags.includes(flag));
    if (stray) throw usageError(`--${stray} goes with --law ${other}, and not with ${name}.`);
  }
  return { ...LAWS[name], ...USAGES[name] };
}
