// Lines and numbers one after another, from text or from bytes.
import { MeniscusError } from "../support/error.js";
import { parseNumber } from "../support/text.js";
import { describe } from "../support/wording.js";

const TYPES = {
  Int8: 1,
  Uint8: 1,
  Int16: 2,
  Uint16: 2,
  Int32: 4,
  Uint32: 4,
  BigUint64: 8,
  Float32: 4,
  Float64: 8,
} as const;

/** How a number is stored, if the file is binary. */
export type NumberType = keyof typeof TYPES;

export abstract class Scanner {
  protected at = 0;

  constructor(
    protected readonly format: string,
    private readonly length: number,
  ) {}

  /** The next line that is not blank, trimmed. Nothing at the end of the file. */
  abstract line(): string | undefined;
  abstract number(type: NumberType): number;
  /** Goes on after the next place that has this text. */
  abstract skipPast(text: string): void;
  protected abstract place(): string;

  error(problem: string): MeniscusError {
    return new MeniscusError(
      "invalid-file",
      `${this.place()} of the ${this.format} file: ${problem}.`,
    );
  }

  /** A number of items that follow, each of at least one byte. So a false header allocates nothing. */
  count(value: number): number {
    if (!Number.isInteger(value) || value < 0)
      throw this.error(`${value} is not a number of items`);
    if (value <= this.length - this.at) return value;
    throw this.error(`it announces ${value} items, which the rest of the file cannot hold`);
  }

  numbers(count: number, type: NumberType): number[] {
    return Array.from({ length: this.count(count) }, () => this.number(type));
  }

  protected cutOff(): MeniscusError {
    return this.error("the file ends too early. It may have been cut off");
  }
}

export class TextScanner extends Scanner {
  constructor(
    format: string,
    private readonly text: string,
  ) {
    super(format, text.length);
  }

  line(): string | undefined {
    return this.next(/\S[^\r\n]*/g)?.trim();
  }

  number(): number {
    const word = this.next(/\S+/g);
    if (word === undefined) throw this.cutOff();
    const value = parseNumber(word);
    if (Number.isFinite(value)) return value;
    throw this.error(`${describe(word)} is not a finite number`);
  }

  skipPast(text: string): void {
    const found = this.text.indexOf(text, this.at);
    if (found < 0) throw this.error(`${describe(text)} is missing. The file may have been cut off`);
    this.at = found + text.length;
  }

  protected place(): string {
    return `Line ${1 + (this.text.slice(0, this.at).match(/\r*\n|\r/g)?.length ?? 0)}`;
  }

  private next(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.at = pattern.lastIndex;
    return found;
  }
}

const LINE_FEED = 10;

export class ByteScanner extends Scanner {
  isLittleEndian = true;
  private readonly view: DataView;

  constructor(
    format: string,
    private readonly bytes: Uint8Array,
    start = 0,
  ) {
    super(format, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.at = start;
  }

  line(): string | undefined {
    const { bytes } = this;
    while (bytes[this.at] <= 32) this.at++;
    if (this.at >= bytes.length) return undefined;
    const [start, feed] = [this.at, bytes.indexOf(LINE_FEED, this.at)];
    this.at = feed < 0 ? bytes.length : feed + 1;
    return new TextDecoder().decode(bytes.subarray(start, this.at)).trim();
  }

  number(type: NumberType): number {
    if (this.at + TYPES[type] > this.bytes.length) throw this.cutOff();
    const value = Number(this.view[`get${type}`](this.at, this.isLittleEndian));
    this.at += TYPES[type];
    return value;
  }

  skipPast(text: string): void {
    const wanted = new TextEncoder().encode(text);
    for (let at = this.at; (at = this.bytes.indexOf(wanted[0], at)) >= 0; at++) {
      if (!wanted.every((byte, k) => this.bytes[at + k] === byte)) continue;
      this.at = at + wanted.length;
      return;
    }
    throw this.error(`${describe(text)} is missing. The file may have been cut off`);
  }

  protected place(): string {
    return `Byte ${this.at}`;
  }
}
