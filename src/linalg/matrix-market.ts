// The Matrix Market exchange format: Boisvert, Pozo and Remington, NISTIR 5935 (1996).
import { MeniscusError } from "../support/error.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { Options } from "../support/options.js";
import { decodeText, type FileContents, type Line, linesOf } from "../support/text.js";
import { describe } from "../support/wording.js";
import { checkMatrix, SparseMatrix } from "./sparse-matrix.js";

interface Banner {
  readonly isDense: boolean;
  readonly hasValues: boolean;
  /** The factor from an entry to its mirror image, or 0 if the file lists both. */
  readonly mirror: number;
}

const MIRRORS = new Map([
  ["general", 0],
  ["symmetric", 1],
  ["hermitian", 1],
  ["skew-symmetric", -1],
]);

/** Reads real, integer and pattern matrices, listed by coordinates or as an array. */
export function readMatrixMarket(contents: FileContents): SparseMatrix {
  const text = decodeText("readMatrixMarket", contents);
  const { isDense, hasValues, mirror } = readBanner(text);
  const lines = linesOf("Matrix Market", text, "%");
  const header = lines.next();
  if (header.done) throw invalid("it has no line with the matrix's size");
  checkWords(header.value, isDense ? 2 : 3);
  const [rows, columns] = [0, 1].map((k) => wholeAt(header.value, k, 0, Infinity));
  checkLimit("The size of the matrix", Math.max(rows, columns), LIMITS.matrixEntries);
  if (mirror !== 0 && rows !== columns)
    throw header.value.error("a symmetric matrix must be square");
  const denseCount = mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2;
  const count = isDense ? denseCount : wholeAt(header.value, 2, 0, Infinity);

  const entries = { i: [] as number[], j: [] as number[], values: [] as number[] };
  const places = arrayOrder(rows, columns, mirror);
  let found = 0;
  let side = 0;
  for (const line of lines) {
    if (++found > count) throw line.error(`there are more entries than the ${count} announced`);
    checkWords(line, isDense ? 1 : 2 + Number(hasValues));
    const [i, j] = isDense
      ? places.next().value
      : [wholeAt(line, 0, 1, rows) - 1, wholeAt(line, 1, 1, columns) - 1];
    const value = hasValues ? line.numberAt(line.words.length - 1) : 1;
    if (isDense && value === 0) continue;
    add(entries, i, j, value);
    if (mirror < 0 && i === j && value !== 0)
      throw line.error("a skew-symmetric diagonal must be 0");
    if (mirror === 0 || i === j) continue;
    side ||= Math.sign(i - j);
    if (side !== Math.sign(i - j)) {
      throw line.error(
        'a symmetric file lists one triangle only. If it lists both, call it "general"',
      );
    }
    add(entries, j, i, mirror * value);
  }
  if (found < count) throw invalid(`it is cut off after ${found} of its ${count} entries`);
  return SparseMatrix.fromTriplets({ rows, columns, ...entries });
}

function add(
  to: Record<"i" | "j" | "values", number[]>,
  i: number,
  j: number,
  value: number,
): void {
  to.i.push(i);
  to.j.push(j);
  to.values.push(value);
}

function invalid(problem: string): MeniscusError {
  return new MeniscusError("invalid-file", `Cannot read the Matrix Market file: ${problem}.`);
}

function readBanner(text: string): Banner {
  const banner = /^[^\S\r\n]*%+MatrixMarket\s+matrix\s+(\S+)\s+(\S+)\s+(\S+)/im.exec(text);
  if (!banner)
    throw invalid('it lacks a first line like "%%MatrixMarket matrix coordinate real general"');
  const [format, field, symmetry] = banner.slice(1).map((word) => word.toLowerCase());
  const mirror = MIRRORS.get(symmetry);
  if (!["coordinate", "array"].includes(format))
    throw invalid(`${describe(format)} is not a format`);
  if (!["real", "double", "integer", ...(format === "array" ? [] : ["pattern"])].includes(field)) {
    throw invalid(`its entries are ${describe(field)}, and only real ones are supported`);
  }
  if (mirror === undefined) throw invalid(`${describe(symmetry)} is not a kind of symmetry`);
  return { isDense: format === "array", hasValues: field !== "pattern", mirror };
}

function checkWords(line: Line, count: number): void {
  if (line.words.length !== count)
    throw line.error(`it has ${line.words.length} items, and needs ${count}`);
}

function wholeAt(line: Line, k: number, least: number, most: number): number {
  const value = /^\+?\d+(\.0?)?$/.test(line.words[k]) ? Number(line.words[k]) : NaN;
  if (value >= least && value <= most) return value;
  const range = most < Infinity ? ` from ${least} to ${most}` : "";
  throw line.error(`${describe(line.words[k])} is not a whole number${range}`);
}

/** The places of an array file's entries: by columns, and only the lower triangle if mirrored. */
function* arrayOrder(rows: number, columns: number, mirror: number): Generator<number[], number[]> {
  for (let j = 0; j < columns; j++) {
    for (let i = mirror === 0 ? 0 : j + Number(mirror < 0); i < rows; i++) yield [i, j];
  }
  return [];
}

/** Lists the stored entries in full precision: with `symmetric`, only the lower triangle. */
export function writeMatrixMarket(
  matrix: SparseMatrix,
  options: { symmetric?: boolean } = {},
): string {
  const symmetric = new Options("writeMatrixMarket", options, ["symmetric"]).boolean(
    "symmetric",
    false,
  );
  const { rows, columns, rowStarts, columnIndices, values } = checkMatrix(
    "writeMatrixMarket: the matrix",
    matrix,
  );
  const lines: string[] = [];
  for (let i = 0; i < rows; i++) {
    for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) {
      const j = columnIndices[p];
      if (symmetric && (rows !== columns || matrix.get(j, i) !== values[p])) {
        const message = `writeMatrixMarket: the matrix is not symmetric at row ${i}, column ${j}.`;
        throw new MeniscusError("invalid-option", message);
      }
      if (!symmetric || j <= i) lines.push(`${i + 1} ${j + 1} ${values[p]}\n`);
    }
  }
  const banner = `%%MatrixMarket matrix coordinate real ${symmetric ? "symmetric" : "general"}`;
  return `${banner}\n${rows} ${columns} ${lines.length}\n${lines.join("")}`;
}
