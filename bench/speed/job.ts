// What a suite can ask of a new process. It loads none of the suites' libraries, whose start and
// whose share of the heap would be counted as ours.
import { timeOurSide } from "./peers.js";
import { timeByClock } from "./portable.js";
import { profileOf } from "./profile.js";

const JOBS: Record<string, (...words: string[]) => unknown> = {
  "our-side": timeOurSide,
  "by-clock": timeByClock,
  profile: profileOf,
};

const [job, ...words] = process.argv.slice(2);
console.log(JSON.stringify(await JOBS[job](...words)));
