// Finds the case that a command names, and reads its parameters.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { AnyCase } from "../cases/case.js";
import { catalogue } from "../cases/catalogue.js";
import { MeniscusError, messageOf } from "../support/error.js";
import { describe, suggest } from "../support/wording.js";
import { parseNumber, usageError } from "./arguments.js";

export type Parameters = AnyCase["parameters"];

/** One of the catalogue, or the default export of a user's module. */
export async function findCase(name: string): Promise<AnyCase> {
  const found = catalogue.find((entry) => entry.name === name);
  if (found) return found;
  if (/\.[cm]?[jt]s$/i.test(name)) return loadCase(name);
  const names = catalogue.map((entry) => entry.name);
  throw usageError(`There is no case ${describe(name)}. ${suggest(name, names)}`);
}

async function loadCase(file: string): Promise<AnyCase> {
  if (!fs.existsSync(file)) throw new MeniscusError("file-access", `There is no file ${file}.`);
  const own: Partial<AnyCase> | undefined = await import(
    pathToFileURL(path.resolve(file)).href
  ).then(
    (module) => module.default,
    (cause: unknown) => {
      throw new MeniscusError("invalid-file", `${file} cannot be loaded: ${messageOf(cause)}`, {
        cause,
      });
    },
  );
  const { start, parameters } = own ?? {};
  if (typeof start !== "function" || typeof parameters?.until !== "number") {
    throw usageError(
      `${file} must export by default { parameters: { until, ... }, start(parameters) }, where start returns a simulation.`,
    );
  }
  const { name } = path.parse(file);
  const checkedStart: AnyCase["start"] = (values) => {
    const simulation = start.call(own, values);
    if (typeof simulation?.runAsync === "function") return simulation;
    throw usageError(
      `start in ${file} must return a simulation, but returned ${describe(simulation)}.`,
    );
  };
  return {
    title: name,
    description: "",
    conserved: [],
    ...own,
    name,
    parameters,
    start: checkedStart,
  };
}

/** The name and the text of NAME=VALUE, where the name is a parameter of the case. */
export function splitSetting(entry: AnyCase, flag: string, setting: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (!name) throw usageError(`${flag} takes name=value, but got ${describe(setting)}.`);
  if (Object.hasOwn(entry.parameters, name)) return [name, value];
  const hint = suggest(name, Object.keys(entry.parameters));
  throw new MeniscusError("unknown-option", `${entry.name} has no parameter "${name}". ${hint}`);
}

export function readValue({ parameters }: AnyCase, name: string, text: string): number | string {
  return typeof parameters[name] === "number" ? parseNumber(name, text) : text;
}

export function readParameters(
  entry: AnyCase,
  settings: string[],
  defaults = entry.parameters,
): Parameters {
  const pairs = settings.map((setting) => splitSetting(entry, "--set", setting));
  return {
    ...defaults,
    ...Object.fromEntries(pairs.map(([name, text]) => [name, readValue(entry, name, text)])),
  };
}
