// The options that advection and acoustics share.
import { type Coefficient, Expression, named } from "../../fem/forms/expression.js";
import { readDegree } from "../../fem/spaces/space.js";
import { CombinedLevelSet, type LevelSet } from "../../fem/unfitted/level-set.js";
import { Curve } from "../../geometry/curve.js";
import { checkMesh, type Mesh } from "../../geometry/mesh/mesh.js";
import { Surface } from "../../geometry/surface.js";
import { readTimeOptions, TIME_OPTIONS, type TimeOptions } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { isList } from "../../support/wording.js";
import type { Discretisation } from "./law.js";

export interface WaveOptions extends TimeOptions {
  mesh: Mesh;
  /** Negative in the material called inside. */
  levelSet?: LevelSet;
  /** The interface, instead of a level set. */
  shape?: Curve | Surface;
  /** Of the discontinuous elements; 1 by default. */
  degree?: number;
  /**
   * The weights of the ghost penalty. That in the mass matrix is 0.25 by default. The other is a
   * speed, by default 3/8 of the waves'.
   */
  ghostPenalty?: { mass?: number; flux?: number };
  /** The cut cells that get the penalty: `"small"`, the default, have at most half in the phase. */
  stabilize?: "small" | "all";
}

export const WAVE_OPTIONS = [
  ...TIME_OPTIONS,
  "mesh",
  "levelSet",
  "shape",
  "inside",
  "outside",
  "initial",
  "inflow",
  "degree",
  "ghostPenalty",
  "stabilize",
] as const;

export interface WaveSettings extends Omit<Discretisation, "law">, TimeOptions {
  readonly mesh: Mesh;
  readonly divider: LevelSet | Curve | Surface;
}

type Read = Options<(typeof WAVE_OPTIONS)[number]>;

export function readWaveOptions(read: Read): WaveSettings {
  const { owner } = read;
  const given = read.has("ghostPenalty") ? read.raw("ghostPenalty") : {};
  const ghost = new Options(`${owner}: ghostPenalty`, given, ["mass", "flux"]);
  const isWeight = (value: unknown): boolean => Number.isFinite(value) && Number(value) >= 0;
  const weight = (name: "mass" | "flux"): number | undefined =>
    ghost.has(name)
      ? ghost.matching<number>(name, "a finite number, at least 0", isWeight)
      : undefined;
  return {
    owner,
    mesh: checkMesh(`${owner}: mesh`, read.raw("mesh")),
    divider: readDivider(read),
    ...readTimeOptions(read),
    degree: readDegree(read, "degree", 1),
    ghost: { mass: weight("mass") ?? 0.25, flux: weight("flux") },
    stabilize: read.choice("stabilize", ["small", "all"], "small"),
  };
}

function readDivider(read: Read): WaveSettings["divider"] {
  if (read.has("levelSet") === read.has("shape")) {
    const message = `${read.owner} needs the interface as either a levelSet or a shape.`;
    throw new MeniscusError("invalid-option", message);
  }
  if (read.has("shape")) {
    const isShape = (value: unknown): boolean => value instanceof Curve || value instanceof Surface;
    return read.matching("shape", "a Curve or a Surface", isShape);
  }
  const levelSet = read.raw("levelSet");
  return levelSet instanceof CombinedLevelSet ? levelSet : readScalar(read, "levelSet");
}

export function readScalar<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback?: number,
): Coefficient {
  const isScalar = (value: unknown): boolean =>
    Number.isFinite(value) ||
    typeof value === "function" ||
    (value instanceof Expression && value.rank === 0);
  const expected = "a finite number, a function or a field";
  return named(`${read.owner}: ${name}`, read.matching(name, expected, isScalar, fallback));
}

/** On a line, a number stands for a vector. */
export function readVector<Name extends string>(
  read: Options<Name>,
  name: Name,
  { dimension }: Mesh,
): Coefficient<1> {
  const value = read.raw(name);
  if (value instanceof Expression && value.rank === 1) return value as Expression<1>;
  const asList = (own: unknown): unknown => (dimension === 1 && !isList(own) ? [own] : own);
  if (typeof value === "function") {
    const call = (point: unknown): unknown => asList(value(point));
    return named(`${read.owner}: ${name}`, call) as Coefficient<1>;
  }
  return dimension === 1 && !isList(value) ? [read.number(name)] : read.vector(name, dimension);
}

/** Whether a coefficient is anything but plain numbers. */
export function mayVary(value: unknown): boolean {
  return typeof value === "function" || value instanceof Expression;
}
