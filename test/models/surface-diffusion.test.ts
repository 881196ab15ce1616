import fc from "fast-check";
import { Curve, Surface, meanCurvatureFlow, surfaceDiffusion } from "meniscus";
import { describe, expect, it } from "vitest";
import {
  bumpySpheres,
  expectClose,
  expectError,
  mapped,
  powersOfTen,
  starPolygons,
} from "../helpers.js";

const ellipse = Curve.ellipse({ radii: [2, 1], vertices: 40 });
const ellipsoid = Surface.ellipsoid({ radii: [2, 1, 1], subdivisions: 1 });

function evolved(options, steps) {
  const flow = surfaceDiffusion(options);
  flow.run({ steps });
  return flow;
}

describe("invariants", () => {
  it.each([
    ["area", starPolygons, 1e-12, 300],
    ["volume", bumpySpheres, 1e-9, 40],
  ])("keeps the %s and lowers the energy for any dt", (name, shapes, tolerance, numRuns) => {
    fc.assert(
      fc.property(shapes, powersOfTen(-8, 8), (shape, dt) => {
        const flow = surfaceDiffusion({ shape, dt });
        for (let step = 0; step < 5; step++) {
          const { energy } = flow.measure();
          expect(flow.step().status).toBe("done");
          expect(flow.measure().energy).toBeLessThanOrEqual(energy * (1 + 1e-14));
          expectClose(flow.shape[name], shape[name], tolerance);
        }
      }),
      { numRuns },
    );
  });

  it.each(["conservative", "linear"])("%s dissipates at least dt |∂κ|² in a step", (scheme) => {
    fc.assert(
      fc.property(starPolygons, powersOfTen(-6, 2), (shape, dt) => {
        const flow = evolved({ shape, dt, scheme, allowCrossing: true }, 1);
        fc.pre(flow.measure().substeps === 1);
        const { points: p, vertexCount: n } = shape;
        const kappa = flow.fields.curvature.values;
        const dissipation = kappa.reduce((sum, value, i) => {
          const j = (i + 1) % n;
          const length = Math.hypot(p[2 * j] - p[2 * i], p[2 * j + 1] - p[2 * i + 1]);
          return sum + (kappa[j] - value) ** 2 / length;
        }, 0);
        expect(flow.shape.length + dt * dissipation).toBeLessThanOrEqual(
          shape.length * (1 + 1e-12),
        );
      }),
    );
  });

  it("holds the area over a long run", () => {
    const shape = Curve.rectangle({ size: [5.6, 0.8], vertices: 32 });
    expectClose(evolved({ shape, dt: 0.02 }, 5000).shape.area, shape.area, 1e-13);
  });

  it("ends as a regular polygon", () => {
    const flow = surfaceDiffusion({ shape: ellipse, dt: 0.05 });
    expect(flow.run({ steady: 1e-13 }).status).toBe("steady");
    const n = ellipse.vertexCount;
    const perimeter = 2 * Math.sqrt(ellipse.area * n * Math.tan(Math.PI / n));
    expectClose(flow.shape.length, perimeter, 1e-11);
    expectClose(flow.measure().meshRatio, 1, 1e-3);
    const kappa = (2 * n * Math.tan(Math.PI / n)) / perimeter;
    expectClose(flow.fields.curvature.values, new Array(n).fill(kappa), 1e-6);
  });
});

describe("against exact solutions", () => {
  it("damps mode m of a circle at the rate m² (m² - 1)", () => {
    const path = (s) => {
      const u = 2 * Math.PI * s;
      return [Math.cos(u), Math.sin(u)].map((x) => x * (1 + 1e-4 * Math.cos(3 * u)));
    };
    const shape = Curve.parametric({ path, vertices: 600 });
    const { points } = evolved({ shape, dt: 1e-5 }, 1000).shape;
    expectClose((points[0] + points[600]) / 2, 1e-4 * Math.exp(-72 * 0.01), 1e-3);
  });

  it("damps the second harmonic of a sphere at the rate 24", () => {
    const excess = (radii) => {
      const shape = Surface.ellipsoid({ radii, subdivisions: 3 });
      const { points } = evolved({ shape, dt: 5e-4 }, 40).shape;
      return Math.max(...points.filter((_, k) => k % 3 === 2));
    };
    const amplitude = excess([0.9995, 0.9995, 1.001]) - excess([1, 1, 1]);
    expectClose(amplitude, 1e-3 * Math.exp(-24 * 0.02), 0.02);
  });

  it("gives positive curvature on a circle or sphere, and negative on a hole", () => {
    const loops = [2, 1].map((radius) => Curve.circle({ radius, vertices: 200 }).points);
    const flow = surfaceDiffusion({ shape: Curve.fromLoops(loops), dt: 1e-3 });
    const expected = Array.from({ length: 400 }, (_, i) => (i < 200 ? 0.5 : -1));
    expectClose(flow.fields.curvature.values, expected, 2e-4);
    flow.step();
    expectClose(flow.fields.curvature.values, expected, 2e-4);
    const sphere = evolved({ shape: Surface.sphere({ radius: 2, subdivisions: 3 }), dt: 1 }, 1);
    expectClose(sphere.fields.curvature.values, new Array(642).fill(1), 0.01);
  });
});

