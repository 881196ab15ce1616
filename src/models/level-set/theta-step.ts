// One step of φ_t + u · ∇φ = 0, as (7.17) of Gross and Reusken (2011). With the test functions
// v + δ u · ∇v, E is the matrix of φ and H that of u · ∇φ. The rate r = (φⁿ⁺¹ - φⁿ) / dt solves
//
//   (E + θ dt H) r = -θ H φⁿ + (1 - θ) E w,   with   Eⁿ w = -Hⁿ φⁿ.
import { greatestInCells } from "../../engine/level-set.js";
import { uploadMatrix } from "../../engine/matrix.js";
import { withSharedEngine } from "../../engine/shared.js";
import { dot } from "../../fem/forms/algebra.js";
import { cellSize, grad } from "../../fem/forms/calculus.js";
import type { Expression } from "../../fem/forms/expression.js";
import { integral } from "../../fem/forms/integral.js";
import { assemble } from "../../fem/problems/assemble.js";
import { ruleFor } from "../../fem/regions/rules.js";
import { basisAt } from "../../fem/spaces/nodes.js";
import { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { largestMagnitude } from "../../geometry/measures.js";
import { solveUploaded } from "../../linalg/solve.js";
import { readSolveOptions, type SolveOptions } from "../../linalg/solve-options.js";
import { SparseMatrix } from "../../linalg/sparse-matrix.js";
import { hasCode } from "../../support/error.js";
import { nodesOf } from "./field.js";
import { combination } from "../../geometry/coordinates.js";

export interface ThetaSettings {
  readonly theta: number;
  /** δ = weight h / max(leastSpeed, the cell's greatest speed). By default that of the whole mesh is the least. */
  readonly weight: number;
  readonly leastSpeed?: number;
}

/** The rate of change at each node where the flow enters. */
export type InflowRates = ReadonlyMap<number, number>;

interface Matrices {
  readonly u: Field<1>;
  readonly E: SparseMatrix;
  readonly H: SparseMatrix;
  system?: { readonly factor: number; readonly matrix: SparseMatrix };
}

const ITERATION = { method: "gmres", tolerance: 1e-11, maxIterations: 300 } as const;

export class ThetaStep {
  /** Those for the last velocity, which a steady flow uses in every step. */
  private kept?: Matrices;

  constructor(private readonly settings: ThetaSettings) {}

  take(phi: Field<0>, before: Field<1>, after: Field<1>, dt: number, rates: InflowRates): Field<0> {
    const { theta } = this.settings;
    const { space, values } = phi;
    const descent = ({ H }: Matrices): Float64Array => combination([-1, H.multiply(values)]);
    const old = theta < 1 && !areEqual(before, after) ? this.matricesFor(space, before) : undefined;
    const own = this.matricesFor(space, after);
    let right = descent(own);
    if (old) {
      const carried = own.E.multiply(solveWith(old.E, descent(old), rates));
      right = combination([theta, right], [1 - theta, carried]);
    }
    const factor = theta * dt;
    if (own.system?.factor !== factor) {
      const entries = combination([1, own.E.values], [factor, own.H.values]);
      own.system = { factor, matrix: SparseMatrix.of({ ...own.E, values: entries }) };
    }
    const r = solveWith(own.system.matrix, right, rates);
    return Field.of(space, combination([1, values], [dt, r]));
  }

  private matricesFor(space: Space<0>, u: Field<1>): Matrices {
    if (this.kept && areEqual(this.kept.u, u)) return this.kept;
    const { mesh } = nodesOf(u).region;
    const speeds = cellSpeeds(u);
    const { weight, leastSpeed = largestMagnitude(speeds) } = this.settings;
    const slowness = speeds.map((speed) => (speed > 0 ? weight / Math.max(speed, leastSpeed) : 0));
    const delta = Field.of(Space.discontinuous(mesh, { degree: 0 }), slowness).times(cellSize);
    const matrixOf = (term: (phi: Expression<0>) => Expression<0>): SparseMatrix =>
      assemble(space, (phi, v) =>
        integral(mesh, term(phi).times(v.plus(dot(u, grad(v)).times(delta))), {
          degree: ruleDegree(space),
        }),
      ).matrix;
    this.kept = { u, E: matrixOf((phi) => phi), H: matrixOf((phi) => dot(u, grad(phi))) };
    return this.kept;
  }
}

function ruleDegree({ degree }: Space): number {
  return 2 * degree + 1;
}

/** The greatest in each cell, at the points where the matrices are integrated. */
export function cellSpeeds(u: Field<1>): Float64Array {
  const nodes = nodesOf(u);
  const { lattice, table } = nodes;
  const { points, weights } = ruleFor(lattice.shape, ruleDegree(u.space));
  const basis = new Float64Array(weights.length * table.perCell);
  weights.forEach((_, q) =>
    basisAt(lattice, points, lattice.shape.dimension * q, basis.subarray(q * table.perCell)),
  );
  return greatestInCells(nodes, basis, u.values);
}

function areEqual(u: Field<1>, v: Field<1>): boolean {
  if (u.space.mesh !== v.space.mesh) return false;
  for (let k = 0; u !== v && k < u.values.length; k++)
    if (u.values[k] !== v.values[k]) return false;
  return true;
}

interface Pinned {
  readonly nodes: string;
  readonly system: SparseMatrix;
  /** The diagonal entry of each of those nodes. */
  readonly scales: number[];
}

const pinnedMatrices = new WeakMap<SparseMatrix, Pinned>();

/** The matrix with only a diagonal entry in the rows of some nodes. */
function pinned(matrix: SparseMatrix, nodes: number[]): Pinned {
  const known = pinnedMatrices.get(matrix);
  if (known?.nodes === nodes.join()) return known;
  const { rowStarts, columnIndices } = matrix;
  const values = nodes.length > 0 ? matrix.values.slice() : matrix.values;
  const scales = nodes.map((node) => {
    const row = values.subarray(rowStarts[node], rowStarts[node + 1]);
    const scale = largestMagnitude(row);
    row.fill(0);
    return (values[columnIndices.indexOf(node, rowStarts[node])] = scale);
  });
  const fresh = { nodes: nodes.join(), system: SparseMatrix.of({ ...matrix, values }), scales };
  pinnedMatrices.set(matrix, fresh);
  return fresh;
}

/** The rows of the inflow nodes give way to their rates. */
function solveWith(matrix: SparseMatrix, right: Float64Array, rates: InflowRates): Float64Array {
  const { system, scales } = pinned(matrix, Array.from(rates.keys()));
  Array.from(rates).forEach(([node, rate], k) => (right[node] = scales[k] * rate));
  const solve = (options: SolveOptions): Float64Array =>
    withSharedEngine((engine, scope) => {
      const settings = readSolveOptions(options, right.length, true);
      return solveUploaded(engine, uploadMatrix(engine, scope, system), right, settings).x;
    });
  try {
    return solve(ITERATION);
  } catch (error) {
    // In a step over many cells, the matrix is far from a mass matrix.
    if (!hasCode(error, "no-convergence") && !hasCode(error, "singular-matrix")) throw error;
    return solve({ method: "lu" });
  }
}
