import { Engine } from "../../engine/engine.js";
import { FrontSystem } from "../../engine/front.js";
import type { Topology } from "../../geometry/topology.js";

/** What a front keeps in Wasm between steps. It is made at the first step, since it is scarce. */
export class Workshop {
  #engine?: Engine;
  #current?: { readonly topology: Topology; readonly system: FrontSystem };

  /** The system for this connectivity, with its pattern and ordering kept from the last call. */
  systemFor(topology: Topology): FrontSystem {
    if (this.#current?.topology !== topology) {
      this.#current?.system.free();
      this.#current = undefined;
      this.#engine ??= new Engine();
      const { dimension, componentOf, cells } = topology;
      const system = new FrontSystem(this.#engine, dimension, componentOf.length, cells);
      this.#current = { topology, system };
    }
    return this.#current.system;
  }

  dispose(): void {
    this.#engine = undefined;
    this.#current = undefined;
  }
}
