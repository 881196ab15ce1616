import { Curve, Surface } from "meniscus";
import { cut, interpolate, Space } from "meniscus/fem";
import { toSvg } from "meniscus/view";
import { expect, it } from "vitest";
import { box } from "../fem/helpers.js";
import { expectError, square } from "../helpers.js";

it("draws a curve the right way up, inside the margins", () => {
  const svg = toSvg(Curve.fromPoints([0, 0, 2, 0, 0, 1]), { width: 232 });
  expect(svg).toContain('d="M16.00 116.00L216.00 116.00L16.00 16.00Z"');
  expect(svg).toContain('viewBox="0 0 232 132"');
});

it("leaves holes unfilled", () => {
  expect(toSvg(Curve.fromLoops([square(2), square(1)]))).toMatch(/d="M[^M]+ZM[^M]+Z".*evenodd/);
});

it("draws the faces of a surface that point at the viewer", () => {
  const tetrahedron = Surface.fromTriangles(
    [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
    [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3],
  );
  const faces = (azimuth, elevation) =>
    toSvg(tetrahedron, { azimuth, elevation }).match(/<path/g).length;
  expect([faces(0.8, 0.6), faces(0.8 + Math.PI, -0.6)]).toEqual([1, 3]);
});

it("keeps the user's text as text", () => {
  const text = '</text><script>"&\u0000';
  const svg = toSvg([Curve.fromPoints(square(1))], { title: text, labels: [text] });
  expect(svg).not.toContain("<script");
  expect(svg.split("&lt;/text&gt;&lt;script&gt;&quot;&amp;\ufffd")).toHaveLength(4);
});

it("refuses what it cannot draw", () => {
  expectError(() => toSvg([]), "invalid-option");
  expectError(() => toSvg({}), "invalid-option", /Curve/);
});

it.each(["quadrilateral", "tetrahedron"])(
  "puts the contours of a field on %s cells in their places",
  (type) => {
    const u = interpolate(Space.continuous(box(type, 5)), ({ x }) => x);
    const svg = toSvg(u, { width: 272, quantity: "<u>" });
    const bands = Array.from(svg.matchAll(/d="([^"]+)" fill="rgb[^"]*" stroke/g), ([, d]) =>
      Array.from(d.matchAll(/[ML]([\d.]+)/g), ([, x]) => Number(x)),
    );
    expect(bands.map((x) => [Math.min(...x), Math.max(...x)])).toEqual(
      Array.from({ length: 24 }, (_, k) => [16 + 10 * k, 26 + 10 * k]),
    );
    expect(svg).toContain("&lt;u&gt;");
  },
);

it("draws constant fields, graphs, cuts and arrows with finite numbers", () => {
  const mesh = box("triangle", 3);
  const parts = cut(mesh, ({ x }) => x - 0.5);
  const still = interpolate(Space.continuous(parts.inside).vector(), 0);
  const line = interpolate(Space.continuous(box("interval", 2)), 1e-20);
  for (const subject of [{ field: still, arrows: still, mesh: parts }, line, mesh]) {
    expect(toSvg(subject)).not.toMatch(/NaN|Infinity|undefined/);
  }
  expectError(() => toSvg({ arrows: line }), "invalid-option", /vectors/);
  expectError(() => toSvg({ feild: line }), "unknown-option", /field/);
});
