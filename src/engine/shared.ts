import { type Arena, Engine } from "./engine.js";

/** Wasm memory never shrinks, so an engine that has grown past this is left to the collector. */
const KEPT_BYTES = 64 * 2 ** 20;

let small: Engine | undefined;
let large: WeakRef<Engine> | undefined;

/** Runs a call that keeps nothing in Wasm, on the instance that all such calls share. */
export function withSharedEngine<T>(work: (engine: Engine, scope: Arena) => T): T {
  const engine = large?.deref() ?? (small ??= new Engine());
  try {
    return engine.scoped((scope) => work(engine, scope));
  } finally {
    if (engine === small && engine.bytes > KEPT_BYTES) {
      large = new WeakRef(engine);
      small = undefined;
    }
  }
}

/** The same, but on an instance of its own if its memory is limited to some bytes. */
export function withLimitedEngine<T>(limit: number, work: (engine: Engine, scope: Arena) => T): T {
  if (limit === Infinity) return withSharedEngine(work);
  const engine = new Engine(limit);
  return engine.scoped((scope) => work(engine, scope));
}
