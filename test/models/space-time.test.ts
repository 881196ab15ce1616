import fc from "fast-check";
import { Mesh, spaceTimeDiffusion } from "meniscus";
import { errorNorms, interpolate, Space } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import {
  driftingInterval,
  meltingLayer,
  orbitingDisc,
  oscillatingInterval,
} from "../../bench/space-time.js";
import { observedOrder, scrambled } from "../fem/helpers.js";
import { expectClose, expectError } from "../helpers.js";

const line = (cells) => Mesh.box({ min: [0], max: [1], cells: [cells] });
const errorsOf = ({ options, exact }, changes = {}) =>
  spaceTimeDiffusion({ ...options, ...changes }).error(exact);
const DEFAULTS = { boundaryPenalty: undefined, ghostPenalty: undefined, upwinding: undefined };

describe("the space-time method", () => {
  it.each([
    ["a layer on a wall", meltingLayer(8), 1.9e-2, 0.01],
    ["an oscillating interval", oscillatingInterval(28), 7.69e-2, 0.05],
    ["an orbiting disc", orbitingDisc(12), 3.2e-1, 0.03],
  ])("has the published error for %s", (_, example, published, tolerance) => {
    expectClose(errorsOf(example).relativeH1, published, tolerance);
  });

  it("converges at second order with its own parameters, also at single times", () => {
    const { exact } = oscillatingInterval(1);
    const solve = (n) => spaceTimeDiffusion({ ...oscillatingInterval(n).options, ...DEFAULTS });
    expect(observedOrder((n) => solve(n).error(exact).l2, 20, 40)).toBeGreaterThan(1.8);
    expect(
      observedOrder((n) => errorNorms(solve(n).atTime(0.437), exact).l2, 20, 40),
    ).toBeGreaterThan(1.7);
  });

  it("resolves a curved boundary in a plane", () => {
    const example = orbitingDisc(4);
    const volumeWith = (geometryOrder) =>
      errorsOf(
        { options: example.options, exact: 1 },
        {
          geometryOrder,
          levelSet: ({ x, y, t }) => (x - 0.4 - 0.2 * t) ** 2 + (y - 0.5) ** 2 - 0.09,
          dt: 0.5,
          source: 0,
          initial: 0,
          boundary: { value: 0 },
        },
      ).l2 ** 2;
    expectClose(volumeWith(2), 0.09 * Math.PI, 1e-4);
  });

  it.each(["interval", "triangle"])(
    "reproduces linear functions on any cut of %s cells",
    (type) => {
      const exact = ({ x, y, t }) => 1 + 2 * x - y + 3 * t;
      const given = { value: exact };
      const place = fc.double({ min: 0, max: 0.5, noNaN: true });
      const holds = (start, speed) => {
        const solution = spaceTimeDiffusion({
          mesh: scrambled(type, 4),
          levelSet: ({ x, y, t }) => Math.hypot(x - start - speed * t, y / 2) - 0.4,
          geometryOrder: 1,
          diffusivity: ({ x }) => 1 + x,
          source: 1,
          initial: exact,
          boundary: given,
          walls: given,
          until: 0.7,
          dt: 0.3,
        });
        expect(solution.error(exact).relativeH1).toBeLessThan(1e-9);
        for (const t of [0, 0.31, 0.7])
          expect(errorNorms(solution.atTime(t), exact).l2).toBeLessThan(1e-10);
      };
      fc.assert(fc.property(place, place, holds), { numRuns: 6 });
    },
  );

  it("takes fluxes through the moving boundary and the walls", () => {
    const exact = ({ x, t }) => 1 + 2 * x + 3 * t;
    const solution = spaceTimeDiffusion({
      mesh: line(7),
      levelSet: ({ x, t }) => x - 0.9 + 0.2 * t,
      diffusivity: 0.5,
      source: 3,
      initial: interpolate(Space.continuous(line(3)), exact),
      boundary: { flux: (point) => 1 - 0.2 * exact(point) },
      walls: { left: { flux: -1 } },
      until: 2,
      dt: 0.5,
    });
    expectClose(solution.at([0.2], 1.3), 5.3, 1e-11);
  });

  it("keeps the mass of a shrinking domain without flux, and says when it is gone", () => {
    const shrinking = (until) =>
      spaceTimeDiffusion({
        mesh: line(16),
        levelSet: ({ x, t }) => Math.abs(x - 0.5) - 0.41 + 0.3 * t,
        initial: 1,
        until,
        dt: 0.05,
        boundary: until > 1 ? { value: 0 } : undefined,
      });
    const replay = shrinking(1).replay();
    replay.run({ until: 1 });
    expectClose(replay.measure().mass, 0.82, 1e-11);
    expectError(() => replay.step(), "invalid-option", /from 0 to 1/);
    const long = shrinking(2);
    expect(long.replay().run({ until: 2 }).status).toBe("vanished");
    expectError(() => long.atTime(1.9), "outside-domain", /empty/);
    expectError(() => long.at([0.05], 1), "outside-domain", /\(0.05\).*t = 1/);
  });

  it("has a condition number that small cuts raise only without the ghost penalty", () => {
    expectClose(spaceTimeDiffusion(meltingLayer(8).options).conditionNumber(), 524, 0.01);
    const { options } = driftingInterval(2 / 9 - Math.PI / 24 - 1e-5);
    expect(spaceTimeDiffusion(options).conditionNumber()).toBeLessThan(1e3);
    expect(spaceTimeDiffusion({ ...options, ghostPenalty: 0 }).conditionNumber()).toBeGreaterThan(
      1e6,
    );
  });

  it("damps the wiggles of a boundary layer by default", () => {
    const layer = { diffusivity: 1e-6, source: 1, initial: 0, boundary: { value: 0 }, ...DEFAULTS };
    const solution = spaceTimeDiffusion({ ...oscillatingInterval(56).options, ...layer });
    for (const t of [0.3, 0.6, 1]) {
      expect(Math.max(...solution.atTime(t).values)).toBeLessThan(1.2 * t);
    }
  });

  it("does not depend on the units or the origin", () => {
    const valueIn = (length, duration, origin) => {
      const { options, exact } = oscillatingInterval(1);
      const scaled =
        (f, unit = 1) =>
        ({ x, t }) =>
          unit * f({ x: (x - origin) / length, t: t / duration });
      const solution = spaceTimeDiffusion({
        mesh: Mesh.box({ min: [origin], max: [origin + length], cells: [12] }),
        levelSet: scaled(({ x, t }) => (x - 0.4 - 0.2 * t) ** 2 - 0.07),
        diffusivity: scaled(options.diffusivity, length ** 2 / duration),
        source: scaled(options.source, 1 / duration),
        initial: scaled(exact),
        boundary: { value: scaled(exact) },
        until: duration,
        dt: duration / 9,
      });
      return [
        solution.at([origin + 0.5 * length], 0.7 * duration),
        solution.error(scaled(exact)).relativeH1,
      ];
    };
    for (const units of [
      [1e-9, 1, 0],
      [1e6, 1e-5, 0],
      [1, 1e8, 1e4],
    ]) {
      expectClose(valueIn(...units), valueIn(1, 1, 0), 1e-7);
    }
  });

  it("names bad input", () => {
    const solve = (changes) => () =>
      spaceTimeDiffusion({ ...oscillatingInterval(8).options, ...changes });
    const squares = Mesh.box({
      min: [0, 0],
      max: [1, 1],
      cells: [2, 2],
      cellType: "quadrilateral",
    });
    expectError(solve({ mesh: squares }), "unsupported", /triangles/);
    expectError(solve({ levelSet: 1 }), "degenerate-shape", /empty/);
    expectError(solve({ levelSet: undefined }), "invalid-option", /levelSet/);
    expectError(solve({ until: undefined }), "invalid-option", /until/);
    expectError(solve({ dt: 1e-12 }), "too-large", /cells in space and time/);
    expectError(solve({ boundary: 0 }), "invalid-option", /\{ value \}/);
    expectError(
      solve({ diffusivity: ({ x }) => x - 0.5 }),
      "callback-failed",
      /diffusivity.*positive/,
    );
    expectError(
      solve({ source: ({ t }) => Math.log(0.5 - t) }),
      "not-finite",
      /source.*, 0, 0\), t = 0\.[5-9]/,
    );
  });
});
