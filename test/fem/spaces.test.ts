import { Surface } from "meniscus";
import {
  activeCells,
  cut,
  errorNorms,
  Field,
  grad,
  integrate,
  interpolate,
  byPhase,
  pow,
  product,
  project,
  Slab,
  Space,
  timeDerivative,
  transfer,
} from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, randomNumbers } from "../helpers.js";
import { box, coordinate, scrambled, TYPES } from "./helpers.js";

const polynomial =
  (degree) =>
  ({ x, y, z }) =>
    (0.3 + x - 2 * y + 0.7 * z) ** degree + (degree > 0 ? y : 0);
const randomField = (space, seed = 1) =>
  Field.fromValues(space, Array.from({ length: space.size }, randomNumbers(seed)));

describe.each(Object.entries(TYPES))("on a mesh of type %s", (type, d) => {
  it("integrates monomials exactly, up to the degree that is asked for", () => {
    const mesh = box(type, 1);
    for (let degree = 0; degree <= 14; degree++) {
      const powers = [
        [degree],
        [degree - (degree >> 1), degree >> 1],
        [degree - 2 * (degree >> 2), degree >> 2, degree >> 2],
      ][d - 1];
      const monomial = product(...powers.map((power, axis) => pow(coordinate(axis), power)));
      expectClose(
        integrate(mesh, monomial, { degree }),
        powers.reduce((all, p) => all / (p + 1), 1),
        1e-13,
      );
    }
  });

  it.each([0, 1, 2, 3, 4])(
    "spaces of degree %i hold the polynomials, however cells are turned",
    (degree) => {
      const mesh = scrambled(type, 2, degree + 1);
      const f = polynomial(degree);
      const spaces = [Space.discontinuous(mesh, { degree })];
      if (degree > 0) {
        spaces.push(Space.continuous(mesh, { degree }));
        expect(spaces[1].size).toBe((2 * degree + 1) ** d);
      }
      for (const space of spaces) {
        const field = interpolate(space, f);
        expect(errorNorms(field, f, { degree: 3 }).l2).toBeLessThan(1e-12);
        expect(errorNorms(field, f, { degree: 3 }).h1).toBeLessThan(1e-9);
        const [x, y = 0, z = 0] = [0.13, 0.58, 0.71].slice(0, d);
        expect(field.at([x, y, z].slice(0, d))).toBeCloseTo(f({ x, y, z }), 11);
      }
    },
  );
});

describe("a field", () => {
  const mesh = box("triangle", 4);
  const phases = cut(mesh, ({ x }) => x - 0.6);

  it("may be a vector", () => {
    const w = interpolate(Space.continuous(mesh, { degree: 2 }).vector(), ({ x, y }) => [x * y, 3]);
    expectClose(w.at([0.3, 0.5]), [0.15, 3], 1e-14);
    expectClose(integrate(mesh, w), [0.25, 3], 1e-14);
    expectClose(integrate(mesh, grad(w).component(0, 1)), 0.5, 1e-14);
  });

  it("lives on the active cells only", () => {
    const u = interpolate(Space.continuous(phases.inside), ({ x }) => x);
    expect(u.values).toHaveLength(4 * 5);
    expectClose(integrate(activeCells(phases.inside), u), 0.75 ** 2 / 2, 1e-14);
    expectError(() => u.at([0.9, 0.5]), "outside-domain", /0\.9/);
    expectError(() => integrate(mesh, u), "outside-domain");
  });

  it("may have a copy for each phase", () => {
    const u = interpolate(
      Space.continuous(phases),
      byPhase(({ x }) => x, 5),
    );
    expectClose(
      [u.at([0.59, 0.3]), u.at([0.61, 0.3]), u.inPhase("inside").at([0.7, 0.3])],
      [0.59, 5, 0.7],
      1e-14,
    );
    expectClose(integrate(phases, u), 0.18 + 2, 1e-14);
    expectError(() => integrate(phases.interface, u), "invalid-form", /two values/);
  });

  it("may be a polynomial in time", () => {
    const slab = Slab.between(1, 3);
    const u = interpolate(
      Space.continuous(mesh).inTime(slab, { degree: 2 }),
      ({ x, t }) => x * t * t,
    );
    expectClose(u.atTime(2.5).at([0.4, 0.1]), 2.5, 1e-14);
    expectClose(integrate(slab.over(mesh), u), 13 / 3, 1e-14);
    expectClose(integrate(mesh, timeDerivative(u), { time: 3 }), 3, 1e-14);
    expectError(() => u.atTime(4), "outside-domain", /t = 4/);
    expectError(() => integrate(mesh, u), "outside-domain", /no time/);
  });

  it("refuses values that do not fit", () => {
    expectError(() => Field.fromValues(Space.continuous(mesh), [1, 2]), "size-mismatch", /25/);
    expectError(() => Space.continuous(mesh, { degree: 0 }), "invalid-option", /from 1 to 6/);
    expectError(
      () => interpolate(Space.continuous(mesh).vector(), () => [1]),
      "callback-failed",
      /2 finite/,
    );
  });
});

describe.each(["interval", "triangle", "tetrahedron"])("transfer between meshes of %ss", (type) => {
  const root = scrambled(type, 2);
  const left = root.refine(({ x }) => x < 0.4, { times: 2 });
  const right = root.refine(({ x }) => x > 0.6, { times: 3 });

  it("loses nothing on the way to a finer mesh and back", () => {
    for (const make of [Space.continuous, Space.discontinuous]) {
      const u = randomField(make(left, { degree: 2 }));
      const fine = transfer(u, left.refine());
      expectClose(integrate(fine.space.mesh, fine.times(fine)), integrate(left, u.times(u)), 1e-12);
      expectClose(transfer(fine, u.space).values, u.values, 1e-11);
    }
  });

  it("keeps the integral of a discontinuous field, and of a projection", () => {
    const u = randomField(Space.discontinuous(left));
    for (const moved of [transfer(u, right), project(Space.continuous(right), u)]) {
      expectClose(integrate(right, moved), integrate(left, u), 1e-12);
    }
  });

  it("works between meshes that are not related", () => {
    const u = interpolate(Space.continuous(left, { degree: 2 }), polynomial(2));
    expect(errorNorms(transfer(u, box(type, 3)), polynomial(2)).l2).toBeLessThan(1e-13);
    expectError(() => transfer(u, box(type, 3, [0, 2])), "outside-domain");
  });
});

it("measures only the tangential error of a gradient on a surface", () => {
  const sphere = Surface.sphere({ radius: 1, subdivisions: 1 });
  const exact = ({ x }) => x;
  expect(errorNorms(interpolate(Space.continuous(sphere), exact), exact).h1).toBeLessThan(1e-10);
});
