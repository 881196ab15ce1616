import { item, setItem } from "../dense/small";
import { bytesOf } from "../dense/strip";
import {
  addScaled3,
  combine3,
  copy3,
  length3,
  scale3,
  set3,
  subtract3,
  widen3,
} from "../dense/vector3";
import { Arena } from "../memory/arena";
import { createList, List } from "../memory/list";
import { Floats, Ints } from "../memory/pointer";
import { CellMap } from "../mesh/cell-map";
import { Mesh } from "../mesh/mesh";
import { Layout, Quadrature } from "./quadrature";

/** About this many points are worked on at a time: few enough for their tables to stay in cache. */
const POINTS = 64;

const point = memory.data(24, 8);
const xi = memory.data(24, 8);
const normal = memory.data(24, 8);
const vector = memory.data(24, 8);

/** The cells of one mesh in which the points of a batch are seen. */
@final
export class Side {
  map: CellMap;
  /** For each item of the quadrature. */
  cells: Ints;
  /** Whether ξ is the same in every batch. */
  isFixed: bool;
  needsSize: bool;
  /** Three strips of ξ; nine with ∂ξ_a/∂x_c at 3a + c; and one with the size of the cell. */
  xi: usize;
  gradients: usize;
  size: usize;
}

/**
 * The geometry at the points of some items. Items go in pairs, one in each SIMD lane: point q of
 * item k is entry 2 (n ⌊k/2⌋ + q) + (k mod 2) of a strip. The last batch is filled up with copies
 * of the last item, which have no weight.
 */
@final
export class Batch {
  arena: Arena;
  quadrature: Quadrature;
  /** The first is that of the quadrature's own cells. */
  sides: List<Side>;
  /** Points for each item, and pairs of items. */
  n: i32;
  pairs: i32;
  /** The length of a strip. */
  bytes: usize;
  /** The first item, and how many are not copies. */
  first: i32;
  count: i32;

  weights: usize;
  normals: usize;
  /** Three strips of coordinates. The size of the own cells follows, for the host's sake. */
  positions: Floats;
  needsPositions: bool;
  needsNormals: bool;

  static over(arena: Arena, quadrature: Quadrature): Batch {
    const batch = arena.create<Batch>();
    batch.arena = arena;
    batch.quadrature = quadrature;
    batch.n = quadrature.ruleWeights.length;
    batch.pairs = max(1, min(POINTS / (2 * batch.n), (quadrature.cells.length + 1) / 2));
    batch.bytes = bytesOf(2 * batch.pairs * batch.n);
    batch.weights = batch.strips(1);
    batch.normals = batch.strips(3);
    batch.positions = arena.floats(8 * batch.pairs * batch.n).clear();
    batch.sides = createList<Side>(arena);
    const own = batch.addSide(quadrature.mesh, quadrature.cells);
    own.size = batch.positions.at(0) + 3 * batch.bytes;
    own.isFixed = quadrature.layout == Layout.Whole;
    return batch;
  }

  /** Some strips of zeros. */
  strips(count: i32): usize {
    return this.arena
      .floats(<i64>count * 2 * this.pairs * this.n)
      .clear()
      .at(0);
  }

  addSide(mesh: Mesh, cells: Ints): Side {
    const side = this.arena.create<Side>();
    side.map = CellMap.create(this.arena, mesh);
    side.cells = cells;
    side.xi = this.strips(3);
    side.gradients = this.strips(9);
    side.size = this.strips(1);
    this.sides.push(side);
    return side;
  }

  cellOf(side: Side, k: i32): i32 {
    return side.cells[this.first + min(k, this.count - 1)];
  }

  /** Where in a strip the first point of item k lies. The others follow 16 bytes apart. */
  startOf(k: i32): usize {
    return bytesOf((k & ~1) * this.n + (k & 1));
  }

  load(first: i32): void {
    const quadrature = this.quadrature;
    this.first = first;
    this.count = min(2 * this.pairs, quadrature.cells.length - first);
    // After the first batch, whole cells need only what differs from cell to cell.
    const isPlain =
      first > 0 &&
      quadrature.layout == Layout.Whole &&
      quadrature.mesh.isAffine &&
      this.sides.length == 1 &&
      !this.needsNormals;
    for (let k = 0; k < 2 * this.pairs; k++) {
      if (isPlain) this.loadPlainCell(k);
      else this.loadItem(k);
    }
  }

