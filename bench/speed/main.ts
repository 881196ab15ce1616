// Times our side and each peer in turns, so that both meet the same load, and keeps the best of each.
import os from "node:os";
import { parseArgs } from "node:util";
import type { Comparison, PeerResult } from "./comparison.js";
import { comparisons } from "./index.js";
import { AbsentPeer, runPeer } from "./peer.js";
import { bulkScalingTable, scalingTable } from "./scaling.js";
import { fastest, timeCold, type Timed, timeOnce, timeWarm } from "./timing.js";

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { cold: { type: "string" }, rounds: { type: "string", default: "2" } },
});

function short(value: number): string {
  return value < 1e-3 && value > 0 ? value.toExponential(0) : String(Number(value.toPrecision(3)));
}

function print(rows: string[][]): void {
  console.log(rows.map((row) => `| ${row.join(" | ")} |\n`).join(""));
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

async function measure(comparison: Comparison): Promise<string[]> {
  const { name, peer, target } = comparison;
  const work = unlessAbsent(() => comparison.prepare());
  if (work instanceof AbsentPeer) return [name, "", "", `skipped: ${work.message}`, "", "", ""];

  const ours: Timed<unknown>[] = [];
  const theirs: PeerResult[] = [];
  let absence: AbsentPeer | undefined;
  for (let round = 0; round < Math.max(1, Number(flags.rounds) || 1); round++) {
    ours.push(await timeWarm(name, work));
    const results = unlessAbsent(() => comparison.variants().map(runPeer));
    if (results instanceof AbsentPeer) absence = results;
    else theirs.push(...results);
  }
  const best = fastest(ours);
  const own = [name, short(best.seconds), short(timeCold(name))];
  if (absence) return [...own, `${peer} skipped: ${absence.message}`, "", "", ""];

  const rival = fastest(theirs);
  const speed = rival.seconds / best.seconds;
  const agreement = comparison.compare(best.result, rival).map(({ name, value, most }) => {
    if (!(value <= most)) process.exitCode = 1;
    return `${name} ${short(value)}${value <= most ? "" : ` (OVER ${short(most)})`}`;
  });
  const aim = `${short(target)}${speed >= target ? "" : " (MISSED)"}`;
  return [...own, `${peer} ${short(rival.seconds)}`, short(speed), aim, agreement.join(", ")];
}

const cold = comparisons.find(({ name }) => name === flags.cold);
if (cold) {
  console.log(timeOnce(cold.prepare()).seconds);
} else {
  const header = [
    "work",
    "warm, s",
    "first call, s",
    "peer, s",
    "our speed",
    "target",
    "agreement",
  ];
  const rows = [header, header.map(() => "---")];
  for (const comparison of comparisons) {
    const isSelected = words.length === 0 || words.some((word) => comparison.name.includes(word));
    if (isSelected) rows.push(await measure(comparison));
  }
  console.log(`\nCPU time on ${os.cpus()[0]?.model}, Node ${process.version}\n`);
  if (rows.length > 2) print(rows);
  if (words.length === 0 || words.includes("scaling")) print(scalingTable());
  if (words.length === 0 || words.includes("following")) print(bulkScalingTable());
}
