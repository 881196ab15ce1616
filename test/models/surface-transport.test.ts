import { bulkSurfaceTransport, surfaceTransport } from "meniscus";
import { errorNorms } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { meshFor } from "../../bench/moving/bulk.js";
import { massError, runTo } from "../../bench/moving/runs.js";
import {
  deformingSurface,
  expandingSphere,
  oscillatingEllipse,
  solubleSurfactant,
} from "../../bench/moving/surface.js";
import { box, observedOrder, scrambled } from "../fem/helpers.js";
import { expectClose, expectError } from "../helpers.js";

/** A circle in a box of the side L that drifts along x. */
function drifting(L = 1, speed = 0.3) {
  return {
    mesh: box("triangle", 10, [0, L]),
    levelSet: ({ x, y, t }) => Math.hypot(x / L - 0.4 - speed * t, y / L - 0.5) - 0.26,
    velocity: [speed * L, 0],
    dt: 0.1,
  };
}

describe("surfaceTransport", () => {
  it("has the source of the ellipse right", () => {
    const point = { x: 0.535477897087, y: 0.866025403784, t: 0.1 };
    expectClose(oscillatingEllipse().statement.source(point), 0.163679277888, 1e-10);
  });

  it.each([{}, { scheme: "space-time-nonconservative" }, { advectLevelSet: true }])(
    "dilutes a field on an expanding circle at order 2, with %o",
    (options) => {
      const problem = expandingSphere(2);
      const errorAt = (n) => {
        const mesh = meshFor(problem, 4 / n, "quadrilateral");
        const simulation = surfaceTransport({ ...problem.statement, mesh, dt: 1 / n, ...options });
        return runTo(simulation, 0.2).error(problem.exact).l2;
      };
      expect(observedOrder(errorAt, 10, 22)).toBeGreaterThan(1.7);
    },
  );

  it("conserves mass on a surface that starts through vertices of the mesh", () => {
    const problem = deformingSurface();
    const mesh = meshFor(problem, 0.5);
    const simulation = surfaceTransport({ ...problem.statement, mesh, dt: 0.25 });
    expect(massError(simulation, 0.5)).toBeLessThan(1e-12);
    expectClose(simulation.shape.area, simulation.measure().area, 1e-6);
  });

  it("conserves mass at degree 2 on bent cells, and across several cells in a step", () => {
    const options = { ...drifting(), initial: ({ y }) => y };
    const bent = surfaceTransport({ ...options, mesh: scrambled("quadrilateral", 8), degree: 2 });
    expect(massError(bent, 0.2)).toBeLessThan(1e-11);
    const fast = surfaceTransport({ ...options, mesh: box("triangle", 30), dt: 1, timePoints: 3 });
    expect(massError(fast, 1)).toBeLessThan(1e-13);
  });

  it.each([1, -1])("ends at a wall, for a level set of the sign %i", (sign) => {
    const options = drifting(1, 1);
    const levelSet = (point) => sign * options.levelSet(point);
    const simulation = surfaceTransport({ ...options, levelSet, initial: 1 });
    expect(simulation.run({ until: 1 })).toMatchObject({ status: "left-mesh", steps: 3 });
  });

  it("carries a field on a line that lies on facets, and ends at the walls", () => {
    const exact = ({ x, t }) => Math.cos(Math.PI * x) * Math.exp(-(Math.PI ** 2) * t);
    const levelSet = ({ y, t }) => y - 0.5 - t;
    const options = { ...drifting(), levelSet, velocity: [0, 1], initial: exact, dt: 0.025 };
    expect(runTo(surfaceTransport(options), 0.1).error(exact).l2).toBeLessThan(0.02);
  });

  it("refuses a level set without a zero set", () => {
    const start = () => surfaceTransport({ ...drifting(), levelSet: -1 });
    expectError(start, "degenerate-shape", /surface is empty/);
  });
});

describe("bulkSurfaceTransport", () => {
  const soluble = (L = 1, changes = {}) =>
    bulkSurfaceTransport({
      ...drifting(L),
      bulk: { initial: ({ x }) => (2 * x) / L / L, diffusivity: L * L },
      surface: { diffusivity: 0.1 * L * L },
      adsorption: 5 * L,
      capacity: 0.1,
      ...changes,
    });

  it("reproduces the errors of Myrbäck and Zahedi", () => {
    const problem = solubleSurfactant();
    const { bulk, surface } = problem.statement;
    const simulation = bulkSurfaceTransport({
      ...problem.statement,
      mesh: meshFor(problem, 0.1, "quadrilateral"),
      dt: 0.025,
      timePoints: 3,
      bulk: { ...bulk, stabilization: { weight: 1, threshold: 0.7 } },
      surface: { ...surface, stabilization: { weight: 1, threshold: 0.5 } },
    });
    const { fields } = runTo(simulation, 0.1);
    expectClose(simulation.error(problem.exact.bulk).l2, 1.43697e-3, 0.01);
    expectClose(errorNorms(fields.surface, problem.exact.surface).l2, 5.43796e-3, 0.01);
  });

  it.each([
    [0.1, 5],
    [0.01, 1e4],
    [Infinity, 5],
  ])(
    "settles on the isotherm of capacity %f and rate %f, with its mass",
    (capacity, adsorption) => {
      const simulation = soluble(1, { ...drifting(1, 0), capacity, adsorption, dt: 0.5 });
      const { mass } = simulation.measure();
      expect(simulation.run({ steady: 1e-6, steps: 50 }).status).toBe("steady");
      const { bulkMass, surfaceMass, area, length } = simulation.measure();
      const [uB, uS] = [bulkMass / area, surfaceMass / length];
      expectClose(bulkMass + surfaceMass, mass, 1e-11);
      expectClose(uS, (adsorption * uB) / (1 + (adsorption * uB) / capacity), 1e-5);
    },
  );

  it.each([1e-9, 1e6])("is the same with lengths in %f", (L) => {
    const [plain, scaled] = [1, L].map((unit) => runTo(soluble(unit), 0.2).fields.surface.values);
    expectClose(scaled, plain, 1e-7);
  });

  it("continues from a checkpoint bit for bit", () => {
    const [first, second] = [runTo(soluble(), 0.1), soluble()];
    second.restore(first.checkpoint());
    expect(runTo(second, 0.2).checkpoint()).toEqual(runTo(first, 0.2).checkpoint());
  });

  it("stays empty if it starts so", () => {
    expect(runTo(soluble(1, { bulk: {} }), 0.1).measure().mass).toBe(0);
  });

  it.each([
    [{ capacity: 0 }, "invalid-option", /capacity/],
    [{ adsorption: -1 }, "invalid-option", /adsorption/],
    [{ surface: { sorce: 1 } }, "unknown-option", /surface has no option.*"source"/],
    [{ surface: { source: () => NaN } }, "not-finite", /surface: source/],
  ])("refuses %o", (changes, code, pattern) => {
    expectError(() => soluble(1, changes).step(), code, pattern);
  });
});
