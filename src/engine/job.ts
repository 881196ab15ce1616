// One run of the assembler over one set of pieces: see assembly/assemble/job.ts.
import type {
  Assembly,
  MatrixTarget,
  Placement,
  SparsityPointer,
  UnknownPointer,
  VectorTarget,
} from "./assembly.js";
import { LAYOUTS, type Pieces, type Rule } from "./cut.js";
import type { Arena, ArenaPointer, Floats, Ints, Pointer } from "./engine.js";
import type { MatrixPointer } from "./matrix.js";
import { type MeshData, type MeshPointer, residentMesh } from "./mesh.js";

/** One number for each point of a batch. */
export type Strip = Pointer<"strip">;
/** One strip for each basis function. */
export type Table = Pointer<"table">;
export type Side = Pointer<"side">;
export type Scatter = Pointer<"scatter">;
type JobPointer = Pointer<"job">;
type BasisPointer = Pointer<"basis">;
type ProjectionPointer = Pointer<"projection">;
type BlockPointer = Pointer<"block">;

interface JobKernels {
  createJob(
    arena: ArenaPointer,
    mesh: MeshPointer,
    cells: Ints,
    layout: number,
    isSurface: boolean,
    isPhysical: boolean,
    records: Floats,
    rulePoints: Floats,
    ruleWeights: Floats,
  ): JobPointer;
  ownSide(job: JobPointer): Side;
  addSide(job: JobPointer, mesh: MeshPointer, cells: Ints): Side;
  addBasis(job: JobPointer, side: Side, degree: number): BasisPointer;
  basisTable(basis: BasisPointer, derivative: number): Table;
  addProjection(job: JobPointer, own: BasisPointer, neighbour: BasisPointer): ProjectionPointer;
  projectionTable(projection: ProjectionPointer, ofOwn: boolean): Table;
  constantStrip(job: JobPointer, value: number): Strip;
  weightStrip(job: JobPointer): Strip;
  positionStrip(job: JobPointer, axis: number): Strip;
  normalStrip(job: JobPointer, axis: number): Strip;
  sizeStrip(side: Side): Strip;
  fieldStrip(
    job: JobPointer,
    side: Side,
    table: Table,
    space: UnknownPointer,
    values: Floats,
    offset: number,
    mix: Floats,
  ): Strip;
  addCallback(job: JobPointer, id: number, count: number): Floats;
  callbackStrip(job: JobPointer, results: Floats, index: number): Strip;
  addInstruction(job: JobPointer, operation: number, out: Strip, a: Strip, b: Strip): void;
  addOutput(job: JobPointer, strip: Strip): void;
  addVectorScatter(
    job: JobPointer,
    test: UnknownPointer,
    side: Side,
    sums: Floats,
    lost: Floats,
  ): Scatter;
  addMatrixScatter(
    job: JobPointer,
    test: UnknownPointer,
    testSide: Side,
    trial: UnknownPointer,
    trialSide: Side,
    sparsity: SparsityPointer,
    matrix: MatrixPointer,
  ): Scatter;
  addBlock(scatter: Scatter, trialSize: number): BlockPointer;
  addBlockTerm(block: BlockPointer, test: Table, coefficient: Strip, trial: Table | 0): void;
  addDestination(block: BlockPointer, down: number, across: number, factor: number): void;
  runJob(job: JobPointer, samples: Floats, place: Floats): number;
}

/** In the order of `Operation` in assembly/assemble/program.ts. */
export const OPERATIONS = [
  "add",
  "subtract",
  "multiply",
  "divide",
  "gate",
  "sqrt",
  "power",
  "exp",
  "log",
  "sin",
  "cos",
] as const;
export type Operation = (typeof OPERATIONS)[number];

/** In the order of `Verdict` in assembly/assemble/job.ts. */
const VERDICTS = ["done", "inactive", "not-finite"] as const;

export interface JobResult {
  readonly verdict: (typeof VERDICTS)[number];
  /** Where it failed. */
  readonly place: Float64Array;
  readonly samples: Float64Array;
}

/** Gets four strips, of x, y, z and the size of the cell, and fills the strips of `results`. */
export type BatchFunction = (places: Float64Array, results: Float64Array) => void;

export interface BlockPlan {
  readonly trialSize: number;
  readonly terms: readonly { test: Table; coefficient: Strip; trial?: Table }[];
  readonly destinations: readonly { down: number; across: number; factor: number }[];
}

export class Job {
  readonly ownSide: Side;
  private readonly kernels: JobKernels;
  private readonly pointer: JobPointer;
  private readonly bases = new Map<string, BasisPointer>();
  private readonly projections = new Map<number, ProjectionPointer>();

  /** The job lives in `scope`, which lies within that of the assembly. */
  constructor(
    private readonly assembly: Assembly,
    private readonly scope: Arena,
    mesh: MeshData,
    pieces: Pieces,
    rule: Rule,
  ) {
    const { engine } = assembly;
    this.kernels = engine.kernels<JobKernels>();
    this.pointer = this.kernels.createJob(
      scope.pointer,
      residentMesh(engine, scope, mesh),
      assembly.ints(pieces.cells),
      LAYOUTS.indexOf(pieces.layout),
      pieces.isSurface ?? false,
      pieces.isPhysical ?? false,
      scope.floats(pieces.records ?? 0),
      scope.floats(rule.points),
      scope.floats(rule.weights),
    );
    this.ownSide = this.kernels.ownSide(this.pointer);
  }

