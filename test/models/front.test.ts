// What holds for every law and scheme on a front.
import {
  Anisotropy,
  Curve,
  dewetting,
  meanCurvatureFlow,
  Network,
  Surface,
  surfaceDiffusion,
  willmoreFlow,
} from "meniscus";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../helpers.js";
import {
  after,
  DETURCK_SCHEMES,
  FRONT_SCHEMES,
  halfEllipse,
  orderOf,
  rebuilt,
  rowsOf,
  twoLobes,
} from "./helpers.js";

const ellipse = Curve.ellipse({ radii: [1.5, 1], vertices: 24 });
const rectangle = Curve.rectangle({ size: [4, 1], vertices: 40 });
const ellipsoid = Surface.ellipsoid({ radii: [1.5, 1, 1], subdivisions: 1 });
const spaceCurve = rebuilt(ellipse, (rows) => rows.map(([x, y]) => [x, y, x * y]));
const network = twoLobes(9, [1.5, 1], [1, 1.2, 0.9]);
const island = halfEllipse(17);
const fourFold = Anisotropy.kFold({ folds: 4, strength: 0.05 });
const STABLE_SCHEMES = ["stable", "stable-nonlinear"];

const PROBLEMS = [
  ["diffusion of a curve", surfaceDiffusion, 4, { shape: ellipse }, DETURCK_SCHEMES],
  ["anisotropic diffusion", surfaceDiffusion, 4, { shape: ellipse, anisotropy: fourFold }],
  ["diffusion of a network", surfaceDiffusion, 4, { shape: network }],
  ["curve shortening", meanCurvatureFlow, 2, { shape: ellipse }, DETURCK_SCHEMES],
  [
    "a surface that keeps its volume",
    meanCurvatureFlow,
    2,
    { shape: ellipsoid, preserveVolume: true },
  ],
  ["bubbles that keep their areas", meanCurvatureFlow, 2, { shape: network, preserveVolume: true }],
  ["dewetting", dewetting, 4, { shape: island, contactAngle: 2 }],
  ["elastic flow", willmoreFlow, 4, { shape: ellipse }, STABLE_SCHEMES],
  ["elastic flow from corners", willmoreFlow, 4, { shape: rectangle }, STABLE_SCHEMES],
].map(([name, model, order, options, more = []]) => ({ name, model, order, options, more }));

describe.each(PROBLEMS)("$name", ({ model, order, options, more }) => {
  const schemes = [...FRONT_SCHEMES, ...more];
  const dt = 4e-3;

  it("continues from a checkpoint bit for bit, with any scheme", () => {
    for (const scheme of schemes) {
      // The first stop comes before the history is full, and the second after a shortened step.
      for (const until of [dt, 4.4 * dt]) {
        const whole = after(model({ ...options, dt, scheme }), { until });
        const resumed = model({ ...options, dt, scheme });
        resumed.restore(whole.checkpoint());
        const [ours, theirs] = [resumed, whole].map((flow) => after(flow, { steps: 3 }));
        expect(Buffer.compare(ours.checkpoint(), theirs.checkpoint()), scheme).toBe(0);
      }
    }
  });

  it("does not depend on the unit, the place or the orientation", () => {
    for (const scheme of ["conservative", "bdf3", ...more]) {
      const end = (change, unit = 1) => {
        const shape = rebuilt(options.shape, change);
        return after(model({ ...options, shape, scheme, dt: dt * unit ** order }), { steps: 4 });
      };
      const same = end((rows) => rows);
      const expectSame = (flow, undo, tolerance) =>
        expectClose(rebuilt(flow.shape, undo).points, same.shape.points, tolerance);
      for (const unit of [1e-9, 1e6]) {
        const scaled = (factor) => (rows) => rows.map((row) => row.map((x) => factor * x));
        expectSame(end(scaled(unit), unit), scaled(1 / unit), 1e-9);
      }
      const shifted = (by) => (rows) => rows.map(([x, ...rest]) => [x + by, ...rest]);
      expectSame(end(shifted(1e6)), shifted(-1e6), 1e-7);
      const mirrored = (rows) => rows.map(([x, ...rest]) => [-x, ...rest]);
      expectSame(end(mirrored), mirrored, 1e-9);
    }
  });

  it("comes to one shape by every scheme", () => {
    const energies = schemes.map(
      (scheme) => after(model({ ...options, dt, scheme }), { until: 0.1 }).measure().energy,
    );
    const tolerance = model === willmoreFlow ? 0.1 : 0.015;
    expectClose(
      energies,
      energies.map(() => energies[0]),
      tolerance,
    );
  });
});

