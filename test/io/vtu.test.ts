import { Curve, Mesh, Network, surfaceDiffusion, writeShape, writeVtu } from "meniscus";
import { byPhase, cut, grad, interpolate, Space } from "meniscus/fem";
import { expect, it } from "vitest";
import { box, scrambled, TYPES } from "../fem/helpers.js";
import { expectClose, expectError } from "../helpers.js";

/** The arrays of a file, by name. */
function arraysOf(text) {
  const types = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };
  const found = text.matchAll(/<DataArray type="(\w+)" Name="([^"]*)"[^>]*>([^<]*)</g);
  return Object.fromEntries(
    Array.from(found, ([, type, name, data]) => {
      const bytes = Buffer.from(data, "base64");
      expect(bytes.readUInt32LE(0)).toBe(bytes.length - 4);
      return [name, new types[type](new Uint8Array(bytes.subarray(4)).buffer)];
    }),
  );
}

it.each(Object.keys(TYPES))("draws %s cells cut, with each phase's values", (type) => {
  const phases = cut(scrambled(type, 2, 1, 0), ({ x }) => x - 0.6);
  const u = interpolate(
    Space.continuous(phases, { degree: 2 }),
    byPhase(({ x }) => x * x, -1),
  );
  const file = arraysOf(writeVtu(phases, { u, slope: grad(u) }));
  const reach = [0, 0];
  file.offsets.forEach((end, cell) => {
    for (const point of file.connectivity.subarray(file.offsets[cell - 1] ?? 0, end)) {
      const x = file.points[3 * point];
      const isInside = file.region[cell] === 0;
      reach[file.region[cell]] = Math.max(reach[file.region[cell]], isInside ? x : 1 - x);
      expect(file.u[point]).toBeCloseTo(isInside ? x * x : -1, 12);
      expect(file.slope[3 * point]).toBeCloseTo(isInside ? 2 * x : 0, 11);
    }
  });
  expectClose(reach, [0.6, 0.4], 1e-14);
});

it("keeps names as text, and refuses values that are not numbers", () => {
  const mesh = box("triangle", 1);
  expect(writeVtu(mesh, { '"><a&': 1 })).toContain('Name="&quot;&gt;&lt;a&amp;"');
  expectError(() => writeVtu(mesh, { u: () => NaN }), "not-finite", /writeVtu: u/);
});

it("writes networks and curves in space as lines, with their fields", () => {
  const network = Network.doubleBubble({ radii: [1, 1], vertices: 30 });
  const loop = Curve.fromPoints([
    [0, 0, 0],
    [1, 0, 1],
    [1, 1, 0],
    [0, 1, 1],
  ]);
  for (const [shape, edges] of [
    [network, network.vertexCount - 3],
    [loop, 4],
  ]) {
    const text = writeVtu(shape, surfaceDiffusion({ shape, dt: 1 }).fields);
    expect(text).toContain(`NumberOfPoints="${shape.vertexCount}" NumberOfCells="${edges}"`);
    expect(text).toContain('Name="curvature"');
  }
  const mesh = Mesh.box({ min: [0, 0], max: [1, 1], cells: [2, 2] });
  expectError(
    () => writeVtu(mesh, { kappa: { values: new Float64Array(7) } }),
    "size-mismatch",
    /kappa/,
  );
  expectError(() => writeShape(network, { format: "csv" }), "unsupported", /network as OBJ/);
});
