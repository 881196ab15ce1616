export type { Coefficient } from "./fem/forms/expression.js";
export { Field } from "./fem/spaces/field.js";
export {
  complement,
  difference,
  intersection,
  type LevelSet,
  union,
} from "./fem/unfitted/level-set.js";
export { Anisotropy } from "./geometry/anisotropy/anisotropy.js";
export { symmetricDifferenceArea, vertexDistance } from "./geometry/comparison.js";
export { Curve } from "./geometry/curve.js";
export { Mesh } from "./geometry/mesh/mesh.js";
export { Network } from "./geometry/network/network.js";
export type { Shape } from "./geometry/shape.js";
export { Surface } from "./geometry/surface.js";
export { writeCsv } from "./io/csv.js";
export {
  type FileFormat,
  readMesh,
  type ReadOptions,
  readShape,
  type ReadShapeOptions,
  writeShape,
} from "./io/formats.js";
export { writePvd } from "./io/pvd.js";
export { type VtuOptions, writeVtu } from "./io/vtu.js";
export {
  bulkSurfaceTransport,
  type BulkSurfaceTransportOptions,
} from "./models/bulk-surface/index.js";
export {
  convectionDiffusion,
  type ConvectionDiffusionOptions,
} from "./models/convection-diffusion/index.js";
export { dewetting, type DewettingOptions } from "./models/dewetting/index.js";
export type { FrontSimulation } from "./models/front/model.js";
export { levelSetTransport, type LevelSetTransportOptions } from "./models/level-set/index.js";
export { signedDistance } from "./models/level-set/reinitialize.js";
export { meanCurvatureFlow, type MeanCurvatureFlowOptions } from "./models/mean-curvature/index.js";
export {
  surfaceDiffusion,
  type SurfaceDiffusionOptions,
} from "./models/surface-diffusion/index.js";
export type { MovingSimulation } from "./models/moving/model.js";
export {
  surfaceTransport,
  type SurfaceTransportOptions,
} from "./models/surface-transport/index.js";
export {
  mullinsSekerka,
  type MullinsSekerkaOptions,
  stefan,
  type StefanOptions,
} from "./models/stefan/index.js";
export type {
  LevelSetFlow,
  LevelSetFlowOptions,
  SurfactantFlow,
} from "./models/two-phase/captured/index.js";
export { twoPhaseFlow, type TwoPhaseFlowOptions } from "./models/two-phase/index.js";
export { willmoreFlow, type WillmoreFlowOptions } from "./models/willmore/index.js";
export type {
  NodalValues,
  Point,
  RunOptions,
  RunResult,
  Simulation,
  Status,
  TopologyEvent,
} from "./simulation/types.js";
export { type ErrorCode, MeniscusError } from "./support/error.js";
export { acoustics, type AcousticsOptions } from "./models/waves/acoustics.js";
export { advection, type AdvectionOptions } from "./models/waves/advection.js";
export { spaceTimeDiffusion } from "./models/space-time/index.js";
export type { SpaceTimeDiffusionOptions } from "./models/space-time/options.js";
export type { SpaceTimeSolution } from "./models/space-time/solution.js";
