import fc from "fast-check";
import { factorize, solve, solveWithReport } from "meniscus/linalg";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, powersOfTen } from "../helpers.js";
import {
  convectionDiffusion,
  denseSolve,
  entriesOf,
  fromEntries,
  neumann,
  poisson,
  relativeResidual,
  rightSide,
  sparse,
  stokes,
  systems,
} from "./systems.js";

function iterations(matrix, options) {
  const b = rightSide(matrix);
  const report = solveWithReport(matrix, b, options);
  expect(relativeResidual(matrix, report.x, b)).toBeLessThanOrEqual(1e-10);
  return report.iterations;
}

it.each([
  ["cg", "definite", ["none", "jacobi", "ilu", "multigrid"]],
  ["minres", "indefinite", ["none", "jacobi"]],
  ["minres", "saddle", ["none", "jacobi"]],
  ["bicgstab", "unsymmetric", ["none", "jacobi", "ilu"]],
  ["gmres", "unsymmetric", ["none", "jacobi", "ilu", "multigrid", "direct"]],
  ["gmres", "permuted", ["none"]],
])("%s agrees with a dense solve on %s matrices, in any units", (method, kind, names) => {
  fc.assert(
    fc.property(
      systems(kind),
      fc.constantFrom(...names),
      powersOfTen(-200, 200),
      ({ dense, b }, preconditioner, unit) => {
        const x = solve(
          sparse(dense),
          b.map((value) => unit * value),
          { method, preconditioner },
        );
        expectClose(
          x.map((value) => value / unit),
          denseSolve(dense, b),
          1e-7,
        );
      },
    ),
  );
});

it.each(["cg", "minres", "gmres"])("%s takes one step for each distinct eigenvalue", (method) => {
  const matrix = fromEntries(
    50,
    Array.from({ length: 50 }, (_, i) => [i, i, 1 + (i % 4)]),
  );
  expect(iterations(matrix, { method, preconditioner: "none" })).toBe(4);
});

it.each(["auto", "cg", "minres", "bicgstab", "gmres"])("%s works on an operator", (method) => {
  const matrix = poisson(10, 2);
  const b = rightSide(matrix);
  expectClose(
    solve((x) => matrix.multiply(x), b, { method }),
    solve(matrix, b),
    1e-8,
  );
});

it("starts from a guess, and restarts GMRES", () => {
  const matrix = convectionDiffusion(20, 2);
  expect(iterations(matrix, { method: "gmres", initial: solve(matrix, rightSide(matrix)) })).toBe(
    0,
  );
  const [short, long] = [5, 400].map((restart) =>
    iterations(matrix, { preconditioner: "none", restart }),
  );
  expect(short).toBeGreaterThan(long);
});

