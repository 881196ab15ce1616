import { expect, it } from "vitest";
import { Engine } from "../../src/engine/engine.js";
import { expectError } from "../helpers.js";

it("reports running out of memory, and goes on working", () => {
  const engine = new Engine(8 * 2 ** 20);
  for (const length of [2e6, 2e8, 1e12]) {
    expectError(
      () => engine.scoped((scope) => scope.floats(length)),
      "out-of-memory",
      /did not fit/,
    );
  }
  const data = Float64Array.of(1, 2, 3);
  expect(engine.scoped((scope) => engine.readFloats(scope.floats(data)))).toEqual(data);
});

it("frees a scope that an error unwinds", () => {
  const engine = new Engine(8 * 2 ** 20);
  const fail = (scope) => {
    scope.floats(5e5);
    throw new RangeError("unwound");
  };
  for (let round = 0; round < 50; round++) {
    expect(() => engine.scoped(fail)).toThrow("unwound");
    expect(() => engine.lasting(fail)).toThrow("unwound");
  }
});

it("reaches memory above 2 GiB", () => {
  const engine = new Engine();
  engine.scoped((scope) => {
    for (let block = 0; block < 3; block++) scope.floats(1e8);
    const high = scope.floats(1e8);
    expect(high).toBeLessThan(0);
    engine.floatView(high)[1e8 - 1] = 7;
    expect(engine.floatView(high).at(-1)).toBe(7);
  });
});

it("runs tests on a build that checks bounds", () => {
  const engine = new Engine();
  const overrun = (scope) =>
    engine.kernels().findNeck(scope.floats(3), scope.ints(Int32Array.of(0, 5, 9)), 1);
  expectError(() => engine.scoped(overrun), "internal", /out of range/);
});
