import fc from "fast-check";
import { acoustics, advection, Curve, intersection, Mesh } from "meniscus";
import { assemble, cut, time, vector } from "meniscus/fem";
import { conditionNumber } from "meniscus/linalg";
import { describe, expect, it } from "vitest";
import {
  massError,
  onLine,
  onSquare,
  planeWave,
  pulse,
  sampledErrors,
  sineWave,
  sound,
  suddenInflow,
} from "../../bench/waves.js";
import { advectionLaw } from "../../src/models/waves/advection-law.js";
import { Forms, spaceOn } from "../../src/models/waves/forms.js";
import { observedOrder } from "../fem/helpers.js";
import { expectClose, expectError, randomNumbers } from "../helpers.js";

const line = (cells, min = -1, max = 1) => Mesh.box({ min: [min], max: [max], cells: [cells] });
const square = (n, cellType?) => Mesh.box({ min: [-1, -1], max: [1, 1], cells: [n, n], cellType });
const disc = ({ x, y }) => Math.hypot(x - 0.1, y) - 0.45;
const SLIVERS = [0, 1e-15, 1e-8, 0.3, 0.5, 0.51, 1 - 1e-8, 1];
const SLAB_SCHEMES = ["space-time", "space-time-nonconservative", "locally-implicit"];

function ran(flow, until) {
  flow.run({ until });
  return flow;
}

function sineError(cells, speed, changes, until = 0.1) {
  const { exact, inflow } = sineWave(0.013, speed);
  const flow = onLine(cells, (t) => 0.013 + speed * t, { initial: exact, inflow, ...changes });
  return ran(flow, until).error(exact).l2;
}

describe("advection across a fixed interface", () => {
  it.each([
    [1, 2.64e-1],
    [2, 1.21e-2],
    [3, 7.14e-4],
  ])("has the published error for degree %i", (degree, published) => {
    const { exact, inflow } = sineWave(1e-4, 0);
    const interfacePenalty = { inside: 0.1, outside: -0.9 };
    const flow = onLine(20, () => 1e-4, { degree, initial: exact, inflow, interfacePenalty });
    expectClose(
      sampledErrors(ran(flow, 1).fields.concentration, exact, 1, 1e-4, 3).l2,
      published,
      0.01,
    );
  });

  it("is the same from right to left", () => {
    const { exact } = sineWave(0.013, 0);
    const mirrored = (point) => exact({ ...point, x: -point.x });
    const flow = advection({
      mesh: line(20),
      levelSet: ({ x }) => x + 0.013,
      inside: { velocity: -1 },
      outside: { velocity: () => -2 },
      initial: mirrored,
      inflow: mirrored,
      degree: 2,
      dt: 0.01,
    });
    expectClose(ran(flow, 0.3).error(mirrored).l2, sineError(20, 0, { degree: 2 }, 0.3), 1e-8);
  });

  it.each([1, 2])("converges on triangles at degree %i", (degree) => {
    const errorAt = (n) =>
      ran(onSquare(n, 0.5, [2, 1], { degree, initial: planeWave, inflow: planeWave }), 0.1).error(
        planeWave,
      ).l2;
    expect(observedOrder(errorAt, 12, 24)).toBeGreaterThan(degree + 0.7);
  });

  it.each(["triangle", "quadrilateral"])(
    "fills a slow disc and conserves mass on %s cells",
    (type) => {
      const flow = advection({
        mesh: square(12, type),
        levelSet: disc,
        inside: { velocity: [0.5, 0.25] },
        outside: { velocity: [1, 0.5] },
        initial: 0,
        inflow: 1,
        dt: 0.02,
      });
      expect(massError(flow, 10, 100)).toBeLessThan(1e-12);
      expect(flow.error((point) => (disc(point) < 0 ? 2 : 1)).l1).toBeLessThan(0.05);
      expectClose(flow.fields.concentration.at([0.1, 0]), 2, 1e-6);
      expectClose(flow.shape.area, Math.PI * 0.45 ** 2, 0.05);
      expect(flow.run({ steady: 1e-6, until: 100 }).status).toBe("steady");
    },
  );

  it("conserves mass with λ₂ = λ₁ - 1 only", () => {
    const errorWith = (inside, outside) =>
      massError(
        onLine(20, () => 0.03, { inflow: suddenInflow, interfacePenalty: { inside, outside } }),
        0.8,
        10,
      );
    fc.assert(
      fc.property(
        fc.double({ min: -0.5, max: 0.5, noNaN: true }),
        (lambda) => errorWith(lambda, lambda - 1) < 1e-13,
      ),
      { numRuns: 5 },
    );
    expect(errorWith(0.25, -0.25)).toBeGreaterThan(1e-3);
  });

  it.each([1, 2, 3])("takes the usual step at degree %i, however small a cut", (degree) => {
    const interfacePenalty = { inside: 0.1, outside: -0.9 };
    const errors = SLIVERS.map((share) => {
      const { exact, inflow } = sineWave(share / 10, 0);
      const flow = ran(
        onLine(20, () => share / 10, { degree, initial: exact, inflow, interfacePenalty }),
        0.3,
      );
      expect(flow.measure().substeps).toBe(1);
      return flow.error(exact).l2;
    });
    expect(Math.max(...errors) / Math.min(...errors)).toBeLessThan(6);
  });

  it("splits a step beyond the stability limit, and refuses an absurd one", () => {
    const usual = sineError(80, 0, { degree: 2 }, 1);
    // The limit of the Courant number is 0.209 (Cockburn and Shu 2001).
    for (const courant of [0.207, 0.211, 0.22, 0.41, 3]) {
      expectClose(sineError(80, 0, { degree: 2, dt: courant / 80 }, 1), usual, 0.05);
    }
    expect(
      ran(
        onLine(80, () => 0, { degree: 2, dt: 0.3 / 80 }),
        0.3 / 80,
      ).measure().substeps,
    ).toBe(2);
    expectError(() => onLine(20, () => 0, { dt: 1e200 }), "invalid-time-step", /stability limit/);
    const bare = { ghostPenalty: { mass: 0, flux: 0 } };
    expectError(() => onLine(20, () => 1e-6, bare), "invalid-time-step", /ghost penalty/);
  });
});

