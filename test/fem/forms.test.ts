import { Curve, Surface } from "meniscus";
import {
  abs,
  assemble,
  boundary,
  cellSize,
  cos,
  cut,
  dirichlet,
  div,
  dot,
  errorNorms,
  exp,
  exterior,
  facets,
  Field,
  grad,
  identity,
  ifPositive,
  inner,
  integral,
  integrate,
  interior,
  interpolate,
  jump,
  log,
  max,
  mean,
  Mesh,
  nitsche,
  norm,
  normal,
  normalDerivative,
  position,
  pow,
  sin,
  Slab,
  solve,
  Space,
  sqrt,
  symmetric,
  tangentialDiv,
  timeDerivative,
} from "meniscus/fem";
import { solve as solveSystem } from "meniscus/linalg";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, randomNumbers } from "../helpers.js";
import { box, observedOrder, scrambled, TYPES } from "./helpers.js";

const mesh = box("triangle", 4);
const V = Space.continuous(mesh);
const laplace = (u, v) => dot(grad(u), grad(v));
const quadratic = ({ x, y, z }) => x * x + x * y - y * z + 1;

describe.each(Object.keys(TYPES))(
  "a solution that the space holds is found on %s cells",
  (type) => {
    const warped = scrambled(type, 2);
    const poisson = (u, v) => integral(warped, laplace(u, v).plus(v.times(2)));

    it.each([
      ["strong values", (u) => dirichlet(u, boundary(warped), quadratic)],
      ["Nitsche's terms", (u, v) => nitsche(boundary(warped), u, v, { value: quadratic })],
    ])("with %s", (_, condition) => {
      const u = solve(Space.continuous(warped, { degree: 2 }), (u, v) => [
        poisson(u, v),
        condition(u, v),
      ]);
      expect(errorNorms(u, quadratic).l2).toBeLessThan(1e-12);
    });

    it("by interior penalties", () => {
      const flux = (w) => mean(normalDerivative(w));
      const u = solve(Space.discontinuous(warped, { degree: 2 }), (u, v) => [
        poisson(u, v),
        integral(facets(warped), jump(u).times(jump(v)).times(50).over(cellSize)),
        integral(
          facets(warped),
          flux(u)
            .times(jump(v))
            .plus(flux(v).times(jump(u)))
            .negated(),
        ),
        nitsche(boundary(warped), u, v, { value: quadratic }),
      ]);
      expect(errorNorms(u, quadratic).l2).toBeLessThan(1e-11);
    });
  },
);

