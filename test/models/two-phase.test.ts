import fc from "fast-check";
import { Curve, Mesh, Surface, twoPhaseFlow } from "meniscus";
import { integrate } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { CASES, disc, meridian, Series, TANK, tank } from "../../bench/bubbles.js";
import { expectClose, expectError } from "../helpers.js";
import { after, expectFalling, orderOf } from "./helpers.js";

const PLANAR = ["sharp", "stable", "conservative"];
const REVOLVED = ["stable", "conservative", "equidistributing", "equidistributing-conservative"];

const square = (n = 6, more = {}) =>
  Mesh.box({ min: [0, 0], max: [1, 1], cells: [n, n], diagonals: "alternating", ...more });
const circle = (center = [0.5, 0.5], radius = 0.25, vertices = 20) =>
  Curve.circle({ center, radius, vertices });
const oval = Curve.ellipse({ center: [0.5, 0.48], radii: [0.3, 0.2], vertices: 24 });
const spheroid = meridian(0.5, (latitude) => 0.25 + 0.04 * Math.cos(2 * latitude), 12);
const drop = (options) =>
  twoPhaseFlow({ ...CASES[1], mesh: square(), shape: circle(), dt: 0.02, ...options });
const fluid = (density, viscosity) => ({ density, viscosity });

describe("a drop at rest", () => {
  const places = fc.tuple(
    fc.integer({ min: -12, max: 12 }),
    fc.integer({ min: -12, max: 12 }),
    fc.integer({ min: 4, max: 24 }),
  );

  it.each([
    { scheme: "sharp" },
    { scheme: "stable", cutCells: "mean" },
    { scheme: "conservative", pressure: "linear-plus-constant" },
    { scheme: "stable", pressure: "constant" },
  ])("stays so wherever it lies: %o", (options) => {
    const check = ([i, j, vertices]) => {
      const center = [0.5 + i / 72, 0.5 + j / 72];
      const flow = after(drop({ ...options, shape: circle(center, 0.25, vertices) }), { steps: 2 });
      expect(flow.measure().maxSpeed).toBeLessThan(1e-10);
      const angle = (2 * Math.PI) / vertices;
      const correction = options.scheme === "sharp" ? 1 + angle ** 2 / 24 : 1;
      const { pressure } = flow.fields;
      const jump = 24.5 / (0.25 * Math.cos(angle / 2) * correction);
      expectClose(pressure.at(center) - pressure.at([0.01, 0.02]), jump, 1e-9);
    };
    fc.assert(fc.property(places, check), { numRuns: 3, examples: [[[0, 0, 4]]] });
  });

  it.each(["sharp", "stable"])("has a pressure of its own in each drop and hole: %s", (scheme) => {
    const loops = [circle([0.3, 0.3], 0.25), circle([0.3, 0.3], 0.08), circle([0.78, 0.75], 0.15)];
    const shape = Curve.fromLoops(loops.map(({ points }) => points));
    const flow = drop({ scheme, shape, mesh: square(6), refine: 2 });
    const jumps = () =>
      [
        [0.3, 0.47],
        [0.3, 0.3],
        [0.78, 0.75],
      ].map((point) => flow.fields.pressure.at(point) - flow.fields.pressure.at([0.9, 0.1]));
    const exact = [1 / 0.25, 1 / 0.25 + 1 / 0.08, 1 / 0.15].map((kappa) => 24.5 * kappa);
    expectClose(jumps(), exact, 0.02);
    expect(after(flow, { steps: 1 }).measure().maxSpeed).toBeLessThan(1e-10);
    expectClose(jumps(), exact, 0.02);
  });

  it("may lie along the facets", () => {
    const shape = Curve.rectangle({ center: [0.5, 0.5], size: [1 / 3, 1 / 3], vertices: 4 });
    for (const options of [{}, { scheme: "stable" }, { scheme: "stable", pressure: "constant" }])
      expect(after(drop({ ...options, shape }), { steps: 1 }).measure().maxSpeed).toBeLessThan(
        1e-10,
      );
  });

  it.each(REVOLVED)("has Laplace's pressure about an axis: %s", (scheme) => {
    // This one fills most of the mesh.
    const mesh = Mesh.box({ min: [0, 0], max: [0.5, 1], cells: [4, 8] });
    const shape = meridian(0.5, () => 0.45, 32);
    const flow = after(drop({ scheme, axisymmetric: true, mesh, shape }), { steps: 2 });
    const { pressure, curvature } = flow.fields;
    expectClose(pressure.at([0.1, 0.5]) - pressure.at([0.48, 0.02]), 49 / 0.45, 0.01);
    expectClose(curvature.values[16], 2 / 0.45, 0.01);
    expectClose(flow.measure().volume, (4 / 3) * Math.PI * 0.45 ** 3, 0.01);
    expectClose(flow.measure().sphericity, 1, 1e-3);
  });
});

