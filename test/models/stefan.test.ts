import fc from "fast-check";
import {
  Anisotropy,
  Curve,
  meanCurvatureFlow,
  Mesh,
  mullinsSekerka,
  stefan,
  Surface,
  surfaceDiffusion,
} from "meniscus";
import { dot, grad, integrate } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { bulk, concentric, errorsOfRun, growingBall, shell } from "../../bench/spheres.js";
import {
  bumpySpheres,
  expectClose,
  expectError,
  mapped,
  powersOfTen,
  starPolygons,
} from "../helpers.js";

const plane = bulk(2, 4, 16);
const space = bulk(3, 4, 8);
const ellipse = Curve.ellipse({ radii: [2, 1], vertices: 32 });
const couplings = fc.constantFrom("exact", "trapezoidal", "lumped");
const unitAxes = (d) =>
  Array.from({ length: d }, (_, k) => Array.from({ length: d }, (_, c) => Number(c === k)));
const anisotropies = (d) =>
  fc.constantFrom(
    undefined,
    ...[1, 5].map((exponent) =>
      Anisotropy.crystalline({ axes: unitAxes(d), regularization: 0.4, exponent }),
    ),
  );
const dissipation = (u) => integrate(u.space.mesh, dot(grad(u), grad(u)));
const sizeOf = (flow) => flow.measure().volume ?? flow.measure().area;
const discs = (...rows) =>
  Curve.fromLoops(
    rows.map(([x, y, radius]) => Curve.circle({ center: [x, y], radius, vertices: 24 }).points),
  );

/** The plane z = height over (-4, 4)², with a bump. */
function sheet(n, height) {
  const { points, cells } = Mesh.box({ min: [-4, -4], max: [4, 4], cells: [n, n] });
  const raised = Array.from({ length: points.length / 2 }, (_, v) => [
    points[2 * v],
    points[2 * v + 1],
    height(points[2 * v], points[2 * v + 1]),
  ]);
  return Surface.fromTriangles(raised, cells, { closed: false });
}

describe.each([
  [2, plane, starPolygons, 30],
  [3, space, bumpySpheres, 4],
])("in %i dimensions, for any step", (d, options, shapes, numRuns) => {
  it("Mullins-Sekerka flow loses at least the energy that it dissipates, and keeps the volume", () => {
    const schemes = fc.constantFrom("conservative", "linear");
    const property = fc.property(
      shapes,
      powersOfTen(-4, 2),
      couplings,
      anisotropies(d),
      schemes,
      (shape, dt, coupling, anisotropy, scheme) => {
        const flow = mullinsSekerka({ ...options, shape, dt, coupling, anisotropy, scheme });
        const [{ energy }, size] = [flow.measure(), sizeOf(flow)];
        expect(flow.step().status).toBe("done");
        const lost = flow.measure().substeps === 1 ? dt * dissipation(flow.fields.potential) : 0;
        expect(flow.measure().energy + lost).toBeLessThanOrEqual(energy * (1 + 1e-12));
        if (scheme === "conservative") expectClose(sizeOf(flow), size, 1e-11);
      },
    );
    fc.assert(property, { numRuns });
  });

  it("the Stefan problem loses energy on a fixed mesh, and keeps its heat if the scheme is conservative", () => {
    const property = fc.property(
      shapes,
      powersOfTen(-4, 0),
      couplings,
      anisotropies(d),
      fc.boolean(),
      (shape, dt, coupling, anisotropy, isCooled) => {
        const scheme = "conservative";
        const walls = isCooled ? { top: { value: -0.05 } } : undefined;
        const flow = stefan({
          ...bulk(d, 6, 6),
          shape,
          dt,
          coupling,
          anisotropy,
          scheme,
          walls,
          mobility: anisotropy,
          latentHeat: 5,
          initial: -0.05,
        });
        const before = flow.measure();
        expect(flow.step().status).toBe("done");
        const lost =
          flow.measure().substeps === 1 ? (dt * dissipation(flow.fields.temperature)) / 5 : 0;
        expect(flow.measure().energy + lost).toBeLessThanOrEqual(before.energy + 1e-11);
        if (!isCooled) expectClose(flow.measure().heat, before.heat, 1e-11);
      },
    );
    fc.assert(property, { numRuns });
  });
});

