import fc from "fast-check";
import {
  Curve,
  levelSetTransport,
  Mesh,
  signedDistance,
  Surface,
  symmetricDifferenceArea,
  union,
} from "meniscus";
import { cut, errorNorms, integrate } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { disc, reversedVortex, unitSquare, vortex } from "../../bench/level-sets.js";
import { expectClose, expectError, powersOfTen } from "../helpers.js";

const cube = (cells) => Mesh.box({ min: [0, 0, 0], max: [1, 1, 1], cells: [cells, cells, cells] });
const circle =
  (a, b, radius) =>
  ({ x, y }) =>
    Math.hypot(x - a, y - b) - radius;
const start = (changes) =>
  levelSetTransport({
    mesh: unitSquare(12),
    levelSet: disc,
    velocity: vortex(2),
    dt: 0.05,
    ...changes,
  });
const areas = ({ shape }) => shape.components.map(({ area }) => area).sort((a, b) => a - b);

describe("transport", () => {
  it.each([unitSquare(4), cube(2)])(
    "carries a plane exactly, with either kind of inflow data",
    (mesh) => {
      const plane = ({ x, y, z, t }) => x + 2 * y - z - 0.9 - 2 * t;
      for (const inflow of [plane, "extrapolated"]) {
        const flow = start({
          mesh,
          levelSet: plane,
          velocity: [1, 0.5, 0].slice(0, mesh.dimension),
          inflow,
        });
        flow.run({ until: 0.22 });
        expect(flow.error(plane).l2).toBeLessThan(1e-10);
      }
    },
  );

  it.each([
    [0.5, 2],
    [1, 1],
  ])("with theta %d has order %d in an unsteady flow", (theta, order) => {
    const exact = ({ x, y, t }) => (x - 0.4 - Math.sin(3 * t) / 6) ** 2 + (y - 0.5) ** 2 - 0.1;
    const [coarse, fine] = [0.04, 0.02].map((dt) => {
      const velocity = ({ t }) => [Math.cos(3 * t) / 2, 0];
      const flow = start({
        mesh: unitSquare(4),
        levelSet: exact,
        inflow: exact,
        velocity,
        theta,
        dt,
      });
      flow.run({ until: 0.4 });
      return flow.error(exact).l2;
    });
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.15);
  });

  it("is reversible without streamline diffusion", () => {
    const along = (sign) => (point) => vortex(1)({ ...point, t: 0 }).map((u) => sign * u);
    const forth = start({ velocity: along(1), streamlineDiffusion: 0 });
    const first = forth.fields.levelSet.values;
    forth.run({ steps: 5 });
    const back = start({
      levelSet: forth.fields.levelSet,
      velocity: along(-1),
      streamlineDiffusion: 0,
    });
    back.run({ steps: 5 });
    expectClose(back.fields.levelSet.values, first, 1e-9);
  });

  it("is more exact on a mesh that follows the interface", () => {
    const [plain, refined] = [0, 2].map(
      (refine) => reversedVortex(8, 0.5, { refine, dt: 0.02 }).area,
    );
    expect(refined).toBeLessThan(plain / 3);
  });

  it("finds a drop between the nodes of the coarsest mesh", () => {
    const { volume } = start({
      mesh: unitSquare(2),
      levelSet: circle(0.37, 0.62, 0.03),
      refine: 6,
    }).measure();
    expectClose(volume, Math.PI * 0.03 ** 2, 0.01);
  });

  it("does not depend on the units", () => {
    const measureAt = (s) => {
      const flow = start({
        mesh: Mesh.box({ min: [0, 0], max: [s, s], cells: [5, 5] }),
        levelSet: circle(0.51 * s, 0.62 * s, 0.2 * s),
        velocity: ({ x, y }) => vortex(1)({ x: x / s, y: y / s, z: 0, t: 0 }).map((u) => s * u),
        refine: 1,
        reinitialize: { threshold: 1.2 },
        preserveVolume: true,
      });
      flow.run({ steps: 3 });
      return flow.measure().length / s;
    };
    const expected = measureAt(1);
    fc.assert(
      fc.property(powersOfTen(-9, 6), (s) => expectClose(measureAt(s), expected, 1e-8)),
      { numRuns: 4 },
    );
  });

  it("continues from a checkpoint bit for bit", () => {
    const options = {
      mesh: unitSquare(6),
      refine: 1,
      inflow: "extrapolated",
      reinitialize: { threshold: 1.5 },
      preserveVolume: true,
    };
    const [first, second] = [start(options), start(options)];
    first.run({ steps: 3 });
    second.restore(first.checkpoint());
    for (const flow of [first, second]) flow.run({ steps: 3 });
    expect(first.measure().reinitializations).toBeGreaterThan(0);
    expect(second.fields.levelSet.values).toEqual(first.fields.levelSet.values);
  });

  it("lets a drop leave, even if its volume is to be kept", () => {
    const flow = start({ velocity: [0, 1], dt: 0.02, preserveVolume: true });
    expect(flow.run({ until: 1 }).status).toBe("left-mesh");
    expect(Math.abs(flow.time - 0.4)).toBeLessThan(0.03);
  });

  it("keeps a level set at rest", () => {
    expect(start({ velocity: [0, 0] }).run({ steady: true, steps: 3 }).status).toBe("steady");
  });
});

