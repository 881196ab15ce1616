import { Arena } from "../memory/arena";
import { HostOperator, HostProblem } from "../solve/hosted";
import { BlockPreconditioner } from "../solve/precondition/block";
import { Commutator } from "../solve/precondition/commutator";
import { IncompleteLu } from "../solve/precondition/ilu";
import { Identity, Jacobi } from "../solve/precondition/jacobi";
import { multigrid } from "../solve/precondition/multigrid";
import { SparseMatrix } from "../sparse/matrix";
import { Operator } from "../sparse/operator";

export { solveIteratively } from "../solve/krylov/driver";
export { newton } from "../solve/newton";
export { picard } from "../solve/picard";

export function createHostOperator(arena: Arena, id: i32): Operator {
  const operator = arena.create<HostOperator>();
  operator.id = id;
  return operator;
}

export function createHostProblem(
  arena: Arena,
  equations: Operator,
  linearizeId: i32,
  inverse: Operator,
): HostProblem {
  const problem = arena.create<HostProblem>();
  problem.equations = equations;
  problem.linearizeId = linearizeId;
  problem.inverse = inverse;
  return problem;
}

export function createIdentity(arena: Arena): Operator {
  return arena.create<Identity>();
}

export function createJacobi(arena: Arena, a: SparseMatrix): Operator {
  return Jacobi.of(arena, a);
}

export function createIncompleteLu(arena: Arena, a: SparseMatrix): Operator {
  return IncompleteLu.of(arena, a);
}

/** The unknowns are interleaved: `components` of them at each node. */
export function createMultigrid(arena: Arena, a: SparseMatrix, components: i32): Operator {
  const kinds = arena.ints(a.rows);
  for (let i = 0; i < a.rows; i++) kinds[i] = i % components;
  return multigrid(arena, a, kinds);
}

export function createBlocks(
  arena: Arena,
  matrix: SparseMatrix,
  split: i32,
  schur: SparseMatrix | null,
  isTriangular: bool,
): BlockPreconditioner {
  return BlockPreconditioner.create(arena, matrix, split, schur, isTriangular);
}

export function createCommutator(
  arena: Arena,
  matrix: SparseMatrix,
  blocks: BlockPreconditioner,
  inverse: Operator,
): Operator {
  return Commutator.of(arena, matrix, blocks, inverse);
}

export function leadingBlock(blocks: BlockPreconditioner): SparseMatrix {
  return blocks.a;
}

export function schurBlock(blocks: BlockPreconditioner): SparseMatrix {
  return blocks.schur;
}

export function setBlockInverses(
  blocks: BlockPreconditioner,
  first: Operator,
  second: Operator,
): void {
  blocks.first = first;
  blocks.second = second;
}
