import fc from "fast-check";
import { conditionNumber, factorize, solve, solveWithReport, SparseMatrix } from "meniscus/linalg";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, randomNumbers } from "../helpers.js";
import {
  convectionDiffusion,
  denseSolve,
  entriesOf,
  fromEntries,
  KIND_NAMES,
  neumann,
  poisson,
  relativeResidual,
  rightSide,
  shuffled,
  sparse,
  stokes,
  systems,
  tabulate,
} from "./systems.js";

describe.each(KIND_NAMES)("a random %s matrix", (kind) => {
  it("gives what a dense solve gives", () => {
    fc.assert(
      fc.property(systems(kind), ({ dense, b }) => {
        expectClose(solve(sparse(dense), b), denseSolve(dense, b), 1e-11);
      }),
    );
  });

  it("does so under nested dissection", () => {
    fc.assert(
      fc.property(systems(kind, { min: 210, max: 300 }), ({ dense, b }) => {
        expectClose(
          solve(sparse(dense), b, { ordering: "nested-dissection" }),
          denseSolve(dense, b),
          1e-10,
        );
      }),
      { numRuns: 6 },
    );
  });

  it("does so with rows and columns scaled over 30 orders of magnitude", () => {
    fc.assert(
      fc.property(systems(kind), fc.boolean(), ({ dense, b, seed }, symmetrically) => {
        const random = randomNumbers(seed + 1);
        const scales = () => b.map(() => 10 ** (30 * random() - 15));
        const rows = scales();
        const columns = symmetrically ? rows : scales();
        const scaled = sparse(tabulate(b.length, (i, j) => rows[i] * columns[j] * dense[i][j]));
        const x = solve(
          scaled,
          b.map((value, i) => rows[i] * value),
        );
        expectClose(
          x.map((value, j) => columns[j] * value),
          denseSolve(dense, b),
          1e-10,
        );
      }),
      { numRuns: 200 },
    );
  });

  it("is refused once a row depends on two others, whatever the right side", () => {
    fc.assert(
      fc.property(systems(kind, { min: 3 }), ({ dense, b, seed }) => {
        const random = randomNumbers(seed + 1);
        const [i, p, q] = shuffled(b.length, random);
        const [s, t] = [random(), random() - 0.5];
        const deficient = sparse(
          dense.with(
            i,
            dense[p].map((x, j) => s * x + t * dense[q][j]),
          ),
        );
        for (const matrix of [deficient, deficient.transpose()]) {
          expectError(() => solve(matrix, b), "singular-matrix");
          expectError(() => solve(matrix, matrix.multiply(b)), "singular-matrix");
        }
      }),
    );
  });

  it("has its condition number estimated from below, within a factor of 5", () => {
    const norm = (columns) =>
      Math.max(...columns.map((column) => column.reduce((s, x) => s + Math.abs(x), 0)));
    fc.assert(
      fc.property(systems(kind, { max: 20 }), ({ dense, b }) => {
        const inverse = b.map((_, j) =>
          denseSolve(
            dense,
            b.map((_, i) => Number(i === j)),
          ),
        );
        const exact = norm(tabulate(b.length, (i, j) => dense[j][i])) * norm(inverse);
        const ratio = conditionNumber(sparse(dense)) / exact;
        expect(ratio).toBeLessThanOrEqual(1 + 1e-10);
        expect(ratio).toBeGreaterThan(0.2);
      }),
      { numRuns: 40 },
    );
  });
});

it("refuses products of thin matrices, symmetric or not", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 60 }),
      fc.integer(),
      fc.boolean(),
      (n, seed, symmetric) => {
        const random = randomNumbers(seed);
        const thin = () => tabulate(n, (_, k) => (k > 0 ? random() - 0.5 : 0));
        const left = thin();
        const right = symmetric ? left : thin();
        const product = sparse(
          tabulate(n, (i, j) => left[i].reduce((s, x, k) => s + x * right[j][k], 0)),
        );
        expectError(() => factorize(product), "singular-matrix");
        expect(conditionNumber(product)).toBe(Infinity);
      },
    ),
  );
});

it("solves 0 by 0 and 1 by 1 systems with every method", () => {
  for (const method of ["auto", "cholesky", "lu", "cg", "minres", "bicgstab", "gmres"]) {
    expect(solve(sparse([]), [], { method })).toEqual(new Float64Array(0));
    expectClose(solve(sparse([[4]]), [2], { method }), [0.5], 1e-15);
    expect(Math.abs(solve(sparse([[4]]), [0], { method })[0])).toBe(0);
  }
  expect(factorize(sparse([])).solve([])).toHaveLength(0);
  expectError(() => solve(sparse([[0]]), [1]), "singular-matrix", /row 0/);
  expectError(() => solve(sparse([[1e-200]]), [1e200]), "not-finite", /too large/);
});

it("solves what is ill-conditioned but regular", () => {
  const hilbert = sparse(tabulate(9, (i, j) => 1 / (i + j + 1)));
  const b = rightSide(hilbert);
  expect(relativeResidual(hilbert, solve(hilbert, b), b)).toBeLessThan(1e-15);
  // Partial pivoting alone doubles the last column of this matrix at every step.
  const growing = tabulate(60, (i, j) => (i === j || j === 59 ? 1 : -Number(i > j)));
  const x = growing.map((_, i) => Math.sin(i));
  expectClose(solve(sparse(growing), sparse(growing).multiply(x)), x, 1e-12);
});

