import { item, setItem } from "../dense/small";
import { addScaled3, copy3, set3, subtract3, vectorAt, xOf, yOf } from "../dense/vector3";
import { Arena } from "../memory/arena";
import { createList, List } from "../memory/list";
import { Floats } from "../memory/pointer";
import { Bernstein, Direction } from "./bernstein";
import { halve, MOST_COEFFICIENTS } from "./roots";

const edge = memory.data(24, 8);
const left = memory.data(8 * MOST_COEFFICIENTS, 8);
const right = memory.data(8 * MOST_COEFFICIENTS, 8);

@final
export class Polynomial {
  coefficients: Floats;
  /** Polynomials of one family have no common zeros. */
  family: i32;
  /** Differences below this are rounding error. */
  noise: f64;

  static of(arena: Arena, coefficients: Floats, family: i32, noise: f64): Polynomial {
    const polynomial = arena.create<Polynomial>();
    polynomial.coefficients = coefficients;
    polynomial.family = family;
    polynomial.noise = noise;
    return polynomial;
  }
}

/** A simplex or box within a reference cell, and the polynomials that may vanish in it. */
@final
export class Part {
  form: Bernstein;
  /** The first corner, and the ends of the axes. */
  corners: usize;
  /** The measure, relative to that of the reference cell. */
  share: f64;
  polynomials: List<Polynomial>;

  static whole(arena: Arena, form: Bernstein): Part {
    const part = arena.create<Part>();
    part.form = form;
    part.share = 1;
    part.corners = arena.floats(12).clear().at(0);
    for (let a = 0; a < 3; a++) setItem(part.corner(a + 1), a, 1);
    part.polynomials = createList<Polynomial>(arena);
    return part;
  }

  corner(k: i32): usize {
    return vectorAt(this.corners, k);
  }

  edge(direction: Direction, out: usize): void {
    subtract3(out, this.corner(direction.to), this.corner(direction.from));
  }

  /** Where the line over a point of the base starts. Returns its length, relative to the edge's. */
  lineOver(direction: Direction, base: usize, start: usize): f64 {
    const shape = this.form.lattice.shape;
    const from = this.corner(direction.from);
    copy3(start, from);
    for (let a = 0; a < shape.dimension - 1; a++) {
      subtract3(edge, this.corner(direction.across(a)), from);
      addScaled3(start, start, item(base, a), edge);
    }
    return shape.isBox ? 1 : 1 - xOf(base) - yOf(base);
  }

  /** Adds the two halves across a direction to a list. */
  split(arena: Arena, direction: Direction, halves: List<Part>): void {
    const first = this.half(arena);
    const second = this.half(arena);
    this.edge(direction, edge);
    addScaled3(first.corner(direction.to), this.corner(direction.to), -0.5, edge);
    for (let k = 0; k < 4; k++) {
      const moves = this.form.lattice.shape.isBox ? k != direction.to : k == direction.from;
      if (moves) addScaled3(second.corner(k), this.corner(k), 0.5, edge);
    }
    for (let k = 0; k < this.polynomials.length; k++) {
      const polynomial = this.polynomials[k];
      const near = arena.copy(polynomial.coefficients);
      const far = arena.copy(near);
      halveFibres(direction, near, far);
      first.polynomials.push(Polynomial.of(arena, near, polynomial.family, polynomial.noise));
      second.polynomials.push(Polynomial.of(arena, far, polynomial.family, polynomial.noise));
    }
    halves.push(first);
    halves.push(second);
  }

  private half(arena: Arena): Part {
    const half = Part.whole(arena, this.form);
    half.share = 0.5 * this.share;
    memory.copy(half.corners, this.corners, 4 * 24);
    return half;
  }
}

function halveFibres(direction: Direction, near: Floats, far: Floats): void {
  const members = direction.members;
  for (let i = 0; i + 1 < direction.start.length; i++) {
    const start = direction.start[i];
    const n = direction.start[i + 1] - start;
    for (let t = 0; t < n; t++) setItem(right, t, near[members[start + t]]);
    halve(n, right, left, right);
    for (let t = 0; t < n; t++) {
      near[members[start + t]] = item(left, t);
      far[members[start + t]] = item(right, t);
    }
  }
}

/** Sets `out` to the least and the greatest difference in the fibres. */
export function boundSlope(coefficients: Floats, direction: Direction, out: usize): void {
  const members = direction.members;
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i + 1 < direction.start.length; i++) {
    for (let k = direction.start[i] + 1; k < direction.start[i + 1]; k++) {
      const difference = coefficients[members[k]] - coefficients[members[k - 1]];
      least = min(least, difference);
      greatest = max(greatest, difference);
    }
  }
  set3(out, least, greatest, 0);
}

/** The polynomial on the line over the point at which the base's basis was last evaluated. */
export function onLine(form: Bernstein, c: Floats, direction: Direction, out: usize): void {
  const basis = form.base!.basis;
  const degree = form.lattice.degree;
  // The fibres of a simplex have all lengths. Going by length, the sum is raised a degree at a time.
  const shortest = form.lattice.shape.isBox ? degree : 0;
  for (let t = 0; t <= degree; t++) setItem(out, t, 0);
  for (let m = shortest; m <= degree; m++) {
    for (let t = m; m > shortest && t > 0; t--) {
      setItem(out, t, (t * item(out, t - 1) + (m - t) * item(out, t)) / m);
    }
    for (let i = 0; i < basis.length; i++) {
      const start = direction.start[i];
      if (direction.start[i + 1] - start != m + 1) continue;
      for (let t = 0; t <= m; t++) {
        setItem(out, t, item(out, t) + basis[i] * c[direction.members[start + t]]);
      }
    }
  }
}
