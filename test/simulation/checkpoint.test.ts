import fc from "fast-check";
import { Curve, Surface, surfaceDiffusion } from "meniscus";
import { expect, it } from "vitest";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/simulation/checkpoint.js";
import { expectError } from "../helpers.js";

const curve = Curve.ellipse({ radii: [2, 1], vertices: 12 });
const surface = Surface.ellipsoid({ radii: [2, 1, 1], subdivisions: 2 });
const flow = (options = {}) => surfaceDiffusion({ shape: curve, dt: 0.01, ...options });

function saved(options = {}) {
  const simulation = flow(options);
  simulation.run({ until: 0.025 });
  return simulation.checkpoint();
}

it.each([curve, surface])("continues bit for bit", (shape) => {
  const whole = flow({ shape });
  whole.run({ until: 0.025 });
  const resumed = flow({ shape });
  resumed.restore(Buffer.concat([Buffer.of(0), saved({ shape })]).subarray(1));
  expect(resumed.run({ steps: 4 })).toEqual(whole.run({ steps: 4 }));
  expect(resumed.checkpoint()).toEqual(whole.checkpoint());
});

it("goes on with another dt", () => {
  const resumed = flow({ dt: 0.5 });
  resumed.restore(saved());
  expect(resumed.step()).toEqual({ status: "done", time: 0.525, steps: 4 });
});

it("stores every double exactly", () => {
  fc.assert(
    fc.property(fc.array(fc.double()), fc.int32Array(), fc.string(), (numbers, ints, text) => {
      const data = { numbers, nested: [{ floats: Float64Array.from(numbers), ints }], text };
      expect(decodeCheckpoint(encodeCheckpoint(data))).toEqual(data);
    }),
  );
});

it("names what is wrong with a checkpoint, and keeps its own state", () => {
  const simulation = flow();
  const bytes = saved();
  const refuses = (input, pattern) =>
    expectError(() => simulation.restore(input), "invalid-checkpoint", pattern);
  refuses(bytes.subarray(0, 100), /cut off/);
  refuses(bytes.with(200, bytes[200] ^ 1), /corrupted/);
  refuses(bytes.with(8, 2), /newer/);
  refuses(new TextEncoder().encode("v 0 0 0"), /not a Meniscus checkpoint/);
  refuses("text", /Uint8Array/);
  refuses(saved({ scheme: "linear" }), /its scheme is "linear"/);
  refuses(saved({ shape: surface }), /its shape is "surface"/);
  const content = decodeCheckpoint(bytes);
  refuses(encodeCheckpoint({ ...content, model: "other" }), /from "other"/);
  content.moment.state.topology.cells[0] = 1e6;
  refuses(encodeCheckpoint(content), /does not fit together/);
  expect(simulation.checkpoint()).toEqual(flow().checkpoint());
});

it("refuses any change of one byte, and any cut", () => {
  const simulation = flow();
  const bytes = saved();
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, mask) => {
      expectError(() => simulation.restore(bytes.with(at, bytes[at] ^ mask)), "invalid-checkpoint");
      expectError(() => simulation.restore(bytes.subarray(0, at)), "invalid-checkpoint");
    }),
  );
});
