export { type SvgOptions, toSvg } from "./svg.js";
export type { Scene } from "./scene.js";
