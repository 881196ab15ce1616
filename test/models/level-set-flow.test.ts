import fc from "fast-check";
import { Curve, Mesh, twoPhaseFlow, union } from "meniscus";
import { cut, enrichment, integral, integrate, byPhase, scalar, solve, Space } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, powersOfTen } from "../helpers.js";
import { circle, creeping, fluid, square } from "./drops.js";

const start = (changes) =>
  twoPhaseFlow({
    mesh: square(12),
    levelSet: circle(0.02, 0.01, 0.5),
    inside: fluid,
    outside: fluid,
    surfaceTension: 1,
    dt: 0.02,
    ...changes,
  });

describe("enrichment", () => {
  it("holds any function that is linear on each side of a plane", () => {
    const mesh = square(4);
    fc.assert(
      fc.property(fc.integer({ min: -4, max: 4 }), fc.integer({ min: -8, max: 8 }), (a, b) => {
        const parts = cut(mesh, ({ x, y }) => y + (a * x) / 4 - b / 10);
        const extra = enrichment(parts);
        const exact = byPhase(
          ({ x }) => 1 + x,
          ({ y }) => 3 * y,
        );
        const [p, e] = solve([Space.continuous(mesh), extra.space], ([p, e], [q, f]) => [
          integral(parts, p.plus(e).minus(exact).times(q.plus(f))),
          extra.condition(e),
        ]);
        const error = p.plus(e).minus(exact);
        expect(integrate(parts, error.times(error))).toBeLessThan(1e-20);
      }),
      { numRuns: 15 },
    );
  });

  it.each(["l2", "h1"])("shrinks as the cutoff in %s grows", (norm) => {
    const parts = cut(square(8), circle(0.02, 0.01, 0.6));
    const corners = new Set(
      [...parts.interface.cells].flatMap((cell) => [
        ...parts.inside.mesh.cells.subarray(3 * cell, 3 * cell + 3),
      ]),
    );
    const [all, some, none] = [0, 0.3, 1].map((cutoff) => enrichment(parts, { cutoff, norm }).size);
    expect([all, none]).toEqual([corners.size, 0]);
    expect(some > 0 && some < all).toBe(true);
  });
});

