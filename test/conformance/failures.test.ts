// A step that fails leaves the simulation as it was, and the run then goes on as if nothing had happened.
import { Mesh } from "meniscus";
import { cut, integrate } from "meniscus/fem";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Frame } from "../../bench/specimens/index.js";
import { Engine } from "../../src/engine/engine.js";
import { OUTCOMES } from "../../src/engine/iteration.js";
import { expectClose, expectError } from "../helpers.js";
import { areSame, checkpointsOf, NAMES, started } from "./helpers.js";

afterEach(() => vi.restoreAllMocks());

function expectAt(simulation, name, steps) {
  expect(simulation.steps).toBe(steps);
  expect(areSame(simulation.checkpoint(), checkpointsOf(name)[steps])).toBe(true);
}

/** A simulation after one step, whose coefficients can be replaced by name. */
function watched(name) {
  const stands = new Map();
  const watch = (own, call) => {
    stands.set(own, undefined);
    return (input) => (stands.get(own) ?? call)(input, call);
  };
  return { simulation: started(name, 1, new Frame(1, 0, watch)), stands };
}

const FAULTS = [
  ["callback-failed", () => JSON.parse("{")],
  ["not-finite", (input, call) => (Array.isArray(call(input)) ? [0, NaN] : NaN)],
  ["callback-failed", () => [1, 2, 3, 4]],
  ["callback-failed", () => {}],
];

describe.each(NAMES.filter((name) => watched(name).stands.size > 0))(
  "the coefficients of %s",
  (name) => {
    it("are named, with the point, when they fail", () => {
      const { simulation, stands } = watched(name);
      for (const coefficient of stands.keys()) {
        for (const [code, fault] of FAULTS) {
          stands.set(coefficient, fault);
          expectError(
            () => simulation.step(),
            code,
            new RegExp(`${coefficient}.* (at|for) .*\\d`, "is"),
          );
          expectAt(simulation, name, 1);
        }
        stands.set(coefficient, undefined);
      }
      simulation.run({ steps: 2 });
      expectAt(simulation, name, 3);
    });

    it("may call the library, but not step their own simulation", () => {
      const { simulation, stands } = watched(name);
      const inner = started(name);
      let calls = 0;
      for (const coefficient of stands.keys()) {
        let count = 0;
        stands.set(coefficient, (input, call) => {
          if (![1, 7].includes(++count)) return call(input);
          calls++;
          const mesh = Mesh.box({ min: [0, 0], max: [1, 1], cells: [40 + calls, 40] });
          expect(integrate(cut(mesh, ({ x }) => x - 0.3).inside, () => 1)).toBeCloseTo(0.3, 12);
          inner.restore(checkpointsOf(name)[2]);
          inner.step();
          expectAt(inner, name, 3);
          expectError(() => simulation.step(), "busy");
          return call(input);
        });
      }
      simulation.run({ steps: 2 });
      expect(calls).toBeGreaterThan(0);
      expectAt(simulation, name, 3);
    });
  },
);

/** Takes all of an engine's memory but some bytes, and returns what gives it back. */
function exhaust(engine, spared) {
  return engine.lasting((arena) => {
    const reserve = engine.lasting((own) => (own.ints(spared / 4), own));
    for (let length = 2 ** 26; length >= 2;) {
      try {
        engine.scoped(() => arena.ints(length));
      } catch {
        length /= 2;
      }
    }
    reserve.free();
    return arena;
  });
}

/** Runs an action with so much memory left in each engine that it uses. */
function withMemory(spared, action) {
  const { scoped } = Engine.prototype;
  const ballast = new Map();
  const spy = vi.spyOn(Engine.prototype, "scoped").mockImplementation(function (work) {
    if (!ballast.has(this)) ballast.set(this, undefined).set(this, exhaust(this, spared));
    return scoped.call(this, work);
  });
  try {
    action();
  } finally {
    spy.mockRestore();
    for (const arena of ballast.values()) arena.free();
  }
}

// A replay computes nothing in its steps.
describe.each(NAMES.filter((name) => name !== "space-time"))("%s", (name) => {
  it("goes on after running out of memory, wherever in a step that happens", () => {
    const simulation = started(name);
    let failures = 0;
    for (let spared = 256; simulation.steps < 2; spared = 4 * Math.ceil(0.45 * spared)) {
      const { steps } = simulation;
      try {
        withMemory(spared, () => simulation.step());
        // With little memory, a solve may have turned to an iteration.
        expectClose(
          simulation.shape?.points ?? [],
          started(name, steps + 1).shape?.points ?? [],
          1e-8,
        );
        simulation.restore(checkpointsOf(name)[steps + 1]);
        spared = 128;
      } catch (error) {
        expect(error.code, error.stack).toBe("out-of-memory");
        expectAt(simulation, name, steps);
        failures++;
      }
    }
    expect(failures).toBeGreaterThan(0);
    simulation.step();
    expectAt(simulation, name, 3);
  });

  // Explicit steps solve nothing.
  it.skipIf(name === "acoustics")("goes on after a solver has failed", () => {
    const { kernels } = Engine.prototype;
    let isFailing = false;
    const failure = (key) => (key === "solveShortening" ? false : OUTCOMES.indexOf("not-finite"));
    vi.spyOn(Engine.prototype, "kernels").mockImplementation(function () {
      const all = kernels.call(this);
      const get = (_, key) => (isFailing && /^solve/.test(key) ? () => failure(key) : all[key]);
      return new Proxy({}, { get });
    });
    const simulation = started(name, 1);
    isFailing = true;
    const code = expect.stringMatching(/no-convergence|singular|not-finite/);
    expect(() => simulation.step()).toThrow(expect.objectContaining({ code }));
    isFailing = false;
    expectAt(simulation, name, 1);
    simulation.step();
    expectAt(simulation, name, 2);
  });
});