  private loadPlainCell(k: i32): void {
    const own = this.sides[0];
    const map = own.map;
    const rule = this.quadrature;
    const d = map.mesh.shape.dimension;
    map.load(this.cellOf(own, k));
    const scale = k < this.count ? abs(map.determinant) : 0;
    const size = own.needsSize ? sizeOf(map) : 0;
    for (let q = 0, at = this.startOf(k); q < this.n; q++, at += 16) {
      store<f64>(this.weights + at, scale * rule.ruleWeights[q]);
      store<f64>(own.size + at, size);
      this.storeGradients(own, at);
      if (!this.needsPositions) continue;
      widen3(xi, rule.rulePoints.at(d * q), d);
      map.moveTo(xi);
      addScaled3(vector, map.origin, 1, map.offset);
      this.storeVector(this.positions.at(0) + at, vector);
    }
  }

  private loadItem(k: i32): void {
    const quadrature = this.quadrature;
    const sides = this.sides;
    const map = sides[0].map;
    for (let s = 0; s < sides.length; s++) sides[s].map.load(this.cellOf(sides[s], k));
    for (let q = 0, at = this.startOf(k); q < this.n; q++, at += 16) {
      set3(normal, 0, 0, 0);
      let weight = quadrature.place(this.first + min(k, this.count - 1), q, point, normal);
      if (quadrature.isPhysical) map.locate(point, xi);
      else weight *= this.mapPoint(map);
      store<f64>(this.weights + at, k < this.count ? weight : 0);
      const isFront = map.mesh.shape.dimension < map.mesh.dimension;
      this.storeVector(this.normals + at, isFront ? map.normal : normal);
      addScaled3(vector, map.origin, 1, map.offset);
      this.storeVector(this.positions.at(0) + at, vector);
      this.storeSide(sides[0], at);
      for (let s = 1; s < sides.length; s++) {
        subtract3(vector, map.origin, sides[s].map.origin);
        addScaled3(vector, vector, 1, map.offset);
        if (!sides[s].map.locate(vector, xi)) {
          // The map of a bent box folds over beyond it. A patch does without such a point.
          store<f64>(this.weights + at, 0);
          set3(xi, 0, 0, 0);
          sides[s].map.moveTo(xi);
        }
        this.storeSide(sides[s], at);
      }
    }
  }

  /** Returns the factor of the weight: |det J|, and on a surface |det J| |J⁻ᵀ n| (Nanson). */
  private mapPoint(map: CellMap): f64 {
    copy3(xi, point);
    map.moveTo(xi);
    if (!this.quadrature.isSurface) return abs(map.determinant);
    combine3(normal, map.gradients, normal);
    const length = length3(normal);
    scale3(normal, 1 / length, normal);
    return abs(map.determinant) * length;
  }

  private storeSide(side: Side, at: usize): void {
    this.storeVector(side.xi + at, xi);
    this.storeGradients(side, at);
    if (side.needsSize) store<f64>(side.size + at, sizeOf(side.map));
  }

  private storeGradients(side: Side, at: usize): void {
    const gradients = side.map.gradients;
    this.storeVector(side.gradients + at, gradients);
    this.storeVector(side.gradients + at + 3 * this.bytes, gradients + 24);
    this.storeVector(side.gradients + at + 6 * this.bytes, gradients + 48);
  }

  private storeVector(to: usize, from: usize): void {
    setItem(to, 0, item(from, 0));
    setItem(to + this.bytes, 0, item(from, 1));
    setItem(to + 2 * this.bytes, 0, item(from, 2));
  }
}

/** |det J|^(1/d), which is the side of the squares or cubes of a uniform grid. */
function sizeOf(map: CellMap): f64 {
  const d = map.mesh.shape.dimension;
  const measure = abs(map.determinant);
  return d == 1 ? measure : d == 2 ? sqrt(measure) : Math.cbrt(measure);
}
