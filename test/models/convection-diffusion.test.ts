import fc from "fast-check";
import { convectionDiffusion, Curve, difference, Mesh } from "meniscus";
import { interpolate, Space } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { meshFor, orbitingCircle, stretchingEllipse } from "../../bench/moving/bulk.js";
import { massError, runTo } from "../../bench/moving/runs.js";
import { box, observedOrder, scrambled, SOLID_TYPES, TYPES } from "../fem/helpers.js";
import { expectClose, expectError, powersOfTen } from "../helpers.js";

const SCHEMES = ["space-time", "space-time-nonconservative", "eulerian"];

/** A disc or ball in the unit box that drifts along x. */
function drifting({ d = 2, speed = 0.3, radius = 0.25, ...changes } = {}) {
  return {
    mesh: box(d === 2 ? "triangle" : "tetrahedron", 10),
    levelSet: ({ x, y, z, t }) =>
      Math.hypot(x - 0.4 - speed * t, y - 0.5, d === 2 ? 0 : z - 0.5) - radius,
    velocity: [speed, 0, 0].slice(0, d),
    diffusivity: 0.05,
    initial: ({ x, y }) => 1 + x * y,
    dt: 0.1,
    ...changes,
  };
}

const start = (changes) => convectionDiffusion(drifting(changes));
const valuesOf = (simulation) => simulation.fields.concentration.values;

it("reproduces an error of Myrbäck and Zahedi", () => {
  const problem = orbitingCircle();
  const simulation = convectionDiffusion({
    ...problem.statement,
    mesh: meshFor(problem, 0.1, "quadrilateral"),
    dt: 0.1 / 3,
    degree: 2,
    timePoints: 5,
    stabilization: { weight: 1 },
  });
  expectClose(runTo(simulation, 0.1).error(problem.exact).l2, 5.03508e-3, 0.01);
});

describe("the balance of mass", () => {
  it.each(SOLID_TYPES)("holds on an uneven mesh of %s cells", (type) => {
    const d = TYPES[type];
    const simulation = start({
      d,
      mesh: scrambled(type, d === 2 ? 8 : 5),
      source: ({ x, t }) => Math.sin(5 * x + t),
      boundary: { flux: ({ y }) => y },
      monitor: { supply: true },
    });
    expect(massError(simulation, 0.15)).toBeLessThan(1e-14);
    expect(simulation.measure().supplied).toBeGreaterThan(0.01);
  });

  it("holds with a huge diffusivity", () => {
    expect(massError(start({ diffusivity: 1e7 }), 0.3)).toBeLessThan(1e-13);
  });

  it("holds for any degrees, step and penalty", () => {
    const options = fc.record({
      degree: fc.integer({ min: 1, max: 3 }),
      timeDegree: fc.integer({ min: 0, max: 2 }),
      dt: powersOfTen(-3, -0.5),
      stabilization: fc.record({
        method: fc.constantFrom("patch", "face", "projection"),
        facets: fc.constantFrom("macroelements", "all"),
        weight: powersOfTen(-2, 3),
      }),
    });
    const property = fc.property(options, (own) => {
      const simulation = start({ ...own, timePoints: 4, mesh: box("triangle", 7) });
      expect(massError(simulation, 2 * own.dt)).toBeLessThan(1e-12);
    });
    fc.assert(property, { numRuns: 8 });
  });

  it.each(["bdf2", "euler"])(
    "holds with the constraint in %s steps, and not without",
    (stepping) => {
      const options = { scheme: "eulerian", stepping, source: 2, boundary: { flux: 0.1 } };
      const [free, held] = [false, true].map((preserveMass) =>
        start({ ...options, preserveMass, monitor: { supply: true } }),
      );
      expect(massError(free, 0.35)).toBeGreaterThan(1e-6);
      expect(massError(held, 0.35)).toBeLessThan(1e-14);
      expectClose(held.measure().supplied, 0.35 * (2 * Math.PI * 0.25 ** 2 + 0.05 * Math.PI), 1e-3);
    },
  );
});

