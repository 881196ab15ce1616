import { Curve, Network, readShape, writeShape } from "meniscus";
import { expect, it } from "vitest";
import { expectClose, expectError } from "../helpers.js";

/** A rectangle of 3 by 2, with a wall that parts it into the areas 2 and 4. */
const theta = (size = 1, shift = 0) =>
  [
    [0, 1, -1, 1, -1, -1, 0, -1],
    [0, -1, 0, 0, 0, 1],
    [0, 1, 2, 1, 2, -1, 0, -1],
  ].map((curve) => curve.map((x, k) => size * x + (k % 2 ? 0 : shift)));

it("finds its junctions and bubbles", () => {
  const network = Network.fromCurves(theta(), { weights: [1, 2, 3] });
  expect(network).toMatchObject({ areas: [2, 4], area: 6, length: 12, weights: [1, 2, 3] });
  expect(network.components.map(({ points }) => [...points])).toEqual(theta());
  const [{ point, curves, angles }] = network.junctions;
  expect(point).toEqual([0, 1]);
  expect(curves).toEqual([1, 2, 0]);
  expectClose(angles, [Math.PI, Math.PI / 2, Math.PI / 2], 1e-15);
});

it("joins ends that differ by rounding, in any unit", () => {
  const curves = theta(1e-9, 1e-6);
  curves[1][0] += 1e-21;
  expectClose(Network.fromCurves(curves).areas, [2e-18, 4e-18], 1e-11);
});

it("builds the standard double bubble", () => {
  const equal = Network.doubleBubble({ radii: [2, 2], vertices: 3000 });
  const area = 4 * ((2 * Math.PI) / 3 + Math.sqrt(3) / 4);
  expect(equal.vertexCount).toBe(3000);
  expectClose(equal.areas, [area, area], 1e-5);

  const unequal = Network.doubleBubble({ center: [3, 1], radii: [2, 1], vertices: 3000 });
  const curvatures = unequal.components.map(({ points: [ax, ay, bx, by, cx, cy] }) => {
    const turn = Math.atan2(cy - by, cx - bx) - Math.atan2(by - ay, bx - ax);
    return Math.abs(turn) / Math.hypot(bx - ax, by - ay);
  });
  expectClose(curvatures, [0.5, 0.5, 1], 1e-5);
  for (const { angles } of unequal.junctions)
    expectClose(
      angles,
      angles.map(() => (2 * Math.PI) / 3),
      3e-3,
    );
});

it("builds the standard triple bubble", () => {
  const { areas, junctions, components } = Network.tripleBubble({ radius: 1, vertices: 3000 });
  expectClose(areas, new Array(3).fill(Math.PI / 2 + 1 / Math.sqrt(3)), 1e-5);
  expect([junctions.length, components.length]).toEqual([4, 6]);
  for (const { angles } of junctions)
    expectClose(
      angles,
      angles.map(() => (2 * Math.PI) / 3),
      3e-3,
    );
});

it("takes clusters side by side, but not one inside another", () => {
  expect(Network.fromCurves([...theta(), ...theta(2, 9)]).areas).toEqual([2, 4, 8, 16]);
  expectError(
    () => Network.fromCurves([...theta(), ...theta(0.1, 1)]),
    "unsupported",
    /inside a bubble/,
  );
});

it("comes back from an OBJ file", () => {
  const network = Network.tripleBubble({ radius: 1, vertices: 40 });
  const copy = readShape(writeShape(network));
  expect(copy).toBeInstanceOf(Network);
  expect([copy.points, copy.areas]).toEqual([network.points, network.areas]);
});

it.each([
  ["invalid-shape", /2 ends meet, of curves 0, 1/, theta().slice(0, 2)],
  ["invalid-shape", /4 ends meet/, [...theta(), [0, 1, 1, 0, 0, -1]]],
  ["invalid-shape", /curve 0 is alone/, theta().slice(0, 1)],
  ["invalid-shape", /curves . and . cross/, theta().with(1, [0, -1, 3, 0, 0, 1])],
  ["invalid-shape", /one open curve/, [Curve.circle({ radius: 1, vertices: 9 })]],
  ["invalid-shape", /at least one curve/, []],
  ["too-few-vertices", /curve 1 needs a vertex/, theta().with(1, [0, -1, 0, 1])],
  ["not-finite", /curve 1/, theta().with(1, [0, -1, NaN, 0, 0, 1])],
])("refuses with %s: %s", (code, pattern, curves) => {
  expectError(() => Network.fromCurves(curves), code, pattern);
});

it("refuses weights that do not fit", () => {
  for (const weights of [
    [1, 1],
    [1, 0, 1],
  ]) {
    expectError(() => Network.fromCurves(theta(), { weights }), "invalid-option", /3 positive/);
  }
});