  addSide(mesh: MeshData, cells: Int32Array): Side {
    const { assembly } = this;
    const pointer = residentMesh(assembly.engine, this.scope, mesh);
    return this.kernels.addSide(this.pointer, pointer, assembly.ints(cells));
  }

  /** `derivative` counts along each axis. */
  table(side: Side, degree: number, derivative: readonly number[]): Table {
    const code = derivative.reduce((sum, count, axis) => sum + (count << (3 * axis)), 0);
    return this.kernels.basisTable(this.basis(side, degree), code);
  }

  /** On patches, the projections of the basis functions of one side. */
  projectedTable(side: Side, neighbour: Side, degree: number): Table {
    const { kernels, ownSide } = this;
    const projection =
      this.projections.get(degree) ??
      kernels.addProjection(
        this.pointer,
        this.basis(ownSide, degree),
        this.basis(neighbour, degree),
      );
    this.projections.set(degree, projection);
    return kernels.projectionTable(projection, side === ownSide);
  }

  constant(value: number): Strip {
    return this.kernels.constantStrip(this.pointer, value);
  }

  weight(): Strip {
    return this.kernels.weightStrip(this.pointer);
  }

  position(axis: number): Strip {
    return this.kernels.positionStrip(this.pointer, axis);
  }

  normal(axis: number): Strip {
    return this.kernels.normalStrip(this.pointer, axis);
  }

  size(side: Side): Strip {
    return this.kernels.sizeStrip(side);
  }

  /** A node's value is Σ_k mix_k values[offset + k], counted from the node's first value. */
  field(
    side: Side,
    table: Table,
    source: { placement: Placement; values: Float64Array; offset: number; mix: Float64Array },
  ): Strip {
    const { assembly } = this;
    const space = assembly.unknown(source.placement);
    const values = assembly.floats(source.values);
    const mix = this.scope.floats(source.mix);
    return this.kernels.fieldStrip(this.pointer, side, table, space, values, source.offset, mix);
  }

  callback(count: number, evaluate: BatchFunction): Strip[] {
    const { engine } = this.assembly;
    let own: Float64Array | undefined;
    let points = new Float64Array(0);
    // The function may call the library, which can move the memory: it works on copies.
    const id = engine.register((places, results) => {
      own ??= new Float64Array(engine.floatView(results).length);
      const view = engine.floatView(places);
      if (points.length !== view.length) points = new Float64Array(view.length);
      points.set(view);
      evaluate(points, own);
      engine.floatView(results).set(own);
    });
    const results = this.kernels.addCallback(this.pointer, id, count);
    return Array.from({ length: count }, (_, k) =>
      this.kernels.callbackStrip(this.pointer, results, k),
    );
  }

  instruct(operation: Operation, out: Strip, a: Strip, b: Strip): void {
    this.kernels.addInstruction(this.pointer, OPERATIONS.indexOf(operation), out, a, b);
  }

  /** Outputs are checked to be finite, and are what is sampled. */
  output(strip: Strip): void {
    this.kernels.addOutput(this.pointer, strip);
  }

  vectorScatter(test: Placement, side: Side, { sums, lost }: VectorTarget): Scatter {
    return this.kernels.addVectorScatter(
      this.pointer,
      this.assembly.unknown(test),
      side,
      sums,
      lost,
    );
  }

  matrixScatter(
    [test, testSide]: [Placement, Side],
    [trial, trialSide]: [Placement, Side],
    matrix: MatrixTarget,
  ): Scatter {
    const { assembly } = this;
    return this.kernels.addMatrixScatter(
      this.pointer,
      assembly.unknown(test),
      testSide,
      assembly.unknown(trial),
      trialSide,
      matrix.sparsity,
      matrix.pointer,
    );
  }

  addBlock(scatter: Scatter, { trialSize, terms, destinations }: BlockPlan): void {
    const { kernels } = this;
    const block = kernels.addBlock(scatter, trialSize);
    for (const { test, coefficient, trial } of terms) {
      kernels.addBlockTerm(block, test, coefficient, trial ?? 0);
    }
    for (const { down, across, factor } of destinations) {
      kernels.addDestination(block, down, across, factor);
    }
  }

  run(sampleCount = 0): JobResult {
    const { engine } = this.assembly;
    const samples = this.scope.floats(sampleCount);
    const place = this.scope.floats(3);
    const verdict = VERDICTS[this.kernels.runJob(this.pointer, samples, place)];
    return { verdict, place: engine.readFloats(place), samples: engine.readFloats(samples) };
  }

  private basis(side: Side, degree: number): BasisPointer {
    const key = `${side} ${degree}`;
    const basis = this.bases.get(key) ?? this.kernels.addBasis(this.pointer, side, degree);
    this.bases.set(key, basis);
    return basis;
  }
}
