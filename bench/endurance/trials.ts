// Long lives and many deaths of simulations, in Node or in a page. Both must let us call the collector.
import { MeniscusError } from "meniscus";
import { Frame, SPECIMENS } from "../specimens/index.js";

/** A weak reference holds on until the task ends, so the memories of dropped simulations are only counted. */
const memories: WeakRef<WebAssembly.Memory>[] = [];
const dropped = { isOn: false, count: 0 };
const registry = new FinalizationRegistry(() => dropped.count--);
const LEAST_MEMORY = 2 ** 17;

WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
  construct(Memory, [limits]) {
    const memory = new Memory(limits);
    if (dropped.isOn) {
      registry.register(memory, dropped.count++);
    } else {
      memories.push(new WeakRef(memory));
    }
    return memory;
  },
});

/** The JavaScript heap with its arrays, and all Wasm memories, after a collection. */
async function megabytesInUse(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    globalThis.gc?.();
  }
  const live = memories.splice(0).filter((own) => own.deref());
  memories.push(...live);
  const wasm = live.reduce((sum, own) => sum + (own.deref()?.buffer.byteLength ?? 0), 0);
  const node = globalThis.process?.memoryUsage();
  const heap = node
    ? node.heapUsed + node.arrayBuffers
    : Reflect.get(performance, "memory").usedJSHeapSize;
  return (heap + wasm + dropped.count * LEAST_MEMORY) / 1e6;
}

/** The memory after a fifth of some repetitions, and after all. */
async function levels(count: number, action: () => void): Promise<number[]> {
  const marks = [];
  for (const share of [0.2, 0.8]) {
    for (let k = 0; k < share * count; k++) action();
    marks.push(await megabytesInUse());
  }
  return marks;
}

export interface Outcome {
  readonly stepping: number[];
  readonly dropping: number[];
  /** How often the run came to its end, and was taken back to its start. */
  readonly restarts: number;
}

export async function endure(name: string, steps: number, simulations: number): Promise<Outcome> {
  const start = (): ReturnType<(typeof SPECIMENS)[string]> => SPECIMENS[name](new Frame());
  dropped.isOn = false;
  const simulation = start();
  const first = simulation.checkpoint();
  let restarts = 0;
  const stepping = await levels(steps, () => {
    try {
      if (simulation.step().status === "done") return void simulation.measure();
    } catch (error) {
      if (!(error instanceof MeniscusError) || /internal|memory/.test(error.code)) throw error;
    }
    simulation.restore(first);
    restarts++;
  });
  simulation.dispose();
  dropped.isOn = true;
  return { stepping, dropping: await levels(simulations, () => start().step()), restarts };
}