describe("the forms of cut DG", () => {
  const method = (degree, lambda = 0) => ({
    owner: "test",
    law: advectionLaw(
      "test",
      { inside: [2], outside: [1] },
      { inside: lambda, outside: lambda - 1 },
    ),
    degree,
    ghost: { mass: 0.25, flux: 0 },
    stabilize: "small",
  });

  it.each([1, 2, 3])(
    "have a mass matrix whose condition ignores slivers at degree %i",
    (degree) => {
      const [moderate, ...tiny] = [1e-3, 1e-8, 1e-12, 1 - 1e-12].map((share) => {
        const parts = cut(line(20), ({ x }) => x - share / 10);
        const forms = new Forms(method(degree), parts);
        return conditionNumber(
          assemble(spaceOn(parts, method(degree)), (U, v) => forms.mass(U, v)).matrix,
        );
      });
      for (const condition of tiny) expect(condition).toBeLessThan(1.1 * moderate);
    },
  );

  it.each([0, 0.1, 0.5])("lose the energy that (3.26) says, with λ₁ = %d", (lambda) => {
    const parts = cut(line(2), ({ x }) => x - 0.3);
    const own = method(1, lambda);
    const [forms, space] = [new Forms(own, parts), spaceOn(parts, own)];
    const { matrix } = assemble(space, (U, v) => [forms.bulk(U, v), forms.coupling(U, v)]);
    const [a, b, c, d, e, f] = Array.from({ length: 6 }, randomNumbers(7));
    const pull = matrix.multiply([a, b, c, d, e, f]);
    const loss = [a, b, c, d, e / 2, f / 2].reduce((sum, weight, k) => sum + weight * pull[k], 0);
    const gap = 2 * (0.7 * c + 0.3 * d) - (0.7 * e + 0.3 * f);
    // Without the walls' fluxes, their ends add a u² / 2, with the weight η = 1/2 on the right.
    expectClose(loss, (b - c) ** 2 + ((0.5 - lambda) * gap ** 2) / 2 + a * a - (f * f) / 4, 1e-13);
  });
});

