import { FrontMesh } from "../front/mesh";
import { PolygonMesh } from "../front/polygon";
import { FrontStep } from "../front/step";
import { TriangleMesh } from "../front/triangles";
import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";

export { findNeck } from "../front/neck";
export { packUnknowns, solveStep, unpackUnknowns } from "../front/solution";
export { addDamping, addSurfaceDiffusion, addSurfaceTension } from "../front/terms";

export function createFrontStep(arena: Arena, d: i32, vertices: i32, cells: Ints): FrontStep {
  const mesh: FrontMesh = d == 2 ? arena.create<PolygonMesh>() : arena.create<TriangleMesh>();
  mesh.connect(arena, d, vertices, cells);
  return FrontStep.create(arena, mesh);
}

export function beginFrontStep(
  step: FrontStep,
  geometry: Floats,
  base: Floats,
  dt: f64,
  reach: f64,
): void {
  step.geometry.copyFrom(geometry);
  step.base.copyFrom(base);
  step.begin(dt, reach);
}

export function fitCurvature(step: FrontStep, curvature: Floats): void {
  step.fitCurvature(curvature);
}

export function frontLengthScale(step: FrontStep): f64 {
  return step.lengthScale;
}
