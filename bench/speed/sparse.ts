import fs from "node:fs";
import path from "node:path";
import { factorize, readMatrixMarket, solve, type SolveOptions } from "meniscus/linalg";
import { relativeResidual, rightSide } from "../matrices.js";
import { type Comparison, defineComparison } from "./comparison.js";
import { runPeer } from "./peer.js";

const FOLDER = path.resolve("build/matrices");

function fileOf(matrix: string): string {
  // The Stokes matrix is written last.
  if (!fs.existsSync(path.join(FOLDER, "stokes2d.mtx"))) runPeer(["make-matrices.py", FOLDER]);
  return path.join(FOLDER, `${matrix}.mtx`);
}

function against(peer: string, file: string, target: number, iterative?: SolveOptions): Comparison {
  return defineComparison({
    name: `${iterative ? "multigrid" : "direct"}-${file}`,
    description: `A sparse solve with the matrix ${file}`,
    peer,
    variants: () =>
      ["amd", "metis"].map((ordering) => ["sparse-direct.sh", fileOf(file), ordering]),
    target,
    prepare() {
      const matrix = readMatrixMarket(fs.readFileSync(fileOf(file)));
      const b = rightSide(matrix);
      return () => ({ matrix, b, x: solve(matrix, b, iterative) });
    },
    compare({ matrix, b, x }, { fill }) {
      const residual = { name: "residual", value: relativeResidual(matrix, x, b) };
      if (iterative) return [{ ...residual, most: 1e-10 }];
      const fillRatio = { name: "fill ratio", value: factorize(matrix).fill / fill, most: 1.3 };
      return [{ ...residual, most: 1e-12 }, fillRatio];
    },
  });
}

export const sparseComparisons: Comparison[] = [
  against("CHOLMOD", "poisson2d", 1 / 2),
  against("CHOLMOD", "poisson3d", 1 / 2.5),
  against("UMFPACK", "stokes2d", 1 / 2),
  against("CHOLMOD", "poisson3d", 1, { method: "cg", preconditioner: "multigrid" }),
];
