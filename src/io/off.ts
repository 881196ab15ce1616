// Geomview's OFF format. Colours, normals and texture coordinates are passed over.
import { MeniscusError } from "../support/error.js";
import { type Line, linesOf } from "../support/text.js";
import type { Elements } from "./elements.js";

const KEYWORD = /^(ST)?C?N?OFF/i;

export function looksLikeOff(head: string): boolean {
  return /^\s*(ST)?C?N?OFF(?![a-z])/i.test(head.replace(/#.*/g, ""));
}

export function readOff(text: string): Elements {
  const lines = linesOf("OFF", text, "#");
  const next = (): Line => {
    const { value, done } = lines.next();
    if (!done) return value;
    throw new MeniscusError(
      "invalid-file",
      "The OFF file has fewer lines than it announces. It may have been cut off.",
    );
  };
  const first = next();
  // The counts may follow the keyword on its line, even without a space.
  const rest = first.words.join(" ").replace(KEYWORD, "").trim();
  const header = rest ? first : next();
  const [vertices, polygons] = (rest ? rest.split(" ") : header.words).map(Number);
  if (![vertices, polygons].every((count) => Number.isInteger(count) && count >= 0)) {
    throw header.error("it should hold the numbers of vertices and faces");
  }
  const coordinates: number[] = [];
  for (let k = 0; k < vertices; k++) {
    const line = next();
    coordinates.push(line.numberAt(0), line.numberAt(1), line.numberAt(2));
  }
  const elements: number[][] = [];
  for (let k = 0; k < polygons; k++) {
    const line = next();
    const count = line.numberAt(0);
    if (!Number.isInteger(count) || count < 1 || count >= line.words.length)
      throw line.error(`it does not list ${count} vertices`);
    const corners = Array.from({ length: count }, (_, i) => line.numberAt(1 + i));
    const stray = corners.find((v) => !Number.isInteger(v) || v < 0 || v >= vertices);
    if (stray !== undefined)
      throw line.error(
        `${stray} is not one of the vertices, which are numbered from 0 to ${vertices - 1}`,
      );
    elements.push(corners);
  }
  return {
    points: Float64Array.from(coordinates),
    faces: elements.filter(({ length }) => length > 2),
    lines: elements.filter(({ length }) => length === 2),
  };
}
