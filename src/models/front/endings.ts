// Notices when a front runs into itself or shrinks away. Without `topology`, that ends a run.
import { Lookout } from "../../engine/lookout.js";
import { radiusOf } from "../../geometry/measures.js";
import { bubbleAreas } from "../../geometry/network/bubbles.js";
import { cornersOf, type Piece, type Topology, weldedCells } from "../../geometry/topology.js";
import type { Ending } from "../../simulation/types.js";
import type { Workshop } from "./workshop.js";

// These lengths are relative to the radius of the circle or sphere of the front's size.
/** A neck this thin has pinched. */
const PINCHED_WIDTH = 2e-3;
/** A neck this thin is taken to be why a step cannot be solved, or why the front crosses itself. */
const CRITICAL_WIDTH = 2e-2;
/** A step that moves no vertex further than this resolves a crossing that it finds. */
const RESOLVED_SHIFT = 1e-2;

/** A step that leaves a component less than this share of its extent could jump past its end. */
const RESOLVED_SHRINKING = 0.9;
/** A component with this share of its first extent has vanished. */
const VANISHED_SHARE = 1e-4;
/** A curve of a network has vanished with its bubble if that is at most this many times as wide. */
const BUBBLE_WIDTH = 30;

export function lookoutFor(workshop: Workshop, topology: Topology): Lookout {
  return workshop.tool("lookout", topology, (engine, arena) => {
    const { dimension, componentOf, holes } = topology;
    const cells = weldedCells(topology);
    const corners = cornersOf(topology);
    const layout = { dimension, corners, cells, componentOf, components: holes.length };
    return new Lookout(engine, arena, layout);
  });
}

export function hasPinched(lookout: Lookout, points: Float64Array): boolean {
  return lookout.hasNeck(points, PINCHED_WIDTH);
}

export function isAboutToPinch(lookout: Lookout, points: Float64Array): boolean {
  return lookout.hasNeck(points, CRITICAL_WIDTH);
}

/** How the front meets itself, if it does. */
export function findCollision(lookout: Lookout, { points, topology }: Piece): Ending | undefined {
  const pair = lookout.findCrossing(points);
  if (!pair) return undefined;
  const { cells, componentOf } = topology;
  const [first, second] = pair.map((cell) => componentOf[cells[cornersOf(topology) * cell]]);
  return first === second ? "pinch-off" : "contact";
}

/** Whether a collision in the step to `after` can be trusted, and is not the error of a long step. */
export function isResolved(before: Piece, after: Float64Array): boolean {
  const limit = RESOLVED_SHIFT * radiusOf(before);
  return after.every((x, k) => Math.abs(x - before.points[k]) <= limit);
}

export function shrinksAbruptly(
  lookout: Lookout,
  before: Float64Array,
  after: Float64Array,
): boolean {
  const old = lookout.extents(before);
  return lookout.extents(after).some((extent, k) => !(extent >= RESOLVED_SHRINKING * old[k]));
}

/** The first component that has shrunk to nothing, or -1. */
export function findVanished(extents: Float64Array, firstExtents: Float64Array): number {
  return extents.findIndex((extent, k) => extent < VANISHED_SHARE * firstExtents[k]);
}

/** A wall of a network that shrinks away between bubbles that stay brings two junctions together. */
export function findVanishing(
  lookout: Lookout,
  front: Piece,
  firstExtents: Float64Array,
): Ending | undefined {
  const extents = lookout.extents(front.points);
  const gone = findVanished(extents, firstExtents);
  if (gone < 0) return undefined;
  const isTiny = (area: number): boolean => area < (BUBBLE_WIDTH * extents[gone]) ** 2;
  return !front.topology.graph || bubbleAreas(front).some(isTiny) ? "vanished" : "contact";
}
