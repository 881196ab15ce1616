export { loadShape, saveFile, saveShape } from "./files.js";
