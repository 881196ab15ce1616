import { FLUIDS } from "./fluids.js";
import type { Specimen } from "./frame.js";
import { FRONTS } from "./fronts.js";
import { TRANSPORT } from "./transport.js";

export { Frame } from "./frame.js";

/** Stored checkpoints belong to these problems. Add new ones, and leave these as they are. */
export const SPECIMENS: Readonly<Record<string, Specimen>> = { ...FRONTS, ...FLUIDS, ...TRANSPORT };
