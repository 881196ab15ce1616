import { Arena } from "./arena";
import { Ptr } from "./pointer";

/** An array that grows. Addresses from `at` die at the next `push`. */
@final
export class List<T> {
  /** May be lowered, to drop the last items. */
  length: i32;
  arena: Arena;
  items: Ptr<T>;

  @inline
  @operator("[]")
  get(i: i32): T {
    if (!ASC_NO_ASSERT) assert(i < this.length, "read beyond a list");
    return this.items[i];
  }

  @inline
  @operator("[]=")
  set(i: i32, value: T): void {
    if (!ASC_NO_ASSERT) assert(i < this.length, "write beyond a list");
    this.items[i] = value;
  }

  @inline
  at(i: i32): usize {
    return this.items.at(i);
  }

  @inline
  push(value: T): void {
    this.extend(1);
    this.items[this.length - 1] = value;
  }

  /** Adds `count` undefined items, and returns the address of the first. */
  @inline
  extend(count: i32): usize {
    const old = this.length;
    if (old + count > this.items.length) this.makeRoom(count);
    this.length = old + count;
    return this.items.at(old);
  }

  toArray(arena: Arena): Ptr<T> {
    const array = arena.array<T>(this.length);
    array.copyRange(0, this.items, 0, this.length);
    return array;
  }

  private makeRoom(count: i32): void {
    this.items = this.arena.grow(this.items, 2 * <i64>this.length + count);
  }
}

export function createList<T>(arena: Arena, capacity: i32 = 8): List<T> {
  const list = arena.create<List<T>>();
  list.arena = arena;
  list.items = arena.array<T>(capacity);
  return list;
}