describe("the stable schemes", () => {
  const ball = Surface.sphere({ center: [0.5, 0.5, 0.5], radius: 0.25, subdivisions: 1 });
  const egg = Surface.fromTriangles(
    ball.points.map((x, k) => (k % 3 ? x : 1.3 * x - 0.15)),
    ball.triangles,
  );
  const cube = (n) => Mesh.box({ min: [0, 0, 0], max: [1, 1, 1], cells: [n, n, n] });
  const settings = {
    "in the plane": { shape: oval },
    "about an axis": { shape: spheroid, axisymmetric: true },
    "in space": { shape: egg, mesh: cube(3) },
    "on a wall": { shape: spheroid, walls: "slip" },
  };

  it.each(Object.keys(settings))("lower the energy, and keep the volume if asked: %s", (name) => {
    for (const [scheme, dt] of [
      ["stable", 0.02],
      ["conservative", 0.02],
      ["conservative", 5],
    ]) {
      const flow = drop({ ...settings[name], scheme, dt });
      const { volume, energy } = flow.measure();
      expectFalling(flow, 3);
      expect(flow.measure().energy).toBeLessThan(0.9999 * energy);
      expectClose(flow.measure().volume, volume, scheme === "stable" ? 1e-2 : 1e-11);
    }
  });

  it("keep the volume while they spread the vertices of a meridian", () => {
    const scheme = "equidistributing-conservative";
    const path = (s) => [
      0.25 * Math.sin(Math.PI * s ** 1.5),
      0.5 - 0.25 * Math.cos(Math.PI * s ** 1.5),
    ];
    const shape = Curve.parametric({ path, vertices: 12, closed: false });
    const flow = drop({ shape, axisymmetric: true, scheme, gravity: [0, -1] });
    const { volume, meshRatio } = flow.measure();
    expectClose(after(flow, { steps: 6 }).measure().volume, volume, 1e-11);
    expect(flow.measure().meshRatio).toBeLessThan(meshRatio);
  });

  it("have a bounded pressure with constants on tetrahedra", () => {
    const mesh = Mesh.box({
      min: [0, 0, 0],
      max: [1, 1, 1],
      cells: [4, 4, 4],
      diagonals: "alternating",
    });
    const flow = after(drop({ mesh, shape: ball, pressure: "linear-plus-constant" }), { steps: 1 });
    const { values } = flow.fields.pressure;
    expectClose(Math.max(...values) - Math.min(...values), 49 / 0.25, 0.2);
  });

  it.each(["newton", "picard"])("reach the same step about an axis by %s", (solver) => {
    const [own, chord] = [{ solver }, {}].map((choice) =>
      after(drop({ ...settings["about an axis"], ...choice }), { steps: 1 }),
    );
    expectClose(own.shape.points, chord.shape.points, 1e-8);
  });

  it("lose area without the jump of the pressure", () => {
    const flow = drop({ scheme: "stable", pressureJump: false });
    const { area } = flow.measure();
    expect(after(flow, { steps: 3 }).measure().area).toBeLessThan(0.999 * area);
  });

  it("give half of a symmetric flow on half the mesh", () => {
    const options = { ...TANK, scheme: "stable", refine: 1 };
    const half = Mesh.box({ min: [0, 0], max: [0.5, 1], cells: [2, 4], diagonals: "alternating" });
    const [whole, part] = [
      { mesh: square(4) },
      { mesh: half, shape: meridian(0.5, () => 0.25, 10) },
    ].map((own) => after(drop({ ...options, ...own }), { steps: 3 }).measure());
    expectClose([2 * part.area, part.riseVelocity], [whole.area, whole.riseVelocity], 1e-9);
  });

  it("halve the edges of a front that is drawn out", () => {
    const strain = ({ x, y }) => [x - 0.5, 0.5 - y];
    const options = { shape: circle([0.5, 0.5], 0.1, 8), surfaceTension: 0, dt: 0.15 };
    const flow = drop({
      ...options,
      scheme: "conservative",
      walls: { velocity: strain },
      initial: strain,
      inside: fluid(1, 1),
      outside: fluid(1, 1),
    });
    const { area } = flow.measure();
    expect(after(flow, { steps: 11 }).shape.vertexCount).toBeGreaterThan(8);
    expectClose(flow.measure().area, area, 1e-11);
  });

  it.each([0, 1000])("iterate on a large system in space, with the density %d", (density) => {
    const fluids = { inside: fluid(density / 10, 1), outside: fluid(density, 10) };
    const flow = drop({ ...fluids, shape: egg, mesh: cube(7), scheme: "conservative" });
    const { volume } = flow.measure();
    expectFalling(flow, 1);
    expect(flow.measure()).toMatchObject({ substeps: 1, damping: 0 });
    expectClose(flow.measure().volume, volume, 1e-10);
  });
});