describe("time schemes", () => {
  // A regular polygon stays regular, and its radius obeys r' = -1 / (r cos²(π/N)).
  const polygon = Curve.circle({ radius: 1, vertices: 12 });
  const radiusAt = (t) => Math.sqrt(1 - (2 * t) / Math.cos(Math.PI / 12) ** 2);

  describe.each([
    ["conservative", 1],
    ["linear", 1],
    ["predictor-corrector", 2],
    ["leap-frog", 2],
    ["bdf2", 2],
    ["bdf3", 3],
    ["bdf4", 4],
  ])("%s", (scheme, order) => {
    const errors = (stopsOf) =>
      [40, 80].map((steps) => {
        const flow = meanCurvatureFlow({ shape: polygon, dt: 0.2 / steps, scheme });
        for (const until of [...stopsOf(0.2 / steps), 0.2]) flow.run({ until });
        return Math.abs(flow.shape.points[0] - radiusAt(0.2));
      });

    it(`has the order ${order}`, () => {
      expect(Math.abs(orderOf(errors(() => [])) - order)).toBeLessThan(0.2);
    });

    it("keeps that order when a run stops between two steps", () => {
      const stops = (dt) => [0.05 + 0.7 * dt, 0.1 + 0.01 * dt, 0.15 + 0.4 * dt];
      expect(orderOf(errors(stops))).toBeGreaterThan(order - 0.3);
    });
  });

  it("brings the predictor-corrector to rest as a regular polygon", () => {
    const flow = surfaceDiffusion({ shape: ellipse, dt: 0.01, scheme: "predictor-corrector" });
    expectClose(after(flow, { until: 15 }).measure().meshRatio, 1, 1e-6);
  });

  it("does not let the zigzag of leap-frog end a run", () => {
    const flow = meanCurvatureFlow({ shape: rectangle, dt: 0.01, scheme: "leap-frog" });
    const { status, time } = flow.run({ until: 1 });
    expect(status).toBe("vanished");
    expectClose(time, 4 / (2 * Math.PI), 0.02);
  });

  it.each(FRONT_SCHEMES.slice(2))("keeps %s from making up a shape in a huge step", (scheme) => {
    const flow = after(surfaceDiffusion({ shape: rectangle, dt: 100, scheme }), { steps: 1 });
    expect(flow.measure().substeps).toBeGreaterThan(1);
    expect(flow.shape.length).toBeLessThan(rectangle.length);
    expectClose(flow.shape.area, 4, 0.5);
  });

  it("evens out the vertices sooner with redistribute", () => {
    const [plain, evened] = [false, true].map((redistribute) =>
      after(surfaceDiffusion({ shape: ellipse, dt: 0.01, redistribute }), { steps: 10 }),
    );
    expect(evened.measure().meshRatio).toBeLessThan(plain.measure().meshRatio);
    expectClose(evened.shape.area, ellipse.area, 1e-13);
  });
});

