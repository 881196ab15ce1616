// Pieces of error messages.

/** A short rendering of any value. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  // A bundler puts an underscore before the name of a class that refers to itself.
  if (!isList(value))
    return `an object (${value.constructor?.name?.replace(/^_/, "") ?? "Object"})`;
  const items = Array.from(value.length <= 4 ? value : []);
  const isFlat = items.length === value.length && items.every((item) => typeof item !== "object");
  return isFlat ? `[${items.map(describe).join(", ")}]` : `an array of length ${value.length}`;
}

export function describePoint(coordinates: ArrayLike<number>): string {
  return `(${Array.from(coordinates, (x) => Number(x.toPrecision(6))).join(", ")})`;
}

/** An array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** The name that was probably meant, if one is near, and all that are allowed. */
export function suggest(word: string, names: readonly string[]): string {
  if (names.length === 0) return "There are none.";
  const distances = names.map((name) => editDistance(word.toLowerCase(), name.toLowerCase()));
  const least = Math.min(...distances);
  const nearest = names[distances.indexOf(least)];
  const choices = `The choices are: ${names.join(", ")}.`;
  const isNear = least <= Math.max(2, Math.max(word.length, nearest.length) / 2.5);
  return isNear ? `Did you mean "${nearest}"? ${choices}` : choices;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}
