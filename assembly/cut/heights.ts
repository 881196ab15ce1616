// Chooses the direction in which the zero sets in a part are graphs of smooth height functions, and
// finds where on the base those graphs begin, end or cross (Saye 2015).
import { addScaled3, dot3, xOf, yOf } from "../dense/vector3";
import { largestMagnitude } from "../dense/vector";
import { Arena } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Direction } from "./bernstein";
import { boundSlope, Part, Polynomial } from "./part";

/** A derivative that is this much smaller than the polynomial leaves its roots uncertain. */
const FAINT_SLOPE = 1e-8;
const RELATIVE_NOISE = 1e-12;

const bounds = memory.data(24, 8);
const base = memory.data(24, 8);
const point = memory.data(24, 8);
const along = memory.data(24, 8);

/**
 * The least slope relative to the values, or Infinity if there is no slope. It is 0 if the least
 * slope is below `evenness` times the greatest.
 */
function steepness(polynomial: Polynomial, direction: Direction, evenness: f64 = 0): f64 {
  boundSlope(polynomial.coefficients, direction, bounds);
  const greatest = max(abs(xOf(bounds)), abs(yOf(bounds)));
  if (greatest <= polynomial.noise) return Infinity;
  const least = max(xOf(bounds), -yOf(bounds));
  const relative = least / largestMagnitude(polynomial.coefficients);
  return least >= evenness * greatest && relative >= FAINT_SLOPE ? relative : 0;
}

/** A direction that suits all polynomials. With `mustCross` it may not run along the first's zeros. */
export function findDirection(part: Part, mustCross: bool, evenness: f64): Direction | null {
  const directions = part.form.directions;
  let best: Direction | null = null;
  let bestScore = 0.0;
  for (let k = 0; k < directions.length; k++) {
    let score = Infinity;
    for (let i = 0; i < part.polynomials.length; i++) {
      const own = steepness(part.polynomials[i], directions[k], evenness);
      score = min(score, mustCross && i == 0 && own == Infinity ? 0 : own);
    }
    if (!(score > bestScore)) continue;
    best = directions[k];
    bestScore = score;
  }
  return best;
}

/** For a part that suits no direction: the one in which the first polynomial changes most. */
export function steepestDirection(part: Part): Direction {
  const directions = part.form.directions;
  let best = 0;
  for (let k = 0, bestScore = 0.0; k < directions.length; k++) {
    boundSlope(part.polynomials[0].coefficients, directions[k], bounds);
    const score = abs(xOf(bounds) + yOf(bounds)) + 0.01 * (yOf(bounds) - xOf(bounds));
    if (!(score > bestScore)) continue;
    best = k;
    bestScore = score;
  }
  return directions[best];
}

export function longestDirection(part: Part): Direction {
  const directions = part.form.directions;
  let best = 0;
  for (let k = 0, longest = 0.0; k < directions.length; k++) {
    part.edge(directions[k], along);
    if (!(dot3(along, along) > longest)) continue;
    best = k;
    longest = dot3(along, along);
  }
  return directions[best];
}

/** The base, with the polynomials that tell where the graphs meet the two ends of the lines. */
export function baseOf(arena: Arena, part: Part, direction: Direction): Part {
  const form = part.form;
  const result = Part.whole(arena, form.base!);
  for (let i = 0; i < part.polynomials.length; i++) {
    const polynomial = part.polynomials[i];
    const ends = steepness(polynomial, direction) == Infinity ? 1 : 2;
    for (let end = 0; end < ends; end++) {
      const restriction = form.restrict(arena, polynomial.coefficients, direction, end == 1);
      const noise = min(polynomial.noise, RELATIVE_NOISE * largestMagnitude(restriction));
      result.polynomials.push(Polynomial.of(arena, restriction, i, noise));
    }
  }
  return result;
}

/** Adds the places where two graphs cross to the base. Returns false if some cannot be found. */
export function addCrossings(arena: Arena, part: Part, direction: Direction, to: Part): bool {
  const polynomials = part.polynomials;
  let isComplete = true;
  for (let i = 0; i < polynomials.length; i++) {
    for (let j = 0; j < i; j++) {
      if (polynomials[i].family == polynomials[j].family) continue;
      const first = steepness(polynomials[i], direction);
      const second = steepness(polynomials[j], direction);
      if (first == Infinity || second == Infinity) continue;
      const graph = polynomials[first > second ? i : j];
      const other = polynomials[first > second ? j : i];
      const values = arena.floats(to.form.size);
      if (!sampleOnGraph(arena, part, direction, graph, other, values)) {
        isComplete = false;
      } else if (largestMagnitude(values) > 4 * other.noise) {
        const coefficients = arena.floats(values.length);
        to.form.interpolate(values, coefficients);
        const family = polynomials.length + to.polynomials.length;
        to.polynomials.push(Polynomial.of(arena, coefficients, family, 4 * other.noise));
      }
    }
  }
  return isComplete;
}

/** The values of `other` on the zero set of `graph`, over the nodes of the base. */
function sampleOnGraph(
  arena: Arena,
  part: Part,
  direction: Direction,
  graph: Polynomial,
  other: Polynomial,
  values: Floats,
): bool {
  const form = part.form;
  const own = Part.whole(arena, form);
  own.edge(direction, along);
  for (let i = 0; i < values.length; i++) {
    form.base!.lattice.position(i, base);
    const length = own.lineOver(direction, base, point);
    addScaled3(point, point, 0.5 * length, along);
    // Newton's method, which may leave the part: the graph goes on smoothly there.
    let shift = Infinity;
    for (let step = 0; step < 12 && !(abs(shift) < 1e-9); step++) {
      form.evaluateBasis(point, along);
      shift = form.value(graph.coefficients) / form.slope(graph.coefficients);
      addScaled3(point, point, -shift, along);
    }
    if (!(abs(shift) < 1e-9)) return false;
    form.evaluateBasis(point, 0);
    const value = form.value(other.coefficients);
    values[i] = abs(value) <= other.noise ? 0 : value;
  }
  return true;
}
