import { MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import { describe } from "../support/wording.js";
import { strokeOf } from "./drawing.js";
import { drawGraph } from "./graph.js";
import { documentOf, text, TEXT_HEIGHT } from "./layout.js";

/** The options of `plotHistory`. */
export interface HistoryOptions {
  /** The measures to draw, each in a graph of its own; by default all. */
  names?: readonly string[];
  /** The measure along the horizontal axis; `"time"` by default. */
  against?: string;
  title?: string;
  width?: number;
}

type Row = Readonly<Record<string, number | undefined>>;

/** Graphs of rows such as `{ time, ...simulation.measure() }`, as SVG. */
export function plotHistory(rows: readonly Row[], options: HistoryOptions = {}): string {
  const read = new Options("plotHistory", options, ["names", "against", "title", "width"]);
  if (
    !Array.isArray(rows) ||
    rows.length < 2 ||
    !rows.every((row) => typeof row === "object" && row !== null)
  ) {
    throw new MeniscusError(
      "invalid-option",
      `plotHistory takes an array of at least two objects, but got ${describe(rows)}.`,
    );
  }
  const known = Object.keys(rows[0]);
  const against = read.choice("against", known, "time");
  const areKnown = (names: unknown): boolean =>
    Array.isArray(names) && names.every((name) => known.includes(name));
  const names = read.matching(
    "names",
    `some of ${known.join(", ")}`,
    areKnown,
    known.filter((name) => name !== against),
  );
  const width = read.integer("width", 200, 720);
  const blocks = names.flatMap((name) => {
    const points = rows.filter(
      (row) => Number.isFinite(row[name]) && Number.isFinite(row[against]),
    );
    const ends = points.slice(1).flatMap((row, k) => [points[k], row]);
    const [x, y] = [against, name].map((key) => ends.map((row) => Number(row[key])));
    const heading = {
      markup: text(`${name} against ${against}`, width / 2),
      height: TEXT_HEIGHT - 8,
    };
    return [
      heading,
      drawGraph([{ x, y, colour: strokeOf(1) }], width, undefined, names.length > 1 ? 0.25 : 0.5),
    ];
  });
  return documentOf(blocks, read.string("title", ""), width);
}