it("refuses a Neumann problem, and solves it with a bordered constraint at little extra fill", () => {
  const n = 80 * 80;
  const random = randomNumbers(1);
  const entries = neumann(80, () => 0.5 + random());
  const floating = fromEntries(n, entries);
  expectError(() => solve(floating, rightSide(floating)), "singular-matrix", /boundary condition/);
  const border = Array.from({ length: n }, (_, k) => [
    [k, n, 1],
    [n, k, 1],
  ]).flat();
  const bordered = fromEntries(n + 1, [...entries, ...border]);
  const b = rightSide(bordered);
  const factors = factorize(bordered);
  expect(relativeResidual(bordered, factors.solve(b), b)).toBeLessThan(1e-13);
  expect(factors.fill).toBeLessThan(2.2 * factorize(poisson(80, 2)).fill);
});

it("solves Stokes flow, whose pressures have no diagonal and few neighbours", () => {
  const { matrix } = stokes(40);
  const b = rightSide(matrix);
  const { x, method } = solveWithReport(matrix, b);
  expect(method).toBe("lu");
  expect(relativeResidual(matrix, x, b)).toBeLessThan(1e-13);
});

it("undoes a shuffle of the rows, and so keeps the fill", () => {
  const matrix = convectionDiffusion(50, 3);
  const order = shuffled(matrix.rows, randomNumbers(1));
  const moved = fromEntries(
    matrix.rows,
    entriesOf(matrix).map(([i, j, x]) => [order[i], j, x]),
  );
  expect(factorize(moved).fill).toBe(factorize(matrix).fill);
});

it("dissects a cube with less fill than minimum degree, with or without coordinates", () => {
  const matrix = poisson(22, 3);
  const b = rightSide(matrix);
  const coordinates = Array.from(b, (_, k) =>
    [1, 22, 484].map((stride) => Math.floor(k / stride) % 22),
  );
  const { fill } = factorize(matrix, { ordering: "minimum-degree" });
  for (const options of [{}, { coordinates }]) {
    const factors = factorize(matrix, { ordering: "nested-dissection", ...options });
    expect(factors.fill).toBeLessThan(0.9 * fill);
    expect(relativeResidual(matrix, factors.solve(b), b)).toBeLessThan(1e-14);
  }
  const useless = { ordering: "nested-dissection", coordinates: b.map(() => 0) };
  expect(relativeResidual(matrix, solve(matrix, b, useless), b)).toBeLessThan(1e-14);
});

it("orders a path and a star without fill", () => {
  expect(factorize(poisson(3000, 1)).fill).toBe(5999);
  const spokes = Array.from({ length: 2999 }, (_, k) => [
    [0, k + 1, 1],
    [k + 1, 0, 1],
    [k + 1, k + 1, 2],
  ]);
  expect(factorize(fromEntries(3000, [[0, 0, 3000], ...spokes.flat()])).fill).toBe(5999);
});

describe("a factorisation", () => {
  const matrix = poisson(12, 2);
  const b = rightSide(matrix);

  it("keeps its analysis for new values, even if they call for LU", () => {
    const factors = factorize(matrix);
    expect(factors.method).toBe("cholesky");
    const next = convectionDiffusion(12, 5);
    factors.refactorize(next);
    expect([factors.method, factors.analyses]).toEqual(["lu", 1]);
    expectClose(next.multiply(factors.solve(b)), b, 1e-14);
  });

  it("takes a new pattern, and keeps the old matrix if the new one is singular", () => {
    const factors = factorize(poisson(144, 1));
    factors.refactorize(matrix);
    expectError(() => factors.refactorize(fromEntries(144, neumann(12))), "singular-matrix");
    expectClose(matrix.multiply(factors.solve(b)), b, 1e-14);
  });

  it("refuses misuse", () => {
    const factors = factorize(matrix);
    expectError(() => factors.solve([1]), "size-mismatch", /1 entries, and needs 144/);
    expectError(() => factors.solve(b.with(3, NaN)), "not-finite", /index 3/);
    expectError(() => factors.refactorize(poisson(3, 1)), "size-mismatch");
    factors.dispose();
    expectError(() => factors.solve(b), "disposed");
    expectError(
      () =>
        factorize(
          sparse([
            [1, 2],
            [2, 1],
          ]),
          { method: "cholesky" },
        ),
      "not-positive-definite",
    );
    const wide = SparseMatrix.fromTriplets({ rows: 1, columns: 2, i: [], j: [], values: [] });
    expectError(() => factorize(wide), "size-mismatch", /square/);
    expectError(() => factorize([[1]]), "invalid-option", /SparseMatrix/);
    expectError(() => factorize(matrix, { coordinates: [1, 2] }), "invalid-option", /coordinates/);
  });
});

it("says when memory runs out, and iterates if the choice is its own", () => {
  const matrix = poisson(26, 3);
  const b = rightSide(matrix);
  const memoryLimit = 16 * 2 ** 20;
  expectError(() => solve(matrix, b, { method: "direct", memoryLimit }), "out-of-memory");
  const { x, method } = solveWithReport(matrix, b, { memoryLimit });
  expect(method).toBe("cg");
  expect(relativeResidual(matrix, x, b)).toBeLessThan(1e-10);
});