describe("two-phase flow with a level set", () => {
  it("holds a drop at rest far better with the extended pressure and the improved tension", () => {
    const [best, plain, linear] = [{}, { tensionForm: "plain" }, { pressure: "linear" }].map(
      (changes) => start({ inside: creeping, outside: creeping, dt: 1e-6, ...changes }),
    );
    const { pressure } = best.fields;
    expectClose(pressure.at([0, 0]) - pressure.at([0.9, 0]), 2, 5e-3);
    expect(best.measure().maxSpeed).toBeLessThan(plain.measure().maxSpeed);
    expect(best.measure().maxSpeed).toBeLessThan(linear.measure().maxSpeed / 10);
  });

  it("has Laplace's jump in space", () => {
    const mesh = Mesh.box({ min: [-1, -1, -1], max: [1, 1, 1], cells: [5, 5, 5] });
    const flow = start({ mesh, levelSet: ({ x, y, z }) => x * x + y * y + z * z - 0.4 });
    flow.step();
    const { pressure } = flow.fields;
    expectClose(pressure.at([0, 0, 0]) - pressure.at([0.9, 0, 0]), 2 / Math.sqrt(0.4), 0.05);
  });

  it.each([0, 0.13])("keeps layers at rest that meet the walls at y = %d", (level) => {
    const flow = start({
      mesh: square(4),
      levelSet: ({ y }) => y - level,
      inside: { density: 5, viscosity: 1 },
      gravity: [0, -1],
      walls: "slip",
    });
    flow.run({ steps: 2 });
    const { pressure } = flow.fields;
    expect(flow.measure().maxSpeed).toBeLessThan(1e-10);
    expectClose(pressure.at([0, -1]) - pressure.at([0, 1]), 6 + 4 * level, 1e-9);
  });

  it("drives a flat interface by a gradient of its tension", () => {
    // With τ' = 1 between two layers of depth 1 and viscosity 1, the flow is u = (1 - |y|) / 2.
    const exact = ({ y }) => [(1 - Math.abs(y)) / 2, 0];
    const flow = start({
      mesh: square(4),
      levelSet: ({ y }) => y,
      inside: creeping,
      outside: creeping,
      surfaceTension: ({ x }) => 2 + x,
      walls: { velocity: exact },
    });
    expect(flow.error(exact).l2).toBeLessThan(1e-10);
  });

  it("rounds off an ellipse with steps far beyond the capillary limit", () => {
    const flow = start({ levelSet: Curve.ellipse({ radii: [0.65, 0.4], vertices: 500 }), dt: 0.4 });
    const { volume, energy } = flow.measure();
    flow.run({ steps: 12 });
    expectClose(flow.measure().volume, volume, 1e-12);
    expect(flow.measure().circularity).toBeGreaterThan(0.998);
    expect(flow.measure().energy).toBeLessThan(energy);
  });

  it("merges two drops that are pressed together, and keeps their volume", () => {
    const flow = start({
      levelSet: union(circle(-0.36, 0.01, 0.3), circle(0.36, 0.02, 0.3)),
      inside: { density: 3, viscosity: 0.1 },
      gravity: ({ x }) => [-30 * x, 0],
      surfaceTension: 0.3,
      dt: 0.04,
    });
    const before = flow.measure();
    flow.run({ steps: 20 });
    expect([before.components, flow.measure().components]).toEqual([2, 1]);
    expectClose(flow.measure().volume, before.volume, 1e-12);
  });

  it("keeps the volume of a layer that slides along oblique walls", () => {
    const { points, cells } = square(6);
    const sheared = points.map((x, k) => (k % 2 ? x : x + 0.4 * points[k + 1]));
    const mesh = Mesh.fromCells(sheared, cells, { cellType: "triangle" });
    const inside = { density: 5, viscosity: 0.1 };
    const flow = start({
      mesh,
      levelSet: ({ x, y }) => y - 0.3 * x,
      inside,
      gravity: [0, -10],
      walls: "slip",
      dt: 0.05,
    });
    const before = flow.measure();
    flow.run({ steps: 6 });
    expectClose(flow.measure().volume, before.volume, 1e-12);
    expect(flow.measure().centroidY).toBeLessThan(before.centroidY);
  });

  it("splits a drop that is pulled apart", () => {
    const levelSet = union(circle(-0.3, 0.04, 0.32), circle(0.3, 0.04, 0.32));
    const gravity = ({ x }) => [12 * Math.tanh(10 * x), 0];
    const flow = start({
      levelSet,
      inside: { density: 3, viscosity: 0.1 },
      gravity,
      surfaceTension: 0.1,
      dt: 0.04,
    });
    const before = flow.measure();
    flow.run({ steps: 20 });
    expect(before.components).toBe(1);
    expect(flow.measure().components).toBeGreaterThan(1);
    expectClose(flow.measure().volume, before.volume, 1e-12);
  });

  const rising = (s) => ({
    mesh: square(4, s),
    levelSet: (point) => circle(0.03 * s, 0.01 * s, 0.45 * s)(point) / s,
    inside: { density: 0.1, viscosity: 0.1 * s * s },
    outside: { density: 1, viscosity: 0.2 * s * s },
    gravity: [0, -s],
    surfaceTension: scalar(0.1 * s ** 3),
    refine: 1,
    dt: 0.1,
  });

  it("does not depend on the units", () => {
    const speedAt = (s) => {
      const flow = start(rising(s));
      flow.run({ steps: 3 });
      return flow.measure().riseVelocity / s;
    };
    const expected = speedAt(1);
    expect(expected).toBeGreaterThan(0.01);
    fc.assert(
      fc.property(powersOfTen(-9, 6), (s) => expectClose(speedAt(s), expected, 1e-7)),
      { numRuns: 3, examples: [[1e-9], [1e6]] },
    );
  });

  it("continues from a checkpoint bit for bit", () => {
    const [first, second] = [start(rising(1)), start(rising(1))];
    first.run({ steps: 2 });
    second.restore(first.checkpoint());
    for (const flow of [first, second]) flow.run({ steps: 2 });
    expect(second.fields.pressure.values).toEqual(first.fields.pressure.values);
    expect(second.measure()).toEqual(first.measure());
  });

  it("refuses bad input", () => {
    expectError(
      () => start({ shape: Curve.circle({ radius: 0.5, vertices: 8 }) }),
      "unsupported",
      /not both/,
    );
    expectError(() => start({ axisymmetric: true }), "unsupported", /needs a shape/);
    expectError(() => start({ surfaceTension: -1 }), "invalid-option", /surfaceTension/);
    expectError(() => start({ scheme: "sharp" }), "invalid-option", /scheme/);
    expectError(
      () => start({ enrichment: { cutoff: () => NaN } }).step(),
      "invalid-option",
      /cutoff/,
    );
  });
});
