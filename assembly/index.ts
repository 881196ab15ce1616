// All that the host can call. src/engine/ declares the matching types.
export * from "./exports/assemble";
export * from "./exports/coupled";
export * from "./exports/cut";
export * from "./exports/direct";
export * from "./exports/front";
export * from "./exports/iteration";
export * from "./exports/iterative";
export * from "./exports/level-set";
export * from "./exports/matrix";
export * from "./exports/memory";
export * from "./exports/mesh";
export { findCrossing } from "./search/crossing";
export { greatestDistance } from "./search/distance";
export { createRungeKutta, isRungeKuttaStable, stepRungeKutta } from "./solve/runge-kutta";
