// Saye's quadrature for implicit domains (SIAM J. Sci. Comput. 37, 2015), on boxes and simplices.
// A part is swept by parallel lines. Each line is split at the roots on it, and the lines stand on
// the points of a rule for the base, which is made in the same way. All weights are positive.
import { addScaled3, copy3, scale3, set3 } from "../dense/vector3";
import { Arena } from "../memory/arena";
import { createList, List } from "../memory/list";
import { Floats } from "../memory/pointer";
import { Direction } from "./bernstein";
import {
  addCrossings,
  baseOf,
  findDirection,
  longestDirection,
  steepestDirection,
} from "./heights";
import { onLine, Part, Polynomial } from "./part";
import { findRoots, MOST_COEFFICIENTS } from "./roots";

/** How many parts a base may be split into. */
const BASE_BUDGET = 96;
/**
 * The least ratio of a derivative's least to its greatest size. It keeps the place where a graph
 * turns vertical more than a part's length away, so that Gauss rules converge fast.
 */
const EVEN_SLOPE = 0.6;
const SMALLEST_SHARE = 1e-12;

const point = memory.data(24, 8);

/** A Gauss rule on [0, 1]. */
@final
export class GaussRule {
  points: Floats;
  weights: Floats;
}

export abstract class Sweep {
  arena: Arena;
  gauss: GaussRule;
  /** The present line is `start + t span`, for t from 0 to 1. */
  start: usize;
  span: usize;
  /** Its share of the reference cell. */
  weight: f64;
  /** The Bernstein coefficients and the roots that `findRootsOf` found on it. */
  line: usize;
  roots: List<f64>;
  /** Whether only the zero set of the first polynomial matters. */
  followsFirst: bool;

  /** Is given each point of the rule, unless `sweepLine` is overridden. */
  visit(_xi: usize, _weight: f64): void {}

  /** Is told the middle of each stretch between roots, before its points. */
  enterStretch(_xi: usize): void {}

  prepare(arena: Arena, gauss: GaussRule): void {
    this.arena = arena;
    this.gauss = gauss;
    this.start = arena.floats(6 + MOST_COEFFICIENTS).at(0);
    this.span = this.start + 24;
    this.line = this.span + 24;
    this.roots = createList<f64>(arena);
  }

  /**
   * Halves the parts that suit no direction, the largest first, until there are `budget` of them.
   * What is then left lies near a singular point, and gets a rule of low order.
   */
  run(whole: Part, budget: i32): void {
    const arena = this.arena;
    const parts = createList<Part>(arena);
    parts.push(whole);
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      if (!this.dropSettled(part)) continue;
      const isLine = part.form.lattice.shape.dimension == 1;
      // Less is asked as the budget runs out: a slow convergence is better than none.
      const evenness = EVEN_SLOPE * min(1.0, max(0.1, 1.25 - (2.0 * parts.length) / budget));
      const found = isLine
        ? part.form.directions[0]
        : findDirection(part, this.followsFirst, evenness);
      const direction = found ? found : steepestDirection(part);
      const base = baseOf(arena, part, direction);
      const isSmooth = isLine || (found != null && addCrossings(arena, part, direction, base));
      if (isSmooth || parts.length >= budget || part.share < SMALLEST_SHARE) {
        this.sweepPart(part, direction, base, isSmooth ? BASE_BUDGET : 0);
      } else {
        part.split(arena, longestDirection(part), parts);
      }
    }
  }

  sweepLine(part: Part, direction: Direction): void {
    const roots = this.roots;
    roots.length = 0;
    for (let k = 0; k < part.polynomials.length; k++) {
      this.findRootsOf(part, part.polynomials[k], direction);
    }
    roots.push(1);
    let from = 0.0;
    while (from < 1) {
      let to = 1.0;
      for (let k = 0; k < roots.length; k++) if (roots[k] > from) to = min(to, roots[k]);
      this.sweepStretch(from, to - from);
      from = to;
    }
  }

  findRootsOf(part: Part, polynomial: Polynomial, direction: Direction): void {
    onLine(part.form, polynomial.coefficients, direction, this.line);
    findRoots(part.form.lattice.degree + 1, this.line, this.roots);
  }

  private sweepStretch(from: f64, length: f64): void {
    const gauss = this.gauss;
    addScaled3(point, this.start, from + 0.5 * length, this.span);
    this.enterStretch(point);
    for (let q = 0; q < gauss.points.length; q++) {
      addScaled3(point, this.start, from + length * gauss.points[q], this.span);
      this.visit(point, this.weight * length * gauss.weights[q]);
    }
  }

  private sweepPart(part: Part, direction: Direction, base: Part, budget: i32): void {
    const shape = part.form.lattice.shape;
    const cover = this.arena.create<Cover>();
    cover.prepare(this.arena, this.gauss);
    cover.points = createList<f64>(this.arena);
    set3(point, 0, 0, 0);
    if (shape.dimension > 1) cover.run(base, budget);
    else cover.visit(point, 1);

    for (let k = 0; k < cover.points.length; k += 4) {
      const foot = cover.points.at(k);
      const length = part.lineOver(direction, foot, this.start);
      part.edge(direction, this.span);
      scale3(this.span, length, this.span);
      this.weight = part.share * cover.points[k + 3] * (shape.isBox ? 1 : shape.dimension * length);
      base.form.evaluateBasis(foot, 0);
      this.sweepLine(part, direction);
    }
  }

  /** Drops the polynomials that keep their sign. Returns false if nothing is left to do. */
  private dropSettled(part: Part): bool {
    const polynomials = part.polynomials;
    let count = 0;
    for (let k = 0; k < polynomials.length; k++) {
      const coefficients = polynomials[k].coefficients;
      const isFollowed = this.followsFirst && k == 0;
      if (changesSign(coefficients) || (isFollowed && vanishesOnOneFacet(part, coefficients))) {
        polynomials[count++] = polynomials[k];
      } else if (isFollowed) {
        return false;
      }
    }
    polynomials.length = count;
    return true;
  }
}

/** Collects a rule for all of a base: three coordinates and a weight for each point. */
@final
class Cover extends Sweep {
  points: List<f64>;

  visit(xi: usize, weight: f64): void {
    copy3(this.points.extend(3), xi);
    this.points.push(weight);
  }
}

function changesSign(coefficients: Floats): bool {
  let signs = 0;
  for (let i = 0; i < coefficients.length; i++) {
    signs |= i32(coefficients[i] < 0) | (i32(coefficients[i] > 0) << 1);
  }
  return signs == 3;
}

function vanishesOnOneFacet(part: Part, coefficients: Floats): bool {
  const facets = part.form.lattice.shape.facets;
  let count = 0;
  for (let f = 0; f < facets; f++) count += i32(part.form.vanishesOnFacet(coefficients, f));
  return count > 0;
}
