// Outlines as CSV or plain columns, and tables of results as CSV.
import Papa from "papaparse";
import { pointAt } from "../geometry/coordinates.js";
import type { Shape } from "../geometry/shape.js";
import { MeniscusError } from "../support/error.js";
import { Line, parseNumber } from "../support/text.js";
import { describe } from "../support/wording.js";
import type { Elements } from "./elements.js";

/** Those that leave a decimal comma alone come first. A space stands for any white space. */
const DELIMITERS = [";", "\t", "|", ",", " "];
/** How many lines are looked at to find the delimiter. */
const SAMPLE = 200;
/** A # begins a comment, unless it is a spreadsheet's error, such as #DIV/0! or #N/A. */
const HASH = /#(?![A-Z][A-Z/0]*[!?]|N\/?[AV]\b|#+\s*[,;\t|])/.source;
const COMMENT = new RegExp(`^\\s*(${HASH}|%|//)`);
const REMARK = new RegExp(`\\s${HASH}.*`);

function cellsOf(line: string, delimiter: string): string[] {
  const bare = line.replace(REMARK, "");
  const cells =
    delimiter === " "
      ? bare.trim().split(/\s+/)
      : (Papa.parse<string[]>(bare, { delimiter }).data[0] ?? []);
  return cells.map((cell) => cell.trim().replace(/^["']|["']$/g, ""));
}

function countNumbers(cells: readonly string[]): number {
  return cells.filter((cell) => Number.isFinite(parseNumber(cell))).length;
}

/** Nothing, if the text has no rows of numbers. */
function findDelimiter(lines: readonly string[]): string | undefined {
  const sample = lines.filter((line) => line.trim() && !COMMENT.test(line)).slice(0, SAMPLE);
  const scores = DELIMITERS.map(
    (delimiter) => sample.filter((line) => countNumbers(cellsOf(line, delimiter)) > 1).length,
  );
  const best = Math.max(...scores);
  return best > 1 ? DELIMITERS[scores.indexOf(best)] : undefined;
}

export function looksLikeTable(head: string): boolean {
  return findDelimiter(head.split(/\r*\n|\r/)) !== undefined;
}

/** The columns of the coordinates and of the loop's name, if a header has them. */
function namedColumns({ words }: Line): { axes: number[]; loop: number } | undefined {
  const find = (pattern: string): number =>
    words.findIndex((word) => new RegExp(`^(${pattern})(?![a-z0-9])`, "i").test(word));
  const axes = ["x", "y", "z"].map((axis, k) => find(`${axis}|points:${k}`));
  return axes[0] < 0 || axes[1] < 0
    ? undefined
    : { axes: axes.filter((k) => k >= 0), loop: find("loop|component|curve") };
}

/** Without names, the columns must leave no doubt. */
function unnamedColumns(rows: readonly Line[]): number[] {
  const [first] = rows;
  const filled = [...first.words.keys()].filter((k) => first.words[k] !== "");
  const remedy = "Name the columns x and y in a header";
  if (filled.length > 3)
    throw first.error(
      `it has ${filled.length} columns, or decimal commas between commas. ${remedy}`,
    );
  const isCounter =
    filled.length === 3 &&
    rows.every((row, k) => row.numberAt(filled[0]) === first.numberAt(filled[0]) + k);
  if (isCounter)
    throw first.error(`its first column may number the points, or be a coordinate. ${remedy}`);
  return filled;
}

export function readOutline(text: string, isClosed: boolean): Elements {
  const raw = text.split(/\r*\n|\r/);
  const delimiter = findDelimiter(raw);
  if (!delimiter)
    throw new MeniscusError("invalid-file", "The CSV file needs rows with two or three numbers.");
  const all = raw.map(
    (line, k) => new Line("CSV", k + 1, cellsOf(line.replace(COMMENT, ""), delimiter)),
  );
  const isBlank = ({ words }: Line): boolean => words.every((word) => word === "");
  const filled = all.filter((line, k) => !isBlank(line) && !COMMENT.test(raw[k]));
  // A title may hold numbers too, but then it has words as well, which a row has only under a header.
  const header = all.find((line) => namedColumns(line) && countNumbers(line.words) === 0);
  const isRow = (line: Line): boolean =>
    countNumbers(line.words) > 1 && countNumbers(line.words) === line.words.filter(Boolean).length;
  const start = header ? header.number + 1 : (filled.find(isRow) ?? filled[0]).number;
  const rows = filled.filter(
    (line) => line.number >= start && `${line.words}` !== `${header?.words}`,
  );
  // Units may stand under the names.
  if (header && rows.length > 0 && countNumbers(rows[0].words) === 0) rows.shift();
  if (rows.length === 0)
    throw new MeniscusError("invalid-file", "The CSV file has no rows under its header.");
  const { axes, loop } = (header && namedColumns(header)) ?? {
    axes: unnamedColumns(rows),
    loop: -1,
  };
  checkRows(rows, axes, header);

  const points = Float64Array.from(
    rows.flatMap((row) => [0, 1, 2].map((c) => (c < axes.length ? row.numberAt(axes[c]) : 0))),
  );
  const blocks: number[][] = [];
  rows.forEach((row, k) => {
    const before = rows[k - 1];
    const isNew =
      k === 0 ||
      (loop >= 0
        ? row.words[loop] !== before.words[loop]
        : all.slice(before.number, row.number - 1).some(isBlank));
    if (isNew) blocks.push([]);
    blocks[blocks.length - 1].push(k);
  });
  const paths = loop >= 0 ? blocks : joinBlocks(points, blocks);
  return { points, lines: paths.flatMap((path) => loopsIn(points, path, isClosed)) };
}

function checkRows(rows: readonly Line[], axes: readonly number[], header?: Line): void {
  const widthOf = ({ words }: Line): number => words.findLastIndex(Boolean) + 1;
  const wide = rows.find(
    (row) => widthOf(row) > Math.max(header?.words.length ?? 0, header ? 0 : widthOf(rows[0])),
  );
  if (wide)
    throw wide.error(
      "it has more columns than the first row. Numbers with decimal commas need semicolons between them",
    );
  const [dotted, comma] = [".", ","].map((mark) =>
    rows.find((row) => axes.some((k) => row.words[k]?.includes(mark))),
  );
  if (dotted && comma) {
    throw comma.error(
      `it has a comma in a number, and line ${dotted.number} has a point. Use one decimal mark, and none for thousands`,
    );
  }
}

function gapOf(points: Float64Array, a: number, b: number): number {
  return Math.hypot(...pointAt(points, 3, a).map((x, c) => x - points[3 * b + c]));
}

/** A blank line starts a new loop only if the points before it come nearer to closing than to going on. */
function joinBlocks(points: Float64Array, blocks: number[][]): number[][] {
  const paths: number[][] = [];
  for (const block of blocks) {
    const last = paths.at(-1) ?? [];
    const end = last[last.length - 1];
    const isApart =
      last.length > 2 &&
      block.length > 2 &&
      gapOf(points, end, last[0]) < gapOf(points, end, block[0]);
    if (paths.length === 0 || isApart) paths.push(block);
    else for (const vertex of block) last.push(vertex);
  }
  return paths;
}

/** A loop ends where it returns to its start. A point that is given twice in a row counts once. */
function loopsIn(points: Float64Array, path: readonly number[], isClosed: boolean): number[][] {
  const size = path.reduce((most, vertex) => Math.max(most, gapOf(points, path[0], vertex)), 0);
  const isSame = (a: number, b: number): boolean => gapOf(points, a, b) <= 1e-12 * size;
  const loops: number[][] = [];
  let open: number[] = [];
  path.forEach((vertex, k) => {
    if (k > 0 && isSame(path[k - 1], vertex)) return;
    if (open.length < 3 || !isSame(open[0], vertex)) return void open.push(vertex);
    loops.push([...open, open[0]]);
    open = [];
  });
  if (open.length === 0) return loops;
  if (open.length >= (isClosed ? 3 : 2)) return [...loops, isClosed ? [...open, open[0]] : open];
  throw new MeniscusError(
    "too-few-vertices",
    `The CSV file has a loop of only ${open.length} points, from point ${open[0] + 1} on.`,
  );
}

/** With a column for the loop, if there are several. */
export function writeOutline(shape: Shape): string {
  const { kind, componentOf, holes } = shape.topology;
  if (kind !== "curve" || shape.dimension > 3) {
    throw new MeniscusError(
      "unsupported",
      "CSV holds only curves, in two or three dimensions. Write a network as OBJ, and a surface as OBJ or STL.",
    );
  }
  const rows = Array.from(componentOf, (loop, v) => {
    const [x, y, z] = pointAt(shape.points, shape.dimension, v);
    return { x, y, ...(z !== undefined && { z }), ...(holes.length > 1 && { loop }) };
  });
  return writeCsv(rows);
}

/** Rows, such as the measures of each step, under a header. Text cannot turn into a spreadsheet's formula. */
export function writeCsv(
  rows: readonly Readonly<Record<string, number | string | boolean | undefined>>[],
): string {
  const isRow = (row: unknown): boolean => typeof row === "object" && row !== null;
  if (!Array.isArray(rows) || !rows.every(isRow)) {
    throw new MeniscusError(
      "invalid-option",
      `writeCsv takes an array of objects, but got ${describe(rows)}.`,
    );
  }
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const table = [names, ...rows.map((row) => names.map((name) => row[name] ?? ""))];
  return `${Papa.unparse(table, { escapeFormulae: true, newline: "\n" })}\n`;
}
