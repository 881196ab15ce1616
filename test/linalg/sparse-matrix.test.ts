import fc from "fast-check";
import { readMatrixMarket, SparseMatrix, writeMatrixMarket } from "meniscus/linalg";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../helpers.js";
import { sparse, systems } from "./systems.js";

const toDense = (matrix) =>
  Array.from({ length: matrix.rows }, (_, i) =>
    Array.from({ length: matrix.columns }, (_, j) => matrix.get(i, j)),
  );

describe("SparseMatrix", () => {
  it("adds duplicates, multiplies and transposes like a dense matrix", () => {
    const triplets = fc.array(fc.tuple(fc.nat(3), fc.nat(5), fc.integer({ min: -9, max: 9 })), {
      maxLength: 60,
    });
    fc.assert(
      fc.property(triplets, (entries) => {
        const dense = Array.from({ length: 4 }, () => new Array(6).fill(0));
        for (const [i, j, x] of entries) dense[i][j] += x;
        const [i, j, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
        const matrix = SparseMatrix.fromTriplets({ rows: 4, columns: 6, i, j, values });
        expect(toDense(matrix)).toEqual(dense);
        expect(toDense(matrix.transpose())).toEqual(
          dense[0].map((_, j) => dense.map((row) => row[j])),
        );
        expectClose(
          matrix.multiply([0, 1, 2, 3, 4, 5]),
          dense.map((row) => row.reduce((s, x, j) => s + x * j, 0)),
          0,
        );
        expect(SparseMatrix.fromCsr({ ...matrix })).toEqual(matrix);
      }),
    );
  });

  const csr = {
    rows: 2,
    columns: 2,
    rowStarts: [0, 3, 3],
    columnIndices: [1, 0, 1],
    values: [1, 2, 3],
  };

  it("sorts compressed rows, and takes new values", () => {
    const matrix = SparseMatrix.fromCsr(csr);
    expect(toDense(matrix)).toEqual([
      [2, 4],
      [0, 0],
    ]);
    expect(toDense(matrix.withValues([5, 6]))).toEqual([
      [5, 6],
      [0, 0],
    ]);
  });

  it.each([
    ["invalid-option", /2 at index 1.*0 to 1/, { columnIndices: [1, 2, 1] }],
    ["invalid-option", /0.5 at index 0/, { columnIndices: [0.5, 0, 1] }],
    ["invalid-option", /rises from 0/, { rowStarts: [0, 3, 2] }],
    ["size-mismatch", /rowStarts/, { rowStarts: [0, 3] }],
    ["not-finite", /NaN at index 2/, { values: [1, 2, NaN] }],
    ["not-finite", /sum/, { values: [1e308, 2, 1e308] }],
    ["too-large", /size/, { columns: 1e10 }],
  ])("refuses bad input with %s: %s", (code, pattern, change) => {
    expectError(() => SparseMatrix.fromCsr({ ...csr, ...change }), code, pattern);
  });
});

describe("Matrix Market", () => {
  const file = (kind, body) =>
    `%%MatrixMarket matrix ${kind}\n% a comment\n\n${body.replaceAll("; ", "\n")}\n`;

  it("gives a matrix or an error of its own for any damaged file", () => {
    const files = [
      "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 3\n1 1 2.5\n2 1 -1e3\n3 3 4\n",
      "%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n4\n",
    ];
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ..."0129-.e %x\n")));
    const property = fc.property(fc.constantFrom(...files), edits, (file, changes) => {
      const letters = [...file];
      for (const [at, count, added] of changes) letters.splice(-1 - (at % 40), count, added);
      try {
        expect(readMatrixMarket(letters.join("")).values.every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(["invalid-file", "too-large", "not-finite"]).toContain(error.code);
      }
    });
    fc.assert(property, { numRuns: 500 });
  });

  it("reads back exactly what it wrote", () => {
    fc.assert(
      fc.property(systems("indefinite", { max: 15 }), fc.boolean(), ({ dense }, symmetric) => {
        expect(readMatrixMarket(writeMatrixMarket(sparse(dense), { symmetric }))).toEqual(
          sparse(dense),
        );
      }),
    );
    expectError(
      () =>
        writeMatrixMarket(
          sparse([
            [1, 2],
            [0, 1],
          ]),
          { symmetric: true },
        ),
      "invalid-option",
    );
  });

  it.each([
    ["coordinate integer general", "1 2 2; 1 2 3; 1 2 4", [[0, 7]]],
    [
      "Coordinate Real Symmetric",
      "2 2 2; 1 1 1.5D0; 2 1 -2e0",
      [
        [1.5, -2],
        [-2, 0],
      ],
    ],
    [
      "coordinate real skew-symmetric",
      "2 2 1; 2 1 3",
      [
        [0, -3],
        [3, 0],
      ],
    ],
    [
      "coordinate pattern general",
      "2 2 1; 1 2",
      [
        [0, 1],
        [0, 0],
      ],
    ],
    [
      "array real general",
      "2 2; 1; 2; 0; 4",
      [
        [1, 0],
        [2, 4],
      ],
    ],
    [
      "array real symmetric",
      "2 2; 1; 2; 3",
      [
        [1, 2],
        [2, 3],
      ],
    ],
    [
      "array real skew-symmetric",
      "2 2; 5",
      [
        [0, -5],
        [5, 0],
      ],
    ],
  ])("reads %s, also in UTF-16 with CRLF", (kind, body, dense) => {
    const text = file(kind, body);
    expect(toDense(readMatrixMarket(text))).toEqual(dense);
    expect(
      toDense(readMatrixMarket(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"))),
    ).toEqual(dense);
  });

  it.each([
    [/cut off after 1 of its 900000000000/, "coordinate real general", "2 2 900000000000; 1 1 1"],
    [/Line 6 .*more entries/, "coordinate real general", "2 2 1; 1 1 1; 2 2 1"],
    [/Line 5 .*"0" is not a whole number from 1 to 2/, "coordinate real general", "2 2 1; 0 1 1"],
    [/Line 5 .*2 items, and needs 3/, "coordinate real general", "2 2 1; 1 1"],
    [/one triangle only/, "coordinate real symmetric", "2 2 2; 1 2 1; 2 1 1"],
    [/"complex"/, "coordinate complex general", "1 1 1; 1 1 1 1"],
    [/size/, "coordinate real general", ""],
  ])("refuses a bad file: %s", (pattern, kind, body) => {
    expectError(() => readMatrixMarket(file(kind, body)), "invalid-file", pattern);
  });
});