describe("volume correction", () => {
  const pair = union(circle(0.5, 0.78, 0.1), circle(0.35, 0.3, 0.18));

  it.each([0, 1])("keeps the volume of each component, with refine %d", (refine) => {
    const flow = start({ levelSet: pair, theta: 1, preserveVolume: true, refine });
    const before = areas(flow);
    flow.run({ steps: 6 });
    expectClose(areas(flow), before, 1e-6);
  });

  it("keeps only the total if asked to", () => {
    const flow = start({ levelSet: pair, theta: 1, preserveVolume: { components: false } });
    const [before, { volume }] = [areas(flow), flow.measure()];
    flow.run({ steps: 6 });
    expectClose(flow.measure().volume, volume, 1e-12);
    expect(Math.abs(areas(flow)[0] / before[0] - 1)).toBeGreaterThan(1e-2);
  });

  it("sets a volume in space", () => {
    const levelSet = ({ x, y, z }) => Math.hypot(x - 0.5, y - 0.45, z - 0.52) - 0.3;
    const flow = start({
      mesh: cube(4),
      levelSet,
      velocity: [0, 0, 0],
      preserveVolume: { volume: 0.2 },
    });
    expectClose(flow.measure().volume, 0.2, 1e-12);
  });

  it("keeps the total while a filament breaks up", () => {
    const flow = start({ velocity: vortex(100), preserveVolume: true, reinitialize: true });
    const { volume } = flow.measure();
    const counts = new Set();
    flow.run({ until: 2.5, onStep: () => counts.add(flow.measure().components) });
    expect(counts.size).toBeGreaterThan(1);
    expectClose(flow.measure().volume, volume, 1e-11);
  });
});

describe("signedDistance", () => {
  const distance = circle(0.51, 0.48, 0.3);
  const warped = (point) => 40 * distance(point) * Math.exp(point.x + point.y);

  it.each([{}, { start: "geometry" }, { method: "pseudo-time" }])(
    "finds the distance with %o",
    (options) => {
      const mesh = unitSquare(16);
      const phi = signedDistance(mesh, warped, options);
      const { interface: rim } = cut(mesh, phi);
      expect(Math.sqrt(integrate(rim, (point) => distance(point) ** 2))).toBeLessThan(1e-3);
      expect(errorNorms(phi, distance, { over: rim }).l2).toBeLessThan(1e-3);
      expect(errorNorms(phi, distance).l2).toBeLessThan(0.01);
    },
  );

  it("converges far from the interface in space, where projection overestimates", () => {
    const ball = ({ x, y, z }) => Math.hypot(x - 0.5, y - 0.45, z - 0.52) - 0.25;
    const [coarse, fine] = [4, 8].map(
      (cells) => errorNorms(signedDistance(cube(cells), ball), ball).l2,
    );
    expect(fine).toBeLessThan(coarse / 1.6);
    const projected = signedDistance(cube(8), ball, { update: "projection" });
    expect(errorNorms(projected, ball).l2).toBeGreaterThan(fine);
    expect(errorNorms(projected, ball).l2).toBeLessThan(0.1);
  });

  it("keeps every sign, also where the level set vanishes at nodes", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 40 }),
        fc.constantFrom("scaling", "geometry"),
        (k, how) => {
          const mesh = cube(2);
          const levelSet = ({ x, y, z }) => Math.round(2 * Math.sin(k * x + 5 * y - 3 * z));
          const { values, space } = signedDistance(mesh, levelSet, { start: how });
          const { points } = space;
          values.forEach((value, i) => {
            const [x, y, z] = points.subarray(3 * i);
            expect(value < 0).toBe(levelSet({ x, y, z }) < 0);
            expect(Math.abs(value)).toBeLessThan(2);
          });
        },
      ),
      { numRuns: 10 },
    );
  });

  it("turns a shape into a level set and back", () => {
    const ellipse = Curve.ellipse({ center: [0.5, 0.5], radii: [0.4, 0.2], vertices: 400 });
    const mesh = unitSquare(24);
    expect(
      symmetricDifferenceArea(cut(mesh, signedDistance(mesh, ellipse)).shape(), ellipse),
    ).toBeLessThan(3e-4);
    const sphere = Surface.sphere({ center: [0.5, 0.5, 0.5], radius: 0.35, subdivisions: 3 });
    expectClose(
      start({ mesh: cube(6), levelSet: sphere, velocity: [0, 0, 0] }).shape.volume,
      sphere.volume,
      0.04,
    );
  });

  it("is applied only beyond the threshold", () => {
    const count = (factor) =>
      start({ levelSet: (point) => factor * disc(point), reinitialize: true }).measure()
        .reinitializations;
    expect([0.1, 1, 3, 10].map(count)).toEqual([1, 0, 0, 1]);
  });
});

it("refuses bad input", () => {
  const quadrilaterals = Mesh.box({
    min: [0, 0],
    max: [1, 1],
    cells: [4, 4],
    cellType: "quadrilateral",
  });
  expectError(() => start({ mesh: quadrilaterals }), "unsupported", /triangles/);
  expectError(() => start({ levelSet: () => 1 }), "degenerate-shape", /no node/);
  expectError(() => start({ levelSet: () => NaN }), "not-finite", /levelSet/);
  expectError(() => start({ velocity: undefined }), "invalid-option", /velocity/);
  expectError(() => start({ velocity: () => [NaN, 0] }).step(), "not-finite", /velocity/);
  expectError(() => start({ theta: 0.2 }), "invalid-option", /theta/);
  expectError(() => start({ preserveVolume: { volume: 2 } }), "invalid-option", /less than/);
  expectError(() => start({ reinitialize: { rings: 1 } }), "unsupported", /geometry/);
  expectError(() => start({ refine: 24 }), "too-large", /refine/);
});
