import type { Arena, ArenaPointer, Engine, Floats, Ints, Pointer } from "./engine.js";
import {
  iterate,
  type IterationPointer,
  type IterationReport,
  type StoppingRule,
} from "./iteration.js";
import { type CellPair, findCrossingIn } from "./search.js";

type StepPointer = Pointer<"front step">;

interface FrontKernels {
  createFrontStep(arena: ArenaPointer, d: number, vertices: number, cells: Ints): StepPointer;
  beginFrontStep(
    step: StepPointer,
    geometry: Floats,
    base: Floats,
    dt: number,
    reach: number,
  ): void;
  addSurfaceTension(step: StepPointer): void;
  addSurfaceDiffusion(step: StepPointer, mobility: number): void;
  addDamping(step: StepPointer, damping: number): void;
  fitCurvature(step: StepPointer, curvature: Floats): void;
  frontLengthScale(step: StepPointer): number;
  packUnknowns(u: Floats, displacement: Floats, stretch: number, curvature: Floats): void;
  solveStep(step: StepPointer, u: Floats, method: number, iteration: IterationPointer): number;
  unpackUnknowns(
    step: StepPointer,
    u: Floats,
    points: Floats,
    displacement: Floats,
    curvature: Floats,
  ): void;
  findNeck(points: Floats, triangles: Ints, width: number): number;
}

/** In the order of `Method` in assembly/front/solution.ts. */
export const FRONT_SOLVERS = ["chord", "newton", "picard"] as const;
export type FrontSolver = (typeof FRONT_SOLVERS)[number];

/** What a time scheme chooses: see assembly/front/step.ts. */
export interface StepSetup {
  readonly geometry: Float64Array;
  readonly base: Float64Array;
  readonly dt: number;
  /** If positive, normals are averaged from B to B + reach δ. If zero, they are those of G. */
  readonly reach: number;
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
  readonly curvature: Float64Array;
  readonly report: IterationReport;
}

/** The front step for one connectivity: `begin`, add the terms of a law, then `solve`. */
export class FrontSystem {
  private readonly kernels: FrontKernels;
  private readonly arena: Arena;
  private readonly cells: Ints;
  private readonly step: StepPointer;

  constructor(
    private readonly engine: Engine,
    private readonly dimension: number,
    private readonly vertices: number,
    cells: Int32Array,
  ) {
    this.kernels = engine.kernels<FrontKernels>();
    [this.arena, this.cells, this.step] = engine.lasting((arena) => {
      const kept = arena.ints(cells);
      const step = this.kernels.createFrontStep(arena.pointer, dimension, vertices, kept);
      return [arena, kept, step] as const;
    });
  }

  free(): void {
    this.arena.free();
  }

  begin({ geometry, base, dt, reach }: StepSetup): void {
    this.engine.scoped((scope) => {
      const g = scope.floats(geometry);
      this.kernels.beginFrontStep(
        this.step,
        g,
        base === geometry ? g : scope.floats(base),
        dt,
        reach,
      );
    });
  }

  /** The radius of the circle or sphere with the length or area of the step's geometry. */
  get lengthScale(): number {
    return this.kernels.frontLengthScale(this.step);
  }

  addSurfaceTension(): void {
    this.engine.scoped(() => this.kernels.addSurfaceTension(this.step));
  }

  addSurfaceDiffusion(mobility: number): void {
    this.engine.scoped(() => this.kernels.addSurfaceDiffusion(this.step, mobility));
  }

  addDamping(damping: number): void {
    this.engine.scoped(() => this.kernels.addDamping(this.step, damping));
  }

  /** The curvature of the front as it is, for a step with no reach. */
  fitCurvature(): Float64Array {
    return this.engine.scoped((scope) => {
      const curvature = scope.floats(this.vertices);
      this.kernels.fitCurvature(this.step, curvature);
      return this.engine.readFloats(curvature);
    });
  }

  /** Without a guess, the iteration starts from zero. */
  solve(solver: FrontSolver, rule: StoppingRule, guess?: StepGuess): StepSolution {
    const { engine, kernels, step, dimension, vertices } = this;
    return engine.scoped((scope) => {
      const u = scope.floats((dimension + 1) * vertices);
      const points = scope.floats(dimension * vertices);
      const displacement = scope.floats(guess?.displacement ?? dimension * vertices);
      const curvature = scope.floats(guess?.curvature ?? vertices);
      if (guess) kernels.packUnknowns(u, displacement, guess.stretch, curvature);
      else engine.floatView(u).fill(0);
      const report = iterate(engine, scope, rule, (iteration) =>
        kernels.solveStep(step, u, FRONT_SOLVERS.indexOf(solver), iteration),
      );
      kernels.unpackUnknowns(step, u, points, displacement, curvature);
      return {
        points: engine.readFloats(points),
        displacement: engine.readFloats(displacement),
        curvature: engine.readFloats(curvature),
        report,
      };
    });
  }

  /** Two cells that cross when the vertices are at these points. */
  findCrossing(points: Float64Array): CellPair | undefined {
    const { engine, dimension, cells } = this;
    return engine.scoped((scope) =>
      findCrossingIn(engine, scope, { dimension, points: scope.floats(points), cells }),
    );
  }

  /** Whether a surface at these points has a neck thinner than `width`. */
  hasNeck(points: Float64Array, width: number): boolean {
    if (this.dimension !== 3) return false;
    return this.engine.scoped(
      (scope) => this.kernels.findNeck(scope.floats(points), this.cells, width) >= 0,
    );
  }
}
