// Times our side and each peer in turns, so that both meet the same load, and keeps the best of each.
import type { Comparison, PeerResult } from "./comparison.js";
import { AbsentPeer, runPeer } from "./peer.js";
import { portableComparisons } from "./portable.js";
import { sparseComparisons } from "./sparse.js";
import { type Row, type Settings, short, type Table, verdict } from "./table.js";
import { fastest, inNewProcess, timeOnce, timeWarm } from "./timing.js";

const comparisons = [...portableComparisons, ...sparseComparisons];

/** CPU seconds: of a first call, of the whole process until then, and of the best later call. */
type Times = Record<"first" | "process" | "warm", number>;

/** For a new process, such as each peer has. */
export function timeOurSide(name: string): Times {
  const work = (comparisons.find((own) => own.name === name) as Comparison).prepare();
  const first = timeOnce(work).seconds;
  const { user, system } = process.cpuUsage();
  return { first, process: (user + system) / 1e6, warm: timeWarm(work).seconds };
}

/** What `action` returns, or why it could not. */
function unlessAbsent<T>(action: () => T): T | AbsentPeer {
  try {
    return action();
  } catch (error) {
    if (error instanceof AbsentPeer) return error;
    throw error;
  }
}

function measure(comparison: Comparison, rounds: number): Row {
  const { name, peer, target, isCold } = comparison;
  const work = unlessAbsent(() => comparison.prepare());
  if (work instanceof AbsentPeer) return { work: name, result: `skipped: ${work.message}` };

  const ours: Times[] = [];
  const theirs: PeerResult[] = [];
  let absence: AbsentPeer | undefined;
  for (let round = 0; round < rounds; round++) {
    ours.push(inNewProcess("our-side", name));
    const results = unlessAbsent(() => comparison.variants().map(runPeer));
    if (results instanceof AbsentPeer) absence = results;
    else theirs.push(...results);
  }
  const best = (kind: keyof Times): number => Math.min(...ours.map((times) => times[kind]));
  const own = { work: name, "warm, s": best("warm"), "first call, s": best("first"), peer };
  if (absence) return { ...own, result: `skipped: ${absence.message}` };

  const rival = fastest(theirs);
  const speed = rival.seconds / best(isCold ? "process" : "warm");
  const agreement = comparison.compare(work(), rival).map(({ name, value, most }) => {
    if (!(value <= most)) process.exitCode = 1;
    return `${name} ${short(value)}${value <= most ? "" : ` (OVER ${short(most)})`}`;
  });
  return {
    ...own,
    "peer, s": rival.seconds,
    "our speed": speed,
    target,
    result: verdict(speed >= target),
    agreement: agreement.join(", "),
  };
}

export function peerTable({ rounds, wants }: Settings): Table {
  const rows = comparisons.filter(({ name }) => wants(name)).map((own) => measure(own, rounds));
  return { title: "Beside native tools", rows };
}
