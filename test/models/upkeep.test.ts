import fc from "fast-check";
import {
  Curve,
  dewetting,
  meanCurvatureFlow,
  mullinsSekerka,
  Network,
  stefan,
  Surface,
  surfaceDiffusion,
  symmetricDifferenceArea,
  twoPhaseFlow,
  vertexDistance,
  willmoreFlow,
} from "meniscus";
import { describe, expect, it } from "vitest";
import { bulk } from "../../bench/spheres.js";
import { remeshSurface } from "../../src/geometry/editing/surface-remesh.js";
import {
  bumpySpheres,
  expectClose,
  expectError,
  joined,
  mapped,
  starPolygons,
} from "../helpers.js";

const ellipse = Curve.ellipse({ radii: [2, 1], vertices: 64 });
const discs = (...rows) =>
  Curve.fromLoops(
    rows.map(([x, y, radius]) => Curve.circle({ center: [x, y], radius, vertices: 48 }).points),
  );
const kinds = (flow) => flow.events.map(({ kind }) => kind);
const swelling = (k) => 0.05 * k - 1;

describe("step control", () => {
  it.each([
    ["conservative", 1],
    ["predictor-corrector", 2],
    ["leap-frog", 2],
    ["deturck-second-order", 2],
    ["bdf2", 2],
    ["bdf3", 3],
    ["bdf4", 4],
  ])("lowers the error of %s with the tolerance, as befits order %i", (scheme, order) => {
    const errors = [1e-3, 1e-6].map((tolerance) => {
      const flow = meanCurvatureFlow({
        shape: Curve.circle({ radius: 1, vertices: 40 }),
        scheme,
        dt: 1,
        tolerance,
      });
      expect(flow.run({ until: 0.4 })).toMatchObject({ status: "done", time: 0.4 });
      // The limit of short steps for a regular polygon.
      const turn = Math.PI / 40;
      const rate = scheme.startsWith("deturck") ? 1 : Math.cos(turn) ** -2;
      return Math.abs(Math.hypot(...flow.shape.points.subarray(0, 2)) - Math.sqrt(1 - 0.8 * rate));
    });
    expect(errors[1]).toBeLessThan(Math.min(errors[0], 3 * 1e-6 ** (order / (order + 1))));
  });

  it("takes ever longer steps towards rest, in any units", () => {
    const counts = [1, 1e-9, 1e6].map((unit) => {
      const flow = surfaceDiffusion({
        shape: mapped(ellipse, (x) => unit * x),
        dt: 1e-6 * unit ** 4,
        tolerance: 1e-4,
      });
      flow.run({ until: 1e6 * unit ** 4 });
      return flow.steps;
    });
    expect(counts[0]).toBeLessThan(150);
    expectClose(
      counts,
      counts.map(() => counts[0]),
      0.02,
    );
  });

  it("gets past corners and uneven edges, whose vertices slide in any step", () => {
    const property = fc.property(starPolygons, (shape) => {
      const flow = surfaceDiffusion({
        shape,
        dt: 1e-3,
        tolerance: 1e-3,
        remesh: true,
        topology: true,
      });
      expect(flow.run({ until: 10, steps: 2000 })).toMatchObject({ status: "done", time: 10 });
      expectClose(flow.shape.area, shape.area, 1e-10);
    });
    fc.assert(property, { numRuns: 6 });
  });

  it("serves elastic flow and a front in a bulk field", () => {
    for (const make of [
      willmoreFlow,
      (options) => mullinsSekerka({ ...bulk(2, 8, 16), ...options }),
    ]) {
      const [fine, controlled] = [{ dt: 5e-3 }, { dt: 1, tolerance: 3e-4 }].map((options) =>
        make({ shape: ellipse, ...options }),
      );
      for (const flow of [fine, controlled]) flow.run({ until: 0.4 });
      expect(vertexDistance(fine.shape, controlled.shape)).toBeLessThan(5e-3);
      expect(controlled.steps).toBeLessThan(fine.steps / 2);
    }
  });
});

