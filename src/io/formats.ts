// Tells the formats apart.
import type { Mesh } from "../geometry/mesh/mesh.js";
import { checkShape, type Shape } from "../geometry/shape.js";
import { MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import type { FileContents } from "../support/text.js";
import { looksLikeTable, readOutline, writeOutline } from "./csv.js";
import { type Elements, meshOfElements, shapeOfElements } from "./elements.js";
import { readGmsh } from "./gmsh.js";
import { looksLikeObj, readObj, writeObj } from "./obj.js";
import { looksLikeOff, readOff } from "./off.js";
import { readPly } from "./ply.js";
import { Source } from "./source.js";
import { isBinaryStl, isTextStl, readStl, writeStl } from "./stl.js";

/** A format that can be read, by its usual extension. */
export type FileFormat = "msh" | "ply" | "stl" | "off" | "obj" | "csv";

interface Reader {
  readonly name: string;
  fits(source: Source): boolean;
  read(source: Source, isClosed: boolean): Elements;
}

/** In the order in which they are tried. */
const READERS: Record<FileFormat, Reader> = {
  msh: { name: "Gmsh", fits: ({ head }) => /^\s*\$MeshFormat/m.test(head), read: readGmsh },
  ply: { name: "PLY", fits: ({ head }) => /^\s*ply\s*[\r\n]/i.test(head), read: readPly },
  stl: { name: "STL", fits: (source) => isTextStl(source) || isBinaryStl(source), read: readStl },
  off: { name: "OFF", fits: ({ head }) => looksLikeOff(head), read: ({ text }) => readOff(text) },
  obj: { name: "OBJ", fits: ({ text }) => looksLikeObj(text), read: ({ text }) => readObj(text) },
  csv: {
    name: "CSV",
    fits: ({ head }) => looksLikeTable(head),
    read: ({ text }, isClosed) => readOutline(text, isClosed),
  },
};

export const FILE_FORMATS = ["msh", "ply", "stl", "off", "obj", "csv"] as const;
const WRITERS = { obj: writeObj, stl: writeStl, csv: writeOutline };
export const WRITTEN_FORMATS = ["obj", "stl", "csv"] as const;

/** The options of `readMesh`. */
export interface ReadOptions {
  /** It is detected by default. */
  format?: FileFormat;
}

/** The options of `readShape`. */
export interface ReadShapeOptions extends ReadOptions {
  /** If false, columns of points are an open curve, and a surface may have a rim. */
  closed?: boolean;
}

/** `likely` is the format to try if none can be detected, so that its reader can say what is wrong. */
export function readElements(
  read: Options<"format">,
  contents: unknown,
  isClosed: boolean,
  likely?: FileFormat,
): [string, Elements] {
  const source = new Source(read.owner, contents);
  const format = read.has("format")
    ? read.choice("format", FILE_FORMATS)
    : FILE_FORMATS.find((own) => READERS[own].fits(source));
  if (source.head.trim() === "" && source.text.trim() === "")
    throw new MeniscusError("invalid-file", "The file is empty.");
  const reader = READERS[format ?? likely ?? "obj"];
  if (format ?? likely) return [`${reader.name} file`, reader.read(source, isClosed)];
  throw new MeniscusError(
    "invalid-file",
    `The file is in none of the formats that can be read (${FILE_FORMATS.join(", ")}), or is cut off. ` +
      `${read.owner} takes the contents of a file, not its name.`,
  );
}

export function shapeIn(
  owner: string,
  contents: unknown,
  options: unknown,
  likely?: FileFormat,
): Shape {
  const read = new Options(owner, options, ["format", "closed"]);
  const isClosed = read.boolean("closed", true);
  return shapeOfElements(...readElements(read, contents, isClosed, likely), !isClosed);
}

export function meshIn(
  owner: string,
  contents: unknown,
  options: unknown,
  likely?: FileFormat,
): Mesh {
  return meshOfElements(
    ...readElements(new Options(owner, options, ["format"]), contents, false, likely),
  );
}

/** A curve, surface or network from the contents of a file. */
export function readShape(contents: FileContents, options: ReadShapeOptions = {}): Shape {
  return shapeIn("readShape", contents, options);
}

/** A mesh from the contents of a file. Gmsh's physical groups name its boundaries. */
export function readMesh(contents: FileContents, options: ReadOptions = {}): Mesh {
  return meshIn("readMesh", contents, options);
}

/** The contents of a file that holds the shape, in OBJ by default. */
export function writeShape(
  shape: Shape,
  options: { format?: (typeof WRITTEN_FORMATS)[number] } = {},
): string {
  const format = new Options("writeShape", options, ["format"]).choice(
    "format",
    WRITTEN_FORMATS,
    "obj",
  );
  return WRITERS[format](checkShape("writeShape: the shape", shape));
}
