import { item, setItem } from "../dense/small";
import { largestMagnitude } from "../dense/vector";
import {
  addScaled3,
  copy3,
  dot3,
  length3,
  scale3,
  set3,
  subtract3,
  vectorAt,
} from "../dense/vector3";
import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints, Ptr } from "../memory/pointer";
import { simplexMeasure } from "../mesh/shape";
import { Bernstein, Direction } from "./bernstein";
import { RISING } from "./combination";
import { facetNormal } from "./facets";
import { LevelSetCutter, LevelSets } from "./level-sets";
import { Part, Polynomial } from "./part";
import { Pieces, spannedMeasure } from "./pieces";
import { GaussRule, Sweep } from "./sweep";

/** What the change from values to coefficients can do to rounding error. */
const AMPLIFICATION = 16.0;

const normal = memory.data(24, 8);
const point = memory.data(24, 8);
const axis = memory.data(24, 8);
const frame = memory.data(4 * 24, 8);

/** Cuts with level sets that are polynomials on each cell, to any order. */
@final
export class CurvedCutter extends LevelSetCutter {
  form: Bernstein;
  coefficients: Ptr<Floats>;
  gauss: GaussRule;
  cell: i32;
  /** How many parts a cell may be split into. */
  private budget: i32;

  static create(arena: Arena, levelSets: LevelSets, gauss: GaussRule, budget: i32): CurvedCutter {
    const cutter = arena.create<CurvedCutter>();
    cutter.prepare(arena, levelSets.map.mesh);
    cutter.levelSets = levelSets;
    cutter.form = Bernstein.of(arena, cutter.mesh.shape, levelSets.lattice.degree);
    cutter.coefficients = arena.vectors(levelSets.count, cutter.form.size);
    cutter.gauss = gauss;
    cutter.budget = budget;
    return cutter;
  }

  bounds(cell: i32): Ptr<Floats> {
    const levelSets = this.levelSets;
    levelSets.load(cell);
    for (let k = 0; k < levelSets.count; k++) {
      this.form.interpolate(levelSets.local[k], this.coefficients[k]);
    }
    this.cell = cell;
    return this.coefficients;
  }

  cutCell(cell: i32): void {
    this.load(cell);
    const whole = this.wholeCell(NONE);
    this.volumeSweep(whole, this.mesh.shape.measure).run(whole, this.budget);
  }

  cutFacet(cell: i32, facet: i32): void {
    this.load(cell);
    const shape = this.mesh.shape;
    const whole = this.wholeCell(NONE);
    const direction = this.directionThrough(facet);
    const atEnd = shape.isBox ? (facet & 1) == 1 : facet == direction.from;
    const side = Part.whole(this.work, this.form.base!);
    const m = shape.dimension - 1;
    for (let k = 0; k <= m; k++) {
      set3(point, i32(k == 1), i32(k == 2), 0);
      const length = whole.lineOver(direction, point, vectorAt(frame, k));
      whole.edge(direction, axis);
      if (atEnd) addScaled3(vectorAt(frame, k), vectorAt(frame, k), length, axis);
    }
    for (let k = 0; k < whole.polynomials.length; k++) {
      const own = whole.polynomials[k];
      if (this.form.vanishesOnFacet(own.coefficients, facet)) {
        this.levelSets.combination.signs[own.family] = this.signBeside(own.coefficients, facet);
      } else {
        const restriction = this.form.restrict(this.work, own.coefficients, direction, atEnd);
        side.polynomials.push(Polynomial.of(this.work, restriction, own.family, own.noise));
      }
    }
    facetNormal(shape, facet, normal);
    const measure = spannedMeasure(frame, m) * (shape.isBox ? 1 : simplexMeasure(m));
    const sweep = this.volumeSweep(side, measure);
    sweep.isOnFacet = true;
    if (m > 0) return sweep.run(side, this.budget);
    set3(point, 0, 0, 0);
    sweep.enterStretch(point);
    sweep.visit(point, 1);
  }

  cutSurface(cell: i32, states: Ints): void {
    for (let k = 0; k < this.levelSets.count; k++) {
      this.load(cell);
      if (this.levelSets.combination.signs[k] != 0) continue;
      const whole = this.wholeCell(k);
      const sweep = this.work.create<SurfaceSweep>();
      sweep.prepare(this.work, this.gauss);
      sweep.followsFirst = true;
      sweep.cutter = this;
      sweep.states = states;
      sweep.levelSets = whole.polynomials.toArray(this.work);
      sweep.run(whole, this.budget);
    }
  }

  /** The cell with the level sets whose signs are open, starting with `first` if it is given. */
  private wholeCell(first: i32): Part {
    const part = Part.whole(this.work, this.form);
    if (first != NONE) part.polynomials.push(this.polynomial(first));
    for (let k = 0; k < this.levelSets.count; k++) {
      const isOpen = this.levelSets.combination.signs[k] == 0;
      if (isOpen && k != first) part.polynomials.push(this.polynomial(k));
    }
    return part;
  }

  private polynomial(k: i32): Polynomial {
    const own = this.coefficients[k];
    const noise = this.levelSets.noise(this.cell, k) + f64.EPSILON * largestMagnitude(own);
    return Polynomial.of(this.work, own, k, AMPLIFICATION * noise);
  }