describe("preconditioners", () => {
  it("ILU is exact without fill, and beats Jacobi with it", () => {
    expect(iterations(poisson(200, 1), { preconditioner: "ilu" })).toBe(1);
    const [ilu, jacobi] = ["ilu", "jacobi"].map((preconditioner) =>
      iterations(convectionDiffusion(40, 2), { method: "bicgstab", preconditioner }),
    );
    expect(ilu).toBeLessThan(jacobi / 2);
  });

  it("an old factorisation needs few steps on a nearby matrix", () => {
    const preconditioner = factorize(convectionDiffusion(40, 2));
    expect(iterations(convectionDiffusion(40, 2.1), { preconditioner })).toBeLessThan(10);
  });

  it("GMRES takes a preconditioner that changes, and that calls the library", () => {
    const matrix = poisson(30, 2);
    const preconditioner = (r) => solve(matrix, r, { method: "cg", tolerance: 0.05 });
    expect(iterations(matrix, { preconditioner })).toBeLessThan(10);
  });

  const multigrid = { method: "cg", preconditioner: "multigrid" };

  it.each([
    [2, 40, 200],
    [3, 12, 36],
  ])("multigrid hardly slows on finer grids in %iD", (dimension, ...sides) => {
    const [coarse, fine] = sides.map((side) => iterations(poisson(side, dimension), multigrid));
    expect(fine).toBeLessThanOrEqual(Math.min(20, 1.5 * coarse));
  });

  it.each([
    ["a jump", (k) => (Math.hypot((k % 100) - 50, k / 100 - 50) < 25 ? 1e6 : 1)],
    ["anisotropy", (k, other) => (k - other === 1 ? 1e-3 : 1)],
  ])("multigrid copes with %s", (_, conductivity) => {
    const walls = Array.from({ length: 100 }, (_, k) => [k, k, 1]);
    expect(
      iterations(fromEntries(1e4, [...neumann(100, conductivity), ...walls]), multigrid),
    ).toBeLessThan(30);
  });

  it("multigrid copes with a consistent Neumann problem, and with a diagonal matrix", () => {
    expect(iterations(fromEntries(3600, neumann(60)), multigrid)).toBeLessThan(25);
    expect(
      iterations(
        fromEntries(
          900,
          Array.from({ length: 900 }, (_, i) => [i, i, 1 + i]),
        ),
        multigrid,
      ),
    ).toBe(1);
  });

  it("multigrid keeps the components of a vector apart", () => {
    const coupled = entriesOf(poisson(80, 2)).flatMap(([i, j, x]) =>
      [0, 1].flatMap((c) => [
        [2 * i + c, 2 * j + c, x],
        [2 * i + c, 2 * j + 1 - c, 0.4 * x],
      ]),
    );
    const matrix = fromEntries(12800, coupled);
    const apart = iterations(matrix, {
      method: "cg",
      preconditioner: { type: "multigrid", components: 2 },
    });
    expect(apart).toBeLessThan(iterations(matrix, multigrid) / 2);
  });

  it.each(["minres", "gmres"])(
    "blocks make %s on Stokes flow nearly independent of the grid",
    (method) => {
      const [coarse, fine] = [20, 60].map((n) => {
        const { matrix, split } = stokes(n);
        const size = matrix.rows - split;
        const schur = fromEntries(
          size,
          Array.from({ length: size }, (_, i) => [i, i, 1 / n ** 2]),
        );
        return iterations(matrix, {
          method,
          preconditioner: { type: "block", split, schur, first: "multigrid" },
        });
      });
      expect(fine).toBeLessThan(1.6 * coarse);
    },
  );

  it("exact blocks give two steps of GMRES, and three of MINRES", () => {
    const matrix = sparse([
      [2, 0, 0, 1, 0],
      [0, 3, 0, 1, 2],
      [0, 0, 5, 0, 1],
      [1, 1, 0, 0, 0],
      [0, 2, 1, 0, 0],
    ]);
    const preconditioner = { type: "block", split: 3 };
    expect(
      ["gmres", "minres"].map((method) => iterations(matrix, { method, preconditioner })),
    ).toEqual([2, 3]);
  });
});

describe("failures", () => {
  const matrix = poisson(20, 2);
  const b = rightSide(matrix);

  it.each(["cg", "minres", "bicgstab", "gmres"])("%s never returns a wrong answer", (method) => {
    expectError(
      () => solve(matrix, b, { method, maxIterations: 2 }),
      "no-convergence",
      /after 2 iterations/,
    );
    expectError(
      () => solve(matrix, b.map(Math.sin), { method, tolerance: 1e-30 }),
      "no-convergence",
    );
    const inconsistent = () =>
      solve(
        fromEntries(400, neumann(20)),
        b.map(() => 1),
        { method },
      );
    expect(inconsistent).toThrow(expect.objectContaining({ name: "MeniscusError" }));
  });

  it("CG refuses an indefinite matrix", () => {
    expectError(
      () =>
        solve(
          sparse([
            [1, 0],
            [0, -1],
          ]),
          [1, 2],
          { method: "cg" },
        ),
      "not-positive-definite",
    );
  });

  it("names a function that misbehaves, and works afterwards", () => {
    expectError(() => solve(() => [1], b), "size-mismatch", /operator's result/);
    expectError(() => solve(() => undefined, b), "invalid-option", /operator's result/);
    expectError(
      () => solve(matrix, b, { preconditioner: (r) => r.fill(NaN) }),
      "not-finite",
      /preconditioner/,
    );
    expectError(() => solve((x) => x.no.such, b), "callback-failed", /operator threw/);
    expect(relativeResidual(matrix, solve(matrix, b), b)).toBeLessThan(1e-14);
  });

  it("refuses options that do not go together", () => {
    expectError(() => solve((x) => x, b, { method: "lu" }), "invalid-option", /SparseMatrix/);
    expectError(
      () => solve((x) => x, b, { preconditioner: "ilu" }),
      "invalid-option",
      /no entries/,
    );
    expectError(() => solve(matrix, b, { preconditioner: "amg" }), "invalid-option", /multigrid/);
    expectError(
      () => solve(matrix, b, { preconditioner: { type: "block", split: 400 } }),
      "invalid-option",
      /split/,
    );
    expectError(
      () => solve(matrix, b, { preconditioner: factorize(poisson(3, 1)) }),
      "size-mismatch",
    );
  });
});
