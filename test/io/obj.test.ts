import fc from "fast-check";
import { Curve, MeniscusError, readShape, writeShape } from "meniscus";
import { expect, it } from "vitest";
import { bumpySpheres, expectClose, expectError, square, starPolygons } from "../helpers.js";

const vertices = "v 0 0 0\nv 1.5 0 0\nv 0 1 0\nv 0 0 1\n";
const faces = "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
const tetrahedron = vertices + faces;

it("reads back exactly what it wrote", () => {
  fc.assert(
    fc.property(fc.oneof(starPolygons, bumpySpheres), (shape) => {
      const read = readShape(writeShape(shape));
      expectClose(read.points, shape.points, 0);
      expect(read.topology).toEqual(shape.topology);
    }),
    { numRuns: 20 },
  );
  const ring = Curve.fromLoops([square(2), square(1)]);
  const helix = Curve.parametric({
    path: (s) => [Math.cos(9 * s), Math.sin(9 * s), s],
    vertices: 9,
    closed: false,
  });
  for (const curve of [ring, helix]) expect(readShape(writeShape(curve))).toEqual(curve);
});

const unwelded = faces.replace(/f (\d) (\d) (\d)/g, (_, ...corners) => {
  const own = corners.slice(0, 3).map((k) => vertices.split("\n")[k - 1]);
  return `${own.join("\n")}\nf -3 -2 -1`;
});

it.each(
  Object.entries({
    "a byte-order mark": Buffer.from(`\ufeff${tetrahedron}`),
    "UTF-16": Buffer.from(`\ufeff${tetrahedron}`, "utf16le"),
    "big-endian UTF-16 with no mark": Buffer.from(tetrahedron, "utf16le").swap16(),
    "a comment in Latin-1": Buffer.from(`# Würfel\n${tetrahedron}`, "latin1"),
    CRLF: tetrahedron.replaceAll("\n", "\r\n"),
    CR: tetrahedron.replaceAll("\n", "\r"),
    "tabs and indents": tetrahedron.replaceAll(" ", "\t ").replaceAll("\n", " \n\n  "),
    "a decimal comma": tetrahedron.replace("1.5", "1,5"),
    "an exponent": tetrahedron.replace("1.5", "+.15D1"),
    "a continued line": tetrahedron.replace("f 1 3", "f 1 \\\n3"),
    "colours and materials": `mtllib a.mtl\no t\n${vertices.replaceAll("\n", " 1 0 0\n")}s off\n${faces}`,
    "texture indices": `${vertices}vt 0 0\nvn 0 0 1\n${faces.replace(/\d/g, "$&/1/1")}`,
    "relative indices": vertices + faces.replace(/\d/g, (k) => `${Number(k) - 5}`),
    "an unused vertex": `${vertices}v 9 9 9\n${faces}`,
    "a face wound backwards": tetrahedron.replace("f 1 3 2", "f 1 2 3"),
    "unwelded triangles": unwelded,
  }),
)("reads a file with %s", (_, contents) => {
  const shape = readShape(contents);
  expect(shape.vertexCount).toBe(4);
  expectClose(shape.volume, 0.25, 1e-15);
});

it("splits polygons that are not convex without folding them", () => {
  const outline = ["0 0", "3 0", "3 2", "2 2", "2 1", "1 1", "1 2", "0 2"];
  const points = [0, 1].flatMap((z) => outline.map((xy) => `v ${xy} ${z}`));
  const walls = outline.map(
    (_, i) => `f ${i + 1} ${((i + 1) % 8) + 1} ${((i + 1) % 8) + 9} ${i + 9}`,
  );
  const prism = readShape(
    [...points, ...walls, "f 1 2 3 4 5 6 7 8", "f 9 10 11 12 13 14 15 16"].join("\n"),
  );
  expectClose([prism.volume, prism.area], [5, 22], 1e-15);
});

it("joins loose segments into a curve", () => {
  const corners = "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nv 0 0 0\n";
  expect(readShape(`${corners}l 3 4\nl 1 2\nl 1 4\nl 3 2`).area).toBe(2);
  expect(readShape(`${corners}l 1 2 3 4 5`)).toMatchObject({ closed: true, vertexCount: 4 });
});

it.each([
  ["invalid-file", /empty/, ""],
  ["invalid-file", /not its name/, "bunny.obj"],
  ["invalid-file", /no faces/, vertices],
  ["invalid-file", /Line 2 .*"nan" is not a finite/, tetrahedron.replace("1.5", "nan")],
  ["invalid-file", /Line 2 .*needs more/, tetrahedron.replace("1.5 ", "")],
  ["invalid-file", /Line 8 .*vertex 9 of only 4/, tetrahedron.replace("2 3 4", "2 3 9")],
  ["invalid-file", /Line 5 .*numbered from 1/, tetrahedron.replace("f 1", "f 0")],
  ["invalid-file", /Line 9 .*"surf"/, `${tetrahedron}surf 0 1`],
  ["open-surface", /open/, tetrahedron.replace("f 2 3 4", "")],
  ["non-manifold", /branch/, `${vertices}l 1 2 3 1 4`],
])("refuses a bad file with %s: %s", (code, pattern, contents) => {
  expectError(() => readShape(contents), code, pattern);
});

it("gives a shape or a clear error for any damaged file", () => {
  const edits = fc.array(
    fc.tuple(fc.nat(tetrahedron.length - 1), fc.constantFrom(..."01239 -./\nvfl#e")),
  );
  fc.assert(
    fc.property(edits, (changes) => {
      const text = changes.reduce((all, [at, letter]) => all.with(at, letter), [...tetrahedron]);
      try {
        expect(readShape(text.join("")).points.every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(MeniscusError);
      }
    }),
    { numRuns: 500 },
  );
});
