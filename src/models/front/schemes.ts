import type { TimeScheme } from "./model.js";

/** Implicit Euler on the old geometry: Barrett, Garcke and Nürnberg (2007). */
const linear: TimeScheme = ({ points }, dt) => ({ geometry: points, base: points, dt, reach: 0 });

/** The same with normals averaged over the step: Bao and Zhao (2021), (2.9) and (3.11). */
const conservative: TimeScheme = (state, dt) => ({ ...linear(state, dt), reach: 1 });

export const SCHEMES = { conservative, linear };
