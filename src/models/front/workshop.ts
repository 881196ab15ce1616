import { type Arena, Engine } from "../../engine/engine.js";
import type { Topology } from "../../geometry/topology.js";

/** What a front keeps in Wasm between steps. It is made at the first step, since it is scarce. */
export class Workshop {
  #engine?: Engine;
  #topology?: Topology;
  readonly #tools = new Map<string, { readonly arena: Arena; readonly tool: unknown }>();

  /** The tool of this name for a connectivity. It is made once, and kept while that holds. */
  tool<T>(name: string, topology: Topology, make: (engine: Engine, arena: Arena) => T): T {
    if (this.#topology !== topology) {
      for (const { arena } of this.#tools.values()) arena.free();
      this.#tools.clear();
      this.#topology = topology;
    }
    const engine = (this.#engine ??= new Engine());
    const kept =
      this.#tools.get(name) ?? engine.lasting((arena) => ({ arena, tool: make(engine, arena) }));
    this.#tools.set(name, kept);
    return kept.tool as T;
  }

  dispose(): void {
    this.#engine = undefined;
    this.#topology = undefined;
    this.#tools.clear();
  }
}
