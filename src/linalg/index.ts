export { MeniscusError } from "../support/error.js";
export {
  conditionNumber,
  type Factorization,
  factorize,
  type FactorizeOptions,
} from "./factorization.js";
export { readMatrixMarket, writeMatrixMarket } from "./matrix-market.js";
export {
  newton,
  type NewtonOptions,
  type NonlinearReport,
  picard,
  type PicardOptions,
} from "./nonlinear.js";
export type { Preconditioner } from "./preconditioner.js";
export { solve, type SolveReport, solveWithReport } from "./solve.js";
export type { SolveOptions } from "./solve-options.js";
export { SparseMatrix } from "./sparse-matrix.js";
