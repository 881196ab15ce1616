export { type SvgOptions, toSvg } from "./svg.js";
export type { Scene } from "./scene.js";
export { drawOnCanvas } from "./canvas.js";
export { type HistoryOptions, plotHistory } from "./history.js";