describe("a linear form", () => {
  it("gives the textbook's matrices", () => {
    const line = Mesh.box({ min: [0], max: [1], cells: [2] });
    const { matrix, rightSide } = assemble(Space.continuous(line), (u, v) =>
      integral(line, laplace(u, v).plus(u.times(v).times(12)).minus(v)),
    );
    expectClose(matrix.values, [4, -1, -1, 8, -1, -1, 4], 1e-15);
    expectClose(rightSide, [0.25, 0.5, 0.25], 1e-15);
  });

  it("is assembled anew on a kept pattern, and leaves earlier results alone", () => {
    const system = (c) => assemble(V, (u, v) => integral(mesh, u.times(v).times(c).minus(v)));
    const [first, second] = [system(1), system(4)];
    expectClose(
      second.matrix.values,
      first.matrix.values.map((value) => 4 * value),
      1e-15,
    );
    expectClose(
      second.fields(solveSystem(second.matrix, second.rightSide)).at([0.3, 0.3]),
      0.25,
      1e-13,
    );
  });

  it("carries a wave by upwind fluxes, at order k + 1", () => {
    const exact = ({ x, y }) => Math.sin(3 * (x - 2 * y));
    const speed = dot([2, 1], normal);
    const errorAt = (degree) => (n) => {
      const own = box("quadrilateral", n);
      const u = solve(Space.discontinuous(own, { degree }), (u, v) => [
        integral(own, u.times(dot([-2, -1], grad(v)))),
        integral(
          facets(own),
          ifPositive(speed, interior(u), exterior(u)).times(speed).times(jump(v)),
        ),
        integral(boundary(own), ifPositive(speed, u, exact).times(speed).times(v)),
      ]);
      return errorNorms(u, exact).l2;
    };
    for (const k of [0, 1, 2, 3])
      expect(observedOrder(errorAt(k), 32, 64)).toBeGreaterThan(k + 0.8);
  });

  it("fixes the mean of a Neumann problem by a bordered row", () => {
    const exact = ({ x }) => x * x - 1 / 3;
    const spaces = [Space.continuous(mesh, { degree: 2 }), Space.constant()];
    const [u, lambda] = solve(spaces, ([u, lambda], [v, mu]) => [
      integral(mesh, laplace(u, v).plus(lambda.times(v)).plus(mu.times(u))),
      integral(boundary(mesh, "right"), v.times(-2)),
    ]);
    expect(errorNorms(u, exact).l2).toBeLessThan(1e-13);
    expectClose(lambda.values, [2], 1e-12);
  });

  it("takes a condition on one component of a mixed problem", () => {
    const spaces = { u: Space.continuous(mesh, { degree: 2 }).vector(), p: V };
    const { u, p } = solve(spaces, ({ u, p }, { u: v, p: q }) => [
      integral(
        mesh,
        inner(symmetric(grad(u)).times(2).minus(identity.times(p)), grad(v)).minus(q.times(div(u))),
      ),
      integral(boundary(mesh, "left"), v.component(0).times(-2)),
      dirichlet(u.component(1), boundary(mesh)),
      dirichlet(u, boundary(mesh, "bottom")),
    ]);
    expect(errorNorms(u, ({ y }) => [y * (2 - y), 0]).l2).toBeLessThan(1e-12);
    expect(errorNorms(p, ({ x }) => 2 - 2 * x).l2).toBeLessThan(1e-11);
  });

  it("steps the heat equation on slabs, at order 2k + 1", () => {
    const line = box("interval", 8);
    const space = Space.continuous(line, { degree: 5 });
    const exact = ({ x, t }) => Math.cos(Math.PI * x) * Math.exp(-(Math.PI ** 2) * t);
    const errorAt = (degree) => (n) => {
      let before = interpolate(space, exact);
      for (let k = 0; k < n; k++) {
        const slab = Slab.between((0.2 * k) / n, (0.2 * (k + 1)) / n, { points: degree + 2 });
        before = solve(space.inTime(slab, { degree }), (u, v) => [
          integral(slab.over(line), timeDerivative(u).times(v).plus(laplace(u, v))),
          integral(line, u.minus(before).times(v), { time: slab.start }),
        ]).atTime(slab.end);
      }
      return errorNorms(before, exact, { time: 0.2 }).l2;
    };
    for (const k of [0, 1, 2]) expect(observedOrder(errorAt(k), 3, 6)).toBeGreaterThan(2 * k + 0.8);
  });

  it("works on a curve or a surface itself", () => {
    const [circle, sphere] = [
      Curve.circle({ radius: 2, vertices: 9 }),
      Surface.sphere({ radius: 2, subdivisions: 1 }),
    ];
    expectClose(integrate(circle, tangentialDiv(position)), circle.length, 1e-14);
    expectClose(integrate(sphere, dot(position, normal)), 3 * sphere.volume, 1e-14);
  });
});

