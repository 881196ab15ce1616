import type { Arena, ArenaPointer, Engine, Floats, Ints, Pointer } from "./engine.js";
import { type EquationsPointer, solveEquations, type SolverChoice } from "./equations.js";
import type { IterationReport } from "./iteration.js";
import type { Tie } from "./ties.js";

type Step = EquationsPointer;
type TiesPointer = Pointer<"ties">;

interface FrontKernels {
  createTies(arena: ArenaPointer, tied: Ints, terms: Ints, factors: Floats): TiesPointer;
  createFrontStep(arena: ArenaPointer, d: number, n: number, cells: Ints, ties: TiesPointer): Step;
  useAngularTension(arena: ArenaPointer, step: Step, weights: Floats, table: Floats): void;
  useMetricTension(arena: ArenaPointer, step: Step, weights: Floats, g: Floats, r: number): void;
  fixVolumes(arena: ArenaPointer, step: Step, sides: Ints, count: number): void;
  beginFrontStep(
    step: Step,
    geometry: Floats,
    base: Floats,
    dt: number,
    reach: number,
    isSequel: boolean,
  ): void;
  addSurfaceTension(step: Step): void;
  addSurfaceDiffusion(step: Step, mobility: number): void;
  addCurvatureSpeed(step: Step, mobility: number): void;
  addNormalSpeed(step: Step, offset: Floats, slope: Floats): void;
  addBending(step: Step, curvature: Floats, lengthPenalty: number): void;
  addPointForces(step: Step, vertices: Ints, forces: Floats, mobility: number): void;
  addDamping(step: Step, damping: number): void;
  addCarriedCurves(step: Step, old: Floats, present: Floats, flow: Floats): void;
  addRevolvedCurve(arena: ArenaPointer, step: Step, isMean: boolean, keepsVolume: boolean): void;
  lengthMultiplier(step: Step, curvature: Floats): number;
  isStepLinear(step: Step): number;
  fitCurvature(step: Step, curvature: Floats): void;
  packUnknowns(u: Floats, displacement: Floats, stretch: number, curvature: Floats): void;
  unpackUnknowns(step: Step, u: Floats, parts: Floats): void;
}

/** γ, γ' and the stabiliser at equal steps of the normal's angle from 0 to 2π, with both ends. */
export interface AngularDensity {
  readonly kind: "angular";
  readonly table: Float64Array;
}

/** (Σ sqrt(n · G n)^exponent)^(1/exponent). Each G is three by three, in the plane with G_zz = 1. */
export interface MetricDensity {
  readonly kind: "metric";
  readonly metrics: Float64Array;
  readonly exponent: number;
}

/** An energy per length or area, as a function of the normal. */
export type Density = AngularDensity | MetricDensity;

/** What stays the same from step to step. */
export interface FrontLayout {
  readonly dimension: number;
  readonly vertices: number;
  readonly cells: Int32Array;
  readonly ties?: readonly Tie[];
  /** The energy, with a factor for each cell. Without it, that is the length or area. */
  readonly tension?: { readonly density: Density; readonly weights: Float64Array };
  /** Regions whose volumes are kept: for each vertex those behind and ahead of it, or -1. */
  readonly fixedRegions?: Int32Array;
}

/** What a time scheme chooses: see assembly/front/step.ts. */
export interface StepSetup {
  readonly geometry: Float64Array;
  readonly base: Float64Array;
  readonly dt: number;
  /** If positive, normals are averaged from B to B + reach δ. If zero, they are those of G. */
  readonly reach: number;
  /** Whether it follows another solve of the same time step, whose factors may then be reused. */
  readonly isSequel?: boolean;
}

/** Where an iteration starts: at `stretch` times a displacement, and a curvature. */
export interface StepGuess {
  readonly displacement: Float64Array;
  readonly stretch: number;
  readonly curvature: Float64Array;
}

export interface StepSolution {
  readonly points: Float64Array;
  readonly displacement: Float64Array;
  /** The variation of the energy: with a tension, the curvature times that tension. */
  readonly curvature: Float64Array;
  readonly report: IterationReport;
}

/**
 * The front step for one connectivity: `begin`, add the terms of a law, then `solve`. The terms are
 * described in assembly/front/terms.ts.
 */
export class FrontSystem {
  private readonly kernels: FrontKernels;
  readonly dimension: number;
  readonly vertices: number;
  readonly step: Step;

