import { type ErrorCode, MeniscusError } from "./error.js";
import { describe, isList, suggest } from "./wording.js";

/** Reads and checks a user's options object. An option without a fallback is required. */
export class Options<Name extends string> {
  /** The function that the options were given to. */
  readonly owner: string;
  readonly #values: Partial<Record<Name, unknown>>;

  constructor(owner: string, values: unknown, names: readonly Name[]) {
    if (typeof values !== "object" || values === null || isList(values)) {
      throw new MeniscusError(
        "invalid-option",
        `${owner} takes an object with the options ${names.join(", ")}, but got ${describe(values)}.`,
      );
    }
    for (const key of Object.keys(values)) {
      if (names.includes(key as Name)) continue;
      throw new MeniscusError(
        "unknown-option",
        `${owner} has no option ${describe(key)}. ${suggest(key, names)}`,
      );
    }
    this.owner = owner;
    this.#values = values;
  }

  has(name: Name): boolean {
    return this.#values[name] !== undefined;
  }

  /** The value as given, unchecked. */
  raw(name: Name): unknown {
    return this.#values[name];
  }

  /** The error for an option that is not what it must be. */
  invalid(name: Name, expected: string, code: ErrorCode = "invalid-option"): MeniscusError {
    const found = this.has(name) ? describe(this.raw(name)) : "missing";
    return new MeniscusError(code, `${this.owner}: ${name} must be ${expected}, but is ${found}.`);
  }

  /** A value that passes a test, which `expected` puts in words. */
  matching<T>(name: Name, expected: string, test: (value: unknown) => boolean, fallback?: T): T {
    if (!this.has(name) && fallback !== undefined) return fallback;
    if (!test(this.raw(name))) throw this.invalid(name, expected);
    return this.raw(name) as T;
  }

  number(name: Name, fallback?: number): number {
    return this.matching(name, "a finite number", Number.isFinite, fallback);
  }

  positive(name: Name, fallback?: number): number {
    return this.matching(name, "a positive, finite number", isPositive, fallback);
  }

  integer(name: Name, least: number, fallback?: number): number {
    const test = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= least;
    return this.matching(name, `a whole number, at least ${least}`, test, fallback);
  }

  boolean(name: Name, fallback: boolean): boolean {
    return this.matching(name, "true or false", (value) => typeof value === "boolean", fallback);
  }

  string(name: Name, fallback?: string): string {
    return this.matching(name, "a string", (value) => typeof value === "string", fallback);
  }

  function<F>(name: Name, fallback?: F): F {
    return this.matching(name, "a function", (value) => typeof value === "function", fallback);
  }

  choice<T extends string>(name: Name, choices: readonly T[], fallback?: T): T {
    const value = this.has(name) ? this.raw(name) : fallback;
    if (choices.includes(value as T)) return value as T;
    if (typeof value !== "string") throw this.invalid(name, `one of ${choices.join(", ")}`);
    throw new MeniscusError(
      "invalid-option",
      `${this.owner} has no ${name} ${describe(value)}. ${suggest(value, choices)}`,
    );
  }

  /** A point or direction. */
  vector(name: Name, length: number, fallback?: number[]): number[] {
    return this.list(name, length, "finite numbers", Number.isFinite, fallback);
  }

  /** A size along each axis. */
  sizes(name: Name, length: number): number[] {
    return this.list(name, length, "positive numbers", isPositive);
  }

  /** A number of cells along each axis. */
  counts(name: Name, length: number, least = 1): number[] {
    const test = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= least;
    return this.list(name, length, `whole numbers, each at least ${least}`, test);
  }

  private list(
    name: Name,
    length: number,
    items: string,
    test: (item: unknown) => boolean,
    fallback?: number[],
  ): number[] {
    const isValid = (value: unknown): boolean =>
      isList(value) && value.length === length && Array.from(value).every(test);
    return Array.from(this.matching(name, `an array of ${length} ${items}`, isValid, fallback));
  }
}

export function isPositive(value: unknown): value is number {
  return typeof value === "number" && value > 0 && value < Infinity;
}