describe("a step of no normal speed", () => {
  const slid = (shape) =>
    after(meanCurvatureFlow({ shape, dt: 1, speed: () => 0, scheme: "linear" }), { steps: 1 })
      .shape;

  it("leaves a curve alone if neighbouring edges are equal or parallel", () => {
    const corners = [0, 0, 1, 0, 2.5, 0, 3.5, 0, 3.5, 1, 2.5, 1, 1, 1, 0, 1];
    expectClose(slid(Curve.fromPoints(corners)).points, corners, 1e-14);
  });

  it("otherwise slides each vertex along the chord of its neighbours", () => {
    const [old, moved] = [ellipse, slid(ellipse)].map(rowsOf);
    expect(Math.abs(moved[3][0] - old[3][0])).toBeGreaterThan(1e-3);
    old.forEach(([x, y], i) => {
      const [a, b] = [old.at(i - 1), old[(i + 1) % old.length]];
      const across = (moved[i][0] - x) * (b[1] - a[1]) - (moved[i][1] - y) * (b[0] - a[0]);
      expect(Math.abs(across)).toBeLessThan(1e-14);
    });
  });
});

it.each([
  [/single normal/, surfaceDiffusion, { shape: spaceCurve, scheme: "bdf2" }],
  [/closed curves only.*surface/, meanCurvatureFlow, { shape: ellipsoid, scheme: "deturck" }],
  [/closed curves only.*network/, surfaceDiffusion, { shape: network, forcing: [0, 1] }],
  [/forcing belongs to a param/, meanCurvatureFlow, { forcing: [0, 1], scheme: "linear" }],
  [/anisotropy does not go with/, surfaceDiffusion, { anisotropy: fourFold, scheme: "deturck" }],
  [/preserveVolume does not go/, meanCurvatureFlow, { shape: spaceCurve, preserveVolume: true }],
  [/speed does not go/, meanCurvatureFlow, { speed: Math.cbrt, scheme: "deturck" }],
  [/predictor is a choice within/, surfaceDiffusion, { predictor: "implicit" }],
  [/for 2 dimensions.* in 3/, surfaceDiffusion, { shape: ellipsoid, anisotropy: fourFold }],
  [
    /no outward side/,
    surfaceDiffusion,
    { shape: network, anisotropy: Anisotropy.kFold({ folds: 3, strength: 0.1 }) },
  ],
  [/Use dewetting/, meanCurvatureFlow, { shape: island }],
  [/open plane curve/, dewetting, { contactAngle: 1 }],
  [/no law for contact points/, dewetting, { shape: island, contactAngle: 1, scheme: "deturck" }],
  [/closed curve in the plane/, willmoreFlow, { shape: ellipsoid }],
  [/closed curve in the plane/, willmoreFlow, { shape: spaceCurve }],
  [/curve shortening and curve diffusion only/, willmoreFlow, { scheme: "deturck" }],
  [/not negative/, willmoreFlow, { lengthPenalty: -1, scheme: "stable" }],
  [/fixed lengthPenalty/, willmoreFlow, { preserveLength: true, scheme: "stable-nonlinear" }],
  [/which chooses it/, willmoreFlow, { preserveLength: true, lengthPenalty: 1 }],
  [/stable schemes only/, willmoreFlow, { squaredCurvature: "geometric", scheme: "linear" }],
  [/under the evolved curvature/, willmoreFlow, { redistribute: true }],
])("refuses a combination with the reason %s", (reason, model, options) => {
  expectError(() => model({ shape: ellipse, dt: 0.01, ...options }), "unsupported", reason);
});

it("refuses the checkpoint of another scheme or kind of shape", () => {
  const flow = surfaceDiffusion({ shape: network, dt: 0.01, scheme: "bdf3" });
  const saved = (options) => surfaceDiffusion({ dt: 0.01, ...options }).checkpoint();
  const other = saved({ shape: Network.tripleBubble({ radius: 1, vertices: 30 }), scheme: "bdf2" });
  expectError(() => flow.restore(other), "invalid-checkpoint", /scheme is "bdf2"/);
  const curve = saved({ shape: ellipse, scheme: "bdf3" });
  expectError(() => flow.restore(curve), "invalid-checkpoint", /shape is "curve"/);
});
