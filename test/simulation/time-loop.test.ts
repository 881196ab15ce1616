import fc from "fast-check";
import { Curve, MeniscusError, surfaceDiffusion } from "meniscus";
import { describe, expect, it } from "vitest";
import { simulate } from "../../src/simulation/time-loop.js";
import { expectClose, expectError, powersOfTen } from "../helpers.js";

/** A model whose state is the list of the steps that it has taken. */
function recorder(dt, veto = () => undefined) {
  const model = {
    name: "recorder",
    signature: {},
    initial: [],
    attempt: (state, time, dt) => veto(time, dt) ?? { state: [...state, dt] },
    shape: (state) => state,
    measure: () => ({}),
    dispose() {},
  };
  return simulate(model, { dt });
}

const flow = () =>
  surfaceDiffusion({ shape: Curve.ellipse({ radii: [2, 1], vertices: 24 }), dt: 0.01 });
const tooLong = { tooLong: new MeniscusError("no-convergence", "too long") };

describe("run", () => {
  it("lands on a multiple of dt in whole steps", () => {
    fc.assert(
      fc.property(powersOfTen(-30, 20), fc.integer({ min: 1, max: 300 }), (dt, steps) => {
        const simulation = recorder(dt);
        const until = Number((dt * steps).toPrecision(15));
        expect(simulation.run({ until })).toEqual({ status: "done", time: until, steps });
        expect(new Set(simulation.shape)).toEqual(new Set([dt]));
      }),
    );
  });

  it("shortens the last step, and goes on with whole ones", () => {
    const simulation = recorder(0.25);
    simulation.run({ until: 0.625 });
    simulation.run({ until: 0.625 });
    simulation.step();
    expect(simulation.shape).toEqual([0.25, 0.25, 0.125, 0.25]);
    expect(simulation.time).toBe(0.875);
  });

  it("reaches a time that is far below dt", () => {
    expect(recorder(1e12).run({ until: 1e-3 })).toEqual({ status: "done", time: 1e-3, steps: 1 });
  });

  it("stops at whichever limit comes first, and calls onStep each time", () => {
    const times = [];
    const simulation = recorder(1);
    simulation.run({ until: 10, steps: 2, onStep: ({ time }) => times.push(time) });
    simulation.run({ until: 3, steps: 9, onStep: ({ time }) => times.push(time) });
    expect(times).toEqual([1, 2, 3]);
  });

  it("can be aborted, also by a timer while it runs asynchronously", async () => {
    expect(recorder(1).run({ steps: 5, signal: AbortSignal.abort() })).toMatchObject({
      status: "aborted",
      steps: 0,
    });
    expect((await flow().runAsync({ signal: AbortSignal.timeout(30) })).status).toBe("aborted");
  });

  it("computes the same asynchronously", async () => {
    const [first, second] = [flow(), flow()];
    expect(await first.runAsync({ until: 0.5 })).toEqual(second.run({ until: 0.5 }));
    expect(first.shape.points).toEqual(second.shape.points);
  });

  it("refuses a run that could not end", () => {
    const simulation = recorder(1);
    simulation.step();
    expectError(() => simulation.run(), "invalid-option", /never stop/);
    expectError(() => simulation.run({ until: Infinity }), "invalid-option", /never stop/);
    expectError(() => simulation.run({ until: 1e30 }), "invalid-time-step", /too short/);
    expectError(() => simulation.run({ until: NaN }), "invalid-option", /until/);
    expectError(() => simulation.run({ until: 0.5 }), "invalid-option", /at least the time now, 1/);
    expectError(() => simulation.run({ untill: 2 }), "unknown-option", /mean "until"/);
  });
});

describe("a step that is too long", () => {
  it("is split where it has to be", () => {
    const simulation = recorder(1, (time, dt) => (time === 0 && dt > 0.25 ? tooLong : undefined));
    expect(simulation.step()).toEqual({ status: "done", time: 1, steps: 1 });
    expect(simulation.shape).toEqual([0.25, 0.25, 0.5]);
    expect(simulation.measure().substeps).toBe(3);
  });

  it("keeps the part before an ending", () => {
    const simulation = recorder(1, (time, dt) => {
      if (dt > 0.5) return tooLong;
      return time > 0 ? { ending: "contact" } : undefined;
    });
    expect(simulation.run({ until: 4 })).toEqual({ status: "contact", time: 0.5, steps: 1 });
  });

  it("leaves the state as it was if it cannot be finished", () => {
    const simulation = recorder(1, (time, dt) => (time + dt > 1.7 ? tooLong : undefined));
    expectError(() => simulation.run({ until: 4 }), "no-convergence");
    expect([simulation.time, simulation.shape]).toEqual([1, [1]]);
  });
});

it("refuses a step from within its own step", () => {
  const simulation = recorder(1, () => simulation.step());
  expectError(() => simulation.step(), "busy");
});

it("shares no array with the user", () => {
  const [touched, untouched] = [flow(), flow()];
  touched.step();
  const held = touched.shape;
  const copy = held.points.slice();
  touched.step();
  expect(held.points).toEqual(copy);
  touched.shape.points.fill(NaN);
  touched.fields.curvature.values.fill(NaN);
  touched.step();
  untouched.run({ steps: 3 });
  expectClose(touched.shape.points, untouched.shape.points, 0);
});

it("refuses all use after dispose, which may be repeated", () => {
  const simulation = flow();
  simulation.step();
  simulation.dispose();
  simulation[Symbol.dispose]();
  for (const method of ["step", "run", "measure", "checkpoint", "restore"]) {
    expectError(() => simulation[method]({ steps: 1 }), "disposed");
  }
  expectError(() => simulation.shape, "disposed");
});

it.each(["leap-frog", "deturck-second-order"])(
  "gives up on a steady state that %s cannot reach",
  (scheme) => {
    const shape = Curve.ellipse({ radii: [2, 1], vertices: 24 });
    const flow = surfaceDiffusion({ shape, scheme, dt: 0.05 });
    expectError(() => flow.run({ steady: 1e-12 }), "no-convergence", /rate of change stays at/);
    expect(flow.run({ steps: 1 }).status).toBe("done");
  },
);

it("refuses a length for one step", () => {
  const flow = surfaceDiffusion({ shape: Curve.circle({ radius: 1, vertices: 8 }), dt: 1 });
  expectError(() => flow.step(0.5), "invalid-option", /until/);
});
