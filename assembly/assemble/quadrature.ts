import { item } from "../dense/small";
import { bytesOf } from "../dense/strip";
import { addScaled3, widen3 } from "../dense/vector3";
import { Floats, Ints } from "../memory/pointer";
import { Mesh } from "../mesh/mesh";

const edge = memory.data(24, 8);

export enum Layout {
  /** Whole cells, with the rule as it is. */
  Whole,
  /** Affine images of the rule. */
  Spanned,
  /** Lists of points. Only the size of the rule is used. */
  Listed,
}

/**
 * Items with one number of points each. Whole cells, cut cells, pieces of an interface, facets and
 * patches all take this form. `Pieces` in cut/ describes the records.
 */
@final
export class Quadrature {
  mesh: Mesh;
  cells: Ints;
  layout: Layout;
  isSurface: bool;
  /** Whether records hold offsets from the cell's first corner, and not ξ. */
  isPhysical: bool;
  records: Floats;
  rulePoints: Floats;
  ruleWeights: Floats;

  /** Sets point q of an item, and its normal on a surface. Returns its weight. */
  place(k: i32, q: i32, point: usize, normal: usize): f64 {
    const d = this.mesh.shape.dimension;
    const n = this.ruleWeights.length;
    const m = this.rulePoints.length / n;
    if (this.layout == Layout.Whole) {
      widen3(point, this.rulePoints.at(m * q), m);
      return this.ruleWeights[q];
    }
    const isListed = this.layout == Layout.Listed;
    const stride = 1 + d * (i32(this.isSurface) + 1 + (isListed ? 0 : m));
    const record = this.records.at(stride * (isListed ? k * n + q : k));
    if (this.isSurface) widen3(normal, record + 8, d);
    const origin = record + bytesOf(this.isSurface ? 1 + d : 1);
    widen3(point, origin, d);
    if (isListed) return item(record, 0);
    for (let a = 0; a < m; a++) {
      widen3(edge, origin + bytesOf((a + 1) * d), d);
      addScaled3(point, point, this.rulePoints[m * q + a], edge);
    }
    return item(record, 0) * this.ruleWeights[q];
  }
}