describe("against a second implementation", () => {
  it("matches the perimeters of the 5.6 by 0.8 rectangle", () => {
    const shape = Curve.rectangle({ size: [5.6, 0.8], vertices: 32 });
    const lengths = [10, 25, 100].map((steps) => evolved({ shape, dt: 0.02 }, steps).shape.length);
    expectClose(lengths, [9.9252228246, 7.8503505623, 7.5154866411], 1e-11);
  });

  it("matches the areas of the 4 by 1 by 1 cuboid", () => {
    const shape = Surface.cuboid({ size: [4, 1, 1], cells: [8, 2, 2] });
    const areas = [8, 20, 30].map((steps) => evolved({ shape, dt: 0.01 }, steps).shape.area);
    expectClose(areas, [14.220113, 12.547691, 12.347198], 5e-8);
  });
});

describe.each([
  ["curve", ellipse],
  ["surface", ellipsoid],
])("on a %s", (_, shape) => {
  const reference = evolved({ shape, dt: 0.01 }, 5).shape.points;

  it("gets one answer from all solvers, with Newton quicker than Picard", () => {
    const [newton, picard] = ["newton", "picard"].map((solver) =>
      evolved({ shape, dt: 0.01, solver }, 5),
    );
    expectClose(newton.shape.points, reference, 1e-10);
    expectClose(picard.shape.points, reference, 1e-9);
    expect(newton.measure().iterations).toBeLessThanOrEqual(4);
    expect(picard.measure().iterations).toBeGreaterThan(newton.measure().iterations);
  });

  it("takes the linear step as Picard's first sweep", () => {
    const sweep = evolved({ shape, dt: 0.01, solver: "picard", solverTolerance: 1e9 }, 1);
    expectClose(
      evolved({ shape, dt: 0.01, scheme: "linear" }, 1).shape.points,
      sweep.shape.points,
      1e-13,
    );
  });

  it.each([1e-9, 1e6])("gives the same in units of %s", (unit) => {
    const flow = evolved({ shape: mapped(shape, (x) => unit * x), dt: 0.01 * unit ** 4 }, 5);
    expectClose(
      flow.shape.points.map((x) => x / unit),
      reference,
      1e-11,
    );
  });

  it("gives the same far from the origin, and mirrored", () => {
    const far = evolved({ shape: mapped(shape, (x) => x + 1e6), dt: 0.01 }, 5);
    expectClose(
      far.shape.points.map((x) => x - 1e6),
      reference,
      1e-8,
    );
    const mirror = (x, k) => (k % shape.dimension === 0 ? -x : x);
    expectClose(
      evolved({ shape: mapped(shape, mirror), dt: 0.01 }, 5).shape.points.map(mirror),
      reference,
      1e-11,
    );
  });
});

it("moves separate components as it moves each alone", () => {
  const other = Curve.rectangle({ center: [9, 0], size: [3, 1], vertices: 5 });
  const triangle = Curve.fromPoints([20, 0, 22, 0, 20, 1]);
  const parts = [ellipse, other, triangle];
  const together = evolved(
    { shape: Curve.fromLoops(parts.map(({ points }) => points)), dt: 0.01 },
    5,
  );
  parts.forEach((shape, k) => {
    expectClose(
      together.shape.components[k].points,
      evolved({ shape, dt: 0.01 }, 5).shape.points,
      1e-10,
    );
  });
});

it("converges on 100,000 vertices", () => {
  const shape = Curve.ellipse({ radii: [2, 1], vertices: 100_000 });
  const flow = evolved({ shape, dt: 1e-3 }, 2);
  expect(flow.measure().substeps).toBe(1);
  expectClose(flow.shape.area, shape.area, 1e-12);
});

