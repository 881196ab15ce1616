import { type DirectMethod, type DirectSettings, ORDERINGS } from "../engine/direct.js";
import { flatten, rowWidth } from "../geometry/coordinates.js";
import type { Options } from "../support/options.js";
import { isList } from "../support/wording.js";

/** What `solve` and `factorize` share. */
export interface DirectOptions {
  /** The fill-reducing order. By default nested dissection is tried where it may pay. */
  ordering?: "auto" | "minimum-degree" | "nested-dissection";
  /** The place of each unknown, in one to three coordinates, nested or flat. It speeds dissection. */
  coordinates?: ArrayLike<ArrayLike<number>> | ArrayLike<number>;
  /** The most bytes of Wasm memory to use. */
  memoryLimit?: number;
}

export const DIRECT_OPTIONS = ["ordering", "coordinates", "memoryLimit"] as const;

export function readDirectOptions(
  read: Options<(typeof DIRECT_OPTIONS)[number]>,
  method: DirectMethod,
  size: number,
): DirectSettings {
  const ordering = read.choice("ordering", ORDERINGS, "auto");
  if (!read.has("coordinates") || size === 0) {
    return { method, ordering, coordinates: new Float64Array(0) };
  }
  const given = read.raw("coordinates");
  const count = isList(given) ? given.length : 0;
  const width = rowWidth(given) ?? count / size;
  if (![1, 2, 3].includes(width) || (rowWidth(given) !== undefined && count !== size)) {
    throw read.invalid("coordinates", `one to three numbers for each of the ${size} unknowns`);
  }
  return {
    method,
    ordering,
    coordinates: flatten(`${read.owner}: coordinates`, "point", given, width),
  };
}
