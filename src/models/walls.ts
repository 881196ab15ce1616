// Conditions on the named boundaries of a mesh.
import { scalar } from "../fem/forms/algebra.js";
import { type Coefficient, type Expression, named, toExpression } from "../fem/forms/expression.js";
import { integral } from "../fem/forms/integral.js";
import { dirichlet } from "../fem/problems/dirichlet.js";
import type { Terms } from "../fem/problems/problem.js";
import { boundary } from "../fem/regions/facets.js";
import type { Mesh } from "../geometry/mesh/mesh.js";
import { Options } from "../support/options.js";

/** A `flux` is what enters the domain, per area and time. */
export type Condition = "no-flux" | { flux: Coefficient } | { value: Coefficient };

/** One condition for all walls, or one for each of some named boundaries of the mesh. */
export type Walls = Condition | Readonly<Record<string, Condition>>;

export interface Wall {
  /** The boundary, or none for all of it. */
  readonly names: string[];
  readonly kind: "value" | "flux";
  readonly value: Coefficient;
}

/** A number, a field or a function that errors call by its name. It is 0 by default. */
export function readCoefficient<Name extends string>(read: Options<Name>, name: Name): Coefficient {
  const owner = `${read.owner}: ${name}`;
  const value = named(owner, read.raw(name) ?? 0);
  if (toExpression(owner, value).rank > 0)
    throw read.invalid(name, "a number, a field or a function");
  return value as Coefficient;
}

/** Those that let something through. */
export function readWalls(read: Options<"walls">, mesh: Mesh): Wall[] {
  const given = read.raw("walls") ?? "no-flux";
  const isForAll =
    typeof given !== "object" ||
    ["flux", "value"].some((key) => key in given && !mesh.boundaries.includes(key));
  if (isForAll) return readWall(read, "walls", []);
  const each = new Options(`${read.owner}: walls`, given, mesh.boundaries);
  return Object.keys(given).flatMap((name) => readWall(each, name, [name]));
}

function readWall<Name extends string>(outer: Options<Name>, name: Name, names: string[]): Wall[] {
  const given = outer.raw(name) ?? "no-flux";
  if (given === "no-flux") return [];
  const expected = '"no-flux", { flux } or { value }';
  if (typeof given !== "object") throw outer.invalid(name, expected);
  const read = new Options(`${outer.owner}: ${name}`, given, ["flux", "value"]);
  if (read.has("flux") === read.has("value")) throw outer.invalid(name, expected);
  const kind = read.has("flux") ? "flux" : "value";
  return [{ names, kind, value: readCoefficient(read, kind) }];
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
