// VTK's XML format for unstructured grids, which ParaView, VisIt and meshio read.
import type { CellShape } from "../engine/mesh.js";
import { draw, type Drawing } from "../fem/drawing.js";
import { sizeOfShape } from "../fem/forms/callback.js";
import { type Coefficient, type Expression, named, toExpression } from "../fem/forms/expression.js";
import { type Places, regionsOf } from "../fem/regions/cells.js";
import type { Region } from "../fem/regions/region.js";
import { Field } from "../fem/spaces/field.js";
import { readDegree, Space } from "../fem/spaces/space.js";
import { withDimension } from "../geometry/coordinates.js";
import { Curve } from "../geometry/curve.js";
import { cornerCount } from "../geometry/mesh/cell-types.js";
import { Network } from "../geometry/network/network.js";
import type { Shape } from "../geometry/shape.js";
import type { NodalValues } from "../simulation/types.js";
import { MeniscusError } from "../support/error.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { element } from "../support/markup.js";
import { Options } from "../support/options.js";
import { describe, isList } from "../support/wording.js";

/** Bytes that are encoded at a time. A multiple of three needs no padding. */
const CHUNK = 3 * 4096;

/** The options of `writeVtu`. */
export interface VtuOptions {
  /** Into how many parts each edge is split. By default the highest degree among the fields. */
  subdivisions?: number;
  /** The time of functions, and of fields on a slab. */
  time?: number;
}

/**
 * The text of a `.vtu` file with a mesh, a region or both sides of a cut, and with some fields or
 * other coefficients by name. Cut cells are drawn cut. Of several regions, the cell data `region`
 * gives the number.
 */
export function writeVtu(
  place: Places | Shape,
  fields: Readonly<Record<string, Coefficient | Expression | NodalValues>> = {},
  options: VtuOptions = {},
): string {
  if (place instanceof Network || (place instanceof Curve && place.dimension === 3))
    return linesOf(place, fields);
  const regions = regionsOf("writeVtu: the region", place);
  const read = new Options("writeVtu", options, ["subdivisions", "time"]);
  const settings = {
    subdivisions: read.has("subdivisions") ? readDegree(read, "subdivisions", 1) : undefined,
    time: read.has("time") ? read.number("time") : undefined,
  };
  if (Object(fields).constructor !== Object || isList(fields) || regions.length === 0) {
    const message = `writeVtu takes a region and an object of named fields, but got ${describe(fields)}.`;
    throw new MeniscusError("invalid-option", message);
  }
  const expressions = Object.entries(fields).map(([name, value]) =>
    expressionOf(`writeVtu: ${name}`, regions[0], value),
  );
  const byRegion = regions.map((region) => draw(region, expressions, settings));
  const drawings = byRegion.flat();
  const [points, ...values] = drawings[0].shapes.map((_, k) => column(drawings, k));
  const corners = cornersOf(drawings, points.data);
  const perCell = (value: (drawing: Drawing) => number): Int32Array =>
    joined(
      drawings.map((own) =>
        new Int32Array(own.cells.length / cornerCount(own.shape)).fill(value(own)),
      ),
    );
  const offsets = perCell(({ shape }) => cornerCount(shape));
  for (let k = 1; k < offsets.length; k++) offsets[k] += offsets[k - 1];
  const regionNumbers = perCell((own) => byRegion.findIndex((list) => list.includes(own)));

  return documentOf({
    points: points.data,
    corners,
    offsets,
    types: Uint8Array.from(perCell(({ shape }) => vtkType(shape))),
    pointData: Object.keys(fields).map((name, k) =>
      dataArray(name, values[k].data, values[k].width),
    ),
    cellData: regions.length > 1 ? [dataArray("region", regionNumbers)] : [],
  });
}

/** A network or a curve in space is no mesh, so its fields can only be values at its vertices. */
function linesOf({ points, topology }: Shape, fields: Readonly<Record<string, unknown>>): string {
  const { cells, dimension, componentOf } = topology;
  const pointData = Object.entries(fields).map(([name, field]) => {
    const values = nodalValuesOf(`writeVtu: ${name}`, field, componentOf.length);
    return dataArray(name, values, values.length / componentOf.length);
  });
  const offsets = new Int32Array(cells.length / 2).map((_, k) => 2 * (k + 1));
  const types = new Uint8Array(offsets.length).fill(vtkType({ dimension: 1, isBox: false }));
  const flat = withDimension(points, dimension, 3);
  return documentOf({ points: flat, corners: cells, offsets, types, pointData, cellData: [] });
}

function nodalValuesOf(name: string, field: unknown, vertices: number): Float64Array {
  const { values } = Object(field);
  if (values instanceof Float64Array && values.length > 0 && values.length % vertices === 0)
    return values;
  throw new MeniscusError(
    "size-mismatch",
    `${name} needs values for each of ${vertices} vertices. ` +
      "Write the fields of a front with its shape, and those of the bulk with their mesh.",
  );
}

interface Grid {
  readonly points: Float64Array;
  readonly corners: Int32Array;
  readonly offsets: Int32Array;
  readonly types: Uint8Array;
  readonly pointData: string[];
  readonly cellData: string[];
}

