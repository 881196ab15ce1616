export { symmetricDifferenceArea, vertexDistance } from "./geometry/comparison.js";
export { Curve } from "./geometry/curve.js";
export type { Shape } from "./geometry/shape.js";
export { Surface } from "./geometry/surface.js";
export { readShape, type ShapeFormat, writeShape } from "./io/shapes.js";
export type { FrontSimulation } from "./models/front/model.js";
export {
  surfaceDiffusion,
  type SurfaceDiffusionOptions,
} from "./models/surface-diffusion/index.js";
export type {
  Field,
  Point,
  RunOptions,
  RunResult,
  Simulation,
  Status,
} from "./simulation/types.js";
export { type ErrorCode, MeniscusError } from "./support/error.js";