describe("walls", () => {
  const alike = { inside: fluid(2, 3), outside: fluid(2, 3), surfaceTension: 0 };

  it.each(PLANAR)("drive Couette flow against friction: %s", (scheme) => {
    // μ u' = β u at the bottom.
    const exact = ({ y }) => [0.1 * (1 + 2 * y), 0];
    const moving = { velocity: exact };
    const walls = { left: moving, right: moving, top: moving, bottom: { friction: 6 } };
    const flow = after(drop({ ...alike, scheme, walls, initial: exact }), { steps: 3 });
    expect(flow.error(exact).l2).toBeLessThan(1e-10);
    expectClose(flow.measure().centroidX, 0.5 + 0.2 * 0.06, 1e-4);
  });

  it("carry Poiseuille flow through a pipe", () => {
    const exact = ({ x }) => [0, 1 - x * x];
    const walls = { top: { velocity: exact }, bottom: { velocity: exact } };
    const shape = meridian(0.4, () => 0.25, 8);
    const flow = after(drop({ ...alike, shape, axisymmetric: true, walls, initial: exact }), {
      steps: 1,
    });
    expect(flow.error(exact).l2).toBeLessThan(1e-10);
    expectClose(
      flow.fields.pressure.at([0.8, 0.1]) - flow.fields.pressure.at([0.8, 0.9]),
      0.8 * 12,
      1e-9,
    );
  });

  it.each(["sharp", "stable"])("let the fluid slip at a slant: %s", (scheme) => {
    const turn = (x, y) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y];
    const turned = (points) =>
      Array.from({ length: points.length / 2 }, (_, v) => turn(points[2 * v], points[2 * v + 1]));
    const mesh = Mesh.fromCells(turned(square().points), square().cells, { cellType: "triangle" });
    const [upright, slanted] = [
      { gravity: [0, -1] },
      { gravity: turn(0, -1), mesh, shape: Curve.fromPoints(turned(circle().points)) },
    ].map((own) => after(drop({ ...own, scheme, walls: "slip" }), { steps: 2 }).measure());
    expectClose(slanted.kineticEnergy, upright.kineticEnergy, 5e-3);
  });

  it("end the run when a drop is pushed into one", () => {
    const stream = { ...alike, walls: { velocity: [1, 0] }, initial: [1, 0], dt: 0.1 };
    for (const scheme of ["sharp", "stable"]) {
      const { status, time } = drop({ ...stream, scheme, mesh: square(4) }).run({ until: 1 });
      expect(status).toBe("contact");
      expectClose(time, 0.25, 0.05);
    }
  });
});

