import { Arena } from "./arena";
import { Ints } from "./pointer";

/** Marks the end of a linked list, or the lack of a parent or partner. */
export const NONE: i32 = -1;

/** 0, 1, ..., n - 1. */
export function identity(arena: Arena, n: i32): Ints {
  const result = arena.ints(n);
  for (let i = 0; i < n; i++) result[i] = i;
  return result;
}

export function inversePermutation(arena: Arena, permutation: Ints): Ints {
  const inverse = arena.ints(permutation.length);
  for (let i = 0, n = permutation.length; i < n; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** Turns the size of list i, held at i + 1, into the start of each list. Returns the total. */
export function accumulate(start: Ints): i32 {
  let total = 0;
  for (let i = 0, n = start.length; i < n; i++) {
    total += start[i];
    start[i] = total;
  }
  return total;
}

/** The items 0, 1, ... sorted by key: those with key k are `items[start[k] .. start[k + 1])`. */
export class Groups {
  start: Ints;
  items: Ints;

  /** Items whose key is `NONE` are left out. The sort is stable. */
  static byKey(arena: Arena, keys: Ints, keyCount: i32): Groups {
    const start = arena.ints(keyCount + 1).clear();
    for (let i = 0, n = keys.length; i < n; i++) if (keys[i] != NONE) start[keys[i] + 1] += 1;
    const items = arena.ints(accumulate(start));
    const next = arena.copy(start);
    for (let i = 0, n = keys.length; i < n; i++) {
      const key = keys[i];
      if (key == NONE) continue;
      items[next[key]] = i;
      next[key] += 1;
    }
    arena.free(next);
    const groups = arena.create<Groups>();
    groups.start = start;
    groups.items = items;
    return groups;
  }
}

/** The root of v in a union-find forest, whose paths are halved on the way. */
export function representative(link: Ints, v: i32): i32 {
  while (link[v] != v) {
    link[v] = link[link[v]];
    v = link[v];
  }
  return v;
}
