// Where the time of a step goes, by V8's sampling profiler, and how time and memory grow.
import fs from "node:fs";
import { type Profiler, Session } from "node:inspector/promises";
import { type Row, type Settings, type Table, verdict } from "./table.js";
import { inNewProcess, timeOnce } from "./timing.js";
import { solveAllAtOnce, type Start, WORKLOADS } from "./workloads.js";

type Part = "geometry" | "assembly" | "solve" | "TypeScript" | "callbacks";

interface Profile {
  readonly milliseconds: number;
  readonly megabytes: number;
  readonly shares: Record<Part, number>;
}

/** In milliseconds. The compiler needs the first to get through the TypeScript of a step. */
const [WARM_UP, SAMPLING] = [2000, 1000];
const ALL_AT_ONCE = "spaceTimeDiffusion";
/** In percent, of the time outside the user's callbacks. */
const MOST_TYPESCRIPT = 15;

/** The first that fits a Wasm function. One that fits none belongs to its caller's part. */
const FOLDERS: [RegExp, Part][] = [
  [/^assembly\/(solve|sparse\/(direct|ordering|cyclic)|front\/(framed|sweeps|solution))/, "solve"],
  [/^assembly\/(cut|search|mesh\/(?!cell-map|lattice|shape)|front\/(neck|extents))/, "geometry"],
  [/^assembly\/(assemble|front)/, "assembly"],
];

function partOf({ functionName, url }: Profiler.ProfileNode["callFrame"], caller: Part): Part {
  if (url.startsWith("wasm:")) {
    const inherited = caller === "TypeScript" ? "assembly" : caller;
    return FOLDERS.find(([pattern]) => pattern.test(functionName))?.[1] ?? inherited;
  }
  // These loops call a function of the user, and check its results.
  return /^callAt/.test(functionName) || caller === "callbacks" ? "callbacks" : "TypeScript";
}

function sharesOf({ nodes }: Profiler.Profile): Profile["shares"] {
  const hits = { geometry: 0, assembly: 0, solve: 0, TypeScript: 0, callbacks: 0 };
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const visit = (
    { callFrame, children = [], hitCount = 0 }: Profiler.ProfileNode,
    caller: Part,
  ): void => {
    if (callFrame.url.startsWith("node:")) return;
    const part = partOf(callFrame, caller);
    hits[part] += hitCount;
    for (const child of children) visit(byId.get(child) as Profiler.ProfileNode, part);
  };
  visit(nodes[0], "TypeScript");
  const total = Object.values(hits).reduce((sum, count) => sum + count);
  for (const part of Object.keys(hits) as Part[])
    hits[part] = Math.round((100 * hits[part]) / total);
  return hits;
}

/** For a new process. */
export async function profileOf(name: string, scale: string): Promise<Profile> {
  // The same code as in the package, but with the names of its functions.
  const named = new WebAssembly.Module(fs.readFileSync("build/release.wasm"));
  const Module = new Proxy(WebAssembly.Module, { construct: () => named });
  Object.assign(WebAssembly, { Module });

  const idle = process.resourceUsage().maxRSS;
  const start = (): ReturnType<Start> | undefined => WORKLOADS[name]?.(Number(scale));
  let flow = start();
  const step = (): void => {
    if (!flow) solveAllAtOnce(Number(scale));
    // On a fast machine, a drifting interface has time to leave the mesh.
    else if (flow.step().status !== "done") flow = start();
  };
  const repeat = (least: number): number[] => {
    const times = [];
    for (const end = Date.now() + least; times.length < 2 || Date.now() < end;)
      times.push(timeOnce(step).seconds);
    return times;
  };
  const milliseconds = 1000 * Math.min(...repeat(WARM_UP));
  const megabytes = Math.round((process.resourceUsage().maxRSS - idle) / 1000);
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.start");
  repeat(SAMPLING);
  const { profile } = await session.post("Profiler.stop");
  return { milliseconds, megabytes, shares: sharesOf(profile) };
}

function rowOf(name: string): Row {
  const [usual, large] = ["1", "10"].map((scale) => inNewProcess<Profile>("profile", name, scale));
  const glueOf = ({ shares }: Profile): number =>
    Math.round((100 * shares.TypeScript) / (100 - shares.callbacks));
  return {
    model: name,
    ms: usual.milliseconds,
    "ms, tenfold": large.milliseconds,
    MB: usual.megabytes,
    "MB, tenfold": large.megabytes,
    ...usual.shares,
    "TypeScript, tenfold": large.shares.TypeScript,
    result: verdict(Math.max(glueOf(usual), glueOf(large)) < MOST_TYPESCRIPT),
  };
}

export function profileTable({ wants }: Settings): Table {
  const rows = [...Object.keys(WORKLOADS), ALL_AT_ONCE].filter(wants).map(rowOf);
  return { title: "A step of each model, with its parts in percent", rows };
}
