import { baoZhao } from "./bao-zhao.js";
import type { Paper } from "./paper.js";
import { sparseSolvers } from "./sparse-solvers.js";

export const papers: readonly Paper[] = [baoZhao, sparseSolvers];