describe("advection across a moving interface", () => {
  const PAPER = { timeDegree: 1, timeRule: "simpson", dt: 1 / 120 };

  it.each([
    ["space-time", 0.45],
    ["locally-implicit", 0.447],
  ])("has the published error with the %s scheme", (scheme, published) => {
    const { exact, inflow } = sineWave(1e-4, 0.111);
    const flow = onLine(20, (t) => 1e-4 + 0.111 * t, { ...PAPER, scheme, initial: exact, inflow });
    const { concentration } = ran(flow, 0.1).fields;
    expectClose(sampledErrors(concentration, exact, 0.1, 0.0112, 3).max, published, 0.01);
  });

  it("keeps its order while the interface passes vertices", () => {
    const errorAt = (n) =>
      sineError(n, -0.8, { degree: 2, dt: 0.8 / n, ghostPenalty: undefined }, 0.2);
    expect(observedOrder(errorAt, 20, 80)).toBeGreaterThan(2.7);
  });

  it.each(SLAB_SCHEMES)("carries constants through a moving layer with the %s scheme", (scheme) => {
    for (const sign of [1, -1]) {
      const layer = (x) => Math.max(x - 0.43, -0.31 - x);
      const moved = ({ x, t }) => layer(sign * x - 0.5 * t);
      const exact = (point) => (moved(point) < 0 ? 3 : 1);
      const media = { inside: { velocity: sign }, outside: { velocity: 2 * sign } };
      const flow = advection({
        mesh: line(16),
        levelSet: moved,
        ...media,
        initial: exact,
        inflow: 1,
        scheme,
        dt: 0.02,
      });
      expect(ran(flow, 0.17).error(exact).l2).toBeLessThan(1e-10);
    }
  });

  it("conserves mass unless time is not integrated by parts", () => {
    const [slabs, other, local] = SLAB_SCHEMES.map((scheme) => {
      const options = { ...PAPER, dt: 0.01, scheme, inflow: suddenInflow };
      return massError(
        onLine(20, (t) => -0.81 + 0.3 * Math.sin(t), options),
        0.25,
        5,
      );
    });
    expect(Math.max(slabs, local)).toBeLessThan(1e-14);
    expect(other).toBeGreaterThan(1e-7);
  });

  it.each([1, 2])("lets the interface leave and enter the mesh at degree %i", (degree) => {
    for (const [start, speed] of [
      [0.93, 0.5],
      [1.03, -1],
      [-1.06, 0.5],
      [0.9, 0.5],
    ]) {
      const exact = ({ x, t }) => (x < start + speed * t ? 1 : (2 - speed) / (1 - speed));
      const flow = onLine(10, (t) => start + speed * t, {
        degree,
        initial: exact,
        inflow: exact,
        dt: 0.05,
      });
      expect(ran(flow, 0.3).error(exact).l2).toBeLessThan(1e-8);
    }
  });

  it.each(["space-time", "locally-implicit"])("splits long steps of the %s scheme", (scheme) => {
    const exact = ({ x, t }) => (x < 0.5 * t ? 1 : 3);
    const flow = onLine(10, (t) => 0.5 * t, { scheme, initial: exact, inflow: 1, dt: 0.5 });
    expect(ran(flow, 0.5).measure().substeps).toBeGreaterThan(1);
    expect(flow.error(exact).l2).toBeLessThan(1e-10);
  });
});

