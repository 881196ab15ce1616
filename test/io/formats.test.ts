import fc from "fast-check";
import {
  Curve,
  MeniscusError,
  readMesh,
  readShape,
  Surface,
  writeCsv,
  writePvd,
  writeShape,
} from "meniscus";
import { boundary, integrate } from "meniscus/fem";
import { describe, expect, it } from "vitest";
import { expectClose, expectError, square } from "../helpers.js";

const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 2, 0],
  [0, 0, 3],
];
const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [0, 3, 2],
  [1, 2, 3],
];
const lines = (rows) => rows.map((row) => row.join(" ")).join("\n");

/** Texts, and numbers as [type, ...values]. */
function pack(parts, isLittleEndian = true) {
  const chunks = parts.flatMap((part) => {
    if (typeof part === "string") return [Buffer.from(part)];
    const [type, ...values] = part;
    return values.map((value) => {
      const view = new DataView(new ArrayBuffer(Number(/\d+/.exec(type)[0]) / 8));
      view[`set${type}`](0, type.startsWith("Big") ? BigInt(value) : value, isLittleEndian);
      return Buffer.from(view.buffer);
    });
  });
  return Buffer.concat(chunks);
}

const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\nelement vertex 4\nproperty uchar red\nproperty float x\nproperty float y\nproperty float z\n` +
  "element face 4\nproperty list uchar int vertex_indices\nend_header\n";
const binaryPly = (order) =>
  pack(
    [
      plyHeader(`binary_${order}_endian`),
      ...CORNERS.flatMap((p) => [
        ["Uint8", 10],
        ["Float32", ...p],
      ]),
      ...FACES.flatMap((f) => [
        ["Uint8", 3],
        ["Int32", ...f],
      ]),
    ],
    order === "little",
  );

const SURFACES = {
  off: `OFF\n# a comment\n4 4 6\n${lines(CORNERS)}\n${lines(FACES.map((face) => [3, ...face, 255, 0, 0]))}\n`,
  ply: `${plyHeader("ascii")}${lines(CORNERS.map((p) => [7, ...p]))}\n${lines(FACES.map((face) => [3, ...face]))}\n`,
  stl: writeShape(Surface.fromTriangles(CORNERS, FACES), { format: "stl" }),
  msh: `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n${lines(CORNERS.map((p, k) => [k + 1, ...p]))}\n$EndNodes\n$Elements\n1\n1 4 0 1 2 3 4\n$EndElements\n`,
  "little ply": binaryPly("little"),
  "big ply": binaryPly("big"),
  "binary stl": pack([
    "solid, but binary".padEnd(80),
    ["Uint32", 4],
    ...FACES.flatMap((face) => [
      ["Float32", 0, 0, 0, ...face.flatMap((v) => CORNERS[v])],
      ["Uint16", 0],
    ]),
  ]),
};

