// Times our side and each peer in turns, so that both meet the same load, and keeps the best of each.
import type { Comparison, PeerResult } from "./comparison.js";
import { AbsentPeer, runPeer } from "./peer.js";
import { portableComparisons } from "./portable.js";
import { sparseComparisons } from "./sparse.js";
import { type Row, type Settings, short, type Table, verdict } from "./table.js";
import { fastest, inNewProcess, type Timed, timeOnce, timeWarm } from "./timing.js";

const comparisons = [...portableComparisons, ...sparseComparisons];

/** The CPU time of a first call, and of its whole process. */
export function firstRun(name: string): { seconds: number; process: number } {
  const { prepare } = comparisons.find((own) => own.name === name) as Comparison;
  const { seconds } = timeOnce(prepare());
  const { user, system } = process.cpuUsage();
  return { seconds, process: (user + system) / 1e6 };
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

  const warm: Timed<unknown>[] = [];
  const cold: ReturnType<typeof firstRun>[] = [];
  const theirs: PeerResult[] = [];
  let absence: AbsentPeer | undefined;
  for (let round = 0; round < rounds; round++) {
    warm.push(timeWarm(work));
    cold.push(inNewProcess("first-run", name));
    const results = unlessAbsent(() => comparison.variants().map(runPeer));
    if (results instanceof AbsentPeer) absence = results;
    else theirs.push(...results);
  }
  const [best, first] = [fastest(warm), fastest(cold)];
  const own = { work: name, "warm, s": best.seconds, "first call, s": first.seconds, peer };
  if (absence) return { ...own, result: `skipped: ${absence.message}` };

  const rival = fastest(theirs);
  const speed = rival.seconds / (isCold ? first.process : best.seconds);
  const agreement = comparison.compare(best.result, rival).map(({ name, value, most }) => {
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
