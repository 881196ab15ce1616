export { Mesh } from "../geometry/mesh/mesh.js";
export { MeniscusError } from "../support/error.js";
export {
  abs,
  cos,
  dot,
  exp,
  identity,
  ifPositive,
  inner,
  log,
  matrix,
  max,
  min,
  norm,
  outer,
  pow,
  product,
  scalar,
  sin,
  sqrt,
  sum,
  symmetric,
  trace,
  transpose,
  vector,
} from "./forms/algebra.js";
export {
  cellSize,
  div,
  grad,
  normal,
  normalDerivative,
  position,
  tangentialDiv,
  tangentialGrad,
  time,
  timeDerivative,
} from "./forms/calculus.js";
export type { Point } from "../support/callback.js";
export type { Coefficient, Expression } from "./forms/expression.js";
export {
  type Integral,
  integral,
  type IntegralOptions,
  type TermOptions,
} from "./forms/integral.js";
export { byPhase, exterior, interior, jump, mean } from "./forms/sides.js";
export { assemble, type AssembleOptions, type LinearSystem } from "./problems/assemble.js";
export { dirichlet } from "./problems/dirichlet.js";
export { errorNorms, type ErrorNorms, integrate } from "./problems/integrate.js";
export { interpolate } from "./problems/interpolate.js";
export type { Form, Terms } from "./problems/problem.js";
export { solve, type SolveOptions } from "./problems/solve.js";
export { project, transfer } from "./problems/transfer.js";
export { activeCells, cutCells, selectCells } from "./regions/cells.js";
export { boundary, facets, facetsBetween, ghostFacets, patches } from "./regions/facets.js";
export type { Region } from "./regions/region.js";
export { Slab } from "./regions/slab.js";
export { Field } from "./spaces/field.js";
export { Space } from "./spaces/space.js";
export { cut, type Cut, type CutOptions } from "./unfitted/cut.js";
export { enrichment, type Enrichment, type EnrichmentOptions } from "./unfitted/enrichment.js";
export {
  complement,
  difference,
  intersection,
  type LevelSet,
  union,
} from "./unfitted/level-set.js";
export { macroelements } from "./unfitted/macroelements.js";
export {
  type GhostOptions,
  ghostPenalty,
  nitsche,
  type NitscheOptions,
} from "./unfitted/penalties.js";