describe.each(SCHEMES)("the scheme %s", (scheme) => {
  it.each(["value", "flux"])("has order 2 with a given %s", (condition) => {
    const problem = stretchingEllipse(condition);
    const errorAt = (n) => {
      const options = { ...problem.statement, mesh: meshFor(problem, 2 / n), dt: 0.8 / n, scheme };
      return runTo(convectionDiffusion(options), 0.2).error(problem.exact).l2;
    };
    expect(observedOrder(errorAt, 12, 24)).toBeGreaterThan(1.7);
  });

  it("continues from a checkpoint bit for bit", () => {
    const options = { scheme, advectLevelSet: scheme !== "space-time" };
    const [first, second] = [start(options), start(options)];
    first.run({ until: 0.25 });
    second.restore(first.checkpoint());
    for (const own of [first, second]) own.run({ steps: 2 });
    expect(valuesOf(second)).toEqual(valuesOf(first));
    expect(second.measure()).toEqual(first.measure());
    for (const other of [{ degree: 2 }, { mesh: box("triangle", 10, [0, 1.1]) }]) {
      const stranger = start({ ...options, ...other });
      expectError(() => stranger.restore(first.checkpoint()), "invalid-checkpoint", /degree|mesh/);
    }
  });

  it.each([
    [1e-9, 1e-6, 0],
    [1e6, 1e3, 0],
    [1, 1, 1e4],
  ])("is the same with lengths in %f, times in %f and the origin at %f", (L, T, origin) => {
    const plain = drifting({ scheme, radius: 0.26, preserveMass: scheme === "eulerian" });
    const inUnits = (f) => (p) => f({ x: (p.x - origin) / L, y: (p.y - origin) / L, t: p.t / T });
    const scaled = convectionDiffusion({
      ...plain,
      mesh: box("triangle", 10, [origin, origin + L]),
      levelSet: (point) => 1e5 * inUnits(plain.levelSet)(point) * L,
      velocity: [(0.3 * L) / T, 0],
      diffusivity: (0.05 * L * L) / T,
      initial: inUnits(plain.initial),
      dt: 0.1 * T,
    });
    const reference = runTo(convectionDiffusion(plain), 0.3);
    expectClose(valuesOf(runTo(scaled, 0.3 * T)), valuesOf(reference), 1e-7);
  });

  it("ends when the domain leaves the mesh or vanishes, with the last good state", () => {
    const leaving = start({ scheme, speed: 1 });
    expect(leaving.run({ until: 2 })).toMatchObject({ status: "left-mesh", steps: 3 });
    expectClose(leaving.shape.centroid, [0.7, 0.5], 0.01);
    expect(start({ scheme, speed: 50 }).step().status).toBe("left-mesh");
    const shrinking = start({
      scheme,
      levelSet: ({ x, y, t }) => (x - 0.47) ** 2 + (y - 0.52) ** 2 - 0.1 * (0.55 - t),
      velocity: [0, 0],
    });
    expect(shrinking.run({ until: 2 })).toMatchObject({ status: "vanished", steps: 5 });
    expect(shrinking.shape.area).toBeGreaterThan(0);
  });

  it("makes up no values for a domain that jumps", () => {
    const levelSet = ({ x, y, t }) => Math.hypot(x - (t < 0.13 ? 0.2 : 0.8), y - 0.5) - 0.12;
    const simulation = start({ scheme, levelSet, velocity: [0, 0], mesh: box("triangle", 12) });
    expectError(() => simulation.run({ until: 1 }), "outside-domain", /t = 0\.13.*continuously/);
    expect(simulation.steps).toBe(1);
  });

  it("finds the steady flow through a channel", () => {
    const simulation = convectionDiffusion({
      mesh: box("quadrilateral", 8),
      levelSet: ({ y }) => y - 0.43,
      velocity: [1, 0],
      degree: 2,
      walls: { left: { value: 0 }, right: { value: 1 } },
      dt: 0.5,
      scheme,
    });
    expect(simulation.run({ steady: 1e-5, steps: 50 }).status).toBe("steady");
    expect(simulation.error(({ x }) => Math.expm1(x) / Math.expm1(1)).l2).toBeLessThan(1e-4);
    expectClose(simulation.shape.area, 0.43, 1e-12);
  });

  it("lets nothing through a wall, unless it is an outflow", () => {
    const options = { levelSet: -1, velocity: [0.3, 0], initial: 1, scheme };
    expectClose(runTo(start(options), 0.3).measure().mass, 1, 1e-12);
    const open = start({ ...options, walls: { left: { flux: 0.3 }, right: "outflow" } });
    expect(runTo(open, 0.3).error(() => 1).l2).toBeLessThan(1e-12);
  });

  it("holds values on a boundary that moves without the velocity", () => {
    const exact = ({ x, y, t }) => x - y + t;
    const options = { velocity: [0, 0], source: 1, initial: exact, boundary: { value: exact } };
    const simulation = start({ ...options, scheme, geometryOrder: 1, dt: 0.3 });
    expect(runTo(simulation, 0.6).error(exact).l2).toBeLessThan(1e-12);
  });

  it("follows two discs that merge and part", () => {
    const simulation = convectionDiffusion({
      mesh: Mesh.box({ min: [-0.6, -1.35], max: [0.6, 1.35], cells: [7, 15] }),
      levelSet: ({ x, y, t }) => Math.hypot(x, Math.abs(y) - Math.abs(t - 0.75)) - 0.5,
      velocity: ({ y, t }) => [0, Math.sign(y) * Math.sign(t - 0.75)],
      divergence: 0,
      diffusivity: 0.1,
      initial: ({ y }) => Math.sign(y),
      dt: 0.15,
      scheme,
    });
    const parts = [];
    runTo(simulation, 1.5, () => parts.push(simulation.shape.components.length));
    expect(parts.join("")).toMatch(/^2+1+2+$/);
    expect(simulation.error(() => 0).l2).toBeLessThan(1);
  });
});

