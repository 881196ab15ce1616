import { Arena } from "./arena";
import { NONE } from "./integers";
import { createList, List } from "./list";
import { Ints } from "./pointer";

/** The next entry of the bucket, a key of five numbers, and a value. */
const ENTRY = 7;

/** A map from sets of up to four vertices, each with a tag, to integers. */
@final
export class TupleMap {
  private arena: Arena;
  private buckets: Ints;
  private entries: List<i32>;
  /** The set in rising order, padded with `NONE`, and then the tag. */
  private key: Ints;
  private size: i32;

  static create(arena: Arena, expected: i32): TupleMap {
    const map = arena.create<TupleMap>();
    map.arena = arena;
    map.buckets = arena.ints(1 << (32 - clz(expected | 15))).fill(NONE);
    map.entries = createList<i32>(arena, ENTRY * (expected + 1));
    map.key = arena.ints(5);
    return map;
  }

  /** Starts an empty key. */
  begin(): TupleMap {
    v128.store(this.key.at(0), i32x4.splat(NONE));
    this.key[4] = 0;
    this.size = 0;
    return this;
  }

  /** Adds a vertex to the key. Its label, below 256, becomes part of the tag. */
  add(vertex: i32, label: i32 = 0): TupleMap {
    const key = this.key;
    let at = this.size++;
    for (; at > 0 && key[at - 1] > vertex; at--) key[at] = key[at - 1];
    key[at] = vertex;
    const below = key[4] & ((1 << (8 * at)) - 1);
    key[4] = ((key[4] - below) << 8) | (label << (8 * at)) | below;
    return this;
  }

  /** The value at the key, or `NONE`. */
  find(): i32 {
    const entries = this.entries.items;
    const key = this.key.at(0);
    const vertices = v128.load(key);
    for (let at = this.buckets[this.bucketOf(key)]; at != NONE; at = entries[at]) {
      const isSame = i32x4.all_true(i32x4.eq(vertices, v128.load(entries.at(at + 1))));
      if (isSame && entries[at + 5] == this.key[4]) return entries[at + 6];
    }
    return NONE;
  }

  /** The value at the key. A new key gets `value`. */
  findOrSet(value: i32): i32 {
    const found = this.find();
    if (found != NONE) return found;
    const at = this.entries.length;
    memory.copy(this.entries.extend(ENTRY) + 4, this.key.at(0), 20);
    this.entries[at + 6] = value;
    this.link(at);
    if (at > ENTRY * this.buckets.length) this.spread();
    return value;
  }

  /** Neighbouring vertices get neighbouring buckets, which spares the cache. */
  private bucketOf(key: usize): i32 {
    const rest = load<i32>(key, 4) + 7 * load<i32>(key, 8) + 31 * load<i32>(key, 16);
    const scattered = (rest * 0x61c88647) >>> 24;
    return (13 * load<i32>(key) + scattered) & (this.buckets.length - 1);
  }

  private link(at: i32): void {
    const bucket = this.bucketOf(this.entries.at(at + 1));
    this.entries[at] = this.buckets[bucket];
    this.buckets[bucket] = at;
  }

  private spread(): void {
    this.buckets = this.arena.grow(this.buckets, 4 * <i64>this.buckets.length).fill(NONE);
    for (let at = 0; at < this.entries.length; at += ENTRY) this.link(at);
  }
}