describe("remeshing", () => {
  it("keeps the volume of any surface, and leaves it a manifold", () => {
    const property = fc.property(bumpySpheres, fc.constantFrom(0.12, 1.5), (shape, edgeLength) => {
      const { points, topology } =
        remeshSurface(shape, { longest: edgeLength, shortest: edgeLength / 3, angle: 0.6 })
          .surface ?? shape;
      expect(points.length).not.toBe(shape.points.length);
      expectClose(Surface.fromTriangles(points, topology.cells).volume, shape.volume, 1e-14);
    });
    fc.assert(property, { numRuns: 4 });
  });

  it("refines where the curvature is large, and stays on a smooth curve", () => {
    const shape = Curve.ellipse({ radii: [5, 1], vertices: 100, spacing: "arc-length" });
    const flow = surfaceDiffusion({ shape, dt: 1e-12, remesh: { angle: 0.1 } });
    flow.step();
    expect(flow.measure().meshRatio).toBeGreaterThan(3);
    const truth = Curve.ellipse({ radii: [5, 1], vertices: 4000 });
    expect(symmetricDifferenceArea(flow.shape, truth)).toBeLessThan(
      1.5 * symmetricDifferenceArea(shape, truth),
    );
    expectClose(flow.shape.area, shape.area, 1e-13);
  });

  it("carries the history of a multistep scheme", () => {
    const errorWith = (scheme) => {
      const flow = meanCurvatureFlow({
        shape: Curve.circle({ radius: 1, vertices: 300 }),
        scheme,
        speed: () => -1,
        remesh: true,
        dt: 0.1,
      });
      flow.run({ until: 3 });
      expect(flow.shape.vertexCount).toBeGreaterThan(1000);
      return Math.abs(Math.sqrt(flow.shape.area / Math.PI) - 4);
    };
    expect(errorWith("bdf3")).toBeLessThan(2e-4);
  });

  it("keeps the bubbles of a network, the ends of a film, and a curve in space", () => {
    const network = Network.tripleBubble({ radius: 1, vertices: 60 });
    const bubbles = surfaceDiffusion({ shape: network, dt: 1e-3, remesh: { edgeLength: 0.05 } });
    const path = (s) => [Math.cos(2 * Math.PI * s), Math.sin(2 * Math.PI * s), 0];
    const ring = meanCurvatureFlow({
      shape: Curve.parametric({ path, vertices: 40 }),
      dt: 1e-3,
      remesh: { edgeLength: 0.05 },
    });
    const island = Curve.parametric({
      path: (s) => path(s / 2).slice(0, 2),
      vertices: 200,
      closed: false,
    });
    const film = dewetting({
      shape: island,
      contactAngle: 2,
      dt: 1e-3,
      remesh: { edgeLength: 0.1 },
    });
    const elastic = willmoreFlow({ shape: ellipse, dt: 1e-3, remesh: { edgeLength: 0.03 } });
    for (const flow of [bubbles, ring, film, elastic]) flow.run({ steps: 5 });
    expectClose(bubbles.shape.areas, network.areas, 1e-11);
    expectClose(ring.shape.length, 2 * Math.PI * Math.sqrt(0.99), 1e-3);
    expectClose(film.shape.area, island.area, 1e-11);
    expect([bubbles, ring, film, elastic].map(({ shape }) => shape.vertexCount > 100)).toEqual([
      true,
      true,
      false,
      true,
    ]);
  });
});

