// Notices when a front runs into itself. The schemes cannot change its topology, so that ends a run.
import type { FrontSystem } from "../../engine/front.js";
import { cornersOf, type Piece } from "../../geometry/topology.js";
import type { Ending } from "../../simulation/types.js";

// Lengths are relative to the radius of the circle or sphere of the front's size.
/** A neck this thin has pinched. */
const PINCHED_WIDTH = 2e-3;
/** A neck this thin is taken to be why a step cannot be solved, or why the front crosses itself. */
const CRITICAL_WIDTH = 2e-2;
/** A step that moves no vertex further than this resolves a crossing that it finds. */
const RESOLVED_SHIFT = 1e-2;

export function hasPinched(system: FrontSystem, points: Float64Array): boolean {
  return system.hasNeck(points, PINCHED_WIDTH * system.lengthScale);
}

export function isAboutToPinch(system: FrontSystem, points: Float64Array): boolean {
  return system.hasNeck(points, CRITICAL_WIDTH * system.lengthScale);
}

/** How the front meets itself at the points `after`, unless that may be the error of a long step. */
export function findCollision(
  system: FrontSystem,
  before: Piece,
  after: Float64Array,
): Ending | undefined {
  const pair = system.findCrossing(after);
  const limit = RESOLVED_SHIFT * system.lengthScale;
  if (!pair || after.some((x, k) => Math.abs(x - before.points[k]) > limit)) return undefined;
  const { cells, componentOf } = before.topology;
  const [first, second] = pair.map((cell) => componentOf[cells[cornersOf(before.topology) * cell]]);
  return first === second ? "pinch-off" : "contact";
}
