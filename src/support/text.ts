// The one place where the bytes of a text file become lines and numbers.
import { MeniscusError } from "./error.js";
import { checkLimit, LIMITS } from "./limits.js";
import { describe } from "./wording.js";

/** A file's contents. */
export type FileContents = string | Uint8Array | ArrayBuffer;

export function checkContents(owner: string, contents: unknown): string | Uint8Array {
  const data = contents instanceof ArrayBuffer ? new Uint8Array(contents) : contents;
  if (typeof data !== "string" && !(data instanceof Uint8Array)) {
    const message = `${owner} takes a file's contents as a string or Uint8Array, not ${describe(data)}.`;
    throw new MeniscusError("invalid-option", message);
  }
  checkLimit(`${owner}: the size of the file in bytes`, data.length, LIMITS.fileBytes);
  return data;
}

/** Decodes UTF-8 and UTF-16. Other bytes, which only comments and names hold, are replaced. */
export function decodeText(owner: string, contents: unknown): string {
  const data = checkContents(owner, contents);
  const text = typeof data === "string" ? data : new TextDecoder(encodingOf(data)).decode(data);
  // Joined files have byte-order marks inside, and DOS ends a file with Ctrl-Z.
  return text.replaceAll("\ufeff", "").replaceAll("\x1a", "");
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** NaN, if the word is no number. Fortran's exponent D and a decimal comma are understood. */
export function parseNumber(word: string): number {
  const plain = word.replace("\u2212", "-").replace(",", ".").replace(/d/i, "e");
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** A line that is not blank, split at white space. */
export class Line {
  constructor(
    private readonly format: string,
    readonly number: number,
    readonly words: readonly string[],
  ) {}

  error(problem: string): MeniscusError {
    return new MeniscusError(
      "invalid-file",
      `Line ${this.number} of the ${this.format} file: ${problem}.`,
    );
  }

  /** Word k as a finite number. */
  numberAt(k: number): number {
    const word = this.words[k];
    if (word === undefined) throw this.error(`it ends after ${k} items, and needs more`);
    const value = parseNumber(word);
    if (Number.isFinite(value)) return value;
    throw this.error(`${describe(word)} is not a finite number`);
  }
}

/** The lines of a text, with any line ending, less comments. A final backslash joins two lines. */
export function* linesOf(format: string, text: string, commentMark: string): Generator<Line> {
  let number = 0;
  let carried: string[] = [];
  for (const [, raw] of text.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)) {
    number++;
    const content = raw.split(commentMark, 1)[0].trim();
    const continues = content.endsWith("\\");
    for (const word of (continues ? content.slice(0, -1) : content).split(/\s+/)) {
      if (word) carried.push(word);
    }
    if (continues || carried.length === 0) continue;
    yield new Line(format, number, carried);
    carried = [];
  }
}
