import type { Arena, Engine } from "./engine.js";

interface Resident<Value> {
  readonly key: object;
  readonly arena: Arena;
  readonly value: Value;
  /** The outermost open scope that uses it. */
  user: Arena;
}

/** Keeps the Wasm side of the few objects that were used last, so that the next call finds it. */
export class Residents<Value> {
  readonly #byEngine = new WeakMap<Engine, Resident<Value>[]>();

  constructor(private readonly capacity: number) {}

  /** The value lasts at least until `scope` closes. */
  use(engine: Engine, scope: Arena, key: object, build: (arena: Arena) => Value): Value {
    const residents = this.#byEngine.get(engine) ?? [];
    this.#byEngine.set(engine, residents);
    const at = residents.findIndex((resident) => resident.key === key);
    if (at < 0) this.makeRoom(residents);
    const resident =
      at >= 0
        ? residents.splice(at, 1)[0]
        : engine.lasting((arena) => ({ key, arena, value: build(arena), user: scope }));
    if (!resident.user.isOpen) resident.user = scope;
    residents.push(resident);
    return resident.value;
  }

  private makeRoom(residents: Resident<Value>[]): void {
    for (const resident of residents.filter(({ user }) => !user.isOpen)) {
      if (residents.length < this.capacity) return;
      resident.arena.free();
      residents.splice(residents.indexOf(resident), 1);
    }
  }
}
