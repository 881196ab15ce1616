import { Arena, lasting } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";

export { closeScope, openScope, takeFailedRequest } from "../memory/arena";

export function createArena(): Arena {
  return lasting.child();
}

export function freeArena(arena: Arena): void {
  lasting.free(arena);
}

export function allocateFloats(arena: Arena, length: f64): Floats {
  return arena.floats(<i64>length);
}

export function allocateInts(arena: Arena, length: f64): Ints {
  return arena.ints(<i64>length);
}
