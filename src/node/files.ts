import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { Mesh } from "../geometry/mesh/mesh.js";
import type { Shape } from "../geometry/shape.js";
import {
  FILE_FORMATS,
  meshIn,
  type ReadOptions,
  type ReadShapeOptions,
  shapeIn,
  writeShape,
  WRITTEN_FORMATS,
} from "../io/formats.js";
import { MeniscusError, messageOf } from "../support/error.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { Options } from "../support/options.js";

/** Reads a curve or surface from a file, as `readShape` does. */
export function loadShape(file: string, options: ReadShapeOptions = {}): Shape {
  return shapeIn("loadShape", loadFile(file), options, formatOf(file, FILE_FORMATS));
}

/** Reads a mesh from a file, as `readMesh` does. */
export function loadMesh(file: string, options: ReadOptions = {}): Mesh {
  return meshIn("loadMesh", loadFile(file), options, formatOf(file, FILE_FORMATS));
}

export function loadFile(file: string): Uint8Array {
  return accessing("read", file, () => {
    checkLimit(`The size of ${file} in bytes`, fs.statSync(file).size, LIMITS.fileBytes);
    return fs.readFileSync(file);
  });
}

/** The one of some formats that the file's extension names. */
export function formatOf<Format extends string>(
  file: string,
  formats: readonly Format[],
): Format | undefined {
  const extension = path.extname(String(file)).slice(1).toLowerCase();
  return formats.find((known) => known === extension);
}

/** Writes a shape in the format that the file's extension names. */
export function saveShape(file: string, shape: Shape, options: { overwrite?: boolean } = {}): void {
  const format = formatOf(file, WRITTEN_FORMATS);
  if (!format) {
    const message = `Cannot tell a format from the name ${file}. End it in .${WRITTEN_FORMATS.join(" or .")}.`;
    throw new MeniscusError("unsupported", message);
  }
  saveFile(file, writeShape(shape, { format }), options);
}

/**
 * Writes a file whole or not at all, and makes its folder. An existing file is replaced only with
 * `overwrite`.
 */
export function saveFile(
  file: string,
  contents: string | Uint8Array,
  options: { overwrite?: boolean } = {},
): void {
  const overwrite = new Options("saveFile", options, ["overwrite"]).boolean("overwrite", false);
  accessing("write", file, () => {
    if (!overwrite && fs.existsSync(file)) {
      throw new MeniscusError("file-exists", `${file} exists. Pass overwrite: true to replace it.`);
    }
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const draft = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
    try {
      fs.writeFileSync(draft, contents);
      fs.renameSync(draft, file);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

export function accessing<T>(verb: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof MeniscusError) throw cause;
    throw new MeniscusError("file-access", `Cannot ${verb} ${file}: ${messageOf(cause)}`, {
      cause,
    });
  }
}
