// Distances between two shapes, as convergence studies use them.
import { Clipper, FillRule, type Paths64 } from "clipper2-ts";
import { greatestDistance } from "../engine/search.js";
import { MeniscusError } from "../support/error.js";
import { boundsOf, concatenate, extentOf, withDimension } from "./coordinates.js";
import type { Curve } from "./curve.js";
import { checkShape, type Shape } from "./shape.js";
import { cornersOf } from "./topology.js";

/** Clipping is exact on a grid, here one with this many lines across the two curves. */
const GRID = 2 ** 44;

/**
 * The area of the points that are inside one curve and outside the other, also called the manifold
 * distance. An open curve is closed by its chord.
 */
export function symmetricDifferenceArea(first: Curve, second: Curve): number {
  for (const curve of [first, second]) {
    const { kind, dimension } = checkShape(
      "symmetricDifferenceArea: each argument",
      curve,
    ).topology;
    if (kind === "curve" && dimension === 2) continue;
    throw new MeniscusError(
      "unsupported",
      "symmetricDifferenceArea compares plane curves. For other shapes, use vertexDistance.",
    );
  }
  const bounds = boundsOf(concatenate([first.points, second.points]), 2);
  const scale = GRID / extentOf(bounds);
  const snap = (curve: Curve): Paths64 =>
    curve.components.map(({ points, vertexCount }) =>
      Array.from({ length: vertexCount }, (_, i) => ({
        x: Math.round(scale * (points[2 * i] - bounds.min[0])),
        y: Math.round(scale * (points[2 * i + 1] - bounds.min[1])),
      })),
    );
  const difference = Clipper.xor(snap(first), snap(second), FillRule.EvenOdd);
  return Math.abs(Clipper.areaPaths(difference)) / scale ** 2;
}

/**
 * The greatest distance from a vertex of one shape to the other shape, averaged over the two
 * directions: (4.5) of Bao and Zhao (2021).
 */
export function vertexDistance(first: Shape, second: Shape): number {
  const shapes = [first, second].map((shape) => checkShape("vertexDistance: each argument", shape));
  if (first.dimension !== second.dimension || first.dimension > 3) {
    const message = "vertexDistance compares two shapes in the plane, or two in space.";
    throw new MeniscusError("unsupported", message);
  }
  const points = shapes.map((shape) => withDimension(shape.points, shape.dimension, 3));
  const [toFirst, toSecond] = shapes.map(({ topology }, k) =>
    greatestDistance(points[1 - k], points[k], topology.cells, cornersOf(topology)),
  );
  return (toFirst + toSecond) / 2;
}