describe("the sharp scheme", () => {
  const bubble = (options) =>
    twoPhaseFlow({
      ...CASES[1],
      ...TANK,
      mesh: tank(6),
      shape: disc([0.5, 0.5], 0.25, 32),
      dt: 0.1,
      ...options,
    });

  it("comes near the benchmark on a coarse mesh", () => {
    const series = new Series(bubble({ refine: 1 }), 3);
    expectClose(series.extreme("circularity", -1).value, 0.90125, 3e-3);
    expectClose(series.extreme("riseVelocity", 1).value, 0.24166, 6e-3);
    expectClose(series.last("centroidY"), 1.08175, 3e-3);
  });

  it("is of second order with uneven steps", () => {
    const walls = { velocity: ({ t }) => [0.2 * Math.cos(2 * t), 0] };
    const errors = [4, 8].map((pairs) => {
      const flow = drop({
        mesh: square(4),
        inside: fluid(1, 5),
        outside: fluid(1, 1),
        walls,
        initial: [0.2, 0],
        dt: 1,
      });
      for (let k = 0; k < pairs; k++)
        for (const part of [0.35, 1]) flow.run({ until: (k + part) / pairs });
      return Math.abs(flow.measure().centroidX - 0.5 - 0.1 * Math.sin(2));
    });
    expect(orderOf(errors)).toBeGreaterThan(1.8);
  });

  it("bears a very short step between long ones", () => {
    const [even, broken] = [bubble(), bubble()];
    for (const until of [0.3, 0.3 + 1e-9, 0.6]) broken.run({ until });
    expectClose(
      broken.measure().riseVelocity,
      after(even, { until: 0.6 }).measure().riseVelocity,
      1e-4,
    );
  });

  it("does not overshoot in the first step of a creeping flow", () => {
    const flow = bubble({ inside: fluid(100, 1e5), outside: fluid(1000, 1e6) });
    const speeds = [1, 2].map(() => after(flow, { steps: 1 }).measure().riseVelocity);
    expectClose(speeds[0], speeds[1], 0.02);
  });

  it("rounds a rectangle off, and keeps its area", () => {
    const shape = Curve.rectangle({ center: [0.5, 0.5], size: [0.5, 0.3], vertices: 32 });
    const flow = after(
      drop({ shape, mesh: square(8), inside: fluid(0, 5), outside: fluid(0, 10), dt: 0.1 }),
      { until: 1.5 },
    );
    expect(flow.measure().circularity).toBeGreaterThan(0.999);
    expectClose(flow.shape.area, 0.15, 1e-2);
  });

  it("splits a step in which the front would cross many cells", () => {
    const stream = { walls: { velocity: [1, 0] }, initial: [1, 0], shape: circle([0.3, 0.5], 0.2) };
    const flow = after(drop({ ...stream, dt: 0.2 }), { steps: 1 });
    expect(flow.measure().substeps).toBe(2);
    expectClose(flow.measure().centroidX, 0.5, 1e-4);
  });

  it("goes with remeshing and step control", () => {
    const flow = after(bubble({ remesh: { edgeLength: 0.025 }, tolerance: 1e-2 }), { until: 0.5 });
    expect(flow.shape.vertexCount).not.toBe(32);
    expectClose(
      flow.measure().centroidY,
      after(bubble(), { until: 0.5 }).measure().centroidY,
      2e-3,
    );
  });

  it("runs on squares as on triangles", () => {
    const mesh = Mesh.box({ min: [0, 0], max: [1, 2], cells: [12, 24], cellType: "quadrilateral" });
    const [a, b] = [bubble({ mesh }), bubble({ mesh: tank(12) })].map(
      (flow) => after(flow, { steps: 3 }).measure().riseVelocity,
    );
    expectClose(a, b, 0.01);
  });

  it("says what to change when it loses control", () => {
    const force = ({ x, y, t }) => [0, t > 0.03 ? 1e14 * Math.sin(9 * x + y) : 0];
    const flow = after(drop({ mesh: square(4), force }), { steps: 1 });
    expectError(() => flow.run({ steps: 3 }), "no-convergence", /lost stability.*smaller dt/);
    expect(flow.steps).toBe(1);
  });
});

