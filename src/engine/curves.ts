// The schemes for curves that have equations of their own: see assembly/front/curves/.
//
// Their blocks mix unknowns of several dimensions, and are inverted with pivoting. So they work in
// a unit of length near the curve's size. It is a power of two, which makes the conversion exact.
import type { Arena, ArenaPointer, Engine, Floats, Ints } from "./engine.js";
import { type EquationsPointer, solveEquations, type SolverChoice } from "./equations.js";
import type { IterationReport } from "./iteration.js";

type Step = EquationsPointer;

interface CurveKernels {
  createElasticStep(arena: ArenaPointer, vertices: number, cells: Ints): Step;
  beginElasticStep(
    step: Step,
    points: Floats,
    motion: Floats,
    evolved: Floats,
    q: Floats,
    lambda: number,
    dt: number,
  ): void;
  largestElasticChange(step: Step, u: Floats): number;
  createParametrizedStep(
    arena: ArenaPointer,
    order: number,
    d: number,
    cells: Ints,
    spacing: Floats,
  ): Step;
  beginParametrizedStep(step: Step, geometry: Floats, base: Floats, f: Floats, dt: number): void;
  solveShortening(step: Step, displacement: Floats): number;
  setDiffusionCoefficients(step: Step, known: Floats, coefficients: number): void;
}

export interface CurveLayout {
  readonly dimension: number;
  /** The edges of closed loops, so that there are as many as vertices. */
  readonly cells: Int32Array;
  /** A length that is typical of the curve. */
  readonly size: number;
}

const NOTHING = new Float64Array(0);

abstract class CurveSystem {
  protected readonly kernels: CurveKernels;
  protected readonly vertices: number;
  protected readonly unit: number;

  constructor(
    protected readonly engine: Engine,
    { cells, size }: CurveLayout,
  ) {
    this.kernels = engine.kernels<CurveKernels>();
    this.vertices = cells.length / 2;
    this.unit = 2 ** Math.round(Math.log2(size));
  }

  /** Copies in values that have the dimension of a length to some power. */
  protected write(scope: Arena, values: Float64Array, power: number): Floats {
    const array = scope.floats(values.length);
    const view = this.engine.floatView(array);
    const factor = this.unit ** -power;
    for (let k = 0; k < values.length; k++) view[k] = factor * values[k];
    return array;
  }

  /** Copies out `count` unknowns of each vertex, from its `first` on. */
  protected read(u: Floats, first: number, count: number, power: number): Float64Array {
    const view = this.engine.floatView(u);
    const stride = view.length / this.vertices;
    const values = new Float64Array(count * this.vertices);
    const factor = this.unit ** power;
    for (let i = 0, k = 0; i < this.vertices; i++) {
      for (let c = first; c < first + count; c++) values[k++] = factor * view[stride * i + c];
    }
    return values;
  }
}

export interface ElasticSetup {
  readonly points: Float64Array;
  /** The last step's displacement. Without it, the step is that of the nonlinear scheme. */
  readonly motion?: Float64Array;
  readonly evolved: Float64Array;
  /** The curvature in the terms that hold its square. */
  readonly squared: Float64Array;
  readonly lengthPenalty: number;
  readonly dt: number;
}

export interface ElasticSolution {
  readonly displacement: Float64Array;
  readonly curvature: Float64Array;
  readonly evolved: Float64Array;
  /** dt times the inward speed. */
  readonly shift: Float64Array;
  /** The most by which that shift turns an edge, in radians, or stretches it. */
  readonly change: number;
  readonly report: IterationReport;
}

export class ElasticSystem extends CurveSystem {
  private readonly step: Step;

  constructor(engine: Engine, arena: Arena, layout: CurveLayout) {
    super(engine, layout);
    const cells = arena.ints(layout.cells);
    this.step = this.kernels.createElasticStep(arena.pointer, this.vertices, cells);
  }

