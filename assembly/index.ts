// All that the host can call. src/engine/ declares the matching types.
export * from "./exports/front";
export * from "./exports/iteration";
export * from "./exports/memory";
export { findCrossing } from "./search/crossing";
export { greatestDistance } from "./search/distance";