describe.each([{ scheme: "sharp" }, { scheme: "conservative" }, { axisymmetric: true }])(
  "%o",
  (options) => {
    const build = (L = 1, T = 1, origin = 0) => {
      const { points, closed } = options.axisymmetric ? spheroid : oval;
      return twoPhaseFlow({
        ...options,
        mesh: square(4, { min: [0, origin], max: [L, origin + L] }),
        refine: 1,
        shape: Curve.fromPoints(
          points.map((x, k) => L * x + (k % 2) * origin),
          { closed },
        ),
        inside: fluid(100, (L * L) / T),
        outside: fluid(1000, (10 * L * L) / T),
        surfaceTension: (24.5 * L ** 3) / T ** 2,
        gravity: [0, -L / T ** 2],
        dt: 0.03 * T,
      });
    };

    it("does not depend on the units or the origin", () => {
      const speeds = [
        [1, 1, 0],
        [1e-9, 1e-6, 0],
        [1e6, 1e2, 0],
        [1, 1, 1e4],
      ].map(
        ([L, T, origin]) =>
          (after(build(L, T, origin), { steps: 2 }).measure().riseVelocity * T) / L,
      );
      expectClose(
        speeds,
        speeds.map(() => speeds[0]),
        1e-6,
      );
    });

    it("continues from a checkpoint bit for bit", () => {
      const [first, second] = [after(build(), { steps: 3 }), build()];
      second.restore(first.checkpoint());
      expect(second.fields.pressure.values).toEqual(first.fields.pressure.values);
      for (const flow of [first, second]) flow.run({ steps: 2 });
      expect(second.checkpoint()).toEqual(first.checkpoint());
    });
  },
);

it.each(["sharp", "stable"])("balances a uniform force by the pressure: %s", (scheme) => {
  const flow = after(drop({ scheme, force: ({ t }) => [100 * t, 0] }), { steps: 2 });
  const { pressure } = flow.fields;
  expect(flow.measure().maxSpeed).toBeLessThan(1e-10);
  expectClose(pressure.at([0.9, 0.1]) - pressure.at([0.1, 0.1]), 0.8 * 4, 1e-9);
});

it("is steady without any energy", () => {
  expect(drop({ surfaceTension: 0 }).run({ steady: true, steps: 3 }).status).toBe("steady");
});

it("gives the pressure the mean 0", () => {
  const { pressure } = after(drop({ gravity: [0, -1] }), { steps: 1 }).fields;
  const regions = pressure.space.parts.copies.map(({ region }) => region);
  expect(Math.abs(integrate(regions, pressure))).toBeLessThan(1e-10);
});

it.each([
  [{ inside: undefined }, "invalid-option", /inside must be a fluid/],
  [{ outside: fluid(1, 0) }, "invalid-option", /outside: viscosity/],
  [{ gravity: 9.81 }, "invalid-option", /gravity must be an array of 2/],
  [{ initial: () => [NaN, 0] }, "not-finite", /twoPhaseFlow: initial/],
  [{ walls: { lefft: "slip" } }, "unknown-option", /left/],
  [{ walls: { top: "free" } }, "invalid-option", /top must be "no-slip"/],
  [{ walls: { left: { velocity: [1, 0] } } }, "invalid-option", /net flux into/],
  [{ shape: circle([0.9, 0.5]) }, "invalid-shape", /outside the mesh/],
  [
    {
      shape: Curve.fromPoints([
        [0.2, 0.2],
        [0.8, 0.7],
        [0.8, 0.2],
        [0.2, 0.8],
      ]),
    },
    "invalid-shape",
    /cross/,
  ],
  [{ scheme: "sharp", axisymmetric: true }, "unsupported", /planar/],
  [{ scheme: "equidistributing" }, "unsupported", /axisymmetric/],
  [{ cutCells: "mean" }, "unsupported", /cutCells/],
  [{ axisymmetric: true, mesh: square(4, { min: [-1, 0] }) }, "unsupported", /x ≥ 0/],
  [
    { scheme: "stable", pressure: "linear-plus-constant", mesh: square(5) },
    "unsupported",
    /off the walls/,
  ],
])("refuses bad input %#", (options, code, pattern) => {
  expectError(() => drop(options), code, pattern);
});
