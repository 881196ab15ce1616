import { factorize, solveWithReport } from "meniscus/linalg";
import { poisson, relativeResidual, rightSide } from "../matrices.js";
import { atLeast, atMost, type Figure, type Paper } from "./paper.js";

const GIB = 2 ** 30;

function* multigrid(): Generator<Figure> {
  const iterations = [];
  for (const side of [40, 100]) {
    const matrix = poisson(side, 3);
    const b = rightSide(matrix);
    const options = { method: "cg", preconditioner: "multigrid", memoryLimit: GIB } as const;
    const result = solveWithReport(matrix, b, options);
    yield atMost(`${side}³: relative residual`, relativeResidual(matrix, result.x, b), 1e-10);
    iterations.push(result.iterations);
  }
  yield atMost(
    `100³: iterations, against ${iterations[0]} for 40³`,
    iterations[1],
    2 * iterations[0],
  );
}

function* largeFactor(): Generator<Figure> {
  const matrix = poisson(70, 3);
  const b = rightSide(matrix);
  const factors = factorize(matrix);
  yield atLeast("size of the factor, GiB", (8 * factors.fill) / GIB, 1);
  yield atMost("relative residual", relativeResidual(matrix, factors.solve(b), b), 1e-12);
  factors.dispose();
}

export const sparseSolvers: Paper = {
  name: "sparse-solvers",
  title: "Sparse solvers on large problems",
  citation: "The seven-point Laplacian on a cube. These checks are our own.",
  checks: [
    {
      id: "multigrid",
      description:
        "Multigrid CG needs about as many steps on any grid. Wasm memory is capped at 1 GiB.",
      run: multigrid,
    },
    {
      id: "large-factor",
      description: "A Cholesky factor for 70³ unknowns, larger than any one allocation may be.",
      long: true,
      run: largeFactor,
    },
  ],
};
