// Conditions on the named boundaries of a mesh.
import { scalar } from "../fem/forms/algebra.js";
import { type Coefficient, type Expression } from "../fem/forms/expression.js";
import { integral } from "../fem/forms/integral.js";
import { dirichlet } from "../fem/problems/dirichlet.js";
import type { Terms } from "../fem/problems/problem.js";
import { boundary } from "../fem/regions/facets.js";
import type { Mesh } from "../geometry/mesh/mesh.js";
import { wallFacets } from "../geometry/mesh/selection.js";
import { Options } from "../support/options.js";
import { readCoefficient } from "./coefficients.js";

/** A `flux` is what enters the domain, per area and time. */
export type Condition = "no-flux" | { flux: Coefficient } | { value: Coefficient };

/** One condition for all walls, or one for each of some named boundaries of the mesh. */
export type Walls<Own = Condition> = Own | Readonly<Record<string, Own>>;

export interface Wall {
  /** The boundary, or none for all of it. */
  readonly names: string[];
  readonly kind: "value" | "flux";
  readonly value: Coefficient;
}

/**
 * Reads the option `walls`, where `keys` are those that a condition itself may have. A condition for
 * all walls comes without a name.
 */
export function readEachWall<Own>(
  read: Options<"walls">,
  mesh: Mesh,
  keys: readonly string[],
  readOne: (outer: Options<string>, name: string) => Own,
): { readonly name?: string; readonly condition: Own }[] {
  if (!read.has("walls")) return [];
  const given = read.raw("walls") ?? {};
  const isForAll =
    typeof given !== "object" || keys.some((key) => key in given && !mesh.boundaries.includes(key));
  if (isForAll) return [{ condition: readOne(read, "walls") }];
  const each = new Options(`${read.owner}: walls`, given, mesh.boundaries);
  const names = Object.keys(given).filter((name) => each.has(name));
  return names.map((name) => ({ name, condition: readOne(each, name) }));
}

/** The facets of all walls, by condition. Where two names share a facet, the later holds. */
export function groupWalls<Own>(
  mesh: Mesh,
  walls: ReturnType<typeof readEachWall<Own>>,
  fallback: Own,
): { readonly condition: Own; readonly facets: Int32Array }[] {
  const usual = walls.find(({ name }) => name === undefined)?.condition ?? fallback;
  const conditionAt = new Map<number, Own>();
  for (const { name, condition } of walls) {
    for (const facet of name === undefined ? [] : mesh.facetsNamed(name))
      conditionAt.set(facet, condition);
  }
  const all = wallFacets(mesh);
  const groups = Array.from(new Set([usual, ...conditionAt.values()]), (condition) => ({
    condition,
    facets: all.filter((facet) => (conditionAt.get(facet) ?? usual) === condition),
  }));
  return groups.filter(({ facets }) => facets.length > 0);
}

export const CONDITION_KEYS = ["flux", "value"] as const;
type Kind = (typeof CONDITION_KEYS)[number];

/** A flux or a value, or nothing for "no-flux" and the other `words` that may stand for a condition. */
export function readFluxOrValue<Value>(
  outer: Options<string>,
  name: string,
  readValue: (read: Options<Kind>, kind: Kind) => Value,
  words: readonly string[] = ["no-flux"],
): { readonly kind: Kind; readonly value: Value } | undefined {
  const given = outer.raw(name) ?? "no-flux";
  if (words.includes(given as string)) return undefined;
  const expected = `${words.map((word) => `"${word}"`).join(", ")}, { flux } or { value }`;
  if (typeof given !== "object") throw outer.invalid(name, expected);
  const read = new Options(`${outer.owner}: ${name}`, given, CONDITION_KEYS);
  if (read.has("flux") === read.has("value")) throw outer.invalid(name, expected);
  const kind = read.has("flux") ? "flux" : "value";
  return { kind, value: readValue(read, kind) };
}

/** Those that let something through. */
export function readWalls(read: Options<"walls">, mesh: Mesh): Wall[] {
  const walls = readEachWall(read, mesh, CONDITION_KEYS, (outer, name) =>
    readFluxOrValue(outer, name, readCoefficient),
  );
  return walls.flatMap(({ name, condition }) =>
    condition ? { ...condition, names: name === undefined ? [] : [name] } : [],
  );
}

/** For a form with the term ∫ K ∇u · ∇v. */
export function wallTerms(
  walls: readonly Wall[],
  mesh: Mesh,
  u: Expression<0>,
  v: Expression<0>,
): Terms {
  return walls.map(({ names, kind, value }) =>
    kind === "value"
      ? dirichlet(u, boundary(mesh, ...names), value)
      : integral(boundary(mesh, ...names), scalar(value).times(v).negated()),
  );
}