describe("acoustics", () => {
  const media = { inside: { density: 3, soundSpeed: 0.5 }, outside: { density: 1, soundSpeed: 1 } };

  it("has the published error, and conserves momentum and strain", () => {
    const wave = sound(200, 2);
    const before = wave.measure();
    const after = ran(wave, 0.039).measure();
    expectClose(wave.error((point) => pulse(point).pressure).l2, 14.3, 0.01);
    expectClose(
      sampledErrors(wave.fields.velocity, (p) => pulse(p).velocity, 0.039, 96.3, 8).max,
      1.35e-6,
      0.03,
    );
    expect(Math.abs(after.momentumX - before.momentumX)).toBeLessThan(1e-12);
    expect(after.energy).toBeLessThan(before.energy);
    expectClose(after.energy, before.energy, 1e-3);
  });

  it("refracts an oblique wave by Snell's law", () => {
    const [k, l] = [2, 1.5];
    const omega = Math.hypot(k, l);
    const m = Math.sqrt((omega / 0.5) ** 2 - l * l);
    const R = (k - m / 3) / (k + m / 3);
    const waves = ({ x }) =>
      x > 0.07
        ? [[1 + R, m, 3]]
        : [
            [1, k, 1],
            [R, -k, 1],
          ];
    const sumOf = (factor) => (p) =>
      waves(p).reduce(
        (sum, [a, n, rho]) =>
          sum + a * factor(n, rho) * Math.sin(n * (p.x - 0.07) + l * p.y - omega * p.t),
        0,
      );
    const [pressure, u, v] = [
      () => 1,
      (n, rho) => n / rho / omega,
      (_, rho) => l / rho / omega,
    ].map(sumOf);
    const state = { pressure, velocity: (p) => [u(p), v(p)] };
    const errorAt = (n) => {
      const options = {
        mesh: square(n),
        levelSet: ({ x }) => 0.07 - x,
        ...media,
        degree: 2,
        dt: 0.15 / n,
      };
      return ran(acoustics({ ...options, initial: state, inflow: state }), 0.3).error(pressure).l2;
    };
    expect(observedOrder(errorAt, 6, 12)).toBeGreaterThan(2.5);
  });

  it("rings between a rigid wall and a free one", () => {
    const pressure = ({ x, t }) => Math.cos((Math.PI * x) / 2) * Math.cos((Math.PI * t) / 2);
    const same = { inside: media.outside, outside: media.outside, levelSet: ({ x }) => x - 0.41 };
    const walls = { left: "rigid", right: "free" };
    const wave = acoustics({
      mesh: line(10, 0, 1),
      ...same,
      walls,
      initial: { pressure },
      degree: 3,
      dt: 0.01,
    });
    expect(ran(wave, 4.3).error(pressure).l2).toBeLessThan(1e-5);
  });

  it("never gains energy around a polygon", () => {
    const shape = Curve.circle({ radius: 0.5, vertices: 12 });
    const initial = { pressure: ({ x, y }) => Math.sin(40 * x * y + 9 * x) };
    const walls = { left: "rigid", right: "rigid", top: "rigid", bottom: "rigid" };
    const wave = acoustics({ mesh: square(8), shape, ...media, initial, walls, dt: 0.03 });
    const history = [0, 1, 2, 3, 4].map((k) => ran(wave, k).measure());
    history.slice(1).forEach(({ energy }, k) => expect(energy).toBeLessThan(history[k].energy));
    expectClose(history[4].strain, history[0].strain, 1e-11);
    expectClose(wave.shape.area, shape.area, 1e-14);
  });
});

