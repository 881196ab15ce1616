// What a page pays for the smallest use of the package.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { type Table, verdict } from "./table.js";

const BUNDLE = "build/programs/first-step.mjs";
const PROGRAM = `
  import { Curve, surfaceDiffusion } from "./dist/index.js";
  surfaceDiffusion({ shape: Curve.ellipse({ radii: [2, 1], vertices: 256 }), dt: 1e-3 }).step();`;
const CLOCK = `
  const start = performance.now();
  await import("./${BUNDLE}");
  console.log(performance.now() - start);`;

export function startTable(): Table {
  const stdin = { contents: PROGRAM, resolveDir: "." };
  buildSync({
    stdin,
    outfile: BUNDLE,
    bundle: true,
    minify: true,
    format: "esm",
    logLevel: "error",
  });
  const size = gzipSync(fs.readFileSync(BUNDLE)).length / 1000;
  const times = Array.from({ length: 9 }, () =>
    Number(execFileSync(process.execPath, ["--input-type=module", "--eval", CLOCK]).toString()),
  );
  const median = times.sort((a, b) => a - b)[4];
  const rows = [
    { figure: "gzipped, kB", ours: size, most: 250, result: verdict(size < 250) },
    { figure: "import and first step, ms", ours: median, most: 100, result: verdict(median < 100) },
  ];
  return { title: "A bundle with surfaceDiffusion alone", rows };
}