describe("topology", () => {
  it("merges curves where and when they touch, and is off by default", () => {
    const options = { shape: discs([0, 0, 1], [2.2, 0, 1]), speed: () => -1, dt: 0.03 };
    expect(meanCurvatureFlow(options).run({ until: 1 }).status).toBe("contact");
    const flow = meanCurvatureFlow({ ...options, speed: swelling, topology: true });
    expect(flow.run({ until: 0.5 }).status).toBe("done");
    expect(kinds(flow)).toEqual(["contact"]);
    expect(flow.events[0].time).toBeCloseTo(0.105, 1);
    const [x, y] = flow.events[0].place;
    expect(Math.hypot(x - 1.1, y)).toBeLessThan((2 * options.shape.length) / 96);
  });

  it("closes a ring of discs, and loses the hole", () => {
    const shape = discs(...[0, 1, 2, 3].map((k) => [2.1 * (k % 2), 2.1 * (k >> 1), 1]));
    const flow = meanCurvatureFlow({ shape, speed: swelling, dt: 0.01, topology: true });
    flow.run({ until: 0.15 });
    expect(flow.shape.holes.toSorted()).toEqual([false, true]);
    expect(flow.run({ until: 1 }).status).toBe("done");
    expect(flow.shape.holes).toEqual([false]);
  });

  it("splits a long, thin loop by surface diffusion, and keeps its area", () => {
    const shape = Curve.rectangle({ size: [150, 1], vertices: 600 });
    const flow = surfaceDiffusion({ shape, dt: 1e-2, tolerance: 1e-3, topology: true });
    flow.run({ until: 1e5 });
    expect(kinds(flow)).toContain("pinch-off");
    expectClose(flow.shape.area, 150, 1e-11);
    for (const { length, area } of flow.shape.components)
      expectClose(length ** 2, 4 * Math.PI * area, 1e-2);
  });

  it("loses components one by one", () => {
    const flow = meanCurvatureFlow({
      shape: discs([0, 0, 0.5], [3, 0, 1]),
      dt: 1e-3,
      topology: true,
    });
    expect(flow.run({ until: 1 }).status).toBe("vanished");
    expect(kinds(flow)).toEqual(["vanished"]);
    expectClose([flow.events[0].time, flow.time], [0.125, 0.5], 0.02);
  });

  it("merges two spheres, and closes the hole of a fat torus", () => {
    const ball = (center) => Surface.sphere({ center, radius: 1, subdivisions: 2 });
    const pair = meanCurvatureFlow({
      shape: joined(ball([0, 0, 0]), ball([2.1, 0.3, 0.1])),
      speed: swelling,
      dt: 0.02,
      topology: true,
    });
    const ring = surfaceDiffusion({
      shape: Surface.torus({ radii: [1, 0.7], cells: [24, 12] }),
      dt: 1e-3,
      topology: true,
      remesh: { angle: 0.5 },
    });
    const { volume } = ring.shape;
    pair.run({ until: 0.2 });
    ring.run({ until: 0.03 });
    for (const flow of [pair, ring]) {
      const { points, triangles, vertexCount } = flow.shape;
      expect(Surface.fromTriangles(points, triangles).components).toHaveLength(1);
      expect([vertexCount - triangles.length / 6, flow.events.length]).toEqual([2, 1]);
    }
    expectClose(ring.shape.volume, volume, 1e-11);
  });

  it("parts a bar at its neck, and continues bit for bit from a checkpoint", () => {
    const shape = Surface.cuboid({ size: [9, 1, 1], cells: [18, 2, 2] });
    const [first, second] = [0, 1].map(() =>
      surfaceDiffusion({
        shape,
        dt: 1e-3,
        tolerance: 3e-2,
        topology: true,
        remesh: { angle: 0.7 },
      }),
    );
    first.run({ until: 0.2 });
    second.restore(first.checkpoint());
    for (const flow of [first, second]) flow.run({ until: 1 });
    expect(second.checkpoint()).toEqual(first.checkpoint());
    expect(kinds(first)).toEqual(["pinch-off"]);
    expectClose(first.shape.volume, 9, 1e-11);
  });

  it.each([0.5, 2.6])("joins islands that meet, at the contact angle %f", (contactAngle) => {
    const [width, height, gap] = contactAngle < 1 ? [1, 1, 0.3] : [0.9, 1.2, 0.02];
    const island = (side) =>
      Curve.parametric({
        path: (s) => [
          side * (width + gap) + width * Math.cos(Math.PI * s),
          height * Math.sin(Math.PI * s),
        ],
        vertices: 40,
        closed: false,
      });
    const tall = (side) =>
      island(side).points.map((x, k) => (k % 2 && contactAngle > 1 ? 3 * x : x));
    const shape = Curve.fromLoops([tall(-1), tall(1)], { closed: false });
    const flow = dewetting({
      shape,
      contactAngle,
      mobility: 100,
      dt: 1e-3,
      tolerance: 1e-3,
      topology: true,
    });
    const { energy } = flow.measure();
    expect(flow.run({ until: 100 }).status).toBe("done");
    expect(kinds(flow)[0]).toBe("contact");
    expectClose(flow.shape.area, shape.area, 1e-11);
    expect(flow.measure().energy).toBeLessThan(energy);
  });

  it("serves the Stefan problem", () => {
    const options = {
      ...bulk(2, 16, 32),
      shape: discs([-1.05, 0, 1], [1.05, 0, 1]),
      initial: -3,
      surfaceTension: 0.05,
      scheme: "conservative",
      dt: 0.01,
    };
    const flow = stefan({ ...options, topology: true });
    expect(flow.run({ until: 0.2 }).status).toBe("done");
    expect([kinds(flow)[0], flow.shape.holes.filter((hole) => !hole).length]).toEqual([
      "contact",
      1,
    ]);
    expect(stefan(options).run({ until: 0.2 }).status).toBe("contact");
  });

  it.each(["sharp", "stable", "conservative"])("merges drops that collide, by %s", (scheme) => {
    const shape = discs([-1.04, 0, 1], [1.04, 0, 1]);
    const flow = twoPhaseFlow({
      ...bulk(2, 8, 32),
      shape,
      inside: { density: 1, viscosity: 0.1 },
      outside: { density: 0.01, viscosity: 0.001 },
      surfaceTension: 1,
      initial: ({ x, y }) => [-x * Math.exp(-y * y), Math.exp(-x * x) * y],
      scheme,
      topology: true,
      dt: 0.02,
    });
    expect(flow.run({ until: 0.3 }).status).toBe("done");
    expect([kinds(flow)[0], flow.shape.holes.filter((hole) => !hole).length]).toEqual([
      "contact",
      1,
    ]);
    expectClose(flow.shape.area, shape.area, scheme === "conservative" ? 1e-10 : 1e-2);
  });

  it("is refused where it cannot work", () => {
    const base = { shape: ellipse, dt: 1, topology: true };
    expectError(() => willmoreFlow(base), "unsupported", /elastic/);
    expectError(
      () => surfaceDiffusion({ ...base, allowCrossing: true }),
      "unsupported",
      /allowCrossing/,
    );
    expectError(
      () => surfaceDiffusion({ ...base, shape: Network.tripleBubble({ radius: 1, vertices: 60 }) }),
      "unsupported",
      /network/,
    );
    expectError(() => meanCurvatureFlow({ ...base, forcing: [1, 0] }), "unsupported", /parameters/);
    expectError(() => surfaceDiffusion({ ...base, remesh: { edgeLength: 1e-9 } }), "too-large");
    expectError(() => surfaceDiffusion({ ...base, tolerance: 0 }), "invalid-option", /tolerance/);
  });
});
