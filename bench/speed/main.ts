// npm run bench -- [SUITE or WORK ...] [--rounds N] [--json FILE]
import fs from "node:fs";
import os from "node:os";
import { parseArgs } from "node:util";
import { accuracyTable } from "./accuracy.js";
import { browserTable } from "./browser.js";
import { kernelTable } from "./kernels.js";
import { peerTable } from "./peers.js";
import { profileTable } from "./profile.js";
import { bulkScalingTable, scalingTable } from "./scaling.js";
import { startTable } from "./start.js";
import { type Settings, type Table, toMarkdown } from "./table.js";

const SUITES: Record<string, (settings: Settings) => Table | Promise<Table>> = {
  peers: peerTable,
  accuracy: accuracyTable,
  kernels: kernelTable,
  profile: profileTable,
  scaling: scalingTable,
  following: bulkScalingTable,
  start: startTable,
  browser: browserTable,
};

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: {
    json: { type: "string" },
    rounds: { type: "string", default: "2" },
  },
});

const named = words.filter((word) => word in SUITES);
const filters = words.filter((word) => !(word in SUITES));
const settings: Settings = {
  rounds: Math.max(1, Number(flags.rounds) || 1),
  wants: (name) => filters.length === 0 || filters.some((word) => name.includes(word)),
};
const chosen = named.length > 0 ? named : filters.length > 0 ? ["peers"] : Object.keys(SUITES);
const machine = { cpu: os.cpus()[0]?.model, node: process.version };
const tables: Record<string, Table> = {};
console.log(`On ${machine.cpu}, with Node ${machine.node}`);
for (const name of chosen) {
  const table = (tables[name] = await SUITES[name](settings));
  console.log(table.rows.length > 0 ? toMarkdown(table) : `Nothing in ${name} has that name.`);
  if (flags.json) fs.writeFileSync(flags.json, JSON.stringify({ ...machine, ...tables }, null, 2));
}
