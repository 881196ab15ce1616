import path from "node:path";
import type { AnyCase } from "../cases/case.js";
import { catalogue } from "../cases/catalogue.js";
import { radiusOf } from "../geometry/measures.js";
import { loadShape } from "../node/files.js";
import { MeniscusError } from "../support/error.js";
import { describe, suggest } from "../support/wording.js";
import { Arguments, parseNumber, usageError } from "./arguments.js";
import { OUTPUT_FLAGS, runJob } from "./job.js";
import { LAW_FLAGS, readLaw } from "./laws.js";

export function list(args: string[]): void {
  if (args.length > 0) throw usageError("list takes no arguments.");
  const width = Math.max(...catalogue.map(({ name }) => name.length)) + 2;
  for (const { name, title, description, parameters } of catalogue) {
    const settings = Object.entries(parameters).map(([key, value]) => `${key}=${value}`);
    console.log(name.padEnd(width) + title);
    for (const line of [description, settings.join(" ")]) console.log(" ".repeat(width) + line);
  }
}

export function run(args: string[]): Promise<void> {
  const flags = new Arguments("run", args, { set: "string", ...OUTPUT_FLAGS });
  const name = flags.operand("case");
  const found = catalogue.find((entry) => entry.name === name);
  if (!found) {
    const names = catalogue.map((entry) => entry.name);
    throw usageError(`There is no case ${describe(name)}. ${suggest(name, names)}`);
  }
  const parameters = readParameters(found, flags.all("set"));
  const simulation = found.start(parameters);
  return runJob({ ...found, simulation, stop: { until: parameters.until } }, flags);
}

function readParameters(entry: AnyCase, settings: string[]): AnyCase["parameters"] {
  const parameters = { ...entry.parameters };
  for (const setting of settings) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (!name) throw usageError(`--set takes name=value, but got ${describe(setting)}.`);
    if (!Object.hasOwn(parameters, name)) {
      const hint = suggest(name, Object.keys(parameters));
      throw new MeniscusError(
        "unknown-option",
        `${entry.name} has no parameter "${name}". ${hint}`,
      );
    }
    parameters[name] = typeof parameters[name] === "number" ? parseNumber(name, value) : value;
  }
  return parameters;
}

const DEFAULT_STEPS = 100;

export function flow(args: string[]): Promise<void> {
  const flags = new Arguments("flow", args, {
    dt: "string",
    steps: "string",
    until: "string",
    scheme: "string",
    "allow-crossing": "boolean",
    ...LAW_FLAGS,
    ...OUTPUT_FLAGS,
  });
  const file = flags.operand("file");
  const law = readLaw(flags);
  const shape = loadShape(file);
  const until = flags.number("until");
  const steps = flags.number("steps") ?? (until === undefined ? DEFAULT_STEPS : undefined);
  const gentleStep = Number((law.gentleStep * radiusOf(shape) ** law.order).toPrecision(1));
  const dt = flags.number("dt") ?? (until ? until / (steps ?? DEFAULT_STEPS) : gentleStep);
  const scheme = flags.text("scheme");
  const allowCrossing = flags.has("allow-crossing") || undefined;
  const options = { shape, dt, scheme, allowCrossing, ...law.options(flags) };
  const isSurface = shape.topology.kind === "surface";
  const isSpaceCurve = !isSurface && shape.dimension > 2;
  const isConservative = (scheme ?? "conservative") === "conservative" && !isSpaceCurve;
  const job = {
    name: `${path.parse(file).name}-flowed`,
    title: `${law.title} of ${path.basename(file)}`,
    simulation: law.model(options as never),
    stop: { until, steps },
    up: "y" as const,
    conserved: isConservative && law.conserves(flags) ? [isSurface ? "volume" : "area"] : [],
  };
  return runJob(job, flags);
}
