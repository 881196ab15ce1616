// Makes a level set a signed distance again.
import { marchFast, surveySlopes } from "../../engine/level-set.js";
import { Field } from "../../fem/spaces/field.js";
import { readDegree } from "../../fem/spaces/space.js";
import { checkMesh, type Mesh } from "../../geometry/mesh/mesh.js";
import { Options } from "../../support/options.js";
import { unsupported } from "../front/options.js";
import {
  checkInterface,
  type GivenLevelSet,
  interpolateLevelSet,
  isShape,
  nodesOf,
  readGivenLevelSet,
} from "./field.js";
import { relaxToDistance } from "./pseudo-time.js";

const METHODS = ["fast-marching", "pseudo-time"] as const;
const STARTS = ["scaling", "geometry"] as const;
const UPDATES = ["eikonal", "projection"] as const;
const DISTANCE_OPTIONS = ["method", "start", "rings", "update"] as const;

export interface DistanceOptions {
  /** `"fast-marching"` by default. */
  method?: (typeof METHODS)[number];
  /** How fast marching finds the distance at the cut cells; `"scaling"` by default. */
  start?: (typeof STARTS)[number];
  /** How many rings of cells around a node the start by `"geometry"` searches; 2 by default. */
  rings?: number;
  /** How fast marching goes on from there; `"eikonal"` by default. */
  update?: (typeof UPDATES)[number];
}

export interface ReinitializeOptions extends DistanceOptions {
  /**
   * It is done when |∇φ| at the interface leaves the range from 1 / threshold to that. By default
   * that is 5, and 2 for the scheme `"space-time"`.
   */
  threshold?: number;
}

/** Gives back the very same field if nothing is to be done. */
export type Reinitializer = (phi: Field<0>) => Field<0>;

function readMethod(read: Options<(typeof DISTANCE_OPTIONS)[number]>): Reinitializer {
  if (read.choice("method", METHODS, "fast-marching") === "pseudo-time") {
    if (!read.has("start") && !read.has("rings") && !read.has("update")) return relaxToDistance;
    throw unsupported(read, 'start, rings and update go with the method "fast-marching" only.');
  }
  const isByGeometry = read.choice("start", STARTS, "scaling") === "geometry";
  if (read.has("rings") && !isByGeometry)
    throw unsupported(read, 'rings goes with start: "geometry" only.');
  const rings = isByGeometry ? Math.min(read.integer("rings", 1, 2), 2 ** 30) : 0;
  const projects = read.choice("update", UPDATES, "eikonal") === "projection";
  return (phi) => Field.of(phi.space, marchFast(nodesOf(phi), phi.values, rings, projects));
}

export function readReinitializer(
  outer: Options<"reinitialize">,
  fallback: boolean,
  usualThreshold = 5,
): Reinitializer {
  const given = outer.raw("reinitialize") ?? fallback;
  if (given === false) return (phi) => phi;
  const names = [...DISTANCE_OPTIONS, "threshold"] as const;
  const read = new Options(`${outer.owner}: reinitialize`, given === true ? {} : given, names);
  const method = readMethod(read);
  const threshold = read.number("threshold", usualThreshold);
  if (threshold < 1) throw read.invalid("threshold", "at least 1");
  return (phi) => {
    const { least, most } = surveySlopes(nodesOf(phi), phi.values);
    return least > 1 / threshold && most < threshold ? phi : method(phi);
  };
}

/**
 * The distance to a shape, or to the zero set of a level set, negative inside. It is a field of some
 * `degree`, 2 by default. That of a shape is exact at the nodes.
 */
export function signedDistance(
  mesh: Mesh,
  levelSet: GivenLevelSet,
  options: DistanceOptions & { degree?: number } = {},
): Field<0> {
  const owner = "signedDistance";
  checkMesh(`${owner}: the mesh`, mesh);
  const given = readGivenLevelSet(new Options(owner, { levelSet }, ["levelSet"]), mesh);
  const read = new Options(owner, options, [...DISTANCE_OPTIONS, "degree"]);
  const method = readMethod(read);
  const phi = interpolateLevelSet(
    owner,
    mesh,
    given,
    read.has("degree") ? readDegree(read, "degree", 1) : 2,
  );
  if (isShape(given)) return phi;
  checkInterface(owner, phi);
  return method(phi);
}