describe("exact solutions", () => {
  it("the first row of Nürnberg's Table 1", () => {
    const flow = mullinsSekerka({
      ...bulk(2, 1, 128),
      shape: concentric(2, [2.5, 3], 128),
      dt: 0.064,
    });
    const { u, x } = errorsOfRun(flow, shell(2, [2.5, 3]), 0.5);
    expectClose(u, 1.5609e-1, 0.02);
    expectClose(x, 3.4036e-2, 0.02);
  });

  it("a shell in space, which takes the iterative solver", () => {
    const flow = mullinsSekerka({ ...bulk(3, 4, 16), shape: concentric(3, [2, 3], 5), dt: 0.02 });
    const { x, loss } = errorsOfRun(flow, shell(3, [2, 3]), 0.04);
    expect(flow.fields.potential.space.size).toBeGreaterThan(1500);
    // The cells are twice as large as in the first row of Table 6 of Barrett, Garcke and Nürnberg.
    expect(x).toBeLessThan(4 * 2.0736e-2);
    expect(Math.abs(loss)).toBeLessThan(1e-11);
  });

  it("a growing disc, whose front is refined on the way", () => {
    const [flow, exact] = growingBall({ ...bulk(2, 1, 128), dt: 0.064 }, 64);
    expect(errorsOfRun(flow, exact, 1).x).toBeLessThan(1.25 * 1.2155e-1);
    expect(flow.shape.vertexCount).toBe(128);
  });

  it.each(["linear", "conservative", "lagged-temperature", "lagged-curvature"])(
    "a travelling front, by the %s scheme",
    (scheme) => {
      // At the speed 1 the kinetics hold the front at -1/2, and the melt far ahead is at -3/2.
      const exact = ({ y, t }) => -1.5 + Math.exp(Math.min(0, t - y));
      const errorAt = (n) => {
        const mesh = Mesh.box({ min: [0, -1], max: [1, 3], cells: [1, 4 * n] });
        const shape = Curve.fromPoints([0, 0, 0.5, 0, 1, 0], { closed: false });
        const walls = { top: { flux: ({ y, t }) => -Math.exp(t - y) } };
        const flow = stefan({
          mesh,
          shape,
          scheme,
          walls,
          initial: exact,
          kineticCoefficient: 1,
          mobility: 2,
          dt: 0.5 / n,
        });
        flow.run({ until: 0.5 });
        return Math.abs(flow.measure().area - 1.5) + flow.error(exact).l2;
      };
      expect(errorAt(32)).toBeLessThan(Math.min(0.02, errorAt(8) / 3));
    },
  );

  it("a flat front comes to rest where the two conductivities balance", () => {
    const shape = sheet(2, () => 0.3);
    const walls = { bottom: { value: -1 }, top: { value: 1 } };
    const flow = mullinsSekerka({
      ...bulk(3, 4, 4),
      shape,
      walls,
      insidePoint: [0, 0, -1],
      conductivity: { inside: 3, outside: 1 },
      dt: 2,
    });
    flow.run({ steps: 60 });
    expectClose(flow.measure().volume, 64 * 6, 1e-6);
  });

  it("without entropy, the front moves by its mean curvature", () => {
    const flows = [
      stefan({ ...plane, shape: ellipse, entropy: 0, dt: 0.01 }),
      meanCurvatureFlow({ shape: ellipse, scheme: "linear", dt: 0.01 }),
    ];
    for (const flow of flows) flow.run({ steps: 5 });
    expectClose(flows[0].shape.points, flows[1].shape.points, 1e-12);
  });

  it("every solver finds the same step, and the first potential is minus the curvature", () => {
    const [chord, ...others] = ["chord", "newton", "picard"].map((solver) =>
      mullinsSekerka({ ...plane, shape: ellipse, solver, dt: 0.05 }),
    );
    for (const flow of [chord, ...others]) flow.step();
    for (const flow of others) expectClose(flow.shape.points, chord.shape.points, 1e-8);
    const still = mullinsSekerka({
      ...plane,
      shape: Curve.circle({ radius: 2, vertices: 64 }),
      dt: 1,
    });
    expectClose(still.fields.potential.at([3, 1]), -0.5, 2e-3);
  });
});

describe("a front on the walls", () => {
  it("becomes a half disc, in either orientation", () => {
    for (const turn of [1, -1]) {
      const path = (s) => [2 * turn * Math.cos(Math.PI * s), Math.sin(Math.PI * s) - 4];
      const shape = Curve.parametric({ path, vertices: 33, closed: false });
      const flow = mullinsSekerka({ ...plane, shape, dt: 0.5 });
      expect(flow.run({ steady: 1e-7, steps: 400 }).status).toBe("steady");
      const { area, length } = flow.measure();
      expectClose(area, shape.area, 1e-10);
      expectClose(length, Math.sqrt(2 * Math.PI * area), 1e-3);
      expect([flow.shape.points[1], flow.shape.points.at(-1)]).toEqual([-4, shape.points.at(-1)]);
    }
  });

  it("flattens in space, with its rim on the walls and their edges", () => {
    const shape = sheet(6, (x, y) => -1 + 0.5 * Math.cos((Math.PI * (x + 4)) / 8) + 0.05 * y);
    const flow = mullinsSekerka({ ...space, shape, dt: 20 });
    const { volume } = flow.measure();
    flow.run({ steps: 12 });
    expectClose([flow.measure().area, flow.measure().volume], [64, volume], 1e-7);
    expectClose(volume, 3 * 64, 1e-2);
    expectError(() => surfaceDiffusion({ shape, dt: 1 }), "unsupported", /closed/);
  });

  it("has the solid between two lines, whichever way they run", () => {
    for (const flip of [1, -1]) {
      const shape = Curve.fromLoops(
        [
          [-4, -1, 4, -1],
          [-4 * flip, 0.5, 4 * flip, 0.5],
          [4, 3.5, -4, 3.5],
        ],
        { closed: false },
      );
      expectClose(stefan({ ...plane, shape, dt: 1 }).measure().area, 16, 1e-12);
      expectClose(
        stefan({ ...plane, shape, insidePoint: [0, 1], dt: 1 }).measure().area,
        48,
        1e-12,
      );
    }
  });
});

