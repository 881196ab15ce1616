import { MeniscusError } from "../support/error.js";
import { instantiate, MOST_MEMORY } from "./instance.js";

/** An address in an engine's memory. The tag keeps different kinds apart. */
export type Pointer<Tag extends string> = number & { readonly tag: Tag };
export type Floats = Pointer<"floats">;
export type Ints = Pointer<"ints">;
export type ArenaPointer = Pointer<"arena">;

/** What `callHost` in assembly/host.ts reaches. */
type HostFunction = (input: Floats, output: Floats) => boolean | void;

interface MemoryKernels {
  openScope(): ArenaPointer;
  closeScope(scope: ArenaPointer): void;
  createArena(): ArenaPointer;
  freeArena(arena: ArenaPointer): void;
  allocateFloats(arena: ArenaPointer, length: number): Floats;
  allocateInts(arena: ArenaPointer, length: number): Ints;
  takeFailedRequest(): number;
}

/** Allocates arrays that are freed together. Given a length, their contents are undefined. */
export class Arena {
  /** False once the scope that this arena is has closed. */
  isOpen = true;

  constructor(
    private readonly engine: Engine,
    readonly pointer: ArenaPointer,
  ) {}

  floats(contents: number | Float64Array): Floats {
    const length = typeof contents === "number" ? contents : contents.length;
    const array = this.engine.kernels<MemoryKernels>().allocateFloats(this.pointer, length);
    if (typeof contents !== "number") this.engine.floatView(array).set(contents);
    return array;
  }

  ints(contents: number | Int32Array): Ints {
    const length = typeof contents === "number" ? contents : contents.length;
    const array = this.engine.kernels<MemoryKernels>().allocateInts(this.pointer, length);
    if (typeof contents !== "number") this.engine.intView(array).set(contents);
    return array;
  }

  free(): void {
    this.engine.kernels<MemoryKernels>().freeArena(this.pointer);
  }
}

/** One instance of the Wasm core. All calls into it go through `scoped`. */
export class Engine {
  readonly #exports: unknown;
  readonly #memory: WebAssembly.Memory;
  readonly #hostFunctions: HostFunction[] = [];

  constructor(memoryLimit = MOST_MEMORY) {
    const { exports, memory } = instantiate(memoryLimit, {
      callHost: (id: number, input: Floats, output: Floats) =>
        this.#hostFunctions[id](input, output),
    });
    this.#exports = exports;
    this.#memory = memory;
  }

  /** The exports of assembly/index.ts. Each wrapper declares the ones that it uses. */
  kernels<Kernels>(): Kernels {
    return this.#exports as Kernels;
  }

  get bytes(): number {
    return this.#memory.buffer.byteLength;
  }

  /** Runs `work` with an arena for temporaries, and turns traps into errors that give a cause. */
  scoped<T>(work: (scope: Arena) => T): T {
    const kernels = this.kernels<MemoryKernels>();
    const registered = this.#hostFunctions.length;
    let scope: Arena | undefined;
    try {
      scope = new Arena(this, kernels.openScope());
      return work(scope);
    } catch (error) {
      throw this.explain(error);
    } finally {
      this.#hostFunctions.length = registered;
      if (scope) {
        scope.isOpen = false;
        kernels.closeScope(scope.pointer);
      }
    }
  }

  /** Lets kernels call a function by the returned number, until the present scope closes. */
  register(call: HostFunction): number {
    return this.#hostFunctions.push(call) - 1;
  }

  /** Builds something in an arena of its own, which is freed if the building fails. */
  lasting<T>(build: (arena: Arena) => T): T {
    return this.scoped(() => {
      const arena = new Arena(this, this.kernels<MemoryKernels>().createArena());
      try {
        return build(arena);
      } catch (error) {
        arena.free();
        throw error;
      }
    });
  }

  /** Valid only until the next call that may allocate, since memory moves when it grows. */
  floatView(array: Floats): Float64Array {
    return new Float64Array(this.#memory.buffer, array >>> 0, this.lengthOf(array));
  }

  intView(array: Ints): Int32Array {
    return new Int32Array(this.#memory.buffer, array >>> 0, this.lengthOf(array));
  }

  readFloats(array: Floats): Float64Array {
    return this.floatView(array).slice();
  }

  readInts(array: Ints): Int32Array {
    return this.intView(array).slice();
  }

  private lengthOf(array: Floats | Ints): number {
    return new Int32Array(this.#memory.buffer, (array >>> 0) - 4, 1)[0];
  }

  private explain(cause: unknown): unknown {
    const isAssertion = cause instanceof Error && cause.message.startsWith("abort: ");
    if (!(cause instanceof WebAssembly.RuntimeError) && !isAssertion) return cause;
    const requested = this.kernels<MemoryKernels>().takeFailedRequest();
    if (requested === 0) {
      const message = `The numerical core failed (${cause.message}). Please report this as a bug.`;
      return new MeniscusError("internal", message, { cause });
    }
    return new MeniscusError(
      "out-of-memory",
      `Out of memory: a block of ${mebibytes(requested)} did not fit in a heap of ` +
        `${mebibytes(this.bytes)}. WebAssembly allows 4 GiB in all and 1 GiB in one block. ` +
        "Use a smaller problem, or an iterative method.",
      { cause },
    );
  }
}

function mebibytes(bytes: number): string {
  return `${Number((bytes / 2 ** 20).toPrecision(3))} MiB`;
}
