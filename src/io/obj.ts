// Wavefront OBJ: faces make a surface, and line elements make a curve.
import { withDimension } from "../geometry/coordinates.js";
import type { Shape } from "../geometry/shape.js";
import { MeniscusError } from "../support/error.js";
import { type Line, linesOf } from "../support/text.js";
import { describe } from "../support/wording.js";
import type { Elements } from "./elements.js";

/** Statements about looks and grouping, which say nothing of the shape. */
const IGNORED =
  /^(v[tnpc]|[gosp]|mg|usemtl|mtllib|usemap|maplib|lod|bevel|[cd]_interp|(shadow|trace)_obj)$/;

export function looksLikeObj(text: string): boolean {
  return /^[^\S\r\n]*v\s/im.test(text);
}

export function readObj(text: string): Elements {
  const coordinates: number[] = [];
  const faces: number[][] = [];
  const polylines: number[][] = [];
  let highest: { vertex: number; line?: Line } = { vertex: -1 };

  const readElement = (line: Line, least: number): number[] => {
    if (line.words.length <= least) throw line.error(`it needs at least ${least} vertices`);
    return line.words.slice(1).map((word) => {
      const vertex = readIndex(line, word, coordinates.length / 3);
      if (vertex > highest.vertex) highest = { vertex, line };
      return vertex;
    });
  };
  for (const line of linesOf("OBJ", text, "#")) {
    const keyword = line.words[0].toLowerCase();
    if (keyword === "v") coordinates.push(line.numberAt(1), line.numberAt(2), line.numberAt(3));
    else if (keyword === "f") faces.push(readElement(line, 3));
    else if (keyword === "l") polylines.push(readElement(line, 2));
    else if (!IGNORED.test(keyword)) {
      throw line.error(`${describe(line.words[0])} is not a statement of a polygon mesh`);
    }
  }

  const points = Float64Array.from(coordinates);
  if (highest.line && 3 * highest.vertex >= points.length) {
    throw highest.line.error(`it names vertex ${highest.vertex + 1} of only ${points.length / 3}`);
  }
  return { points, faces, lines: polylines };
}

/** The vertex of `7`, `7/2/5` or `-1`, which counts back from the last of the `known` so far. */
function readIndex(line: Line, word: string, known: number): number {
  const index = Number(/^[+-]?\d+(?=\/|$)/.exec(word)?.[0]);
  if (index > 0) return index - 1;
  if (index < 0 && known + index >= 0) return known + index;
  throw line.error(`${describe(word)} is not one of the vertices, which are numbered from 1`);
}

/** Coordinates are written in full, so reading them back gives the same shape. */
export function writeObj(shape: Shape): string {
  if (shape.dimension > 3) {
    throw new MeniscusError("unsupported", "OBJ cannot hold more than three coordinates.");
  }
  const { cells, closed, kind } = shape.topology;
  const points = withDimension(shape.points, shape.dimension, 3);
  const lines: string[] = [];
  for (let k = 0; k < points.length; k += 3) lines.push(`v ${points.subarray(k, k + 3).join(" ")}`);
  if (kind === "surface") {
    for (let k = 0; k < cells.length; k += 3) {
      lines.push(`f ${cells[k] + 1} ${cells[k + 1] + 1} ${cells[k + 2] + 1}`);
    }
  } else {
    let first = 1;
    for (const { vertexCount } of shape.components) {
      const path = Array.from({ length: vertexCount }, (_, i) => first + i);
      lines.push(`l ${path.join(" ")}${closed ? ` ${first}` : ""}`);
      first += vertexCount;
    }
  }
  return `${lines.join("\n")}\n`;
}
