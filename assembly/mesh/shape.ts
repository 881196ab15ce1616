import { Arena } from "../memory/arena";

/**
 * A reference cell, with coordinates ξ. The simplex has corner 0 at the origin and corner a + 1 on
 * axis a, and its facet f lies opposite corner f. The box is [0, 1]^d with its corners in the order
 * of VTK, and its facet 2a + s lies at ξ_a = s. An interval is a simplex.
 */
@final
export class Shape {
  dimension: i32;
  isBox: bool;
  corners: i32;
  facets: i32;
  measure: f64;

  static of(arena: Arena, dimension: i32, isBox: bool): Shape {
    const shape = arena.create<Shape>();
    shape.dimension = dimension;
    shape.isBox = isBox && dimension > 1;
    shape.corners = shape.isBox ? 1 << dimension : dimension + 1;
    shape.facets = shape.isBox ? 2 * dimension : dimension + 1;
    shape.measure = shape.isBox ? 1 : simplexMeasure(dimension);
    return shape;
  }

  /** Bit a is the corner's coordinate ξ_a. */
  bitsOf(corner: i32): i32 {
    return this.isBox ? boxCorner(corner) : (1 << corner) >> 1;
  }

  /** The corner at the end of an axis. */
  endOf(axis: i32): i32 {
    return this.isBox ? boxCorner(1 << axis) : axis + 1;
  }

  isOnFacet(corner: i32, facet: i32): bool {
    if (!this.isBox) return corner != facet;
    return ((boxCorner(corner) >> (facet >> 1)) & 1) == (facet & 1);
  }

  /** The derivative along an axis of `depth`. */
  slope(facet: i32, axis: i32): f64 {
    if (this.isBox) return facet >> 1 == axis ? 1 - 2 * (facet & 1) : 0;
    return facet == 0 ? -i32(axis < this.dimension) : i32(facet == axis + 1);
  }

  depthAtOrigin(facet: i32): f64 {
    return this.isBox ? facet & 1 : i32(facet == 0);
  }

  /** The affine function that is 0 on a facet and 1 at the corners off it. */
  depth(facet: i32, xi: usize): f64 {
    return (
      this.depthAtOrigin(facet) +
      this.slope(facet, 0) * load<f64>(xi) +
      this.slope(facet, 1) * load<f64>(xi, 8) +
      this.slope(facet, 2) * load<f64>(xi, 16)
    );
  }
}

/** Turns a corner of a box into the bits of its coordinates, and back. */
export function boxCorner(k: i32): i32 {
  return k ^ ((k >> 1) & 1);
}

/** 1 / d! */
export function simplexMeasure(dimension: i32): f64 {
  return dimension < 2 ? 1 : dimension == 2 ? 0.5 : 1.0 / 6;
}
