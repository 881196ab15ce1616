import { FrontMesh } from "../front/mesh";
import { PolygonMesh } from "../front/polygon";
import { FrontStep } from "../front/step";
import { AngularTension } from "../front/tension/angular";
import { MetricTension } from "../front/tension/metric";
import { Tension } from "../front/tension/tension";
import { Ties } from "../front/ties";
import { TriangleMesh } from "../front/triangles";
import { FixedVolumes } from "../front/volumes";
import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";

export { measureExtents } from "../front/extents";
export { addCarriedCurves } from "../front/flow/carried";
export { addRevolvedCurve } from "../front/flow/revolved";
export { findNeck } from "../front/neck";
export { packUnknowns, solveEquations, unpackUnknowns } from "../front/solution";
export {
  addBending,
  addCurvatureSpeed,
  addDamping,
  addNormalSpeed,
  addPointForces,
  addSurfaceDiffusion,
  addSurfaceTension,
  lengthMultiplier,
} from "../front/terms";
export * from "./curves";

export function createTies(arena: Arena, tied: Ints, terms: Ints, factors: Floats): Ties {
  return Ties.create(arena, tied, terms, factors);
}

export function createFrontStep(
  arena: Arena,
  d: i32,
  vertices: i32,
  cells: Ints,
  ties: Ties,
): FrontStep {
  const mesh: FrontMesh = d == 2 ? arena.create<PolygonMesh>() : arena.create<TriangleMesh>();
  mesh.build(arena, d, vertices, cells, ties.links(arena, d + 1));
  return FrontStep.create(arena, mesh, ties);
}

export function useAngularTension(
  arena: Arena,
  step: FrontStep,
  weights: Floats,
  table: Floats,
): void {
  const tension = arena.create<AngularTension>();
  tension.table = table;
  useTension(arena, step, weights, tension);
}

export function useMetricTension(
  arena: Arena,
  step: FrontStep,
  weights: Floats,
  metrics: Floats,
  exponent: f64,
): void {
  useTension(arena, step, weights, MetricTension.create(arena, metrics, exponent));
}

function useTension(arena: Arena, step: FrontStep, weights: Floats, tension: Tension): void {
  tension.attach(arena, step.mesh, step.geometry, step.base, weights);
  step.tension = tension;
}

export function fixVolumes(arena: Arena, step: FrontStep, sides: Ints, count: i32): void {
  step.volumes = FixedVolumes.create(arena, step.mesh, sides, count);
}

export function beginFrontStep(
  step: FrontStep,
  geometry: Floats,
  base: Floats,
  dt: f64,
  reach: f64,
  isSequel: bool,
): void {
  step.geometry.copyFrom(geometry);
  step.base.copyFrom(base);
  step.begin(dt, reach, isSequel);
}

export function isStepLinear(step: FrontStep): bool {
  return step.reach == 0 && step.hasLinearTension && step.terms == null;
}

export function fitCurvature(step: FrontStep, curvature: Floats): void {
  step.fitCurvature(curvature);
}
