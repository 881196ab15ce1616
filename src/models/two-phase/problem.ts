// The statement of a two-phase flow, however its interface is represented.
import { type Coefficient, type Expression } from "../../fem/forms/expression.js";
import { boundsOf, extentOf } from "../../geometry/coordinates.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { Options } from "../../support/options.js";
import { readAtLeastZero, readVectorCoefficient } from "../coefficients.js";
import { BULK_OPTIONS, type BulkOptions, FollowingMesh } from "../coupled/following.js";
import { unsupported } from "../front/options.js";
import type { Fluid, Fluids } from "./fluids.js";
import { FlowWalls, type WallConditions } from "./walls.js";

export interface FlowOptions extends BulkOptions {
  inside: Fluid;
  outside: Fluid;
  /** 0 by default. */
  surfaceTension?: number;
  /** An acceleration, such as `[0, -9.81]`. None by default. */
  gravity?: Coefficient<1>;
  /** A force per volume. None by default. */
  force?: Coefficient<1>;
  /** No slip by default. */
  walls?: WallConditions;
  /** The velocity at the start. The fluids are at rest by default. */
  initial?: Coefficient<1>;
  /** Takes the mesh as a half plane of a flow without swirl about the axis x = 0. */
  axisymmetric?: boolean;
}

export const FLOW_OPTIONS = [
  ...BULK_OPTIONS,
  "inside",
  "outside",
  "surfaceTension",
  "gravity",
  "force",
  "walls",
  "initial",
  "axisymmetric",
] as const;

export interface FlowProblem extends Fluids {
  /** Of the model. */
  readonly name: string;
  readonly bulk: FollowingMesh;
  /** The surface tension. */
  readonly gamma: number;
  readonly walls: FlowWalls;
  readonly initial: Expression<1>;
}

type Reader = Options<(typeof FLOW_OPTIONS)[number]>;

export function readFlowProblem(read: Reader): FlowProblem {
  const bulk = new FollowingMesh(read);
  const { root } = bulk;
  const isAxisymmetric = read.boolean("axisymmetric", false);
  if (root.dimension === 1) throw unsupported(read, "the mesh must have two or three dimensions.");
  if (isAxisymmetric) checkHalfPlane(read, root);
  return {
    name: read.owner,
    bulk,
    inside: readFluid(read, "inside"),
    outside: readFluid(read, "outside"),
    gamma: readAtLeastZero(read, "surfaceTension", 0),
    gravity: readVectorCoefficient(read, "gravity", root),
    force: readVectorCoefficient(read, "force", root),
    walls: new FlowWalls(read, root, isAxisymmetric),
    initial: readVectorCoefficient(read, "initial", root),
    isAxisymmetric,
  };
}

/** The time in which surface tension rounds off a drop of some radius. */
export function capillaryTime({ inside, outside, gamma }: FlowProblem, radius: number): number {
  const [rho, mu] = [inside.density + outside.density, inside.viscosity + outside.viscosity];
  if (gamma === 0) return (rho * radius ** 2) / mu;
  return (mu * radius) / gamma + Math.sqrt((rho * radius ** 3) / gamma);
}

function readFluid(outer: Reader, name: "inside" | "outside"): Fluid {
  if (!outer.has(name)) throw outer.invalid(name, "a fluid, { density, viscosity }");
  const read = new Options(`${outer.owner}: ${name}`, outer.raw(name), ["density", "viscosity"]);
  return { density: readAtLeastZero(read, "density"), viscosity: read.positive("viscosity") };
}

function checkHalfPlane(read: Reader, mesh: Mesh): void {
  const bounds = boundsOf(mesh.points, mesh.dimension);
  if (mesh.dimension === 2 && bounds.min[0] >= -Number.EPSILON * extentOf(bounds)) return;
  throw unsupported(read, "axisymmetric needs a plane mesh with x ≥ 0, since x is the radius.");
}
