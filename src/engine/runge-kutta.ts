import { DirectSolver } from "./direct.js";
import type { Arena, ArenaPointer, Engine, Floats, Pointer } from "./engine.js";
import { type Csr, type OperatorPointer, uploadMatrix } from "./matrix.js";

type MethodPointer = Pointer<"Runge-Kutta method">;

interface RungeKuttaKernels {
  createRungeKutta(
    arena: ArenaPointer,
    inverseMass: OperatorPointer,
    operator: OperatorPointer,
    tableau: Floats,
    stages: number,
  ): MethodPointer;
  stepRungeKutta(method: MethodPointer, u: Floats, dt: number, r: Floats, mix: Floats): number;
  isRungeKuttaStable(method: MethodPointer, energy: OperatorPointer, n: number, dt: number): number;
}

/** The rows of Butcher's a, each up to the diagonal, and then b. */
export type Tableau = readonly (readonly number[])[];

/** Stage i takes r = Σ_j mix[i][j] samples[j]. */
export interface Load {
  readonly samples: readonly Float64Array[];
  readonly mix: readonly (readonly number[])[];
}

/** The system M u' + A u + r(t) = 0 in Wasm, with M factorised, for explicit steps. */
export class LinearEvolution {
  private readonly kernels: RungeKuttaKernels;
  private readonly kept: { arena: Arena; mass: OperatorPointer; operator: OperatorPointer };

  /** `subject` names M in errors. */
  constructor(
    private readonly engine: Engine,
    subject: string,
    mass: Csr,
    operator: Csr,
  ) {
    this.kernels = engine.kernels<RungeKuttaKernels>();
    this.kept = engine.lasting((arena) => {
      const [m, a] = [mass, operator].map((own) => uploadMatrix(engine, arena, withoutZeros(own)));
      const inverse = new DirectSolver(engine, arena, m, subject).factor();
      return { arena, mass: inverse.pointer, operator: a };
    });
  }

  /** The values after a step, unless they overflow. */
  step(tableau: Tableau, u: Float64Array, dt: number, load: Load): Float64Array | undefined {
    const { engine, kernels } = this;
    return engine.scoped((scope) => {
      const values = scope.floats(u);
      const samples = scope.floats(load.samples.length * u.length);
      load.samples.forEach((sample, j) => engine.floatView(samples).set(sample, j * u.length));
      const mix = scope.floats(Float64Array.from(load.mix.flat()));
      const isFinite = kernels.stepRungeKutta(
        this.method(scope, tableau),
        values,
        dt,
        samples,
        mix,
      );
      return isFinite ? engine.readFloats(values) : undefined;
    });
  }

  /** Whether a step amplifies none of the fast modes, in the norm that a matrix defines. */
  isStable(tableau: Tableau, energy: Csr, dt: number): boolean {
    return this.engine.scoped((scope) => {
      const norm = uploadMatrix(this.engine, scope, energy);
      const method = this.method(scope, tableau);
      return this.kernels.isRungeKuttaStable(method, norm, energy.rows, dt) !== 0;
    });
  }

  free(): void {
    this.kept.arena.free();
  }

  private method(scope: Arena, tableau: Tableau): MethodPointer {
    const stages = tableau.length - 1;
    const entries = new Float64Array(tableau.length * stages);
    tableau.forEach((row, i) => entries.set(row, i * stages));
    const { mass, operator } = this.kept;
    const uploaded = scope.floats(entries);
    return this.kernels.createRungeKutta(scope.pointer, mass, operator, uploaded, stages);
  }
}

/** Upwind fluxes and nodal bases leave most of a cell-by-cell pattern empty. */
function withoutZeros(matrix: Csr): Csr {
  const rowStarts = new Int32Array(matrix.rows + 1);
  const [columns, values] = [matrix.columnIndices.slice(), matrix.values.slice()];
  let count = 0;
  for (let i = 0, p = 0; i < matrix.rows; i++) {
    for (; p < matrix.rowStarts[i + 1]; p++) {
      if (values[p] === 0) continue;
      columns[count] = columns[p];
      values[count++] = values[p];
    }
    rowStarts[i + 1] = count;
  }
  const kept = { columnIndices: columns.subarray(0, count), values: values.subarray(0, count) };
  return { ...matrix, rowStarts, ...kept };
}
