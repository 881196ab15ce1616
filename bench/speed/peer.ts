import { spawnSync } from "node:child_process";
import type { PeerResult } from "./comparison.js";

/** A peer that cannot run here, most often because it is not installed. */
export class AbsentPeer extends Error {}

/** Runs a program of bench/peers, and returns the last line that it printed. */
export function runPeer([program, ...args]: string[]): PeerResult {
  const { status, stdout, stderr, error } = spawnSync(`bench/peers/${program}`, args, {
    encoding: "utf8",
  });
  if (status === 0) return JSON.parse(stdout.trim().split("\n").at(-1) ?? "");
  const lines = stderr?.trim().split("\n") ?? [];
  throw new AbsentPeer(error?.message ?? lines.find((line) => /error/i.test(line)) ?? lines.at(-1));
}
