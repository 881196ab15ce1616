import { MeniscusError } from "../support/error.js";
import { describe } from "../support/wording.js";
import { Curve } from "./curve.js";
import { Network } from "./network/network.js";
import { Surface } from "./surface.js";
import { isSound, type Piece } from "./topology.js";

/** An interface, as the library takes and returns it. */
export type Shape = Curve | Surface | Network;

/** A shape with its own copy of the points. */
export function shapeOf({ points, topology }: Piece): Shape {
  const piece = { points: points.slice(), topology };
  if (topology.kind === "network") return Network.of(piece);
  return topology.kind === "curve" ? Curve.of(piece) : Surface.of(piece);
}

/** `name` says where the value was given: "surfaceDiffusion: shape". */
export function checkShape(name: string, value: unknown): Shape {
  if (!(value instanceof Curve || value instanceof Surface || value instanceof Network)) {
    throw new MeniscusError(
      "invalid-option",
      `${name} must be a Curve, a Surface or a Network, but is ${describe(value)}. ` +
        "Make one with Curve.fromPoints, Surface.fromTriangles, Network.fromCurves or readShape.",
    );
  }
  if (isSound(value)) return value;
  throw new MeniscusError(
    "not-finite",
    `${name} has had its points overwritten or transferred. Build a new shape instead.`,
  );
}