describe("Eulerian steps", () => {
  const eulerian = (changes) => start({ scheme: "eulerian", ...changes });

  it.each(["patch", "face", "projection"])("keep a constant with the %s penalty", (method) => {
    const simulation = eulerian({ initial: 3, degree: 2, stabilization: { method } });
    expect(runTo(simulation, 0.4).error(() => 3).l2).toBeLessThan(1e-12);
  });

  it("give the same result in the plain and the skew-symmetric form", () => {
    const [plain, skew] = ["plain", "skew-symmetric"].map((convection) => {
      const options = { convection, geometryOrder: 1, velocity: ({ x, y }) => [x, y - 0.5] };
      return valuesOf(runTo(eulerian({ ...options, radius: 0.45 }), 0.2));
    });
    expectClose(skew, plain, 1e-11);
  });

  it.each([1.1, 1.5, 1 + 1e-7])("keep order 2 when runs stop every %f steps", (ratio) => {
    const errorAt = (n) => {
      const options = { source: ({ t }) => Math.cos(4 * t), initial: 0, mesh: box("triangle", 5) };
      const simulation = eulerian({ ...options, dt: 0.4 / n / ratio });
      for (let k = 1; k <= n; k++) simulation.run({ until: (0.4 * k) / n });
      return simulation.error(({ t }) => Math.sin(4 * t) / 4).l2;
    };
    expect(observedOrder(errorAt, 6, 18)).toBeGreaterThan(1.8);
  });

  it("start from rest with a strip many cells wide, and need no shorter steps", () => {
    const simulation = eulerian({
      mesh: box("triangle", 30),
      levelSet: ({ x, y, t }) => 1e3 * ((x - 0.2 - t * t) ** 2 + (y - 0.5) ** 2 - 0.02),
      velocity: ({ t }) => [2 * t, 0],
      dt: 0.25,
    });
    runTo(simulation, 0.75, () => expect(simulation.measure().substeps).toBe(1));
  });

  it("refuse to outrun a strip that is given", () => {
    const simulation = eulerian({ speed: 1, dt: 0.15, stripWidth: 0.01 });
    expectError(() => simulation.run({ steps: 2 }), "outside-domain", /outrun.*stripWidth/);
  });

  it("take snapshots of a level set, or of a shape, at the ends of steps alone", () => {
    const { mesh, levelSet } = drifting();
    const times = [];
    const snapshot = (time) => {
      times.push(time);
      return interpolate(Space.continuous(mesh), levelSet, { time });
    };
    const sampled = runTo(eulerian({ mesh, levelSet: { snapshot }, geometryOrder: 1 }), 0.3);
    expectClose(times, [0, 0.1, 0.2, 0.3], 1e-15);
    expectClose(valuesOf(sampled), valuesOf(runTo(eulerian({ geometryOrder: 1 }), 0.3)), 1e-12);
    const polygon = (t) =>
      Curve.circle({ center: [0.4 + 0.3 * t, 0.5], radius: 0.25, vertices: 40 });
    const framed = runTo(eulerian({ levelSet: { snapshot: polygon }, initial: 1.2 }), 0.3);
    expectClose(framed.measure().mass, 1.2 * polygon(0).area, 1e-12);
  });
});