  solve(setup: ElasticSetup, choice: SolverChoice): ElasticSolution {
    const { engine, step, unit } = this;
    return engine.scoped((scope) => {
      this.kernels.beginElasticStep(
        step,
        this.write(scope, setup.points, 1),
        this.write(scope, setup.motion ?? NOTHING, 1),
        this.write(scope, setup.evolved, -1),
        this.write(scope, setup.squared, -1),
        setup.lengthPenalty * unit ** 2,
        setup.dt / unit ** 4,
      );
      const u = scope.floats(new Float64Array(5 * this.vertices));
      const report = solveEquations(engine, scope, step, u, setup.motion ? "linear" : choice);
      return {
        displacement: this.read(u, 0, 2, 1),
        curvature: this.read(u, 2, 1, -1),
        shift: this.read(u, 3, 1, 1),
        evolved: this.read(u, 4, 1, -1),
        change: this.kernels.largestElasticChange(step, u),
        report,
      };
    });
  }
}

/** In the order of `Coefficients` in assembly/front/curves/diffusion.ts. */
const COEFFICIENTS = ["known", "linearized", "implicit"] as const;

export interface ParametrizedSetup {
  readonly geometry: Float64Array;
  readonly base: Float64Array;
  readonly dt: number;
  readonly forcing?: Float64Array;
  /** For curve diffusion: the field Y in the coefficients, and how they follow the solution. */
  readonly bending: Float64Array;
  readonly coefficients: (typeof COEFFICIENTS)[number];
}

export interface ParametrizedSolution {
  readonly displacement: Float64Array;
  /** y = x_ρρ / |x_ρ|². Curve shortening leaves it empty. */
  readonly bending: Float64Array;
  readonly report: IterationReport;
}

/** Curve shortening if `order` is 2, and curve diffusion if it is 4. */
export class ParametrizedSystem extends CurveSystem {
  private readonly step: Step;
  private readonly order: number;
  private readonly dimension: number;

  constructor(
    engine: Engine,
    arena: Arena,
    layout: CurveLayout & { readonly order: number; readonly spacing: Float64Array },
  ) {
    super(engine, layout);
    this.order = layout.order;
    this.dimension = layout.dimension;
    this.step = this.kernels.createParametrizedStep(
      arena.pointer,
      layout.order,
      layout.dimension,
      arena.ints(layout.cells),
      arena.floats(layout.spacing),
    );
  }

  solve(setup: ParametrizedSetup, choice: SolverChoice): ParametrizedSolution {
    return this.engine.scoped((scope) => {
      this.kernels.beginParametrizedStep(
        this.step,
        this.write(scope, setup.geometry, 1),
        this.write(scope, setup.base, 1),
        this.write(scope, setup.forcing ?? NOTHING, 3 - this.order),
        setup.dt / this.unit ** this.order,
      );
      return this.order === 2 ? this.shorten(scope) : this.diffuse(scope, setup, choice);
    });
  }

  private shorten(scope: Arena): ParametrizedSolution {
    const u = scope.floats(this.dimension * this.vertices);
    const outcome = this.kernels.solveShortening(this.step, u) ? "converged" : "singular";
    return {
      displacement: this.read(u, 0, this.dimension, 1),
      bending: NOTHING,
      report: { outcome, iterations: 1, linearizations: 1, error: 0 },
    };
  }

  private diffuse(
    scope: Arena,
    { bending, coefficients }: ParametrizedSetup,
    choice: SolverChoice,
  ): ParametrizedSolution {
    const { engine, step, dimension: d } = this;
    const known = this.write(scope, bending, -1);
    const u = scope.floats(new Float64Array(2 * d * this.vertices));
    const isImplicit = coefficients === "implicit";
    if (isImplicit) {
      const start = engine.floatView(u);
      engine.floatView(known).forEach((y, k) => (start[k + d * Math.floor(k / d) + d] = y));
    }
    this.kernels.setDiffusionCoefficients(step, known, COEFFICIENTS.indexOf(coefficients));
    const report = solveEquations(engine, scope, step, u, isImplicit ? choice : "linear");
    return { displacement: this.read(u, 0, d, 1), bending: this.read(u, d, d, -1), report };
  }
}
