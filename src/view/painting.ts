// Tiles as SVG elements, from corners that are in pixels already.
import { triangleNormal } from "../geometry/measures.js";
import { element } from "../support/markup.js";
import { bandOf, BANDS, colourOf, levelOf, type Range } from "./colours.js";
import { lightOn } from "./drawing.js";
import type { Tiles } from "./tiles.js";

/** x, y, and the value in units of bands. */
type Corner = readonly [number, number, number];

function polygonsOf({ points, values, ends }: Tiles, range: Range): Corner[][] {
  return ends.map((end, tile) => {
    const first = ends[tile - 1] ?? 0;
    return Array.from(values.subarray(first, end), (value, k): Corner => {
      const at = 3 * (first + k);
      return [points[at], points[at + 1], levelOf(value, range)];
    });
  });
}

function pathOf(polygon: readonly Corner[]): string {
  return `M${polygon.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}Z`;
}

function meanBand(polygon: readonly Corner[]): number {
  return bandOf(polygon.reduce((sum, corner) => sum + corner[2], 0) / polygon.length);
}

/** The part of a polygon that lies above a level (side 1) or below it (side -1). */
function clip(polygon: readonly Corner[], level: number, side: number): Corner[] {
  return polygon.flatMap((a, k): Corner[] => {
    const b = polygon[(k + 1) % polygon.length];
    const [isKept, isNextKept] = [a, b].map((corner) => side * (corner[2] - level) >= 0);
    const s = (level - a[2]) / (b[2] - a[2]);
    const crossing: Corner = [a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1]), level];
    return [...(isKept ? [a] : []), ...(isKept === isNextKept ? [] : [crossing])];
  });
}

/** Filled contours in the plane, thick lines along a curve, or shaded faces in space. */
export function paintValues(tiles: Tiles, range: Range): string {
  const polygons = polygonsOf(tiles, range);
  if (tiles.isSpatial) return paintFaces(tiles, polygons);
  const isCurve = polygons.every(({ length }) => length === 2);
  const paths = Array.from({ length: BANDS }, (): string[] => []);
  for (const polygon of polygons) {
    const bands = polygon.map((corner) => bandOf(corner[2]));
    const [first, last] = [Math.min(...bands), Math.max(...bands)];
    for (let band = first; band <= last; band++) {
      const above = band > first ? clip(polygon, band, 1) : polygon;
      const within = band < last ? clip(above, band + 1, -1) : above;
      if (within.length > 0) paths[band].push(pathOf(within));
    }
  }
  const bands = paths.map((own, band) =>
    element("path", { d: own.join(""), fill: colourOf(band), stroke: colourOf(band) }),
  );
  // The stroke of an area hides the seams between tiles.
  const style = { "stroke-width": isCurve ? 6 : 0.7, "stroke-linejoin": "round" };
  return element("g", style, bands.join("\n"));
}

/** The farthest first. */
function paintFaces({ points, ends }: Tiles, polygons: Corner[][]): string {
  const faces = polygons.map((polygon, tile) => {
    const first = ends[tile] - polygon.length;
    const normal = triangleNormal(points, first, first + 1, first + 2);
    const lit = lightOn(normal.map((own) => (normal[2] < 0 ? -own : own)));
    const fill = colourOf(meanBand(polygon), 0.6 + 0.4 * (lit || 0));
    return {
      depth: points[3 * first + 2],
      markup: element("path", { d: pathOf(polygon), fill, stroke: fill }),
    };
  });
  faces.sort((a, b) => a.depth - b.depth);
  const style = { "stroke-width": 0.6, "stroke-linejoin": "round" };
  return element("g", style, faces.map(({ markup }) => markup).join("\n"));
}

export function paintEdges(tiles: Tiles, fill: string): string {
  return element("path", {
    d: polygonsOf(tiles, [0, 1]).map(pathOf).join(""),
    fill: tiles.isSpatial ? "none" : fill,
    stroke: "#223",
    "stroke-opacity": 0.45,
    "stroke-width": 0.5,
  });
}

/** `points` has the tail and then the tip of each arrow. */
export function paintArrows(points: Float64Array): string {
  const arrows = Array.from({ length: points.length / 6 }, (_, k) => {
    const [x, y, , tipX, tipY] = points.subarray(6 * k);
    const [u, v] = [0.3 * (x - tipX), 0.3 * (y - tipY)];
    const at = (dx: number, dy: number): string =>
      `${(tipX + dx).toFixed(1)} ${(tipY + dy).toFixed(1)}`;
    return `M${at(x - tipX, y - tipY)}L${at(0, 0)}M${at(u - v / 2, v + u / 2)}L${at(0, 0)}L${at(u + v / 2, v - u / 2)}`;
  });
  const d = arrows.join("");
  const halo = element("path", {
    d,
    fill: "none",
    stroke: "white",
    "stroke-width": 2.2,
    "stroke-opacity": 0.6,
  });
  return halo + element("path", { d, fill: "none", stroke: "#223" });
}
