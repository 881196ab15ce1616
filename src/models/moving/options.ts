// The options that all equations on moving domains and surfaces share.
import { HIGHEST_RULE } from "../../fem/forms/degree.js";
import type { Coefficient } from "../../fem/forms/expression.js";
import { Field } from "../../fem/spaces/field.js";
import { HIGHEST_DEGREE, readDegree } from "../../fem/spaces/space.js";
import { checkMesh, type Mesh } from "../../geometry/mesh/mesh.js";
import { readTimeOptions, TIME_OPTIONS, type TimeOptions } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import { checkLimit } from "../../support/limits.js";
import type { Options } from "../../support/options.js";
import { readVectorCoefficient } from "../coefficients.js";
import { type Monitor, type MonitorOptions, readMonitor } from "./monitor.js";
import { type MotionSettings, type MovingLevelSet, readLevelSet } from "./motion.js";

export interface MovingOptions extends TimeOptions {
  /** It stands still, and need not fit the domain. */
  mesh: Mesh;
  /** Negative inside, and usually a function of `{ x, y, z, t }`. It need not be a distance. */
  levelSet: MovingLevelSet;
  /** Its normal part must be the speed of the zero set. Zero by default. */
  velocity?: Coefficient<1>;
  /** Takes the level set at t = 0 only, and moves it with the velocity. */
  advectLevelSet?: boolean;
  /** Of the elements in space; 1 by default. */
  degree?: number;
  /** The degree to which the level set is resolved; by default `degree` + 1, or on tetrahedra `degree`. */
  geometryOrder?: number;
  /** The degree to which integrals in space are exact; by default 2 `degree` + 2. */
  quadratureDegree?: number;
  /** Measures that cost time, and are therefore taken only on request. */
  monitor?: MonitorOptions;
}

export const MOVING_OPTIONS = [
  ...TIME_OPTIONS,
  "mesh",
  "levelSet",
  "velocity",
  "advectLevelSet",
  "degree",
  "geometryOrder",
  "quadratureDegree",
  "monitor",
] as const;

export interface MovingSettings extends TimeOptions, MotionSettings {
  readonly degree: number;
  /** One rule for all integrals, since mass is conserved only as that rule measures it. */
  readonly rule: { readonly degree: number };
  readonly monitor: Monitor;
}

export function readMovingOptions(read: Options<(typeof MOVING_OPTIONS)[number]>): MovingSettings {
  const { owner } = read;
  const mesh = checkMesh(`${owner}: mesh`, read.raw("mesh"));
  if (mesh.dimension < 2) {
    throw new MeniscusError("unsupported", `${owner} needs a mesh in two or three dimensions.`);
  }
  const levelSet = readLevelSet(read);
  const degree = readDegree(read, "degree", 1);
  // One order more brings much accuracy, and costs little except on tetrahedra.
  const extraOrder = mesh.cellType === "tetrahedron" ? 0 : 1;
  const usualOrder =
    levelSet instanceof Field
      ? Math.max(levelSet.space.degree, 1)
      : Math.min(degree + extraOrder, HIGHEST_DEGREE);
  const rule = { degree: read.integer("quadratureDegree", 2 * degree, 2 * degree + 2) };
  checkLimit(`${owner}: quadratureDegree`, rule.degree, HIGHEST_RULE);
  return {
    ...readTimeOptions(read),
    owner,
    mesh,
    levelSet,
    velocity: readVectorCoefficient(read, "velocity", mesh),
    advectLevelSet: read.boolean("advectLevelSet", false),
    degree,
    geometryOrder: read.has("geometryOrder") ? readDegree(read, "geometryOrder", 1) : usualOrder,
    rule,
    monitor: readMonitor(read),
  };
}
