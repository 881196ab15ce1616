import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import * as meniscus from "meniscus";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Frame } from "../../bench/specimens/index.js";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/simulation/checkpoint.js";
import { expectClose, expectError, randomNumbers } from "../helpers.js";
import { areSame, checkpointsOf, END, MIDDLE, NAMES, started } from "./helpers.js";

const FIXTURES = "test/fixtures/checkpoints/format-1";
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "meniscus-checkpoints-"));
const STOPS = [1, MIDDLE];

beforeAll(() => {
  for (const name of NAMES) {
    for (const steps of STOPS)
      fs.writeFileSync(`${folder}/${name}.${steps}`, checkpointsOf(name)[steps]);
  }
  execFileSync(process.execPath, ["scripts/run.mjs", "test/conformance/resume.ts", folder]);
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

it("has a specimen of every model, and some that change their topology", () => {
  const models = new Set(NAMES.map((name) => decodeCheckpoint(checkpointsOf(name)[0]).model));
  const others = /^(read|write|[A-Z])|Distance|Area|^(union|intersection|difference|complement)$/;
  expect([...models].sort()).toEqual(
    Object.keys(meniscus)
      .filter((name) => !others.test(name))
      .sort(),
  );
  for (const name of ["surface-diffusion-topology", "mullins-sekerka"]) {
    const counts = [1, END].map(
      (steps) => decodeCheckpoint(checkpointsOf(name)[steps]).moment.events.length,
    );
    expect(counts).toEqual([0, 1]);
  }
});

/** The holder and key of every value in some data. */
function placesIn(data) {
  if (typeof data !== "object" || ArrayBuffer.isView(data)) return [];
  return Object.keys(data).flatMap((key) => [[data, key], ...placesIn(data[key])]);
}

const ODD_NUMBERS = [0, -1, 0.5, 7, 1e9, -1e300, NaN, Infinity];

function mutate(content, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const [holder, key] = pick(placesIn(content.moment));
  const value = holder[key];
  if (random() < 0.15) holder[key] = pick([undefined, null, "text", [], {}, [null], true]);
  else if (typeof value === "number") holder[key] = pick(ODD_NUMBERS);
  else if (value.length === undefined || random() < 0.3) holder[key] = value.slice?.(1) ?? 3;
  else if (ArrayBuffer.isView(value))
    value[Math.floor(random() * value.length)] = pick(ODD_NUMBERS);
  else holder[key] = value.concat(value);
  return `${key} = ${String(holder[key]).slice(0, 40)}`;
}

describe.each(NAMES)("%s", (name) => {
  it("continues bit for bit in a new process", () => {
    expect(checkpointsOf(name)).toHaveLength(END + 1);
    for (const steps of STOPS) {
      expect(areSame(fs.readFileSync(`${folder}/${name}.${steps}`), checkpointsOf(name)[END])).toBe(
        true,
      );
    }
  });

  it("opens its checkpoint of format 1", () => {
    const [file, record] = [`${FIXTURES}/${name}.checkpoint`, `${FIXTURES}/${name}.json`];
    if (process.env.ADD_FIXTURES && !fs.existsSync(file)) {
      const measures = [MIDDLE, END].map((steps) => started(name, steps).measure());
      fs.writeFileSync(file, checkpointsOf(name)[MIDDLE]);
      fs.writeFileSync(record, `${JSON.stringify(measures)}\n`);
    }
    const simulation = started(name);
    simulation.restore(fs.readFileSync(file));
    expect(simulation.steps).toBe(MIDDLE);
    for (const recorded of JSON.parse(fs.readFileSync(record, "utf8"))) {
      const measures = simulation.measure();
      for (const key of Object.keys(recorded).filter((own) => own !== "iterations")) {
        expectClose([1, measures[key]], [1, recorded[key]], 1e-8);
      }
      simulation.run({ steps: END - simulation.steps });
    }
  });

  it("refuses a checkpoint that is cut off, corrupted, foreign or newer", () => {
    const simulation = started(name);
    const bytes = checkpointsOf(name)[MIDDLE];
    const refuses = (input, pattern) =>
      expectError(() => simulation.restore(input), "invalid-checkpoint", pattern);
    refuses(bytes.subarray(0, -1), /cut off/);
    refuses(bytes.with(-9, bytes.at(-9) ^ 1), /corrupted/);
    refuses(bytes.with(8, 2), /newer/);
    for (const other of NAMES.filter((own) => !own.startsWith(name) && !name.startsWith(own))) {
      refuses(
        checkpointsOf(other)[MIDDLE],
        /it is from|Build the simulation with the same options/,
      );
    }
    if ("mesh" in decodeCheckpoint(bytes).signature)
      refuses(started(name, 0, new Frame(2)).checkpoint(), /its mesh is/);
    expect(areSame(simulation.checkpoint(), checkpointsOf(name)[0])).toBe(true);
  });

  it("gives a result or an error of its own for a checkpoint that was tampered with", () => {
    const random = randomNumbers(Number(process.env.SEED ?? 1));
    const simulation = started(name);
    const faults = [];
    for (let count = 0; count < Number(process.env.MUTATIONS ?? 25); count++) {
      const content = decodeCheckpoint(checkpointsOf(name)[MIDDLE]);
      const change = mutate(content, random);
      try {
        simulation.restore(encodeCheckpoint(content));
        void [simulation.shape, simulation.fields, simulation.events, simulation.measure()];
        simulation.step();
      } catch (error) {
        if (!(error instanceof meniscus.MeniscusError) || error.code === "internal")
          faults.push(`${change}: ${error}`);
      }
    }
    expect(faults).toEqual([]);
  });
});