describe.each(["runge-kutta", ...SLAB_SCHEMES])("the %s scheme", (scheme) => {
  const speed = scheme === "runge-kutta" ? 0 : 0.7;
  const start = ({ length = 1, duration = 1, origin = 0 } = {}) => {
    const { exact } = sineWave(0.18, speed / 3);
    const scaled =
      (f) =>
      ({ x, t }) =>
        f({ x: (x - origin) / length, t: t / duration });
    return advection({
      mesh: line(10, origin - length, origin + length),
      levelSet: scaled(({ x, t }) => x - 0.18 - speed * t),
      inside: { velocity: (2 * length) / duration },
      outside: { velocity: length / duration },
      initial: scaled(exact),
      inflow: scaled(exact),
      scheme,
      dt: 0.02 * duration,
    });
  };

  it("continues from a checkpoint bit for bit", () => {
    const [first, second] = [start(), start()];
    second.restore(ran(first, 0.03).checkpoint());
    expect(ran(second, 0.08).checkpoint()).toEqual(ran(first, 0.08).checkpoint());
    const finer = onLine(20, () => 0.18, { scheme });
    expectError(() => finer.restore(first.checkpoint()), "invalid-checkpoint", /mesh/);
  });

  it("does not depend on the units or the origin", () => {
    const valuesIn = (units) =>
      ran(start(units), 0.06 * (units.duration ?? 1)).fields.concentration.values;
    const usual = valuesIn({});
    for (const units of [{ length: 1e-9 }, { length: 1e6, duration: 1e-7 }, { origin: 1e4 }]) {
      expectClose(valuesIn(units), usual, 1e-8);
    }
  });
});

describe("bad input", () => {
  const fixed = (changes) => () =>
    ran(
      onLine(10, () => 0.05, changes),
      0.2,
    );
  const late = ({ x, t }) => x - Math.max(0.05, t);

  it("is named", () => {
    expectError(fixed({ inside: { speed: 1 } }), "unknown-option", /inside has no option "speed"/);
    expectError(fixed({ outside: { velocity: [1, 0] } }), "invalid-option", /outside: velocity/);
    expectError(fixed({ levelSet: undefined }), "invalid-option", /levelSet or a shape/);
    expectError(
      fixed({ inflow: ({ t }) => Math.sqrt(0.1 - t) }),
      "not-finite",
      /advection: inflow/,
    );
    expectError(fixed({ initial: "1" }), "invalid-option", /initial/);
    expectError(fixed({ ghostPenalty: { mass: -1 } }), "invalid-option", /ghostPenalty: mass/);
    expectError(fixed({ timeDegree: 1 }), "unsupported", /timeDegree/);
    expectError(fixed({ scheme: "locally-implicit", degree: 2 }), "unsupported", /degree 1/);
    expectError(
      fixed({ scheme: "space-time", degree: 2, timeRule: "trapezoidal" }),
      "unsupported",
      /timeRule/,
    );
    expectError(
      fixed({ scheme: "space-time", levelSet: intersection(late, late) }),
      "unsupported",
      /one function/,
    );
    expectError(
      () => onSquare(4, 0, [1, 1], { scheme: "space-time" }),
      "unsupported",
      /one dimension/,
    );
    const medium = { density: 1, soundSpeed: 1 };
    const options = { mesh: line(4), levelSet: 1, inside: medium, outside: medium, dt: 0.1 };
    expectError(() => acoustics({ ...options, walls: { top: "rigid" } }), "unknown-option", /top/);
    expectError(
      () => acoustics({ ...options, inside: { density: 0 } }),
      "invalid-option",
      /density/,
    );
  });

  it("includes a problem without a unique solution, and an unstable penalty", () => {
    expectError(fixed({ outside: { velocity: -1 } }), "unsupported", /both sides/);
    expectError(fixed({ levelSet: ({ x, t }) => x - 1.5 * t }), "unsupported", /both sides/);
    for (const outside of [0.9, -0.1]) {
      expectError(
        fixed({ interfacePenalty: { inside: 0.1, outside } }),
        "invalid-option",
        /unstable/,
      );
    }
  });

  it("includes whatever moves under an explicit scheme", () => {
    expectError(fixed({ levelSet: late }), "unsupported", /levelSet has changed.*"space-time"/);
    const velocity = vector([time.plus(1)]);
    expectError(fixed({ scheme: "runge-kutta", inside: { velocity } }), "unsupported", /velocity/);
    expectError(
      fixed({ scheme: "locally-implicit", inside: { velocity } }),
      "unsupported",
      /velocity/,
    );
    expectError(
      () => onSquare(4, 0, [1, 1], { levelSet: ({ x, t }) => x - t }),
      "unsupported",
      /one dim/,
    );
  });
});
