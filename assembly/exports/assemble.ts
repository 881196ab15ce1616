import { Basis } from "../assemble/basis";
import { Side } from "../assemble/batch";
import { Block } from "../assemble/block";
import { Job, Verdict } from "../assemble/job";
import { FieldInput, Operation } from "../assemble/program";
import { Projection } from "../assemble/projection";
import { Layout, Quadrature } from "../assemble/quadrature";
import { MatrixScatter, Scatter, VectorScatter } from "../assemble/scatter";
import { Sparsity, SparsityBuilder } from "../assemble/sparsity";
import { fillStrip } from "../assemble/strips";
import { Unknown } from "../assemble/unknown";
import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { Mesh } from "../mesh/mesh";
import { SparseMatrix } from "../sparse/matrix";

export { fixValues } from "../assemble/fixing";

export function createUnknown(
  arena: Arena,
  nodes: Ints,
  perCell: i32,
  stride: i32,
  count: i32,
  width: i32,
  firstNode: i32,
  first: i32,
): Unknown {
  const unknown = arena.create<Unknown>();
  unknown.nodes = nodes;
  unknown.perCell = perCell;
  unknown.stride = stride;
  unknown.count = count;
  unknown.width = width;
  unknown.firstNode = firstNode;
  unknown.first = first;
  return unknown;
}

export function createSparsityBuilder(arena: Arena): SparsityBuilder {
  return SparsityBuilder.create(arena);
}

export function addSparsitySpace(builder: SparsityBuilder, space: Unknown, isRow: bool): void {
  (isRow ? builder.rows : builder.columns).push(space);
}

export function linkSpaces(
  builder: SparsityBuilder,
  row: Unknown,
  rowCells: Ints,
  column: Unknown,
  columnCells: Ints,
): void {
  builder.link(row, rowCells, column, columnCells);
}

export function buildSparsity(arena: Arena, builder: SparsityBuilder, hasDiagonal: bool): Sparsity {
  return builder.build(arena, hasDiagonal);
}

/** Its values are undefined. */
export function matrixWithSparsity(arena: Arena, sparsity: Sparsity): SparseMatrix {
  return SparseMatrix.of(arena, sparsity.pattern, arena.floats(sparsity.pattern.entries));
}

export function createJob(
  arena: Arena,
  mesh: Mesh,
  cells: Ints,
  layout: Layout,
  isSurface: bool,
  isPhysical: bool,
  records: Floats,
  rulePoints: Floats,
  ruleWeights: Floats,
): Job {
  const quadrature = arena.create<Quadrature>();
  quadrature.mesh = mesh;
  quadrature.cells = cells;
  quadrature.layout = layout;
  quadrature.isSurface = isSurface;
  quadrature.isPhysical = isPhysical;
  quadrature.records = records;
  quadrature.rulePoints = rulePoints;
  quadrature.ruleWeights = ruleWeights;
  return Job.over(arena, quadrature);
}

export function ownSide(job: Job): Side {
  return job.batch.sides[0];
}

export function addSide(job: Job, mesh: Mesh, cells: Ints): Side {
  return job.batch.addSide(mesh, cells);
}

export function addBasis(job: Job, side: Side, degree: i32): Basis {
  const basis = Basis.of(job.batch, side, degree);
  job.bases.push(basis);
  return basis;
}

export function basisTable(basis: Basis, derivative: i32): usize {
  return basis.table(derivative);
}

export function addProjection(job: Job, own: Basis, neighbour: Basis): Projection {
  const projection = Projection.of(job.batch, own, neighbour);
  job.projections.push(projection);
  return projection;
}

export function projectionTable(projection: Projection, ofOwn: bool): usize {
  return ofOwn ? projection.ofOwn : projection.ofNeighbour;
}

export function constantStrip(job: Job, value: f64): usize {
  const strip = job.batch.strips(1);
  fillStrip(job.batch.bytes, value, strip);
  return strip;
}

export function weightStrip(job: Job): usize {
  return job.batch.weights;
}

export function positionStrip(job: Job, axis: i32): usize {
  job.batch.needsPositions = true;
  return job.batch.positions.at(0) + axis * job.batch.bytes;
}

export function normalStrip(job: Job, axis: i32): usize {
  job.batch.needsNormals = true;
  return job.batch.normals + axis * job.batch.bytes;
}

export function sizeStrip(side: Side): usize {
  side.needsSize = true;
  return side.size;
}

export function fieldStrip(
  job: Job,
  side: Side,
  table: usize,
  space: Unknown,
  values: Floats,
  offset: i32,
  mix: Floats,
): usize {
  const input = job.batch.arena.create<FieldInput>();
  input.side = side;
  input.table = table;
  input.space = space;
  input.values = values;
  input.offset = offset;
  input.mix = mix;
  input.out = job.batch.strips(1);
  job.program.fields.push(input);
  return input.out;
}

/** The strips that a function of the host fills, one after the other. */
export function addCallback(job: Job, id: i32, count: i32): Floats {
  const results = job.batch.arena.floats(<i64>count * (job.batch.bytes >> 3));
  job.batch.needsPositions = true;
  job.program.callbacks.push(id);
  job.program.results.push(results);
  return results;
}

export function callbackStrip(job: Job, results: Floats, index: i32): usize {
  return results.at(0) + index * job.batch.bytes;
}

export function addInstruction(
  job: Job,
  operation: Operation,
  out: usize,
  a: usize,
  b: usize,
): void {
  const instructions = job.program.instructions;
  instructions.push(operation);
  instructions.push(out);
  instructions.push(a);
  instructions.push(b);
}

export function addOutput(job: Job, strip: usize): void {
  job.outputs.push(strip);
}

export function addVectorScatter(
  job: Job,
  test: Unknown,
  side: Side,
  sums: Floats,
  lost: Floats,
): Scatter {
  const scatter = job.batch.arena.create<VectorScatter>();
  scatter.prepare(job.batch, test, side, side);
  scatter.sums = sums;
  scatter.lost = lost;
  job.scatters.push(scatter);
  return scatter;
}

export function addMatrixScatter(
  job: Job,
  test: Unknown,
  testSide: Side,
  trial: Unknown,
  trialSide: Side,
  sparsity: Sparsity,
  matrix: SparseMatrix,
): Scatter {
  const scatter = job.batch.arena.create<MatrixScatter>();
  scatter.prepare(job.batch, test, testSide, trialSide);
  scatter.into(trial, sparsity, matrix.values);
  job.scatters.push(scatter);
  return scatter;
}

export function addBlock(scatter: Scatter, trialSize: i32): Block {
  const block = Block.create(scatter.batch, scatter.test.perCell, trialSize);
  scatter.blocks.push(block);
  return block;
}

export function addBlockTerm(block: Block, test: usize, coefficient: usize, trial: usize): void {
  block.addTerm(test, coefficient, trial);
}

export function addDestination(block: Block, down: i32, across: i32, factor: f64): void {
  block.offsets.push(down);
  block.offsets.push(across);
  block.factors.push(factor);
}

export function runJob(job: Job, samples: Floats, place: Floats): Verdict {
  return job.run(samples, place);
}
