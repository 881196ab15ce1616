import fc from "fast-check";
import { Curve, Mesh, twoPhaseFlow, union } from "meniscus";
import { byPhase, cut, integrate } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, powersOfTen } from "../helpers.js";
import { circle, creeping, fluid, square } from "./drops.js";

const surfactant = { initial: 1, elasticity: 0.3, diffusivity: 0.05 };
const start = (changes) =>
  twoPhaseFlow({
    mesh: square(8),
    levelSet: circle(0.02, 0.01, 0.5),
    inside: fluid,
    outside: fluid,
    surfaceTension: 1,
    surfactant,
    dt: 0.05,
    ...changes,
  });
const runKeepingMass = (flow, steps) => {
  const { mass } = flow.measure();
  flow.run({ steps, onStep: () => expectClose(flow.measure().mass, mass, 1e-13) });
  return flow.measure();
};

describe("two-phase flow on slabs", () => {
  it.each([
    ["linear", 1 - 0.3 * 0.75],
    ["langmuir", 1 + 0.3 * Math.log(0.25)],
  ])("has Laplace's jump for the tension of the %s law", (law, tension) => {
    const flow = start({
      mesh: square(12),
      outside: { density: 1, viscosity: 0.4 },
      surfactant: { ...surfactant, law, initial: 3, saturation: 4 },
    });
    flow.step();
    const { pressure, levelSet } = flow.fields;
    expectClose(pressure.at([0, 0]) - pressure.at([0.9, 0]), 2 * tension, 1e-2);
    expectClose(flow.measure().mass, 3 * Math.PI, 2e-3);
    const phases = cut(levelSet.space.mesh, levelSet, { subdivisions: 2 });
    expect(Math.abs(integrate(phases, pressure.over(byPhase(0.1, 0.4))))).toBeLessThan(1e-12);
  });

  it.each([0, 1])(
    "has Laplace's jump and keeps the mass in space, with degree %d",
    (timeDegree) => {
      const flow = start({
        mesh: Mesh.box({ min: [0, 0, 0], max: [1, 1, 1], cells: [3, 3, 3] }),
        levelSet: ({ x, y, z }) => x * x + y * y + z * z - 0.4,
        walls: "slip",
        timeDegree,
      });
      runKeepingMass(flow, 1);
      const { pressure } = flow.fields;
      expectClose(
        pressure.at([0.1, 0.1, 0.1]) - pressure.at([0.9, 0.9, 0.9]),
        1.4 / 0.4 ** 0.5,
        0.04,
      );
    },
  );

  it.each([0, 0.13])("keeps layers at rest that meet the walls at y = %d", (level) => {
    const flow = start({
      mesh: square(4),
      levelSet: ({ y }) => y - level,
      inside: { density: 5, viscosity: 1 },
      gravity: [0, -1],
      walls: "slip",
    });
    expect(runKeepingMass(flow, 2).maxSpeed).toBeLessThan(1e-10);
    const { pressure } = flow.fields;
    expectClose(pressure.at([0, -1]) - pressure.at([0, 1]), 6 + 4 * level, 1e-9);
  });

  it("resolves the kink of a shear flow, and a wall with friction", () => {
    // The stress is 1 in both layers, and the fluid slips over the bottom at 1 / friction.
    const exact = ({ y }) => [y < 0.13 ? 0.5 + (y + 1) / 4 : 0.5 + 1.13 / 4 + y - 0.13, 0];
    const given = { velocity: exact };
    const flow = start({
      mesh: square(4),
      levelSet: ({ y }) => y - 0.13,
      inside: { density: 0, viscosity: 4 },
      outside: creeping,
      walls: { left: given, right: given, top: given, bottom: { friction: 2 } },
      surfaceTension: 0,
      surfactant: undefined,
      scheme: "space-time",
    });
    flow.step();
    expect(flow.error(exact).l2).toBeLessThan(1e-9);
  });

  it("lets a drop swim up a gradient of surfactant at the speed of theory", () => {
    // A tension γ₀ - a cos θ moves a circle at a / (4 (μ₋ + μ₊)) in unbounded Stokes flow.
    const flow = start({
      mesh: square(4, 16),
      refine: 5,
      levelSet: circle(0, 0, 1),
      inside: { density: 0, viscosity: 2 },
      outside: creeping,
      surfactant: { initial: ({ y }) => 1 + 0.5 * y, elasticity: 0.4 },
    });
    expectClose(flow.measure().riseVelocity, 0.2 / 12, 0.02);
  });

  it("is the clean flow if the elasticity is 0", () => {
    const changes = { inside: { density: 0.2, viscosity: 0.1 }, gravity: [0, -2], mesh: square(6) };
    const [passive, clean] = [{ ...surfactant, elasticity: 0 }, undefined].map((own) => {
      const flow = start({ ...changes, surfactant: own, scheme: "space-time" });
      flow.run({ steps: 2 });
      return flow.measure().riseVelocity;
    });
    expectClose(passive, clean, 1e-7);
  });

  it.each(["linear", "langmuir"])("loses energy far beyond the capillary limit: %s", (law) => {
    const flow = start({
      levelSet: Curve.ellipse({ radii: [0.65, 0.4], vertices: 500 }),
      surfactant: { ...surfactant, law, initial: ({ x }) => 0.5 + 0.3 * x },
      dt: 0.4,
    });
    const energies = [flow.measure().energy];
    for (let k = 0; k < 3; k++) energies.push(runKeepingMass(flow, 2).energy);
    expect(energies).toEqual(energies.toSorted((a, b) => b - a));
    expect(flow.measure().circularity).toBeGreaterThan(0.995);
  });

  it("keeps the mass when drops merge", () => {
    const flow = start({
      mesh: square(10),
      levelSet: union(circle(-0.36, 0.01, 0.3), circle(0.36, 0.02, 0.3)),
      inside: { density: 3, viscosity: 0.1 },
      gravity: ({ x }) => [-30 * x, 0],
      surfaceTension: 0.3,
      surfactant: { ...surfactant, elasticity: 0.1 },
      reinitialize: false,
      timeDegree: 0,
    });
    expect([flow.measure().components, runKeepingMass(flow, 14).components]).toEqual([2, 1]);
  });

  it("hands on the mass of a speck that the mesh loses", () => {
    const flow = start({
      mesh: square(12),
      levelSet: union(circle(-0.3, 0.01, 0.3), circle(0.5, 0.5, 0.01)),
      initial: [0, -0.4],
      walls: { velocity: [0, -0.4] },
      surfaceTension: 0.01,
      preserveVolume: false,
    });
    expect([flow.measure().components, runKeepingMass(flow, 2).components]).toEqual([2, 1]);
  });

  it.each([0, 1])(
    "is not upset by a speck that barely touches a drop, with degree %d",
    (timeDegree) => {
      // The cells of the speck share only a vertex with those of the drop.
      const flow = start({
        levelSet: union(circle(-0.35, -0.35, 0.45), circle(0.25, 0.25, 1e-5)),
        reinitialize: false,
        timeDegree,
      });
      const { maxSpeed, volume, substeps } = runKeepingMass(flow, 2);
      expect([maxSpeed < 0.05, substeps]).toEqual([true, 1]);
      expectClose(volume, Math.PI * 0.45 ** 2, 0.02);
    },
  );

  const rising = (s, amount = 1) => ({
    mesh: square(4, s),
    levelSet: circle(0.03 * s, 0.01 * s, 0.45 * s),
    inside: { density: 0.1, viscosity: 0.1 * s * s },
    outside: { density: 1, viscosity: 0.2 * s * s },
    gravity: [0, -3 * s],
    surfaceTension: 0.5 * s ** 3,
    surfactant: {
      law: "langmuir",
      initial: amount,
      saturation: 2 * amount,
      elasticity: 0.3,
      diffusivity: 0.05 * s * s,
    },
    refine: 1,
    dt: 0.1,
  });

  it("does not depend on the units", () => {
    const speedAt = (s, amount) => runKeepingMass(start(rising(s, amount)), 2).riseVelocity / s;
    const expected = speedAt(1, 1);
    expect(expected).toBeGreaterThan(0.01);
    fc.assert(
      fc.property(powersOfTen(-9, 6), powersOfTen(-9, 18), (s, amount) =>
        expectClose(speedAt(s, amount), expected, 1e-7),
      ),
      {
        numRuns: 3,
        examples: [
          [1e-9, 1e18],
          [1e6, 1e-9],
        ],
      },
    );
  });

  it("continues from a checkpoint bit for bit, also after a short step", () => {
    const [first, second] = [start(rising(1)), start(rising(1))];
    first.run({ until: 0.201 });
    second.restore(first.checkpoint());
    for (const flow of [first, second]) runKeepingMass(flow, 2);
    expect(second.fields.surfactant.values).toEqual(first.fields.surfactant.values);
    expect(second.measure()).toEqual(first.measure());
  });

  it.each([
    { initial: 1, elasticity: 0.95 },
    { initial: 0.95, elasticity: 0.01, law: "langmuir" },
  ])("stops where the tension would be negative or undefined: %o", (own) => {
    const strain = ({ x, y }) => [x, -y];
    const flow = start({
      surfactant: { ...own, diffusivity: 0 },
      surfaceTension: 1e-3,
      initial: strain,
      walls: { velocity: strain },
    });
    expectError(() => flow.run({ steps: 3 }), "invalid-option", /negative tension/);
    // The tips lose length at the rate 1, and so reach the limit at t = -ln 0.95.
    expect(flow.time).toBeLessThanOrEqual(0.05);
    expectError(() => start({ surfactant: { ...own, initial: 1.1 } }), "invalid-option", /t = 0 /);
  });

  it("ends before the surfactant would flow out", () => {
    const stream = { initial: [1, 0], walls: { velocity: [1, 0] }, dt: 0.1 };
    expect(start(stream).run({ until: 1 }).status).toBe("left-mesh");
    expectError(() => start({ ...stream, levelSet: ({ y }) => y }), "unsupported", /crosses/);
  });

  it("refuses bad input", () => {
    const shape = Curve.circle({ radius: 0.5, vertices: 8 });
    const withOwn = (changes) => () => start({ surfactant: { ...surfactant, ...changes } });
    expectError(() => start({ shape, levelSet: undefined }), "unsupported", /need a levelSet/);
    expectError(() => start({ scheme: "extended" }), "unsupported", /Use "space-time"/);
    expectError(() => start({ pressure: "linear" }), "unsupported", /"extended" only/);
    expectError(() => start({ timeDegree: 2 }), "invalid-option", /0 or 1/);
    expectError(withOwn({ elasticity: undefined }), "invalid-option", /elasticity/);
    expectError(withOwn({ initial: -1 }), "invalid-option", /initial/);
    expectError(withOwn({ initial: undefined }), "invalid-option", /initial/);
    expectError(withOwn({ difusivity: 1 }), "unknown-option", /diffusivity/);
  });
});
