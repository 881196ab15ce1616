import { Floats, HEADER_SIZE, Ints, Ptr } from "./pointer";

/** The runtime's cap on one allocation, less room for its own bookkeeping. */
const LARGEST_BLOCK: u64 = (1 << 30) - 64;

// Where a block's header keeps each item. Virtual calls expect the class id at -8.
const NEWER: usize = 16;
const OLDER: usize = 12;
const CLASS_ID: usize = 8;
const LENGTH: usize = 4;

/** Running out of memory is a bare trap. The host recognises it by this being non-zero. */
let bytesRequested: f64 = 0;

export function takeFailedRequest(): f64 {
  const bytes = bytesRequested;
  bytesRequested = 0;
  return bytes;
}

/**
 * Owns blocks of memory, and frees them together. All arrays and objects live in an arena, so
 * nothing leaks when an error unwinds the stack, and the garbage collector is never needed.
 */
@final
export class Arena {
  private newest: usize;

  /** An array with undefined contents. */
  array<T>(length: i64): Ptr<T> {
    const block = this.allocate((<u64>length) << alignof<T>(), 0);
    store<i32>(block - LENGTH, <i32>length);
    return changetype<Ptr<T>>(block);
  }

  floats(length: i64): Floats {
    return this.array<f64>(length);
  }

  ints(length: i64): Ints {
    return this.array<i32>(length);
  }

  /** Some vectors of one length. */
  vectors(count: i32, length: i32): Ptr<Floats> {
    const list = this.array<Floats>(count);
    for (let k = 0; k < count; k++) list[k] = this.floats(length);
    return list;
  }

  copy<T>(source: Ptr<T>): Ptr<T> {
    return this.array<T>(source.length).copyFrom(source);
  }

  /** A larger array that takes the place of `old` and starts with its contents. */
  grow<T>(old: Ptr<T>, length: i64): Ptr<T> {
    const larger = this.array<T>(length).copyFrom(old);
    this.free(old);
    return larger;
  }

  /** The first `length` entries of `old`, in an array that takes its place. */
  trim<T>(old: Ptr<T>, length: i32): Ptr<T> {
    if (length == old.length) return old;
    const smaller = this.array<T>(length);
    smaller.copyRange(0, old, 0, length);
    this.free(old);
    return smaller;
  }

  /** An object with every field zero. It stands in for `new`: no constructor runs. */
  create<T>(): T {
    const block = this.allocate(offsetof<T>(), idof<T>());
    memory.fill(block, 0, offsetof<T>());
    return changetype<T>(block);
  }

  /** An arena that is freed with this one, and can be cleared or freed sooner. */
  child(): Arena {
    return this.create<Arena>();
  }

  /** Frees one array, object or child arena of this arena. */
  free<T>(owned: T): void {
    this.release(changetype<usize>(owned));
  }

  clear(): void {
    while (this.newest != 0) this.release(this.newest);
  }

  /** Frees `owned` and everything that was allocated here after it. */
  unwindTo<T>(owned: T): void {
    while (this.newest != changetype<usize>(owned)) this.release(this.newest);
    this.release(this.newest);
  }

  private allocate(bytes: u64, classId: u32): usize {
    bytesRequested = <f64>bytes + <f64>HEADER_SIZE;
    if (bytes > LARGEST_BLOCK) unreachable();
    const block = heap.alloc(<usize>bytes + HEADER_SIZE) + HEADER_SIZE;
    bytesRequested = 0;
    store<usize>(block - NEWER, 0);
    store<usize>(block - OLDER, this.newest);
    store<u32>(block - CLASS_ID, classId);
    if (this.newest != 0) store<usize>(this.newest - NEWER, block);
    this.newest = block;
    return block;
  }

  private release(block: usize): void {
    if (load<u32>(block - CLASS_ID) == idof<Arena>()) changetype<Arena>(block).clear();
    const newer = load<usize>(block - NEWER);
    const older = load<usize>(block - OLDER);
    assert(newer != 0 || block == this.newest, "the block belongs to another arena");
    if (newer != 0) store<usize>(newer - OLDER, older);
    else this.newest = older;
    if (older != 0) store<usize>(older - NEWER, newer);
    heap.free(block - HEADER_SIZE);
  }
}

/** Owns what outlives a call. */
export const lasting = changetype<Arena>(memory.data(16));

const scratch = changetype<Arena>(memory.data(16));

/** An arena for temporaries. Scopes nest: closing one closes all that were opened after it. */
export function openScope(): Arena {
  return scratch.child();
}

export function closeScope(scope: Arena): void {
  scratch.unwindTo(scope);
}
