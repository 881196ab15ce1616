import { checkShape, type Shape } from "../geometry/shape.js";
import { MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import { decodeText, type FileContents } from "../support/text.js";
import { looksLikeObj, readObj, writeObj } from "./obj.js";

export type ShapeFormat = "obj";
export const SHAPE_FORMATS: readonly ShapeFormat[] = ["obj"];

/** A shape from the contents of a file. The format is detected unless it is given. */
export function readShape(contents: FileContents, options: { format?: ShapeFormat } = {}): Shape {
  const read = new Options("readShape", options, ["format"]);
  read.choice("format", SHAPE_FORMATS, "obj");
  const text = decodeText("readShape", contents);
  if (read.has("format") || looksLikeObj(text)) return readObj(text);
  throw new MeniscusError(
    "invalid-file",
    text.trim() === ""
      ? "The file is empty."
      : `The file is in none of the formats that can be read (${SHAPE_FORMATS.join(", ")}). ` +
          "readShape takes the contents of a file, not its name.",
  );
}

/** The contents of a file that holds the shape, in OBJ by default. */
export function writeShape(shape: Shape, options: { format?: ShapeFormat } = {}): string {
  new Options("writeShape", options, ["format"]).choice("format", SHAPE_FORMATS, "obj");
  return writeObj(checkShape("writeShape: the shape", shape));
}
