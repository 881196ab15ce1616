/** Bytes before every block: two links of its arena's list, its class id and its length. */
export const HEADER_SIZE: usize = 16;

/**
 * An array whose reference is the address of its data. Indexing is a bare load or store in the
 * release build and is bounds-checked in the build that tests use.
 */
@unmanaged
@final
export class Ptr<T> {
  @inline
  get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  /** The address of entry `i`, for SIMD kernels. One past the end is allowed. */
  @inline
  at(i: i32): usize {
    if (!ASC_NO_ASSERT) assert(<u32>i <= <u32>this.length, "address out of range");
    return changetype<usize>(this) + ((<usize>i) << alignof<T>());
  }

  @inline
  @operator("[]")
  get(i: i32): T {
    if (!ASC_NO_ASSERT) assert(<u32>i < <u32>this.length, "read out of range");
    return load<T>(changetype<usize>(this) + ((<usize>i) << alignof<T>()));
  }

  @inline
  @operator("[]=")
  set(i: i32, value: T): void {
    if (!ASC_NO_ASSERT) assert(<u32>i < <u32>this.length, "write out of range");
    store<T>(changetype<usize>(this) + ((<usize>i) << alignof<T>()), value);
  }

  swap(i: i32, j: i32): void {
    const kept = this.get(i);
    this.set(i, this.get(j));
    this.set(j, kept);
  }

  clear(): Ptr<T> {
    memory.fill(this.at(0), 0, (<usize>this.length) << alignof<T>());
    return this;
  }

  fill(value: T): Ptr<T> {
    for (let i = 0, n = this.length; i < n; i++) this.set(i, value);
    return this;
  }

  /** Overwrites the start of this array with all of `source`. */
  copyFrom(source: Ptr<T>): Ptr<T> {
    this.copyRange(0, source, 0, source.length);
    return this;
  }

  copyRange(to: i32, source: Ptr<T>, from: i32, count: i32): void {
    if (!ASC_NO_ASSERT) assert(to + count <= this.length && from + count <= source.length);
    memory.copy(this.at(to), source.at(from), (<usize>count) << alignof<T>());
  }
}

export type Floats = Ptr<f64>;
export type Ints = Ptr<i32>;
