// npm run endurance -- [SPECIMEN ...] [--in node|chromium] [--steps N] [--simulations N]
import fs from "node:fs";
import { parseArgs } from "node:util";
import v8 from "node:v8";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { openInBrowser } from "../../scripts/browser.mjs";
import { verdict } from "../speed/table.js";
import { endure, type Outcome } from "./trials.js";

const ONE_OF_EACH_MODEL = [
  "surface-diffusion",
  "mean-curvature",
  "dewetting",
  "willmore",
  "stefan",
  "mullins-sekerka",
  "two-phase-sharp",
  "level-set",
  "convection-diffusion",
  "surface-transport",
  "bulk-surface",
  "space-time",
  "advection",
  "acoustics",
];
/** In megabytes. The compiler is still making code when the first level is taken. */
const MOST_GROWTH = 3;
const PAGE = "build/endurance";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    in: { type: "string", multiple: true, default: ["node", "chromium"] },
    steps: { type: "string", default: "10000" },
    simulations: { type: "string", default: "5000" },
  },
});

type Trial = Parameters<typeof endure>;

function inNode(trial: Trial): Promise<Outcome> {
  v8.setFlagsFromString("--expose-gc");
  globalThis.gc = vm.runInNewContext("gc");
  return endure(...trial);
}

async function inChromium(trial: Trial): Promise<Outcome> {
  const entryPoints = ["bench/endurance/trials.ts"];
  buildSync({
    entryPoints,
    outdir: PAGE,
    bundle: true,
    format: "esm",
    tsconfigRaw: {},
    logLevel: "error",
  });
  fs.writeFileSync(`${PAGE}/index.html`, "<title>Endurance</title>");
  const { browser, url, close } = await openInBrowser(PAGE, [
    "--js-flags=--expose-gc",
    "--enable-precise-memory-info",
  ]);
  const page = await browser.newPage();
  await page.goto(url);
  const call = `import("/trials.js").then(({ endure }) => endure(...${JSON.stringify(trial)}))`;
  return page.evaluate<Outcome>(call).finally(close);
}

console.log("| specimen | in | MB while stepping | MB while dropping | restarts | result |");
for (const name of positionals.length > 0 ? positionals : ONE_OF_EACH_MODEL) {
  for (const place of flags.in) {
    const trial: Trial = [name, Number(flags.steps), Number(flags.simulations)];
    const { stepping, dropping, restarts } = await (place === "node" ? inNode : inChromium)(trial);
    const isLevel = [stepping, dropping].every(([early, late]) => late - early <= MOST_GROWTH);
    const levels = [stepping, dropping].map((own) => own.map((x) => x.toFixed(1)).join(" to "));
    console.log(`| ${[name, place, ...levels, restarts, verdict(isLevel)].join(" | ")} |`);
    if (!isLevel) process.exitCode = 1;
  }
}