// A rectangle of 2 by 1, with gaps in the numbers of its nodes, a named floor and an unnamed wall.
const NODES = [
  [10, 0, 0, 0],
  [20, 2, 0, 0],
  [35, 2, 1, 0],
  [7, 0, 1, 0],
  [99, 5, 5, 5],
];
const NAMES = '$PhysicalNames\n1\n1 1 "the floor"\n$EndPhysicalNames\n';
const OLD = [
  [1, 1, 10, 20],
  [1, 4, 20, 35],
  [2, 8, 10, 20, 35],
  [2, 9, 10, 20, 35],
  [2, 8, 10, 35, 7],
];
const NEW = [
  "$Entities\n",
  ["BigUint64", 0, 2, 0, 0],
  ...[1, 4].flatMap((group, k) => [
    ["Int32", k + 1],
    ["Float64", 0, 0, 0, 2, 1, 0],
    ["BigUint64", 1],
    ["Int32", group],
    ["BigUint64", 0],
  ]),
  "\n$EndEntities\n$Nodes\n",
  ["BigUint64", 1, 5, 7, 99],
  ["Int32", 2, 1, 0],
  ["BigUint64", 5, ...NODES.map(([tag]) => tag)],
  ["Float64", ...NODES.flatMap((node) => node.slice(1))],
  "\n$EndNodes\n$Elements\n",
  ["BigUint64", 3, 4, 1, 4],
  ["Int32", 1, 1, 1],
  ["BigUint64", 1, 1, 10, 20],
  ["Int32", 1, 2, 1],
  ["BigUint64", 1, 2, 20, 35],
  ["Int32", 2, 1, 2],
  ["BigUint64", 2, 3, 10, 20, 35, 4, 10, 35, 7],
  "\n$EndElements\n",
];
const binaryStart = (version) => [
  `$MeshFormat\n${version} 1 8\n`,
  ["Int32", 1],
  `\n$EndMeshFormat\n${NAMES}`,
];
const MESHES = {
  "2.2": `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${NAMES}$Nodes\n5\n${lines(NODES)}\n$EndNodes\n$Elements\n5\n${lines(OLD.map(([type, group, ...nodes], k) => [k + 1, type, 2, group, 1, ...nodes]))}\n$EndElements\n`,
  "4.1": `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n${NAMES}${NEW.map((part) => (typeof part === "string" ? part : `${part.slice(1).join(" ")}\n`)).join("")}`,
  "binary 2.2": pack([
    ...binaryStart("2.2"),
    "$Nodes\n5\n",
    ...NODES.flatMap(([tag, ...p]) => [
      ["Int32", tag],
      ["Float64", ...p],
    ]),
    "\n$EndNodes\n$Elements\n5\n",
    ...OLD.map(([type, group, ...nodes], k) => ["Int32", type, 1, 1, k + 1, group, ...nodes]),
    "\n$EndElements\n",
  ]),
  "binary 4.1": pack([...binaryStart("4.1"), ...NEW]),
};

/** A file as it is, and a text as other programs save it too. */
function savings(contents) {
  if (typeof contents !== "string") return [contents];
  const windows = `\ufeff${contents.replaceAll("\n", "\r\n")}`;
  return [
    contents,
    contents.replaceAll("\n", "\r"),
    Buffer.from(windows),
    Buffer.from(windows, "utf16le"),
    Buffer.from(windows, "utf16le").swap16(),
  ];
}

it.each(Object.keys(SURFACES))("reads a tetrahedron from %s", (name) => {
  for (const contents of savings(SURFACES[name])) {
    const { vertexCount, volume } = readShape(contents);
    expectClose([vertexCount, volume], [4, 1], 1e-15);
  }
});

it.each(Object.keys(MESHES))("reads a mesh and its groups from Gmsh's %s", (name) => {
  for (const contents of savings(MESHES[name])) {
    const mesh = readMesh(contents);
    expect([mesh.dimension, mesh.vertexCount, mesh.cellCount, mesh.measure]).toEqual([2, 4, 2, 2]);
    expect(["the floor", "4"].map((own) => integrate(boundary(mesh, own), 1))).toEqual([2, 1]);
  }
});