describe("a run", () => {
  it("takes vanished particles away, and keeps the area at every step", () => {
    const shape = discs([-2, -2, 0.3], [2, -2, 0.5], [0, 1.5, 1]);
    const flow = mullinsSekerka({ ...bulk(2, 4, 32), shape, dt: 0.02 });
    flow.run({ until: 1, onStep: () => expectClose(flow.measure().area, shape.area, 1e-11) });
    expect(flow.shape.components).toHaveLength(1);
  });

  it("ends when all has melted, or when the solid reaches a wall", () => {
    const options = {
      ...plane,
      shape: discs([2.5, 0, 1]),
      kineticCoefficient: 0.1,
      surfaceTension: 0.1,
      dt: 0.05,
    };
    expect(stefan({ ...options, initial: 2 }).run({ until: 10 }).status).toBe("vanished");
    const growing = stefan({ ...options, initial: -2 });
    expect(growing.run({ until: 10 }).status).toBe("contact");
    expectClose(Math.max(...growing.shape.points), 4, 0.01);
  });

  it("refines a growing surface without moving it", () => {
    const flow = stefan({
      ...space,
      shape: Surface.sphere({ radius: 1, subdivisions: 1 }),
      initial: -5,
      scheme: "conservative",
      refine: 0,
      dt: 0.05,
    });
    const { heat } = flow.measure();
    flow.run({ steps: 8 });
    const { points, triangles, vertexCount, volume } = flow.shape;
    expect(vertexCount).toBeGreaterThan(100);
    expectClose(Surface.fromTriangles(points, triangles).volume, volume, 1e-13);
    expectClose(flow.measure().heat, heat, 1e-12);
  });

  it("continues bit for bit from a checkpoint, with noise from its seed", () => {
    const make = (seed) =>
      stefan({
        ...plane,
        shape: discs([0, 0, 1], [3, 3, 0.05]),
        initial: -3,
        noise: { amplitude: 0.002, seed, times: [0.05, 0.4] },
        dt: 0.05,
      });
    const [first, second, other] = [7, 7, 8].map(make);
    first.run({ steps: 5 });
    second.restore(first.checkpoint());
    for (const flow of [first, second, other]) flow.run({ until: 0.6 });
    expect(second.checkpoint()).toEqual(first.checkpoint());
    expect(other.shape.points).not.toEqual(first.shape.points);
    expectError(
      () => stefan({ ...bulk(2, 4, 8), shape: ellipse, dt: 1 }).restore(first.checkpoint()),
      "invalid-checkpoint",
      /refine/,
    );
  });

  it.each([
    [1e-9, 0],
    [1e6, 0],
    [1, 1e4],
  ])("is the same with lengths times %f, moved by %f", (unit, shift) => {
    for (const shape of [ellipse, Surface.ellipsoid({ radii: [3, 2, 2.5], subdivisions: 2 })]) {
      const run = (unit, shift) => {
        const all = (x) => new Array(shape.dimension).fill(x);
        const mesh = Mesh.box({
          min: all(shift - 4.1 * unit),
          max: all(shift + 4.3 * unit),
          cells: all(4),
        });
        const flow = mullinsSekerka({
          mesh,
          refine: 2,
          shape: mapped(shape, (x) => shift + unit * x),
          dt: 0.05 * unit ** 3,
        });
        flow.step();
        return flow.shape.points.map((x) => (x - shift) / unit);
      };
      expectClose(run(unit, shift), run(1, 0), 1e-8);
    }
  });

  it("says what is wrong with its options, and survives a coefficient that fails", () => {
    const options = { ...plane, shape: ellipse, dt: 0.1 };
    expectError(
      () => stefan({ ...options, shape: discs([3.5, 0, 1]) }),
      "invalid-shape",
      /outside the mesh/,
    );
    expectError(
      () => stefan({ ...options, shape: Curve.fromPoints([-4, 0, 1, 1], { closed: false }) }),
      "invalid-shape",
      /not on a wall/,
    );
    expectError(() => stefan({ ...options, ...space }), "unsupported", /plane mesh/);
    expectError(
      () => stefan({ ...options, walls: { lid: { value: 1 } } }),
      "unknown-option",
      /top/,
    );
    expectError(() => stefan({ ...options, refine: 22 }), "too-large");
    expectError(
      () => stefan({ ...options, entropy: 0, kineticCoefficient: 0 }),
      "unsupported",
      /speed/,
    );
    expectError(() => mullinsSekerka({ ...options, heatCapacity: 1 }), "unknown-option");
    expectError(
      () => stefan({ ...options, mobility: () => -1 }).step(),
      "callback-failed",
      /mobility/,
    );
    let source = NaN;
    const flow = stefan({ ...options, source: () => source });
    expectError(() => flow.step(), "not-finite", /stefan: source/);
    source = 1;
    expect(flow.step()).toMatchObject({ status: "done", steps: 1 });
  });
});
