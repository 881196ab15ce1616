import { setItem } from "../dense/small";
import { bytesOf } from "../dense/strip";
import { cross3, dot3, length3, narrow3, subtract3, vectorAt } from "../dense/vector3";
import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { simplexMeasure } from "../mesh/shape";

const edges = memory.data(3 * 24, 8);
const product = memory.data(24, 8);

/**
 * Parts of cells to integrate over, as `Quadrature` in assemble/ reads them. An item is either the
 * affine image of a reference cell, with one record, or a list of points, with one record each:
 *
 *   measure, unit normal (on a surface only), origin, edges (of an affine image only)
 */
@final
export class Pieces {
  cells: List<i32>;
  /** The cell that the normal points into. It is the item's own, unless that lies on a facet. */
  neighbours: List<i32>;
  frontCells: List<i32>;
  records: List<f64>;
  /** What the next items get. */
  neighbour: i32;
  frontCell: i32;
  /** Drops points, for a phase that nobody asked for. */
  isUnwanted: bool;

  private dimension: i32;
  private pointsPerItem: i32;
  /** How many more points the last item takes, and the length of a point's record. */
  private room: i32;
  private stride: i32;

  static create(arena: Arena, dimension: i32, pointsPerItem: i32): Pieces {
    const pieces = arena.create<Pieces>();
    pieces.dimension = dimension;
    pieces.pointsPerItem = pointsPerItem;
    pieces.cells = createList<i32>(arena);
    pieces.neighbours = createList<i32>(arena);
    pieces.frontCells = createList<i32>(arena);
    pieces.records = createList<f64>(arena);
    pieces.frontCell = NONE;
    return pieces;
  }

  get count(): i32 {
    return this.cells.length;
  }

  /** Keeps only the first items. */
  truncate(count: i32): void {
    if (count < this.count) this.records.length = (this.records.length / this.count) * count;
    this.cells.length = count;
    this.neighbours.length = count;
    this.frontCells.length = count;
  }

  /** The simplex, or parallelogram, that m + 1 corners span. `normal` is 0 for a volume. */
  addSpan(cell: i32, corners: usize, m: i32, isBox: bool, normal: usize): void {
    const measure = spannedMeasure(corners, m) * (isBox ? 1 : simplexMeasure(m));
    if (!(measure > 0)) return;
    this.addItem(cell);
    this.addRecord(corners, measure, normal);
    for (let k = 0; k < m; k++) this.addVector(vectorAt(edges, k));
  }

  addPoint(cell: i32, xi: usize, weight: f64, normal: usize): void {
    if (this.isUnwanted) return;
    if (this.room > 0 && this.neighbours[this.count - 1] != this.neighbour) this.finish();
    if (this.room == 0) {
      this.addItem(cell);
      this.room = this.pointsPerItem;
    }
    const before = this.records.length;
    this.addRecord(xi, weight, normal);
    this.stride = this.records.length - before;
    this.room--;
  }

  /** Ends a cell's points, filling its last item with points of no weight. */
  finish(): void {
    for (; this.room > 0; this.room--) {
      const record = this.records.extend(this.stride);
      memory.copy(record, record - bytesOf(this.stride), bytesOf(this.stride));
      setItem(record, 0, 0);
    }
  }

  private addItem(cell: i32): void {
    this.cells.push(cell);
    this.neighbours.push(this.neighbour);
    this.frontCells.push(this.frontCell);
  }

  private addRecord(origin: usize, measure: f64, normal: usize): void {
    this.records.push(measure);
    if (normal != 0) this.addVector(normal);
    this.addVector(origin);
  }

  private addVector(vector: usize): void {
    narrow3(this.records.extend(this.dimension), vector, this.dimension);
  }
}

/** The measure of the parallelepiped on the edges from the first of m + 1 corners. */
export function spannedMeasure(corners: usize, m: i32): f64 {
  for (let k = 0; k < m; k++) subtract3(vectorAt(edges, k), vectorAt(corners, k + 1), corners);
  if (m < 2) return m == 0 ? 1 : length3(edges);
  cross3(product, edges, vectorAt(edges, 1));
  return m == 2 ? length3(product) : abs(dot3(product, vectorAt(edges, 2)));
}