describe("an outline", () => {
  it.each([
    "0,0\n1.5,0\n0,2",
    "0 0\n1.5 0\n0 2\n0 0\n",
    "Wing no. 12, 2019 edition\n\n3\n  0.0\t0.0\n  1.5e0\t0.0\n  0.0\t2.0\n",
    "sep=;\nY (mm);X (mm);note\n0;0;tip\n0;1,5;\n2;0;\n;;\n",
    '"id","x","y"\n"1","0","0"\n"2","1,5","0"\n"3","0","2"\n',
    "# x y\n0 0\n1,5 0\n\n1,5 0\n0 2\n",
    "x,y,z\nm,m,m\n0,0,7\n1.5,0,7\n0,2,7\n",
  ])("is read from %j", (text) => {
    for (const contents of savings(text))
      expect([...readShape(contents).points]).toEqual([0, 0, 1.5, 0, 0, 2]);
  });

  it("may have several loops, or be open", () => {
    const ring = Curve.fromLoops([square(2), square(1)]);
    const blocks = ring.components.map(({ points }) =>
      lines([0, 2, 4, 6].map((k) => [points[k], points[k + 1]])),
    );
    expect(readShape(writeShape(ring, { format: "csv" })).area).toBe(12);
    expect(readShape(`${blocks[0]}\n${blocks[0].split("\n")[0]}\n${blocks[1]}`).area).toBe(12);
    expect(readShape("0 0\n1 0\n0 1\n\n5 0\n6 0\n5 1").components).toHaveLength(2);
    expect(readShape("0 0\n1 1\n2 0", { closed: false }).closed).toBe(false);
  });

  it("is refused by its line where it is ambiguous", () => {
    expectError(
      () => readShape("0,5,0,5\n1,5,0,5\n0,5,2,5"),
      "invalid-file",
      /Line 1 .*decimal commas/,
    );
    expectError(
      () => readShape("1 0 0\n2 1 0\n3 0 1"),
      "invalid-file",
      /Line 1 .*number the points/,
    );
    expectError(
      () => readShape("x;y\n0.5;0\n1,500;0\n0;1"),
      "invalid-file",
      /Line 3 .*decimal mark/,
    );
    expectError(() => readShape("x,y\n0,0\n1,5,0\n0,1"), "invalid-file", /Line 3 .*more columns/);
    for (const cell of ["#DIV/0!", "#N/A", "#NAME?", "####"]) {
      expectError(() => readShape(`x,y\n${cell},0\n1,0\n1,1\n0,1`), "invalid-file", /Line 2/);
      expectError(() => readShape(`0,0\n1, ${cell}\n1,1\n0,1`), "invalid-file", /Line 2/);
    }
    expectError(() => readShape("0 0\n1 0\n1 n/a\n0 1"), "invalid-file", /Line 3 .*n\/a/);
  });
});

describe("a damaged file", () => {
  it("is refused before anything large is allocated, if its header claims too much", () => {
    expectError(
      () => readShape(SURFACES.off.replace("4 4 6", "4000000000 4 6")),
      "invalid-file",
      /cut off/,
    );
    expectError(
      () => readShape(SURFACES.ply.replace("vertex 4", "vertex 4000000000")),
      "invalid-file",
      /cannot hold/,
    );
    expectError(
      () => readMesh(MESHES["2.2"].replace("$Nodes\n5", "$Nodes\n5e9")),
      "invalid-file",
      /Line 9 .*cannot hold/,
    );
    expectError(
      () => readShape(pack([" ".repeat(79) + "x", ["Uint32", 4e9]]), { format: "stl" }),
      "invalid-file",
      /cannot hold/,
    );
    expectError(() => readMesh(SURFACES.stl), "invalid-mesh", /readShape/);
  });

  it("gives a result or a MeniscusError, whatever is done to it", () => {
    const files = [
      ...Object.values(SURFACES),
      ...Object.values(MESHES),
      "x;y\n0;0\n1,5;0\n0;2\n",
      writeShape(readShape(SURFACES.off)),
    ];
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("0129-. \n"))), {
        maxLength: 3,
      }),
    );
    const property = fc.property(
      fc.constantFrom(...files),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (file, edits) => {
        const bytes = [...Buffer.from(file)];
        for (const [at, count, added] of edits) bytes.splice(at % bytes.length, count, ...added);
        for (const read of [readShape, readMesh]) {
          try {
            expect(read(Uint8Array.from(bytes)).points.every(Number.isFinite)).toBe(true);
          } catch (error) {
            if (!(error instanceof MeniscusError) || error.code === "internal") throw error;
          }
        }
      },
    );
    fc.assert(property, { numRuns: 1500 });
  });
});

it("writes histories and series in which text stays text", () => {
  expect(
    writeCsv([
      { time: 0, "a,b": -1.5 },
      { time: 1, note: "=1+1" },
    ]),
  ).toBe('time,"a,b",note\n0,-1.5,\n1,,"\'=1+1"\n');
  expect(writePvd([{ time: 0.5, file: 'a"<.vtu' }])).toContain(
    '<DataSet timestep="0.5" file="a&quot;&lt;.vtu"/>',
  );
});
