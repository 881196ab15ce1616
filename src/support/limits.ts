import { MeniscusError } from "./error.js";

/** Sizes beyond which input is refused before anything is allocated. docs/limits.md lists them. */
export const LIMITS = {
  vertices: 10_000_000,
  cells: 20_000_000,
  fileBytes: 500_000_000,
  matrixEntries: 130_000_000,
} as const;

/** `what` starts the sentence: "A curve with this many vertices". */
export function checkLimit(what: string, size: number, limit: number): void {
  if (size <= limit) return;
  throw new MeniscusError(
    "too-large",
    `${what} (${size.toLocaleString("en")}) is over the limit of ${limit.toLocaleString("en")}.`,
  );
}
