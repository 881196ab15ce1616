import { Arena } from "./arena";
import { NONE } from "./integers";
import { Floats, Ints } from "./pointer";

/** A binary heap of the items 0 .. capacity - 1, least key first, whose keys can change. */
@final
export class Heap {
  size: i32;
  private items: Ints;
  private keys: Floats;
  private placeOf: Ints;

  static create(arena: Arena, capacity: i32): Heap {
    const queue = arena.create<Heap>();
    queue.items = arena.ints(capacity);
    queue.keys = arena.floats(capacity);
    queue.placeOf = arena.ints(capacity).fill(NONE);
    return queue;
  }

  has(item: i32): bool {
    return this.placeOf[item] != NONE;
  }

  keyOf(item: i32): f64 {
    return this.keys[this.placeOf[item]];
  }

  /** Inserts the item, or changes its key. */
  put(item: i32, key: f64): void {
    const place = this.placeOf[item];
    if (place == NONE) this.rise(this.size++, item, key);
    else if (key < this.keys[place]) this.rise(place, item, key);
    else this.sink(place, item, key);
  }

  pop(): i32 {
    const least = this.items[0];
    const last = --this.size;
    if (last > 0) this.sink(0, this.items[last], this.keys[last]);
    this.placeOf[least] = NONE;
    return least;
  }

  clear(): void {
    while (this.size > 0) this.placeOf[this.items[--this.size]] = NONE;
  }

  private rise(place: i32, item: i32, key: f64): void {
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (this.keys[parent] <= key) break;
      this.settle(place, this.items[parent], this.keys[parent]);
      place = parent;
    }
    this.settle(place, item, key);
  }

  private sink(place: i32, item: i32, key: f64): void {
    const keys = this.keys;
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && keys[child + 1] < keys[child]) child++;
      if (key <= keys[child]) break;
      this.settle(place, this.items[child], keys[child]);
      place = child;
    }
    this.settle(place, item, key);
  }

  private settle(place: i32, item: i32, key: f64): void {
    this.items[place] = item;
    this.keys[place] = key;
    this.placeOf[item] = place;
  }
}