describe("endings", () => {
  it.each([1e-3, 0.02])("stops at the pinch-off of a long bar, with dt = %s", (dt) => {
    const shape = Surface.cuboid({ size: [8, 1, 1], cells: [16, 2, 2] });
    const flow = surfaceDiffusion({ shape, dt });
    const { status, time } = flow.run({ until: 2 });
    expect(status).toBe("pinch-off");
    expect(time).toBeGreaterThan(0.3);
    expect(time).toBeLessThan(0.6);
    expectClose(Surface.fromTriangles(flow.shape.points, flow.shape.triangles).volume, 8, 1e-9);
    expect(flow.run({ until: 3 })).toMatchObject({ status, time });
    expectError(() => flow.step(), "ended", /pinch-off/);
  });

  it("stops where a thin film of a curve pinches, unless it may cross", () => {
    const shape = Curve.rectangle({ size: [200, 1], vertices: 800 });
    const flow = surfaceDiffusion({ shape, dt: 5 });
    const { status, time } = flow.run({ until: 5000 });
    expect(status).toBe("pinch-off");
    expectClose(flow.shape.area, 200, 1e-12);
    const crossing = surfaceDiffusion({ shape, dt: 5, allowCrossing: true });
    expect(crossing.run({ until: time + 20 }).status).toBe("done");
  });

  it("stops where two components touch", () => {
    const loops = [-0.6, 0.6].map(
      (y) => Curve.ellipse({ center: [0, y], radii: [2, 0.4], vertices: 64 }).points,
    );
    const flow = surfaceDiffusion({ shape: Curve.fromLoops(loops), dt: 0.01 });
    expect(flow.run({ until: 5 }).status).toBe("contact");
    const lowest = Math.min(...flow.shape.components[1].points.filter((_, k) => k % 2));
    expect(lowest).toBeGreaterThan(0);
    expect(lowest).toBeLessThan(0.04);
  });

  it("goes on with a curve that crosses itself from the start", () => {
    const path = (s) => [2 * Math.cos(2 * Math.PI * s), Math.sin(4 * Math.PI * s)];
    const flow = surfaceDiffusion({ shape: Curve.parametric({ path, vertices: 64 }), dt: 1e-3 });
    expect(flow.run({ steps: 10 }).status).toBe("done");
  });
});

it("refuses bad options", () => {
  const shape = ellipse;
  for (const dt of [0, -1, NaN, Infinity, "1", undefined]) {
    expectError(
      () => surfaceDiffusion({ shape, dt }),
      "invalid-time-step",
      /dt must be a positive/,
    );
  }
  expectError(
    () => surfaceDiffusion({ shape, dt: 1, sheme: "linear" }),
    "unknown-option",
    /mean "scheme"/,
  );
  expectError(
    () => surfaceDiffusion({ shape, dt: 1, scheme: "liner" }),
    "invalid-option",
    /mean "linear"/,
  );
  expectError(() => surfaceDiffusion({ shape: [[0, 0]], dt: 1 }), "invalid-option", /Curve/);
  expectError(() => surfaceDiffusion(), "invalid-option", /takes an object/);
  const open = Curve.fromPoints(shape.points, { closed: false });
  expectError(() => surfaceDiffusion({ shape: open, dt: 1 }), "unsupported", /closed/);
});

describe("a large surface, whose steps are solved by sweeps", () => {
  const egg = (size) => Surface.ellipsoid({ radii: [2 * size, size, size], subdivisions: 4 });

  it.each([
    ["surface diffusion", surfaceDiffusion, { dt: 1e-3 }],
    ["a very long step", surfaceDiffusion, { dt: 10 }],
    [
      "mean curvature flow",
      meanCurvatureFlow,
      { dt: 1e-2, scheme: "conservative", preserveVolume: true },
    ],
  ])("agrees with Newton's method in %s", (_, model, options) => {
    const [swept, exact] = ["chord", "newton"].map((solver) => {
      const flow = model({ shape: egg(1), ...options, solver });
      flow.step();
      return flow.shape;
    });
    expect(Math.max(...swept.points.map((x, k) => Math.abs(x - exact.points[k])))).toBeLessThan(
      1e-9,
    );
    expectClose(swept.volume, egg(1).volume, 1e-12);
  });

  it("takes the same sweeps in any units", () => {
    const counts = [1, 2 ** -30].map((size) => {
      const flow = surfaceDiffusion({ shape: egg(size), dt: 1e-3 * size ** 4 });
      flow.step();
      return flow.measure().iterations;
    });
    expect(counts[0]).toBeGreaterThan(5);
    expect(counts[1]).toBe(counts[0]);
  });

  it("continues bit for bit, though a step's solves share their factors", () => {
    const start = () => meanCurvatureFlow({ shape: egg(1), dt: 5e-3, scheme: "bdf2" });
    const [first, second] = [start(), start()];
    first.run({ steps: 2 });
    second.restore(first.checkpoint());
    for (const flow of [first, second]) flow.step();
    expect(second.shape.points).toEqual(first.shape.points);
  });
});
