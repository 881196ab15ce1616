// The PLY format, as text or binary. Only the places of the vertices, faces and edges are kept.
import { describe } from "../support/wording.js";
import type { Elements } from "./elements.js";
import { ByteScanner, type NumberType, type Scanner, TextScanner } from "./scanner.js";
import type { Source } from "./source.js";

const TYPES: [NumberType, ...string[]][] = [
  ["Int8", "char", "int8"],
  ["Uint8", "uchar", "uint8"],
  ["Int16", "short", "int16"],
  ["Uint16", "ushort", "uint16"],
  ["Int32", "int", "int32"],
  ["Uint32", "uint", "uint32"],
  ["Float32", "float", "float32"],
  ["Float64", "double", "float64"],
];

interface Table {
  readonly name: string;
  readonly count: number;
  /** A list has the type of its length too. */
  readonly properties: { name: string; type: NumberType; length?: NumberType }[];
}

export function readPly(source: Source): Elements {
  const order = /^\s*format\s+binary_(little|big)_endian/im.exec(source.head)?.[1];
  const scanner = order
    ? new ByteScanner("PLY", source.bytes)
    : new TextScanner("PLY", source.text);
  if (scanner instanceof ByteScanner) scanner.isLittleEndian = order === "little";
  const tables = readHeader(scanner);
  const vertices = tables.find(({ name }) => name === "vertex")?.count ?? 0;
  const coordinates: number[] = [];
  const [faces, lines]: number[][][] = [[], []];
  for (const table of tables.filter(({ properties }) => properties.length > 0)) {
    const columns = (...names: string[]): number[] =>
      names
        .map((name) => table.properties.findIndex((own) => own.name === name))
        .filter((k) => k >= 0);
    const wanted = {
      vertex: columns("x", "y", "z"),
      face: columns("vertex_indices", "vertex_index"),
      edge: columns("vertex1", "vertex2"),
    }[table.name];
    for (let left = scanner.count(table.count); left > 0; left--) {
      const row = table.properties.map(({ type, length }) =>
        scanner.numbers(length ? scanner.number(length) : 1, type),
      );
      if (!Array.isArray(wanted)) continue;
      const values = wanted.flatMap((k) => row[k]);
      if (values.length < (table.name === "face" ? 3 : 2))
        throw scanner.error(`a ${table.name} has too few coordinates or vertices`);
      if (table.name === "vertex") {
        coordinates.push(values[0], values[1], values[2] ?? 0);
        continue;
      }
      const stray = values.find((v) => !Number.isInteger(v) || v < 0 || v >= vertices);
      if (stray !== undefined)
        throw scanner.error(
          `${stray} is not one of the vertices, which are numbered from 0 to ${vertices - 1}`,
        );
      (table.name === "face" ? faces : lines).push(values);
    }
  }
  if (coordinates.length !== 3 * vertices)
    throw scanner.error("it must have one table of vertices, with x and y");
  return { points: Float64Array.from(coordinates), faces, lines };
}

function readHeader(scanner: Scanner): Table[] {
  const tables: Table[] = [];
  const typeOf = (word: string): NumberType => {
    const found = TYPES.find((names) => names.includes(word, 1));
    if (found) return found[0];
    throw scanner.error(`${describe(word)} is not a type of PLY`);
  };
  for (;;) {
    const line = scanner.line();
    if (line === undefined) throw scanner.error("end_header is missing");
    const [keyword, ...words] = line.toLowerCase().split(/\s+/);
    if (keyword === "end_header") return tables;
    if (keyword === "element")
      tables.push({ name: words[0], count: Number(words[1]), properties: [] });
    if (keyword !== "property") continue;
    const property =
      words[0] === "list"
        ? { length: typeOf(words[1]), type: typeOf(words[2]), name: words[3] }
        : { type: typeOf(words[0]), name: words[1] };
    if (!tables.at(-1)?.properties.push(property))
      throw scanner.error("a property comes before any element");
  }
}
