import fc from "fast-check";
import { Anisotropy, Curve, dewetting } from "meniscus";
import { expect, it } from "vitest";
import { expectClose, expectError, powersOfTen, randomSource } from "../helpers.js";
import { after, expectFalling, FRONT_SCHEMES, halfEllipse, rowsOf } from "./helpers.js";

const island = halfEllipse(33);
const open = (...loops) => Curve.fromLoops(loops, { closed: false });

const roughIslands = fc
  .tuple(fc.integer({ min: 4, max: 40 }), randomSource, fc.boolean())
  .map(([count, source, reversed]) => {
    const random = source();
    const rows = rowsOf(halfEllipse(count)).map((row) => {
      const stretch = 0.7 + 0.6 * random();
      return row.map((x) => stretch * x);
    });
    return open(reversed ? rows.reverse() : rows);
  });

it("lowers the energy for any dt, and keeps the area by default", () => {
  const angles = fc.integer({ min: 3, max: 28 }).map((tenths) => tenths / 10);
  const mobilities = fc.oneof(powersOfTen(-2, 3), fc.constant(Infinity));
  fc.assert(
    fc.property(roughIslands, powersOfTen(-6, 4), angles, mobilities, (...values) => {
      const [shape, dt, contactAngle, mobility] = values;
      const flow = dewetting({ shape, dt, contactAngle, mobility });
      expectFalling(flow, 3, () => expectClose(flow.shape.area, shape.area, 1e-12));
      expectFalling(dewetting({ shape, dt, contactAngle, mobility, scheme: "linear" }), 3);
    }),
    { numRuns: 50 },
  );
});

it.each(FRONT_SCHEMES)("%s leaves the ends on the substrate exactly", (scheme) => {
  const flow = dewetting({ shape: island, dt: 0.01, contactAngle: 2.5, scheme });
  const rows = rowsOf(after(flow, { until: 0.095 }).shape);
  expect([rows[0][1], rows[32][1]].map(Math.abs)).toEqual([0, 0]);
});

it.each([1, Math.PI / 2, 2.6])("comes to rest as the arc with the angle %s", (contactAngle) => {
  const c = contactAngle - Math.sin(contactAngle) * Math.cos(contactAngle);
  const flow = dewetting({ shape: halfEllipse(41), dt: 0.1, contactAngle });
  expect(flow.run({ steady: 1e-13 }).status).toBe("steady");
  const { area, energy, meshRatio, leftAngle, rightAngle, leftContact, rightContact } =
    flow.measure();
  const radius = Math.sqrt(area / c);
  expectClose(energy, 2 * Math.sqrt(area * c), 2e-3);
  expectClose(rightContact - leftContact, 2 * radius * Math.sin(contactAngle), 0.01);
  expectClose(flow.fields.curvature.values, new Array(41).fill(1 / radius), 3e-3);
  expectClose(meshRatio, 1, 1e-3);
  expectClose(rightAngle, leftAngle, 1e-9);
  // An end edge is a chord, so its angle falls short by about κh/2.
  const halfTurn = (flow.fields.curvature.values[0] * flow.shape.length) / 80;
  const sigma = Math.cos(leftAngle) - halfTurn * Math.sin(leftAngle);
  expectClose(Math.acos(sigma), contactAngle, 1e-4);
});

it("moves a contact point at mobility times the gap in the cosine", () => {
  const flow = dewetting({ shape: halfEllipse(401), dt: 1e-3, contactAngle: 2, mobility: 1e-3 });
  const { rightContact, rightAngle } = after(flow, { steps: 1 }).measure();
  expectClose((rightContact - 2) / 1e-6, Math.cos(2) - Math.cos(rightAngle), 0.03);
});

it("comes to rest as the cut Wulff shape of a metric", () => {
  const anisotropy = Anisotropy.metric([
    [4, 0],
    [0, 1],
  ]);
  const flow = dewetting({ shape: halfEllipse(65, [1, 1]), dt: 0.1, contactAngle: 2, anisotropy });
  const { area, energy } = after(flow, { until: 20 }).measure();
  expectClose(energy, 2 * Math.sqrt(area * 2 * (2 - Math.sin(2) * Math.cos(2))), 1e-3);
});

it("moves separate islands, in either direction, as it moves each alone", () => {
  const parts = [rowsOf(halfEllipse(9, [1, 1], 9)).reverse(), rowsOf(island)];
  const end = (...loops) =>
    after(dewetting({ shape: open(...loops), dt: 0.01, contactAngle: 2, mobility: 50 }), {
      steps: 9,
    });
  const [together, right, left] = [end(...parts), end(parts[0]), end(parts[1])];
  expectClose(together.shape.points, [...right.shape.points, ...left.shape.points], 1e-10);
  expectClose(together.measure().leftAngle, left.measure().leftAngle, 1e-9);
  expectClose(together.measure().rightAngle, right.measure().rightAngle, 1e-9);
});

it("stops where two spreading islands touch", () => {
  const shape = open(...[-1.2, 1.2].map((center) => halfEllipse(17, [1, 1], center).points));
  const flow = dewetting({ shape, dt: 0.01, contactAngle: 0.5 });
  expect(flow.run({ until: 10 }).status).toBe("contact");
  const gap = flow.shape.components[1].points[0];
  expect(gap).toBeGreaterThan(0);
  expect(gap).toBeLessThan(0.02);
});

it("stops where a long film touches down", () => {
  const top = Array.from({ length: 241 }, (_, i) => [i / 2, 1]);
  const shape = open([[0, 0], [0, 0.5], ...top, [120, 0.5], [120, 0]]);
  const flow = dewetting({ shape, dt: 2, contactAngle: (5 * Math.PI) / 6 });
  expect(flow.run({ until: 3000 }).status).toBe("pinch-off");
  expect(
    Math.min(
      ...rowsOf(flow.shape)
        .slice(20, -20)
        .map(([, y]) => y),
    ),
  ).toBeLessThan(0.2);
  expectClose(flow.shape.area, 120, 1e-12);
});

it.each([
  ["invalid-option", /contactAngle.*missing/, { contactAngle: undefined }],
  ["invalid-option", /in radians/, { contactAngle: 120 }],
  ["invalid-option", /mobility/, { mobility: 0 }],
  ["invalid-shape", /must lie on y = 0/, { shape: open([0, 0.1, 1, 1, 2, 0]) }],
  ["invalid-shape", /above y = 0/, { shape: open([0, 0, 1, -1, 2, 0]) }],
  ["invalid-shape", /crosses itself/, { shape: open([0, 0, 2, 1, 0, 1, 2, 0]) }],
  ["invalid-shape", /under an island/, { shape: open(island.points, [-1, 0, 0, 0.5, 1, 0]) }],
  ["too-few-vertices", /between its two ends/, { shape: open([0, 0, 1, 0]) }],
])("refuses with %s: %s", (code, pattern, options) => {
  expectError(
    () => dewetting({ shape: island, dt: 1, contactAngle: 1, ...options }),
    code,
    pattern,
  );
});
