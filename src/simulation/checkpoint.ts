// The checkpoint format, which docs/checkpoints.md describes. Every released version must stay
// readable.
import { MeniscusError } from "../support/error.js";
import { describe } from "../support/wording.js";

/** What a checkpoint can hold. */
export type Data =
  | number
  | string
  | boolean
  | Float64Array
  | Int32Array
  | readonly Data[]
  | { readonly [key: string]: Data };

const MAGIC = "MENISCUS";
const VERSION = 1;
/** The magic, then the version, the total length and the length of the JSON. */
const HEADER_BYTES = 20;
const CHECKSUM_BYTES = 4;

const ARRAY_TYPES = { float64: Float64Array, int32: Int32Array };

/** Stands in the JSON for a typed array, or for a number that JSON cannot spell. */
type Placeholder =
  { $: keyof typeof ARRAY_TYPES; offset: number; length: number } | { $: "number"; value: string };

export function invalidCheckpoint(problem: string): MeniscusError {
  return new MeniscusError("invalid-checkpoint", `Cannot restore the checkpoint: ${problem}.`);
}

export function encodeCheckpoint(content: Data): Uint8Array {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(content, (_key, value: Data): Data => {
    if (value instanceof Float64Array || value instanceof Int32Array) {
      const $ = value instanceof Float64Array ? "float64" : "int32";
      arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      offset += value.byteLength;
      return { $, offset: offset - value.byteLength, length: value.length };
    }
    if (Object.is(value, -0)) return { $: "number", value: "-0" };
    const isSpecial = typeof value === "number" && !Number.isFinite(value);
    return isSpecial ? { $: "number", value: String(value) } : value;
  });

  const text = new TextEncoder().encode(json);
  const bytes = new Uint8Array(HEADER_BYTES + text.length + offset + CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  view.setUint32(8, VERSION, true);
  view.setUint32(12, bytes.length, true);
  view.setUint32(16, text.length, true);
  let end = HEADER_BYTES;
  for (const part of [text, ...arrays]) {
    bytes.set(part, end);
    end += part.length;
  }
  view.setUint32(end, crc32(bytes.subarray(0, end)), true);
  return bytes;
}

export function decodeCheckpoint(input: unknown): unknown {
  const bytes = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (!(bytes instanceof Uint8Array)) {
    throw invalidCheckpoint(`expected a Uint8Array, but got ${describe(input)}`);
  }
  const view = checkEnvelope(bytes);
  const arraysStart = HEADER_BYTES + view.getUint32(16, true);
  const arrays = bytes.subarray(arraysStart, -CHECKSUM_BYTES);
  try {
    const json = new TextDecoder().decode(bytes.subarray(HEADER_BYTES, arraysStart));
    return JSON.parse(json, (_key, value: Placeholder | null) => {
      if (!value?.$) return value;
      if (value.$ === "number") return Number(value.value);
      const Type = ARRAY_TYPES[value.$];
      const end = value.offset + value.length * Type.BYTES_PER_ELEMENT;
      if (!(value.offset >= 0 && end <= arrays.length)) throw new RangeError("array out of range");
      return new Type(new Uint8Array(arrays.subarray(value.offset, end)).buffer);
    });
  } catch {
    throw invalidCheckpoint("it is corrupted (its contents cannot be read)");
  }
}

function checkEnvelope(bytes: Uint8Array): DataView {
  if (!MAGIC.startsWith(String.fromCharCode(...bytes.subarray(0, MAGIC.length)))) {
    throw invalidCheckpoint("this is not a Meniscus checkpoint");
  }
  if (bytes.length < HEADER_BYTES + CHECKSUM_BYTES) {
    throw invalidCheckpoint(`it is cut off after ${bytes.length} bytes`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(8, true);
  if (version > VERSION) {
    throw invalidCheckpoint(
      `it has format ${version}, which is newer than format ${VERSION} of this release. ` +
        "Upgrade Meniscus",
    );
  }
  const length = view.getUint32(12, true);
  if (bytes.length < length) {
    throw invalidCheckpoint(`it is cut off after ${bytes.length} of its ${length} bytes`);
  }
  const end = bytes.length - CHECKSUM_BYTES;
  if (view.getUint32(end, true) !== crc32(bytes.subarray(0, end))) {
    throw invalidCheckpoint("it is corrupted (the checksum does not match)");
  }
  return view;
}

/** Whether `value` has the keys and kinds of `template`. Lists may differ in length. */
export function hasFormOf<T extends Data>(template: T, value: unknown): value is T {
  if (typeof template !== "object") return typeof value === typeof template;
  if (typeof value !== "object" || value === null) return false;
  if (ArrayBuffer.isView(template)) return value.constructor === template.constructor;
  if (Array.isArray(template)) {
    if (!Array.isArray(value)) return false;
    return template.length === 0 || value.every((item) => hasFormOf(template[0], item));
  }
  return Object.entries(template).every(([key, item]) => hasFormOf(item, Reflect.get(value, key)));
}

let crcTable: Uint32Array | undefined;

/** The CRC-32 of zip and PNG. */
function crc32(bytes: Uint8Array): number {
  const table = (crcTable ??= new Uint32Array(256).map((_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++)
      remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  }));
  let crc = ~0;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
