// Restores the volume inside a level set by shifting its values.
import {
  type Components,
  labelComponents,
  shiftLevels,
  surveySlopes,
} from "../../engine/level-set.js";
import { locatePoints } from "../../engine/mesh.js";
import { Field } from "../../fem/spaces/field.js";
import { sum } from "../../geometry/measures.js";
import { indicesWhere } from "../../geometry/mesh/selection.js";
import { nodesOf } from "./field.js";

/** Relative to the volume. Sums over many cells are not more exact than this. */
const TOLERANCE = 1e-13;
const MOST_EVALUATIONS = 100;

const known = new WeakMap<Field<0>, Components & { volumes: Float64Array }>();

export function componentsOf(phi: Field<0>): Components & { volumes: Float64Array } {
  const kept = known.get(phi);
  if (kept) return kept;
  const components = labelComponents(nodesOf(phi), phi.values);
  const result = {
    ...components,
    volumes: shiftLevels(nodesOf(phi), phi.values, components).volumes,
  };
  known.set(phi, result);
  return result;
}

/** φ - δ, with the constant δ that gives the inside a volume. */
export function withVolume(phi: Field<0>, volume: number): Field<0> {
  const nodes = nodesOf(phi);
  const whole = { count: 1, labels: new Int32Array(phi.values.length) };
  const shifted = (delta: number): ReturnType<typeof shiftLevels> =>
    shiftLevels(nodes, phi.values, whole, Float64Array.of(delta));
  const { reach } = surveySlopes(nodes, phi.values);
  const delta = findShift((own) => shifted(own).volumes[0] / volume - 1, reach, Infinity);
  return Field.of(phi.space, shifted(delta).values);
}

/**
 * The same with one δ for each component, on the nodes that are nearest to it. None moves by more than
 * about a cell, so a speck that the mesh cannot hold does not blow up.
 */
export function withVolumes(phi: Field<0>, volumes: Float64Array): Field<0> {
  const nodes = nodesOf(phi);
  const components = componentsOf(phi);
  const { reach } = surveySlopes(nodes, phi.values);
  const shifts = new Float64Array(volumes.length);
  volumes.forEach((volume, k) => {
    const excess = (delta: number): number =>
      shiftLevels(nodes, phi.values, components, shifts.with(k, delta)).volumes[k] / volume - 1;
    if (volume > 0) shifts[k] = findShift(excess, reach, reach);
  });
  return Field.of(phi.space, shiftLevels(nodes, phi.values, components, shifts).values);
}

/** The root of a rising function, by the method of Anderson and Björck (1973). */
function findShift(f: (delta: number) => number, scale: number, limit: number): number {
  let [a, fa] = [0, f(0)];
  if (Math.abs(fa) <= TOLERANCE || scale === 0) return 0;
  let b = -Math.sign(fa) * scale * 2 ** -6;
  let fb = f(b);
  for (let left = MOST_EVALUATIONS; fa * fb > 0; left--) {
    if (Math.abs(b) >= limit || left === 0) return b;
    [a, fa, b] = [b, fb, 4 * b];
    fb = f(b);
  }
  for (let left = MOST_EVALUATIONS; Math.abs(fb) > TOLERANCE && left > 0; left--) {
    const c = b - (fb * (b - a)) / (fb - fa);
    if (c === b) break;
    const fc = f(c);
    if (fc * fb < 0) [a, fa] = [b, fb];
    else fa *= fc / fb < 1 ? 1 - fc / fb : 0.5;
    [b, fb] = [c, fc];
  }
  return b;
}

/**
 * The volumes that the components of one level set should have, given those for another. Components
 * that overlap form a group, whose volume is shared in proportion to the present ones. Those that
 * overlap nothing form one more group, and the total is always kept.
 */
export function handOn(volumes: Float64Array, from: Field<0>, to: Field<0>): Float64Array {
  const [before, after] = [from, to].map(componentsOf);
  const loose = before.count + after.count;
  const parents = Array.from({ length: loose + 1 }, (_, k) => k);
  const groupOf = (k: number): number =>
    parents[k] === k ? k : (parents[k] = groupOf(parents[k]));
  const matched = new Set<number>();
  if (loose > 2) {
    forEachOverlap(from, to, (node, other) => {
      const [a, b] = [before.labels[node], before.count + after.labels[other]];
      parents[groupOf(a)] = groupOf(b);
      matched.add(a).add(b);
    });
  }
  for (let k = 0; k < loose; k++) if (!matched.has(k)) parents[k] = loose;
  const [wanted, present] = [new Float64Array(loose + 1), new Float64Array(loose + 1)];
  volumes.forEach((volume, k) => (wanted[groupOf(k)] += volume));
  after.volumes.forEach((volume, k) => (present[groupOf(before.count + k)] += volume));
  const shares = after.volumes.map((volume, k) => {
    const group = groupOf(before.count + k);
    return wanted[group] > 0 && volume > 0 ? (wanted[group] * volume) / present[group] : volume;
  });
  const factor = sum(volumes) / sum(shares);
  return shares.map((share) => share * factor);
}

/** Visits inner nodes of one level set, each with an inner node of the other at or beside it. */
function forEachOverlap(
  from: Field<0>,
  to: Field<0>,
  visit: (node: number, other: number) => void,
): void {
  const inner = indicesWhere(from.values.length, (node) => from.values[node] < 0);
  const { region, table } = nodesOf(to);
  if (region.mesh === from.space.mesh) {
    for (const node of inner) if (to.values[node] < 0) visit(node, node);
    return;
  }
  const d = region.mesh.dimension;
  const all = nodesOf(from).places().points;
  const points = new Float64Array(d * inner.length).map(
    (_, k) => all[d * inner[Math.floor(k / d)] + (k % d)],
  );
  const values = to.valuesAt(points);
  locatePoints(region.mesh, points).cells.forEach((cell, k) => {
    const own = table.nodes.subarray(cell * table.perCell, (cell + 1) * table.perCell);
    const other = own.find((node) => to.values[node] < 0);
    if (values[k] < 0 && other !== undefined) visit(inner[k], other);
  });
}
