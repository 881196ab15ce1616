// STL, as text or binary. Each triangle has its own vertices.
import { triangleNormal } from "../geometry/measures.js";
import type { Shape } from "../geometry/shape.js";
import { MeniscusError } from "../support/error.js";
import { linesOf } from "../support/text.js";
import { describe } from "../support/wording.js";
import type { Elements } from "./elements.js";
import { ByteScanner } from "./scanner.js";
import type { Source } from "./source.js";

const HEADER_BYTES = 80;
const TRIANGLE_BYTES = 50;

/** The header of a binary file may start with "solid" too. Its length gives it away. */
export function isBinaryStl({ bytes }: Source): boolean {
  if (bytes.length < HEADER_BYTES + 4) return false;
  const count = new ByteScanner("STL", bytes, HEADER_BYTES).number("Uint32");
  const spare = bytes.length - HEADER_BYTES - 4 - count * TRIANGLE_BYTES;
  return count > 0 && spare >= 0 && spare < TRIANGLE_BYTES;
}

export function isTextStl({ head }: Source): boolean {
  return /^\s*solid/i.test(head) && /^\s*(facet|endsolid)/im.test(head);
}

export function readStl(source: Source): Elements {
  const coordinates =
    isTextStl(source) && !isBinaryStl(source) ? readText(source.text) : readBinary(source.bytes);
  const faces = Array.from({ length: coordinates.length / 9 }, (_, k) => [
    3 * k,
    3 * k + 1,
    3 * k + 2,
  ]);
  return { points: Float64Array.from(coordinates), faces, isUnwelded: true };
}

function readBinary(bytes: Uint8Array): number[] {
  const scanner = new ByteScanner("STL", bytes, Math.min(HEADER_BYTES, bytes.length));
  const coordinates: number[] = [];
  for (let left = scanner.count(scanner.number("Uint32")); left > 0; left--) {
    coordinates.push(...scanner.numbers(12, "Float32").slice(3));
    scanner.number("Uint16");
  }
  return coordinates;
}

function readText(text: string): number[] {
  const coordinates: number[] = [];
  let corners = 0;
  for (const line of linesOf("STL", text, "#")) {
    const keyword = line.words[0].toLowerCase();
    if (keyword === "vertex") {
      coordinates.push(line.numberAt(1), line.numberAt(2), line.numberAt(3));
      corners++;
    } else if (keyword === "endloop") {
      if (corners !== 3) throw line.error(`the facet has ${corners} vertices, and not 3`);
      corners = 0;
    } else if (!/^(solid|endsolid|facet$|endfacet$|outer$|color$)/.test(keyword)) {
      throw line.error(`${describe(line.words[0])} is not a word of STL`);
    }
  }
  if (corners === 0) return coordinates;
  throw new MeniscusError(
    "invalid-file",
    "The STL file ends within a facet. It may have been cut off.",
  );
}

/** As text, with the coordinates in full. */
export function writeStl({ points, topology: { kind, cells } }: Shape): string {
  if (kind !== "surface")
    throw new MeniscusError("unsupported", "STL holds only surfaces. Write a curve as OBJ or CSV.");
  const lines = ["solid"];
  for (let k = 0; k < cells.length; k += 3) {
    const normal = triangleNormal(points, cells[k], cells[k + 1], cells[k + 2]);
    lines.push(
      `facet normal ${normal.map((x) => x / Math.hypot(...normal)).join(" ")}`,
      "outer loop",
    );
    for (const v of cells.subarray(k, k + 3))
      lines.push(`vertex ${points.subarray(3 * v, 3 * v + 3).join(" ")}`);
    lines.push("endloop", "endfacet");
  }
  return `${lines.join("\n")}\nendsolid\n`;
}