  private volumeSweep(part: Part, measure: f64): VolumeSweep {
    const sweep = this.work.create<VolumeSweep>();
    sweep.prepare(this.work, this.gauss);
    sweep.cutter = this;
    sweep.form = part.form;
    sweep.levelSets = part.polynomials.toArray(this.work);
    sweep.measure = measure;
    return sweep;
  }

  /** A direction whose lines start or end on a facet. */
  private directionThrough(facet: i32): Direction {
    const directions = this.form.directions;
    return directions[this.mesh.shape.isBox ? facet >> 1 : max(0, (facet * (facet - 1)) / 2)];
  }

  /** For a polynomial that vanishes on a facet, whether it rises into the cell. */
  private signBeside(coefficients: Floats, facet: i32): i32 {
    let sum = 0.0;
    for (let i = 0; i < coefficients.length; i++) {
      if (this.form.lattice.depth(i, facet) == 1) sum += coefficients[i];
    }
    return sum == 0 ? 1 : sum > 0 ? RISING : -RISING;
  }
}

/** Shares the points of a cell, or of the facet in `frame`, out between inside and outside. */
@final
class VolumeSweep extends Sweep {
  cutter: CurvedCutter;
  form: Bernstein;
  levelSets: Ptr<Polynomial>;
  measure: f64;
  isOnFacet: bool;
  private pieces: Pieces;

  enterStretch(xi: usize): void {
    const combination = this.cutter.levelSets.combination;
    this.form.evaluateBasis(xi, 0);
    for (let k = 0; k < this.levelSets.length; k++) {
      const own = this.levelSets[k];
      combination.signs[own.family] = this.form.value(own.coefficients) < 0 ? -1 : 1;
    }
    this.pieces = combination.signHere() < 0 ? this.cutter.inside : this.cutter.outside;
  }

  visit(xi: usize, weight: f64): void {
    const cell = this.cutter.cell;
    if (!this.isOnFacet) return this.pieces.addPoint(cell, xi, this.measure * weight, 0);
    const placed = vectorAt(frame, 3);
    copy3(placed, frame);
    for (let a = 0; a < this.form.lattice.shape.dimension; a++) {
      subtract3(axis, vectorAt(frame, a + 1), frame);
      addScaled3(placed, placed, item(xi, a), axis);
    }
    this.pieces.addPoint(cell, placed, this.measure * weight, normal);
  }
}

/** Finds the points of the first level set's zero set that separate inside from outside. */
@final
class SurfaceSweep extends Sweep {
  cutter: CurvedCutter;
  levelSets: Ptr<Polynomial>;
  states: Ints;

  sweepLine(part: Part, direction: Direction): void {
    this.roots.length = 0;
    this.findRootsOf(part, part.polynomials[0], direction);
    for (let k = 0; k < this.roots.length; k++) this.addRoot(this.roots[k], 0);
    if (item(this.line, 0) == 0) this.addRoot(0, 1);
    if (item(this.line, part.form.lattice.degree) == 0) this.addRoot(1, -1);
  }

  /** For a root at an end of the line, `within` is the side on which the line lies. */
  private addRoot(t: f64, within: i32): void {
    const cutter = this.cutter;
    const combination = cutter.levelSets.combination;
    addScaled3(point, this.start, t, this.span);
    if (!this.setSigns()) return;
    const signAhead = combination.sign(1);
    if (signAhead == combination.sign(-1) || signAhead * within > 0) return;
    if (!cutter.leadsOutside(cutter.cell, within == 0 ? NONE : this.facetHere(), this.states))
      return;

    for (let a = 0; a < 3; a++) {
      set3(axis, i32(a == 0), i32(a == 1), i32(a == 2));
      cutter.form.evaluateBasis(point, axis);
      setItem(normal, a, cutter.form.slope(this.levelSets[0].coefficients));
    }
    scale3(normal, 1 / largestMagnitude(this.levelSets[0].coefficients), normal);
    // The area over a piece of the base is |∇φ| / |∂φ/∂t| times the volume for each unit of t.
    const slope = dot3(normal, this.span);
    const size = length3(normal);
    scale3(normal, (signAhead * Math.sign(slope)) / size, normal);
    const weight = (cutter.mesh.shape.measure * this.weight * size) / abs(slope);
    if (isFinite(weight)) cutter.surface.addPoint(cutter.cell, point, weight, normal);
  }

  /** Sets the signs at `point`. Returns false if this level set is not the one to add it. */
  private setSigns(): bool {
    const form = this.cutter.form;
    const signs = this.cutter.levelSets.combination.signs;
    form.evaluateBasis(point, this.span);
    for (let k = 0; k < this.levelSets.length; k++) {
      const own = this.levelSets[k];
      const value = form.value(own.coefficients);
      const slope = form.slope(own.coefficients);
      const crosses = (k == 0 || abs(value) <= own.noise) && abs(slope) > own.noise;
      if (crosses ? own.family < this.levelSets[0].family : k == 0) return false;
      signs[own.family] = crosses ? (slope > 0 ? RISING : -RISING) : value < 0 ? -1 : 1;
    }
    return true;
  }

  /** The facet of the cell that `point` lies on, or `NONE`. */
  private facetHere(): i32 {
    const shape = this.cutter.mesh.shape;
    for (let f = 0; f < shape.facets; f++) if (shape.depth(f, point) < 1e-14) return f;
    return NONE;
  }
}
