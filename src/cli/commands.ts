import path from "node:path";
import { catalogue } from "../cases/catalogue.js";
import { loadShape } from "../node/files.js";
import { gentleStepOf } from "../shell/laws.js";
import { describe } from "../support/wording.js";
import { Arguments, usageError } from "./arguments.js";
import { findCase, type Parameters, readParameters } from "./cases.js";
import { OUTPUT_FLAGS, runJob } from "./job.js";
import type { Job } from "./types.js";
import { LAW_FLAGS, readLaw } from "./laws.js";
import { Outputs } from "./outputs.js";

export function list(args: string[]): void {
  if (args.length > 0) throw usageError("list takes no arguments.");
  const width = Math.max(...catalogue.map(({ name }) => name.length)) + 2;
  for (const { name, title, description, parameters } of catalogue) {
    const settings = Object.entries(parameters).map(([key, value]) => `${key}=${value}`);
    console.log(name.padEnd(width) + title);
    for (const line of [description, settings.join(" ")]) console.log(" ".repeat(width) + line);
  }
}

export async function run(args: string[]): Promise<void> {
  const flags = new Arguments("run", args, { set: "string", ...OUTPUT_FLAGS });
  const entry = await findCase(flags.operand("case"));
  const outputs = new Outputs(flags.text("out") ?? "out", entry.name);
  const stored = flags.has("resume") ? (outputs.loadReport().parameters as Parameters) : undefined;
  const parameters = readParameters(entry, flags.all("set"), stored);
  if (stored) checkResumable(stored, parameters);
  const job = {
    ...entry,
    parameters,
    simulation: entry.start(parameters),
    stop: { until: parameters.until },
  };
  return runJob(job, outputs, flags);
}

function checkResumable(stored: Job["parameters"], wanted: Job["parameters"]): void {
  const changed = Object.keys({ ...stored, ...wanted }).find(
    (name) => !["until", "dt"].includes(name) && stored[name] !== wanted[name],
  );
  if (changed)
    throw usageError(
      `--resume can change until and dt, but not ${changed}, which was ${describe(stored[changed])}.`,
    );
}

const DEFAULT_STEPS = 100;

export function flow(args: string[]): Promise<void> {
  const flags = new Arguments("flow", args, {
    dt: "string",
    steps: "string",
    until: "string",
    scheme: "string",
    tolerance: "string",
    remesh: "boolean",
    topology: "boolean",
    "allow-crossing": "boolean",
    ...LAW_FLAGS,
    ...OUTPUT_FLAGS,
  });
  const file = flags.operand("file");
  const law = readLaw(flags);
  const shape = loadShape(file, { closed: flags.text("law") !== "dewetting" });
  const until = flags.number("until");
  const steps = flags.number("steps") ?? (until === undefined ? DEFAULT_STEPS : undefined);
  const dt =
    flags.number("dt") ?? (until ? until / (steps ?? DEFAULT_STEPS) : gentleStepOf(law, shape));
  const scheme = flags.text("scheme");
  const allowCrossing = flags.has("allow-crossing") || undefined;
  const adaptivity = {
    tolerance: flags.number("tolerance"),
    remesh: flags.has("remesh"),
    topology: flags.has("topology"),
  };
  const physics = law.options(flags);
  const options = { shape, dt, scheme, allowCrossing, ...adaptivity, ...physics };
  const parameters = { law: law.title, ...physics } as Job["parameters"];
  const outputs = new Outputs(flags.text("out") ?? "out", `${path.parse(file).name}-flowed`);
  if (flags.has("resume")) checkResumable(outputs.loadReport().parameters, parameters);
  const isSurface = shape.topology.kind === "surface";
  const isSpaceCurve = !isSurface && shape.dimension > 2;
  const isConservative = (scheme ?? "conservative") === "conservative" && !isSpaceCurve;
  const job = {
    parameters,
    title: `${law.title} of ${path.basename(file)}`,
    simulation: law.model(options as never),
    stop: { until, steps },
    up: "y" as const,
    conserved: isConservative && law.conserves(flags) ? [isSurface ? "volume" : "area"] : [],
  };
  return runJob(job, outputs, flags);
}
