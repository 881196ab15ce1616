// Polynomials in Bernstein form. Their coefficients bound them, and come in fibres: the rows along
// an axis of a box or an edge of a simplex. Differences in a fibre bound the derivative, its ends
// give the polynomial on two facets, and de Casteljau's algorithm on it halves the cell.
import { Block, item } from "../dense/small";
import { dotStrips } from "../dense/strip";
import { Arena } from "../memory/arena";
import { createList, List } from "../memory/list";
import { Floats, Ints } from "../memory/pointer";
import { Lattice } from "../mesh/lattice";
import { Shape } from "../mesh/shape";

const node = memory.data(24, 8);

/**
 * A way through the cell, from corner `from` towards corner `to`. The corners of a box are counted
 * like those of a simplex: the origin, and the end of each axis.
 */
@final
export class Direction {
  from: i32;
  to: i32;
  /** Fibre i, in the order of the base's coefficients, is `members[start[i] .. start[i + 1])`. */
  start: List<i32>;
  members: List<i32>;

  /** The corner that is the end of an axis of the base. */
  across(axis: i32): i32 {
    let corner = axis;
    if (corner >= this.from) corner++;
    return corner >= this.to ? corner + 1 : corner;
  }
}

/** The polynomials of one degree on a reference cell. */
@final
export class Bernstein {
  lattice: Lattice;
  directions: List<Direction>;
  /** The same on a facet. */
  base: Bernstein | null;
  /** The basis, and its derivative, at the point of the last `evaluateBasis`. */
  basis: Floats;
  slopes: Floats;
  /** Basis function i is `multiples[i]` times the depth below each facet f to some power. */
  private exponents: Ints;
  private multiples: Floats;
  private powers: Floats;
  private fromValues: Floats;

  static of(arena: Arena, shape: Shape, degree: i32): Bernstein {
    const self = arena.create<Bernstein>();
    const d = shape.dimension;
    self.lattice = Lattice.of(arena, shape, degree);
    self.setUpBasis(arena);
    self.invertBasis(arena);
    self.directions = createList<Direction>(arena);
    if (d > 0) self.base = Bernstein.of(arena, Shape.of(arena, d - 1, shape.isBox), degree);
    for (let to = 1; to <= d; to++) {
      for (let from = 0; from < (shape.isBox ? 1 : to); from++) self.addDirection(arena, from, to);
    }
    return self;
  }

  get size(): i32 {
    return this.lattice.size;
  }

  /** The coefficients of the polynomial with these values at the lattice. */
  interpolate(values: Floats, out: Floats): void {
    for (let i = 0, n = this.size; i < n; i++) {
      out[i] = dotStrips(n, this.fromValues.at(i * n), values.at(0));
    }
  }

  /** Sets `basis`, and `slopes` to its derivative along a vector, unless that is 0. */
  evaluateBasis(xi: usize, along: usize): void {
    const shape = this.lattice.shape;
    const side = this.lattice.degree + 1;
    const powers = this.powers;
    for (let f = 0; f < shape.facets; f++) {
      const depth = shape.depth(f, xi);
      let rise = 0.0;
      for (let a = 0; along != 0 && a < 3; a++) rise += shape.slope(f, a) * item(along, a);
      for (let e = 0, at = 2 * f * side, power = 1.0, slope = 0.0; e < side; e++, at += 2) {
        powers[at] = power;
        powers[at + 1] = slope;
        slope = slope * depth + power * rise;
        power *= depth;
      }
    }
    for (let i = 0, k = 0; i < this.size; i++) {
      let value = this.multiples[i];
      let slope = 0.0;
      for (let f = 0; f < shape.facets; f++, k++) {
        const at = 2 * (f * side + this.exponents[k]);
        slope = slope * powers[at] + value * powers[at + 1];
        value *= powers[at];
      }
      this.basis[i] = value;
      this.slopes[i] = slope;
    }
  }

  value(coefficients: Floats): f64 {
    return dotStrips(this.size, coefficients.at(0), this.basis.at(0));
  }

  slope(coefficients: Floats): f64 {
    return dotStrips(this.size, coefficients.at(0), this.slopes.at(0));
  }

  vanishesOnFacet(coefficients: Floats, facet: i32): bool {
    for (let i = 0; i < this.size; i++) {
      if (coefficients[i] != 0 && this.lattice.depth(i, facet) == 0) return false;
    }
    return true;
  }

  /** The polynomial on the facet where the fibres start or end. */
  restrict(arena: Arena, coefficients: Floats, direction: Direction, atEnd: bool): Floats {
    const restriction = arena.floats(direction.start.length - 1);
    for (let i = 0; i < restriction.length; i++) {
      const member = atEnd ? direction.start[i + 1] - 1 : direction.start[i];
      restriction[i] = coefficients[direction.members[member]];
    }
    return restriction;
  }

  private setUpBasis(arena: Arena): void {
    const lattice = this.lattice;
    const shape = lattice.shape;
    this.basis = arena.floats(lattice.size);
    this.slopes = arena.floats(lattice.size);
    this.powers = arena.floats(2 * shape.facets * (lattice.degree + 1));
    this.exponents = arena.ints(lattice.size * shape.facets);
    this.multiples = arena.floats(lattice.size);
    for (let i = 0; i < lattice.size; i++) {
      this.multiples[i] = factorial(lattice.degree) ** (shape.isBox ? shape.dimension : 1);
      for (let f = 0; f < shape.facets; f++) {
        this.exponents[i * shape.facets + f] = lattice.depth(i, f);
        this.multiples[i] /= factorial(lattice.depth(i, f));
      }
    }
  }

  private invertBasis(arena: Arena): void {
    const lattice = this.lattice;
    const n = lattice.size;
    const values = arena.floats(n * n);
    for (let i = 0; i < n; i++) {
      lattice.position(i, node);
      this.evaluateBasis(node, 0);
      values.copyRange(i * n, this.basis, 0, n);
    }
    this.fromValues = arena.floats(n * n);
    Block.invert(n, 1, values.at(0), this.fromValues.at(0));
    arena.free(values);
    // A coefficient on a facet depends on that facet's values alone. Rounding must not blur that.
    for (let i = 0; i < n; i++) {
      const own = lattice.facetsAt(i);
      for (let j = 0; j < n; j++) if (own & ~lattice.facetsAt(j)) this.fromValues[i * n + j] = 0;
    }
  }

  private addDirection(arena: Arena, from: i32, to: i32): void {
    const lattice = this.lattice;
    const base = this.base!.lattice;
    const direction = arena.create<Direction>();
    direction.from = from;
    direction.to = to;
    direction.start = createList<i32>(arena);
    direction.members = createList<i32>(arena);
    const steps = arena.ints(4).clear();
    for (let i = 0; i < base.size; i++) {
      direction.start.push(direction.members.length);
      for (let a = 0; a < base.shape.dimension; a++) steps[direction.across(a)] = base.step(i, a);
      const last = lattice.shape.isBox ? lattice.degree : base.depth(i, 0);
      for (let t = 0; t <= last; t++) {
        steps[from] = last - t;
        steps[to] = t;
        direction.members.push(lattice.find(steps[1], steps[2], steps[3]));
      }
    }
    direction.start.push(direction.members.length);
    this.directions.push(direction);
  }
}

function factorial(n: i32): f64 {
  return n < 2 ? 1 : n * factorial(n - 1);
}
