// Error against time, for both sides at several resolutions. The plots go to out/.
import fs from "node:fs";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { Surface } from "meniscus";
import type { PeerResult } from "./comparison.js";
import { cutPoissonError, solveCutPoisson } from "./fem.js";
import { risingBubbleError, shrinkingSphereError } from "./flows.js";
import { AbsentPeer, runPeer } from "./peer.js";
import type { Settings, Table } from "./table.js";
import { timeOnce } from "./timing.js";

type Sample = { method: string; setting: string; seconds: number; error: number };

/** The least setting is run twice, since its first run warms the code up. */
function ours<Result>(
  method: string,
  settings: number[][],
  run: (...setting: number[]) => Result,
  errorOf: (result: Result) => number = Number,
): Sample[] {
  run(...settings[0]);
  return settings.map((setting) => {
    const { seconds, result } = timeOnce(() => run(...setting));
    return { method, setting: setting.join(" "), seconds, error: errorOf(result) };
  });
}

function theirs(
  method: string,
  program: string,
  settings: string[],
  errorOf: (result: PeerResult) => number,
): Sample[] {
  try {
    return settings.map((setting) => {
      const result = runPeer([program, ...setting.split(" ")]);
      return { method, setting, seconds: result.seconds, error: errorOf(result) };
    });
  } catch (error) {
    if (error instanceof AbsentPeer) return [];
    throw error;
  }
}

function sphereError(subdivisions: number, steps: number): number {
  return shrinkingSphereError(Surface.sphere({ radius: 1, subdivisions }), steps);
}

const PROBLEMS: Record<string, () => Sample[]> = {
  "rising-bubble": () => [
    ...ours(
      "Meniscus",
      [
        [6, 0, 20, 25],
        [9, 0, 28, 36],
        [9, 1, 40, 50],
        [16, 1, 80, 100],
      ],
      (cells, refine, vertices, steps) => risingBubbleError({ cells, refine, vertices, steps }),
    ),
    ...theirs("Gerris", "rising-bubble.py", ["4", "5 --adapt 3e-3", "6 --adapt 1e-3"], (own) =>
      Math.max(Math.abs(own.centre_of_mass_error), Math.abs(own.max_rise_velocity_error)),
    ),
  ],
  "shrinking-sphere": () => [
    // With these steps, the errors in time and in space partly cancel.
    ...ours(
      "Meniscus, matched steps",
      [
        [3, 3],
        [4, 5],
        [5, 10],
      ],
      sphereError,
    ),
    ...ours(
      "Meniscus, 20 steps",
      [3, 4, 5, 6].map((subdivisions) => [subdivisions, 20]),
      sphereError,
    ),
    ...theirs("Surface Evolver", "sphere-flow.py", ["3", "4", "5"], (own) => own.radius_error),
  ],
  "cut-poisson": () => [
    ...ours(
      "Meniscus, degree 1",
      [
        [64, 1],
        [128, 1],
        [256, 1],
        [512, 1],
      ],
      solveCutPoisson,
      cutPoissonError,
    ),
    ...ours(
      "Meniscus, degree 3",
      [
        [13, 3],
        [26, 3],
        [52, 3],
      ],
      solveCutPoisson,
      cutPoissonError,
    ),
    ...theirs(
      "deal.II, degree 1",
      "cut-poisson/run.sh",
      ["6", "7", "8", "9"],
      (own) => own.l2_error,
    ),
  ],
};

const OUR_COLOURS = ["#1f5fbf", "#0b8a7a"];
const PEER_COLOUR = "#c2410c";

function plotOf(problem: string, samples: Sample[]): string {
  const channels = { x: "seconds", y: "error", stroke: "method" };
  const methods = [...new Set(samples.map(({ method }) => method))];
  const colours = methods.map((method, k) =>
    method.startsWith("Meniscus") ? OUR_COLOURS[k] : PEER_COLOUR,
  );
  const { document } = parseHTML("<html></html>");
  const plot = Plot.plot({
    document,
    width: 400,
    height: 320,
    marginLeft: 48,
    marginTop: 28,
    marginBottom: 40,
    inset: 18,
    grid: true,
    style: { background: "white", color: "#16202e", fontSize: "12px" },
    x: { type: "log", label: "CPU seconds", tickFormat: "~g", ticks: 5 },
    y: { type: "log", label: `${problem}: error`, tickFormat: ".0e", ticks: 4 },
    color: { domain: methods, range: colours },
    marks: [
      Plot.line(samples, { ...channels, marker: "dot" }),
      methods.map((method, k) =>
        Plot.text([method], {
          frameAnchor: "top-right",
          dx: -4,
          dy: 4 + 15 * k,
          fill: colours[k],
        }),
      ),
    ],
  });
  plot.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${plot.outerHTML}\n`;
}

export function accuracyTable({ wants }: Settings): Table {
  fs.mkdirSync("out", { recursive: true });
  const rows = Object.keys(PROBLEMS)
    .filter(wants)
    .flatMap((problem) => {
      const samples = PROBLEMS[problem]();
      fs.writeFileSync(`out/${problem}-accuracy.svg`, plotOf(problem, samples));
      return samples.map((sample) => ({ problem, ...sample }));
    });
  return { title: "Error against time", rows };
}