it("splits a slab that the boundary crosses too many cells in", () => {
  const simulation = start({ mesh: box("triangle", 20), dt: 1, initial: 1 });
  expect(runTo(simulation, 1).measure().substeps).toBe(2);
  expect(simulation.error(() => 1).l2).toBeLessThan(1e-3);
});

it("ends when one of two parts vanishes with its mass", () => {
  const left = ({ x, y, t }) => Math.hypot(x - 0.2, y - 0.5) - 0.15 + 0.4 * t;
  const levelSet = (p) => Math.min(left(p), Math.hypot(p.x - 0.8, p.y - 0.5) - 0.15);
  const simulation = start({ levelSet, velocity: [0, 0], mesh: box("triangle", 14) });
  expect(simulation.run({ until: 1 })).toMatchObject({ status: "vanished", steps: 3 });
});

it("lets a drop slide along a wall until it runs into another", () => {
  const levelSet = ({ x, y, t }) => Math.hypot(x - 0.3 - t, y) - 0.25;
  const simulation = start({ levelSet, velocity: [1, 0] });
  const { mass } = simulation.measure();
  expect(simulation.run({ until: 1 })).toMatchObject({ status: "left-mesh", steps: 4 });
  expectClose(simulation.measure().mass, mass, 1e-13);
});

it("carries a ring, and a field that neither moves nor diffuses", () => {
  const [outer, inner] = [0.3, 0.12].map((radius) => drifting({ radius }).levelSet);
  const ring = start({ levelSet: difference(outer, inner) });
  expect(massError(ring, 0.2)).toBeLessThan(1e-14);
  expect(ring.shape.holes.toSorted()).toEqual([false, true]);
  const still = start({ speed: 0, diffusivity: 0, degree: 2 });
  expect(runTo(still, 0.3).error(drifting().initial).l2).toBeLessThan(1e-10);
});

it("monitors the matrix, whose condition does not depend on the cut", () => {
  const [wide, thin] = [0.03, 1e-10].map((gap) => {
    const options = { levelSet: ({ x }) => x - 0.5 - gap, velocity: [0, 0] };
    return runTo(start({ ...options, monitor: { matrix: true } }), 0.1).measure();
  });
  const options = { monitor: { matrix: true }, stabilization: { facets: "all" } };
  const all = runTo(start({ ...options, levelSet: ({ x }) => x - 0.53, velocity: [0, 0] }), 0.1);
  expect(wide.nonzeros).toBeLessThan(all.measure().nonzeros);
  expect(thin.condition / wide.condition).toBeLessThan(5);
});

it.each([
  [{ difusivity: 1 }, "unknown-option", /"diffusivity"/],
  [{ mesh: undefined }, "invalid-option", /mesh must be a Mesh/],
  [{ mesh: box("interval", 4) }, "unsupported", /two or three/],
  [{ levelSet: "disc" }, "invalid-option", /levelSet/],
  [{ levelSet: () => 1 }, "degenerate-shape", /empty at t = 0/],
  [{ levelSet: ({ t }) => (t > 0 ? NaN : -1) }, "not-finite", /level set/],
  [{ velocity: [1, 0, 0] }, "invalid-option", /velocity must be an array of 2/],
  [{ velocity: () => 1 }, "callback-failed", /velocity returned 1/],
  [{ diffusivity: -1 }, "invalid-option", /diffusivity/],
  [{ diffusivity: ({ x }) => 0.3 - x }, "callback-failed", /diffusivity.*zero or more/],
  [{ source: () => NaN }, "not-finite", /convectionDiffusion: source/],
  [{ initial: () => Infinity }, "not-finite", /convectionDiffusion: initial/],
  [{ degree: 0 }, "invalid-option", /degree/],
  [{ dt: 0 }, "invalid-time-step", /dt/],
  [{ scheme: "euler" }, "invalid-option", /"eulerian"/],
  [{ preserveMass: true }, "unsupported", /preserveMass/],
  [{ scheme: "eulerian", timeDegree: 1 }, "unsupported", /timeDegree/],
  [{ scheme: "eulerian", preserveMass: true, boundary: { value: 0 } }, "unsupported", /fluxes/],
  [{ boundary: { flux: 1, value: 1 } }, "invalid-option", /boundary/],
  [{ boundary: "outflow" }, "invalid-option", /boundary/],
  [{ walls: { lfet: "outflow" } }, "unknown-option", /"left"/],
  [{ stabilization: { threshold: 2 } }, "invalid-option", /threshold/],
])("refuses %o", (changes, code, pattern) => {
  expectError(() => start(changes).step(), code, pattern);
});
