import { instantiateSync } from "@assemblyscript/loader";
import base64 from "#wasm";
import { MeniscusError } from "../support/error.js";

const PAGE_BYTES = 65536;
/** All that 32 bits can address. */
export const MOST_MEMORY = 2 ** 32;

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw new MeniscusError(
      "unsupported",
      "The numerical core could not be compiled. It needs WebAssembly with SIMD, and a content " +
        "security policy, if there is one, that allows 'wasm-unsafe-eval'.",
      { cause },
    );
  }
}

/** A new instance of the core, with a memory of its own. `host` holds the functions it calls. */
export function instantiate(
  memoryLimit: number,
  host: Record<string, unknown>,
): { exports: unknown; memory: WebAssembly.Memory } {
  compiled ??= compile();
  try {
    const initial = 2;
    const maximum = Math.max(initial, Math.floor(Math.min(memoryLimit, MOST_MEMORY) / PAGE_BYTES));
    const memory = new WebAssembly.Memory({ initial, maximum });
    return {
      exports: instantiateSync(compiled, { env: { memory }, host }).instance.exports,
      memory,
    };
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new MeniscusError(
      "out-of-memory",
      "There is no room for another WebAssembly memory. Browsers allow about a hundred at a " +
        "time: call dispose() on simulations and factorisations that you have finished with.",
      { cause },
    );
  }
}
