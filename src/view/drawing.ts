// Curves and surfaces as SVG elements, from vertices that are in pixels already.
import { triangleNormal } from "../geometry/measures.js";
import { bubbleOutlines } from "../geometry/network/bubbles.js";
import type { Shape } from "../geometry/shape.js";
import { element } from "../support/markup.js";

/** Towards the light, in pixel axes: from above the viewer's left shoulder. */
const LIGHT = [-0.36, -0.48, 0.8];

function pixel(points: Float64Array, vertex: number): string {
  return `${points[3 * vertex].toFixed(2)} ${points[3 * vertex + 1].toFixed(2)}`;
}

/** The colour of a snapshot, from the first (0) to the last (1). */
export function strokeOf(age: number): string {
  return `hsl(${(190 + 25 * age).toFixed(0)}, 70%, ${(72 - 42 * age).toFixed(0)}%)`;
}

/** How much light falls on a face with this normal, from 0 to 1. */
export function lightOn(normal: number[]): number {
  return Math.max(0, normal.reduce((s, x, axis) => s + x * LIGHT[axis], 0) / Math.hypot(...normal));
}

function pathOf(curve: Shape, points: Float64Array): string {
  let first = 0;
  const loops = curve.components.map(({ vertexCount }) => {
    const corners = Array.from({ length: vertexCount }, (_, i) => pixel(points, first + i));
    first += vertexCount;
    return `M${corners.join("L")}${curve.topology.closed ? "Z" : ""}`;
  });
  return loops.join("");
}

/** A line that shows on any colour. */
export function drawOutline(curve: Shape, points: Float64Array): string {
  const style = { d: pathOf(curve, points), fill: "none", "stroke-linejoin": "round" };
  return (
    element("path", { ...style, stroke: "white", "stroke-width": 3.2 }) +
    element("path", { ...style, stroke: "#223", "stroke-width": 1.6 })
  );
}

/** A network is drawn as its curves, over its bubbles. */
export function drawCurve(curve: Shape, points: Float64Array, age: number): string {
  const isLast = age === 1 && curve.dimension === 2;
  const isFilled = isLast && !curve.topology.graph;
  const outline = element("path", {
    d: pathOf(curve, points),
    fill: isFilled ? strokeOf(age) : "none",
    "fill-opacity": 0.12,
    "fill-rule": "evenodd",
    stroke: strokeOf(age),
    "stroke-width": age === 1 ? 2.5 : 1.5,
    "stroke-linejoin": "round",
  });
  return isLast && !isFilled ? drawBubbles(curve, points) + outline : outline;
}

function drawBubbles({ topology }: Shape, points: Float64Array): string {
  const bubbles = bubbleOutlines(topology).map((vertices, k) =>
    element("path", {
      d: `M${vertices.map((vertex) => pixel(points, vertex)).join("L")}Z`,
      fill: `hsl(${(215 + 67 * k) % 360}, 70%, 40%)`,
      "fill-opacity": 0.14,
    }),
  );
  return bubbles.join("");
}

/** The triangles that face the viewer, shaded, with the farthest first. */
export function drawSurface(surface: Shape, points: Float64Array): string {
  const { cells } = surface.topology;
  const faces: { depth: number; markup: string }[] = [];
  for (let k = 0; k < cells.length; k += 3) {
    const [a, b, c] = cells.subarray(k, k + 3);
    // Pixel axes are mirrored, which turns the winding round.
    const normal = triangleNormal(points, a, c, b);
    if (!(normal[2] > 0)) continue;
    const lightness = 34 + 42 * lightOn(normal);
    const markup = element("path", {
      d: `M${pixel(points, a)}L${pixel(points, b)}L${pixel(points, c)}Z`,
      fill: `hsl(205, 62%, ${lightness.toFixed(1)}%)`,
      stroke: `hsl(205, 62%, ${(lightness - 9).toFixed(1)}%)`,
    });
    faces.push({ depth: points[3 * a + 2] + points[3 * b + 2] + points[3 * c + 2], markup });
  }
  faces.sort((first, second) => first.depth - second.depth);
  const content = faces.map(({ markup }) => markup).join("\n");
  return element("g", { "stroke-width": 0.5, "stroke-linejoin": "round" }, content);
}
