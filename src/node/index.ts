export { loadMesh, loadShape, saveFile, saveShape } from "./files.js";