function documentOf({ points, corners, offsets, types, pointData, cellData }: Grid): string {
  const sections = [
    block("Points", {}, [dataArray("points", points, 3)]),
    block("Cells", {}, [
      dataArray("connectivity", corners),
      dataArray("offsets", offsets),
      dataArray("types", types),
    ]),
    block("PointData", {}, pointData),
    block("CellData", {}, cellData),
  ];
  const counts = { NumberOfPoints: points.length / 3, NumberOfCells: offsets.length };
  const grid = block("UnstructuredGrid", {}, [block("Piece", counts, sections)]);
  const format = {
    type: "UnstructuredGrid",
    version: "1.0",
    byte_order: "LittleEndian",
    header_type: "UInt32",
  };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${block("VTKFile", format, [grid])}\n`;
}

/** The fields of a front are bare values at its vertices. */
function expressionOf(name: string, { mesh }: Region, value: unknown): Expression {
  const values: unknown = Object(value).values;
  if (value instanceof Field || !(values instanceof Float64Array))
    return toExpression(name, named(name, value));
  const space = Space.continuous(mesh);
  const width = nodalValuesOf(name, value, space.size).length / space.size;
  return Field.fromValues<0 | 1>(width > 1 ? space.vector(width) : space, values);
}

function vtkType({ dimension, isBox }: CellShape): number {
  return (isBox ? [1, 3, 9, 12] : [1, 3, 5, 10])[dimension];
}

function strideOf({ shapes }: Drawing): number {
  return shapes.reduce((stride, shape) => stride + sizeOfShape(shape), 0);
}

/** One quantity at all points. VTK's vectors have three components, and its matrices nine. */
function column(
  drawings: readonly Drawing[],
  index: number,
): { data: Float64Array; width: number } {
  const { shapes } = drawings[0];
  const shape = shapes[index];
  const padded = shape.every((length) => length <= 3) ? shape.map(() => 3) : shape;
  const [size, width] = [sizeOfShape(shape), sizeOfShape(padded)];
  const first = shapes.slice(0, index).reduce((sum, own) => sum + sizeOfShape(own), 0);
  const stride = strideOf(drawings[0]);
  const data = new Float64Array(
    drawings.reduce((sum, own) => sum + (own.samples.length / stride) * width, 0),
  );
  const [row, paddedRow] = [shape.at(-1) ?? 1, padded.at(-1) ?? 1];
  let to = 0;
  for (const { samples } of drawings) {
    for (let from = first; from < samples.length; from += stride, to += width) {
      for (let k = 0; k < size; k++)
        data[to + Math.floor(k / row) * paddedRow + (k % row)] = samples[from + k];
    }
  }
  return { data, width };
}

function cornersOf(drawings: readonly Drawing[], points: Float64Array): Int32Array {
  let first = 0;
  return joined(
    drawings.map((drawing) => {
      const cells = drawing.cells.map((point) => first + point);
      first += drawing.samples.length / strideOf(drawing);
      if (drawing.shape.dimension === 3) turnOutward(cells, drawing.shape, points);
      return cells;
    }),
  );
}

/** VTK takes the volume of a mirrored cell to be negative. */
function turnOutward(cells: Int32Array, shape: CellShape, points: Float64Array): void {
  const axes = shape.isBox ? [1, 3, 4] : [1, 2, 3];
  const mirrored = shape.isBox ? [0, 3, 2, 1, 4, 7, 6, 5] : [0, 2, 1, 3];
  for (let at = 0; at < cells.length; at += mirrored.length) {
    const [a, b, c] = axes.map((k) =>
      [0, 1, 2].map((axis) => points[3 * cells[at + k] + axis] - points[3 * cells[at] + axis]),
    );
    const volume = [0, 1, 2].reduce(
      (sum, i) => sum + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
      0,
    );
    if (volume < 0)
      cells.set(
        mirrored.map((k) => cells[at + k]),
        at,
      );
  }
}

function joined(arrays: readonly Int32Array[]): Int32Array {
  const whole = new Int32Array(arrays.reduce((sum, { length }) => sum + length, 0));
  arrays.reduce((at, array) => (whole.set(array, at), at + array.length), 0);
  return whole;
}

function block(
  name: string,
  attributes: Record<string, string | number>,
  children: string[],
): string {
  return element(name, attributes, ["", ...children, ""].join("\n"));
}

/** In base 64: the number of bytes, and then the bytes. */
function dataArray(name: string, data: Float64Array | Int32Array | Uint8Array, width = 1): string {
  checkLimit("writeVtu: the number of bytes in one array", data.byteLength, LIMITS.fileBytes / 2);
  const bytes = new Uint8Array(4 + data.byteLength);
  new DataView(bytes.buffer).setUint32(0, data.byteLength, true);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), 4);
  const chunks: string[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK) {
    chunks.push(btoa(String.fromCharCode(...bytes.subarray(at, at + CHUNK))));
  }
  const type =
    data instanceof Float64Array ? "Float64" : data instanceof Int32Array ? "Int32" : "UInt8";
  const components = width > 1 ? { NumberOfComponents: width } : undefined;
  return element(
    "DataArray",
    { type, Name: name, ...components, format: "binary" },
    chunks.join(""),
  );
}
