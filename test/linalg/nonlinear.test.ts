import fc from "fast-check";
import { newton, picard, solve } from "meniscus/linalg";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, powersOfTen } from "../helpers.js";
import { entriesOf, fromEntries, poisson, sparse } from "./systems.js";

// Bratu's problem -u'' = 3 exp(u) on (0, 1), whose value at 1/2 is 2 log cosh(θ/4) for θ = √6 cosh(θ/4).
const n = 199;
const laplacian = poisson(n, 1);
const load = (u) => u.map((value) => (3 * Math.exp(value)) / (n + 1) ** 2);
const middle =
  2 *
  Math.log(
    Math.cosh(
      Array.from({ length: 200 }).reduce((theta) => Math.sqrt(6) * Math.cosh(theta / 4), 1) / 4,
    ),
  );
const initial = new Float64Array(n);

const scalar = (f, slope, start, options = {}) =>
  newton({
    residual: ([x]) => [f(x)],
    jacobian: ([x]) => sparse([[slope(x)]]),
    initial: [start],
    ...options,
  });

describe("newton", () => {
  const bratu = {
    initial,
    residual(u) {
      const source = load(u);
      return laplacian.multiply(u).map((value, i) => value - source[i]);
    },
    jacobian: (u) =>
      fromEntries(n, [...entriesOf(laplacian), ...Array.from(load(u), (x, i) => [i, i, -x])]),
  };

  it("solves Bratu's problem, with fewer Jacobians if it may keep them", () => {
    const plain = newton({ ...bratu, reuseJacobian: false });
    const thrifty = newton(bratu);
    expectClose(plain.x[99], middle, 1e-4);
    expectClose(thrifty.x, plain.x, 1e-10);
    expect(plain.iterations).toBeLessThanOrEqual(6);
    expect(thrifty.jacobians).toBeLessThan(plain.jacobians);
  });

  it("needs its line search for the arctangent", () => {
    const slope = (x) => 1 / (1 + x * x);
    expect(Math.abs(scalar(Math.atan, slope, 20).x[0])).toBeLessThan(1e-12);
    expect(() => scalar(Math.atan, slope, 20, { lineSearch: false })).toThrow(/newton/);
  });

  it("steps back from where the residual is not defined", () => {
    expectClose(scalar(Math.log, (x) => 1 / x, 50).x, [1], 1e-10);
  });

  it("follows Rosenbrock's valley", () => {
    const { x } = newton({
      residual: ([x, y]) => [10 * (y - x * x), 1 - x],
      jacobian: ([x]) =>
        sparse([
          [-20 * x, 10],
          [-1, 0],
        ]),
      initial: [-1.2, 1],
    });
    expectClose(x, [1, 1], 1e-10);
  });

  it("finds a root in any units", () => {
    fc.assert(
      fc.property(powersOfTen(-40, 40), powersOfTen(-3, 3), (root, ratio) => {
        expectClose(
          scalar(
            (x) => x * x - root * root,
            (x) => 2 * x,
            ratio * root,
          ).x,
          [root],
          1e-10,
        );
      }),
    );
  });

  it("says why it fails", () => {
    expectError(
      () =>
        scalar(
          (x) => x * x + 1,
          (x) => 2 * x,
          0.7,
        ),
      "no-convergence",
    );
    expectError(
      () =>
        scalar(
          (x) => x * x + 1,
          (x) => 2 * x,
          0,
        ),
      "singular-matrix",
      /Jacobian/,
    );
    expectError(() => scalar(Math.log, (x) => 1 / x, -1), "not-finite", /residual/);
    expectError(() => newton({ ...bratu, jacobian: () => poisson(2, 1) }), "size-mismatch");
    expectError(
      () => newton({ ...bratu, maxIterations: 1 }),
      "no-convergence",
      /after 1 iteration\./,
    );
  });
});

describe("picard", () => {
  it("solves Bratu's problem, several times sooner with acceleration", () => {
    const map = (u) => solve(laplacian, load(u));
    const plain = picard({ map, initial, depth: 0 });
    const accelerated = picard({ map, initial });
    expectClose(plain.x[99], middle, 1e-4);
    expectClose(accelerated.x, plain.x, 1e-9);
    expect(accelerated.iterations).toBeLessThan(plain.iterations / 2);
  });

  it("solves a linear map that does not contract, in about as many steps as it has unknowns", () => {
    const map = ([x, y, z]) => [2 * x + y - 3, -3 * y + z + 5, x + 1.5 * z - 2.5];
    const { x, iterations } = picard({ map, initial: [0, 0, 0] });
    expectClose(x, map(x), 1e-10);
    expect(iterations).toBeLessThanOrEqual(6);
    expectError(() => picard({ map, initial: [0, 0, 0], depth: 0 }), "no-convergence");
  });

  it("finds no fixed point where there is none", () => {
    expectError(() => picard({ map: ([x]) => [x + 1], initial: [0] }), "no-convergence");
    expectError(
      () => picard({ map: ([x]) => [x + 1 + Math.sin(x) / 2], initial: [0] }),
      "no-convergence",
    );
    expectError(() => picard({ map: () => [NaN], initial: [0] }), "no-convergence", /NaN/);
  });
});
