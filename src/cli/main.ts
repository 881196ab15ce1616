#!/usr/bin/env node
import fs from "node:fs";
import { MeniscusError } from "../support/error.js";
import { describe, suggest } from "../support/wording.js";
import { usageError } from "./arguments.js";
import { flow, list, run } from "./commands.js";
import { sweep } from "./sweep.js";

const USAGE = `Usage:
  meniscus list                 show the cases and their parameters
  meniscus run CASE             run a case, or a module of your own (.js or .mjs)
      --set NAME=VALUE          change a parameter (may be repeated)
  meniscus sweep CASE           run a case or module over a grid of parameters
      --vary NAME=A,B,C         values of one parameter, or FROM:TO:COUNT (may be repeated)
      --jobs N                  processes at a time (default: one for each core)
      --share K/N               do every Nth point from the Kth on (default: from a Slurm job array)
      --set, --out, --force, --json
  meniscus flow FILE            evolve a curve, network or surface (OBJ, STL, PLY, OFF, Gmsh or CSV)
      --law NAME                surface-diffusion (default), mean-curvature, willmore or dewetting
      --preserve-volume         for mean-curvature: keep the area or volume
      --length-penalty NUMBER   for willmore: the energy per length (default: 0)
      --contact-angle DEGREES   for dewetting: Young's angle
      --dt STEP                 the time step (default: from the size of the shape)
      --steps N, --until TIME   when to stop (default: 100 steps)
      --scheme NAME             the time scheme (default: the law's own)
      --allow-crossing          go on when the shape runs into itself
      --tolerance NUMBER        choose the steps for this error
      --remesh, --topology      keep the mesh good; let the shape split and merge
  meniscus --version

run and flow write the final shape, a picture, the history and a checkpoint:
      --out PATH                a folder (default: out), or the name of the shape's file
      --force                   replace files that exist
      --resume                  go on from the checkpoint
      --checkpoint-every SECONDS  (default: 60)
      --frames N                write a time series for ParaView too
      --json                    print the result as JSON`;

const COMMANDS = new Map<string, (args: string[]) => void | Promise<void>>(
  Object.entries({ list, run, sweep, flow }),
);

async function main(args: string[]): Promise<void> {
  const [name, ...rest] = args;
  if (!name || name === "help" || args.includes("--help") || args.includes("-h")) {
    return console.log(USAGE);
  }
  if (name === "--version") {
    const manifest = fs.readFileSync(new URL("../package.json", import.meta.url), "utf8");
    return console.log(JSON.parse(manifest).version);
  }
  const command = COMMANDS.get(name);
  if (command) return command(rest);
  throw usageError(`There is no command ${describe(name)}. ${suggest(name, [...COMMANDS.keys()])}`);
}

// A reader that has seen enough, such as `head`, must not cost the run its files.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof MeniscusError)) throw error;
  console.error(`meniscus: ${error.message} [${error.code}]`);
  process.exitCode = 1;
});
