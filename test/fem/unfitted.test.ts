import { Curve } from "meniscus";
import {
  assemble,
  boundary,
  cut,
  dot,
  errorNorms,
  facets,
  ghostFacets,
  ghostPenalty,
  grad,
  integral,
  integrate,
  interpolate,
  macroelements,
  nitsche,
  Slab,
  solve,
  Space,
  timeDerivative,
} from "meniscus/fem";
import { conditionNumber, factorize } from "meniscus/linalg";
import { describe, expect, it } from "vitest";
import {
  cube,
  errorsOf,
  laplaceBeltrami,
  poisson,
  stokesPastCylinder,
  twoPhaseDiffusion,
  unitBall,
} from "../../bench/unfitted.js";
import { expectClose, expectError } from "../helpers.js";
import { box, observedOrder, scrambled, SOLID_TYPES } from "./helpers.js";

const METHODS = ["patch", "face", "projection"];

describe.each([1, 2, 3])("elements of degree %i converge at the next order", (k) => {
  it.each([
    ["Poisson's equation on triangles", (n) => poisson(cube("triangle", n), k)],
    ["Poisson's equation on squares", (n) => poisson(cube("quadrilateral", n), k)],
    ["a contrast of 1e6", (n) => twoPhaseDiffusion(cube("triangle", n), k, [1e6, 1])],
    ["the Laplacian of a circle", (n) => laplaceBeltrami(cube("triangle", n), k)],
  ])("for %s", (_, pose) => {
    expect(observedOrder((n) => errorsOf(pose(n)).l2, 24, 72)).toBeGreaterThan(k + 0.7);
  });
});

it("finds the drag on a cylinder", () => {
  expectClose(stokesPastCylinder(cube("triangle", 32)).drag, 4 * Math.PI, 0.02);
});

describe.each(METHODS)("the %s penalty", (method) => {
  it.each(SOLID_TYPES)("leaves polynomials alone, and nothing else, on %s cells", (type) => {
    const { inside } = cut(
      scrambled(type, 2, 1, type.startsWith("t") ? 0.25 : 0),
      ({ x, y }) => x + y - 0.9,
    );
    const space = Space.continuous(inside, { degree: 2 });
    const { matrix } = assemble(space, (u, v) => ghostPenalty(inside, u, v, { method }));
    const pull = (f) => Math.max(...matrix.multiply(interpolate(space, f).values).map(Math.abs));
    expect(pull(({ x, y, z }) => x * x - y * z + y)).toBeLessThan(1e-11);
    expect(pull(({ x }) => x ** 3)).toBeGreaterThan(1e-6);
  });

  it("keeps the matrix definite, and error and condition bounded, however small a cut", () => {
    const results = [0.05, 0, 1e-16, -1e-16, 1e-13, 1e-8, -1e-8].map((gap) => {
      const levelSet = ({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) - 0.5 - gap;
      const problem = poisson(box("triangle", 12, [-1, 1]), 1, { levelSet, method });
      const { matrix } = assemble(problem.space, problem.form);
      expect(() => factorize(matrix, { method: "cholesky" })).not.toThrow();
      return [errorsOf(problem).l2, conditionNumber(matrix)];
    });
    for (const [error, condition] of results) {
      expect(error).toBeLessThan(2 * results[0][0]);
      expect(condition).toBeLessThan(10 * results[0][1]);
    }
  });
});

describe("macroelements", () => {
  const mesh = cube("quadrilateral", 20);

  it("bound the condition number with fewer facets", () => {
    const { inside } = cut(mesh, unitBall);
    const space = Space.continuous(inside);
    const conditionWith = (place) => {
      const form = (u, v) => [
        integral(inside, u.times(v)),
        place && ghostPenalty(place, u, v, { weight: 1e-3 }),
      ];
      return conditionNumber(assemble(space, form).matrix);
    };
    expect(integrate(macroelements(inside), 1)).toBeLessThan(integrate(ghostFacets(inside), 1) / 2);
    expect(conditionWith(macroelements(inside))).toBeLessThan(conditionWith(undefined) / 100);
  });

  it("carry a constant through a slab of a moving disc", () => {
    const slab = Slab.between(0, 0.2, { points: 9 });
    const discAt = (time) =>
      cut(mesh, ({ x, y, t }) => (x - t) ** 2 + y * y - 0.5, { time, order: 2 }).inside;
    const tube = slab.over(discAt);
    const exact = ({ x, t }) => 1 + x - t;
    const u = solve(Space.continuous(tube).inTime(slab), (u, v) => [
      integral(
        tube,
        timeDerivative(u)
          .plus(dot([1, 0], grad(u)))
          .times(v),
      ),
      integral(discAt(0), u.minus(exact).times(v)),
      ghostPenalty(macroelements(tube), u, v),
    ]);
    expect(errorNorms(u, exact).l2).toBeLessThan(1e-11);
  });
});

it.each(["inside", "outside"])("imposes values on the %s of a polygon along mesh lines", (side) => {
  const exact = ({ x, y }) => x * y + x;
  for (const size of [0.5, 0.43]) {
    const mesh = box("triangle", 8);
    const parts = cut(
      mesh,
      Curve.rectangle({ center: [0.5, 0.5], size: [size, 0.5], vertices: 8 }),
    );
    const u = solve(Space.continuous(parts[side], { degree: 2 }), (u, v) => [
      integral(parts[side], dot(grad(u), grad(v))),
      nitsche([parts.interface, boundary(parts[side])], u, v, { value: exact }),
      ghostPenalty(parts[side], u, v),
    ]);
    expect(errorNorms(u, exact).l2).toBeLessThan(1e-12);
  }
});

it("keeps the digits that a huge penalty takes from the matrix, if asked to polish", () => {
  const { inside } = cut(cube("triangle", 12), unitBall);
  const form = (u, v) => [
    integral(inside, u.minus(1).times(v)),
    ghostPenalty(inside, u, v, { weight: 1e5 }),
  ];
  const [plain, refined] = [false, true].map(
    (polish) => errorNorms(solve(Space.continuous(inside), form, { polish }), 1).l2,
  );
  expect(refined).toBeLessThan(Math.min(1e-13, plain / 100));
});

it("has a consistent patch penalty on boxes so bent that their maps fold over", () => {
  const mesh = scrambled("hexahedron", 4, 1, 0.35);
  const space = Space.continuous(mesh);
  const { matrix } = assemble(space, (u, v) => ghostPenalty(facets(mesh), u, v));
  const pull = matrix.multiply(interpolate(space, ({ x, y, z }) => x + 2 * y - z).values);
  expect(Math.max(...pull.map(Math.abs))).toBeLessThan(1e-8);
});

it("refuses a matrix that overflows", () => {
  const mesh = box("triangle", 4, [0, 1e-100]);
  const form = (u, v) => integral(mesh, dot(grad(u), grad(v)).times(1e308).plus(v));
  expectError(() => solve(Space.continuous(mesh), form), "not-finite");
});
