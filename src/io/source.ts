import { lazy } from "../support/lazy.js";
import { checkContents, decodeText } from "../support/text.js";

const HEAD_BYTES = 4096;

/** A file's contents, as bytes or as text. Each is made when it is first needed. */
export class Source {
  /** The start of the text, which tells most formats apart. */
  readonly head: string;
  readonly #bytes: () => Uint8Array;
  readonly #text: () => string;

  constructor(owner: string, contents: unknown) {
    const data = checkContents(owner, contents);
    this.head = decodeText(owner, data.slice(0, HEAD_BYTES));
    this.#bytes = lazy(() => (typeof data === "string" ? new TextEncoder().encode(data) : data));
    this.#text = lazy(() => decodeText(owner, data));
  }

  get bytes(): Uint8Array {
    return this.#bytes();
  }

  get text(): string {
    return this.#text();
  }
}