  /** The system lives as long as `arena`. */
  constructor(
    private readonly engine: Engine,
    private readonly arena: Arena,
    { dimension, vertices, cells, ties = [], tension, fixedRegions }: FrontLayout,
  ) {
    const kernels = engine.kernels<FrontKernels>();
    const owner = arena.pointer;
    const terms = ties.flatMap(({ unknown, terms }) => terms.map((term) => [unknown, ...term]));
    const tied = kernels.createTies(
      owner,
      arena.ints(Int32Array.from(ties, ({ unknown }) => unknown)),
      arena.ints(Int32Array.from(terms.flatMap(([unknown, free]) => [unknown, free]))),
      arena.floats(Float64Array.from(terms, ([, , factor]) => factor)),
    );
    const step = kernels.createFrontStep(owner, dimension, vertices, arena.ints(cells), tied);
    if (tension) {
      const { density } = tension;
      const weights = arena.floats(tension.weights);
      if (density.kind === "angular") {
        kernels.useAngularTension(owner, step, weights, arena.floats(density.table));
      } else {
        const metrics = arena.floats(density.metrics);
        kernels.useMetricTension(owner, step, weights, metrics, density.exponent);
      }
    }
    if (fixedRegions) {
      const count = fixedRegions.reduce((a, b) => Math.max(a, b)) + 1;
      kernels.fixVolumes(owner, step, arena.ints(fixedRegions), count);
    }
    this.kernels = kernels;
    this.dimension = dimension;
    this.vertices = vertices;
    this.step = step;
  }

  begin({ geometry, base, dt, reach, isSequel = false }: StepSetup): void {
    this.engine.scoped((scope) => {
      const g = scope.floats(geometry);
      const b = base === geometry ? g : scope.floats(base);
      this.kernels.beginFrontStep(this.step, g, b, dt, reach, isSequel);
    });
  }

  addSurfaceTension(): void {
    this.engine.scoped(() => this.kernels.addSurfaceTension(this.step));
  }

  addSurfaceDiffusion(mobility: number): void {
    this.engine.scoped(() => this.kernels.addSurfaceDiffusion(this.step, mobility));
  }

  addCurvatureSpeed(mobility: number): void {
    this.engine.scoped(() => this.kernels.addCurvatureSpeed(this.step, mobility));
  }

  addNormalSpeed(offset: Float64Array, slope: Float64Array): void {
    this.engine.scoped((scope) =>
      this.kernels.addNormalSpeed(this.step, scope.floats(offset), scope.floats(slope)),
    );
  }

  /** Without a penalty, takes the one that keeps the length. */
  addBending(curvature: Float64Array, lengthPenalty?: number): void {
    this.engine.scoped((scope) => {
      const known = scope.floats(curvature);
      const penalty = lengthPenalty ?? this.kernels.lengthMultiplier(this.step, known);
      this.kernels.addBending(this.step, known, penalty);
    });
  }

  addPointForces(vertices: Int32Array, forces: Float64Array, mobility: number): void {
    this.engine.scoped((scope) =>
      this.kernels.addPointForces(this.step, scope.ints(vertices), scope.floats(forces), mobility),
    );
  }

  /** In place of the surface tension: see assembly/front/flow/carried.ts. */
  addCarriedCurves(old: Float64Array, present: Float64Array, flow: Float64Array): void {
    this.engine.scoped((scope) =>
      this.kernels.addCarriedCurves(
        this.step,
        scope.floats(old),
        scope.floats(present),
        scope.floats(flow),
      ),
    );
  }

  /** In place of the surface tension: see assembly/front/flow/revolved.ts. */
  addRevolvedCurve(isMeanCurvature: boolean, keepsVolume: boolean): void {
    this.kernels.addRevolvedCurve(this.arena.pointer, this.step, isMeanCurvature, keepsVolume);
  }

  addDamping(damping: number): void {
    this.engine.scoped(() => this.kernels.addDamping(this.step, damping));
  }

  /** The curvature of the front at these points, by least squares. This ends any step. */
  fitCurvature(points: Float64Array): Float64Array {
    this.begin({ geometry: points, base: points, dt: 0, reach: 0 });
    this.addSurfaceTension();
    return this.engine.scoped((scope) => {
      const curvature = scope.floats(this.vertices);
      this.kernels.fitCurvature(this.step, curvature);
      return this.engine.readFloats(curvature);
    });
  }

  /** The choice and the guess serve a nonlinear step. Without a guess, it starts from zero. */
  solve(choice: SolverChoice | "linear", guess?: StepGuess): StepSolution {
    const { engine, kernels, step, dimension, vertices } = this;
    return engine.scoped((scope) => {
      const isLinear = kernels.isStepLinear(step);
      const start = isLinear ? undefined : guess;
      const u = scope.floats((dimension + 1) * vertices);
      if (start) {
        const [displacement, curvature] = [
          scope.floats(start.displacement),
          scope.floats(start.curvature),
        ];
        kernels.packUnknowns(u, displacement, start.stretch, curvature);
      } else {
        engine.floatView(u).fill(0);
      }
      const report = solveEquations(engine, scope, step, u, isLinear ? "linear" : choice);
      return { ...this.unpack(scope, u), report };
    });
  }

  /** The unknowns (δ, κ) come first in u. */
  unpack(scope: Arena, u: Floats): Omit<StepSolution, "report"> {
    const { engine, dimension, vertices } = this;
    const size = dimension * vertices;
    const parts = scope.floats(2 * size + vertices);
    this.kernels.unpackUnknowns(this.step, u, parts);
    // On a curve, making an array takes longer than filling it.
    const all = engine.readFloats(parts);
    return {
      points: all.subarray(0, size),
      displacement: all.subarray(size, 2 * size),
      curvature: all.subarray(2 * size),
    };
  }
}