describe("a nonlinear form", () => {
  it("has the derivative that differences give", () => {
    const form = (u, v) => [
      integral(mesh, laplace(u, v).over(sqrt(pow(norm(grad(u)), 2).plus(1)))),
      integral(
        mesh,
        exp(u)
          .plus(sin(u).times(cos(u)))
          .plus(log(u))
          .plus(pow(u, u))
          .times(v),
      ),
      integral(
        boundary(mesh),
        max(u, 1.5)
          .times(abs(u.minus(1.3)))
          .times(v),
      ),
    ];
    const random = randomNumbers(3);
    const [values, step] = [1, -0.5].map((shift) =>
      Array.from({ length: V.size }, () => shift + random()),
    );
    const at = (s) =>
      assemble(V, form, {
        at: Field.fromValues(
          V,
          values.map((x, i) => x + s * step[i]),
        ),
      });
    const [behind, ahead] = [at(-1e-6).rightSide, at(1e-6).rightSide];
    expectClose(
      at(0).matrix.multiply(step),
      behind.map((x, i) => (x - ahead[i]) / 2e-6),
      1e-7,
    );
  });

  it("finds Scherk's minimal surface", () => {
    const scherk = ({ x, y }) => Math.log(Math.cos(x) / Math.cos(y));
    const errorAt = (n) => {
      const own = box("triangle", n, [-1, 1]);
      const u = solve(Space.continuous(own, { degree: 2 }), (u, v) => [
        integral(own, laplace(u, v).over(sqrt(laplace(u, u).plus(1)))),
        dirichlet(u, boundary(own), scherk),
      ]);
      return errorNorms(u, scherk).l2;
    };
    expect(observedOrder(errorAt, 8, 16)).toBeGreaterThan(2.8);
  });

  it("steps back from where it is not defined, and says when it has no solution", () => {
    const u = solve(V, (u, v) => integral(mesh, log(u).times(v)), { initial: 10 });
    expectClose(
      u.values,
      u.values.map(() => 1),
      1e-10,
    );
    const hopeless = (u, v) => integral(mesh, u.times(u).plus(1).times(v));
    expectError(() => solve(V, hopeless, { initial: 0.7 }), "no-convergence", /Newton/);
    expectError(() => assemble(V, hopeless), "invalid-form", /nonlinear/);
  });
});

describe("a faulty form", () => {
  const mass = (f) => (u, v) => integral(mesh, u.minus(f).times(v));

  it("is named for what it is", () => {
    expectError(() => solve(V, (u) => integral(mesh, u)), "invalid-form", /test function/);
    expectError(
      () => solve(V, (u, v) => integral(mesh, v.times(v))),
      "invalid-form",
      /test function/,
    );
    expectError(() => solve(V, (u, v) => u.times(v)), "invalid-form", /integrals/);
    expectError(() => solve(V, (u, v) => integral(mesh, u * v)), "invalid-form", /operators/);
    expectError(
      () => solve(V, (u, v) => integral(mesh, grad(u).times(v))),
      "invalid-form",
      /vector/,
    );
    expectError(
      () => solve(V, (u, v) => integral(mesh, jump(u).times(v))),
      "invalid-form",
      /two sides/,
    );
    expectError(
      () => solve(V, (u) => dirichlet(u, cut(mesh, -1).interface)),
      "invalid-form",
      /nitsche/,
    );
    expectError(
      () => solve(V, (u, v) => integral(mesh, laplace(u, v).minus(v))),
      "singular-matrix",
    );
    expectError(
      () => solve(V, mass(sqrt(position.component(0).minus(0.5)))),
      "not-finite",
      /at \(0\./,
    );
    expectError(() => solve(V, mass(NaN)), "not-finite");
  });

  it("names a coefficient that throws, and leaves the library usable", () => {
    const source = () => {
      throw new Error("no data");
    };
    expectError(() => solve(V, mass(source)), "callback-failed", /source threw at .*no data/);
    expectClose(solve(V, mass(2)).at([0.1, 0.2]), 2, 1e-13);
  });

  it("is not one that calls the library from a coefficient", () => {
    const nested = ({ x }) => integrate(cut(box("interval", 40), (point) => point.x - x).inside, 1);
    expectClose(solve(V, mass(nested)).at([0.3, 0.2]), 0.3, 1e-12);
  });
});
