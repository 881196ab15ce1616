// The schemes for curves that have equations of their own.
import { Connectivity } from "../front/connectivity";
import { Coefficients, DiffusionStep } from "../front/curves/diffusion";
import { ElasticStep } from "../front/curves/elastic";
import { ParametrizedStep } from "../front/curves/parametrized";
import { ShorteningStep } from "../front/curves/shortening";
import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";

function connectEdges(arena: Arena, vertices: i32, cells: Ints): Connectivity {
  const mesh = arena.create<Connectivity>();
  mesh.connect(arena, 2, vertices, cells, arena.ints(0));
  return mesh;
}

export function createElasticStep(arena: Arena, vertices: i32, cells: Ints): ElasticStep {
  return ElasticStep.create(arena, connectEdges(arena, vertices, cells));
}

export function beginElasticStep(
  step: ElasticStep,
  points: Floats,
  motion: Floats,
  evolved: Floats,
  q: Floats,
  lambda: f64,
  dt: f64,
): void {
  step.begin(points, motion, evolved, q, lambda, dt);
}

export function largestElasticChange(step: ElasticStep, u: Floats): f64 {
  return step.largestChange(u);
}

/** `order` is 2 for curve shortening, and 4 for curve diffusion. */
export function createParametrizedStep(
  arena: Arena,
  order: i32,
  d: i32,
  cells: Ints,
  spacing: Floats,
): ParametrizedStep {
  const mesh = connectEdges(arena, spacing.length, cells);
  const step: ParametrizedStep =
    order == 2 ? ShorteningStep.create(arena, mesh) : DiffusionStep.create(arena, mesh, d);
  step.mesh = mesh;
  step.dimension = d;
  step.spacing = spacing;
  return step;
}

export function beginParametrizedStep(
  step: ParametrizedStep,
  geometry: Floats,
  base: Floats,
  forcing: Floats,
  dt: f64,
): void {
  step.begin(geometry, base, forcing, dt);
}

export function solveShortening(step: ShorteningStep, displacement: Floats): bool {
  return step.solve(displacement);
}

export function setDiffusionCoefficients(
  step: DiffusionStep,
  known: Floats,
  coefficients: Coefficients,
): void {
  step.setCoefficients(known, coefficients);
}
