// Splits the long edges of a curve, and collapses the short ones.
import { cellSizes } from "../measures.js";
import type { Piece } from "../topology.js";
import { chainsOf, curveOf } from "./chains.js";
import { Draft, halfway, norm, plus, type Rebuilt, rowsOf, type Vector } from "./draft.js";
import { AIMED, isWellSized, type Sizing, wantedLengths } from "./sizing.js";
import { keepEachVolume } from "./volumes.js";

const MOST_PASSES = 40;

/** x_ss at each vertex, and 0 at an end. */
function curvatureVectors(curve: Piece): Float64Array {
  const { cells, componentOf, dimension: d } = curve.topology;
  const vectors = new Float64Array(curve.points.length);
  const [masses, degrees] = [
    new Float64Array(componentOf.length),
    new Int32Array(componentOf.length),
  ];
  const lengths = cellSizes(curve);
  for (let k = 0; k < cells.length; k++) {
    const [v, other, length] = [cells[k], cells[k ^ 1], lengths[k >> 1]];
    for (let c = 0; c < d; c++)
      vectors[d * v + c] += (curve.points[d * other + c] - curve.points[d * v + c]) / length;
    masses[v] += length / 2;
    degrees[v]++;
  }
  return vectors.map((x, k) =>
    degrees[Math.floor(k / d)] === 2 ? x / masses[Math.floor(k / d)] : 0,
  );
}

/** Nothing, if the edges are good as they are. Ends stay, and each component keeps its area. */
export function remeshCurve(curve: Piece, sizing: Sizing): Rebuilt | undefined {
  const { closed, dimension } = curve.topology;
  const bends: Vector[] = rowsOf(curvatureVectors(curve), dimension);
  const wanted = wantedLengths(curve, Float64Array.from(bends, norm), sizing);
  if (isWellSized(curve, wanted)) return undefined;

  const draft = new Draft(curve);
  const sizes = Array.from(wanted);
  const shareOf = (a: number, b: number): number =>
    (2 * norm(draft.edge(a, b))) / (sizes[a] + sizes[b]);
  let changes = 0;
  /** A vertex on the arc from a to b. The lesser curvature keeps a side straight up to its corner. */
  const between = (a: number, b: number): number => {
    const bend = norm(bends[a]) < norm(bends[b]) ? bends[a] : bends[b];
    bends.push(halfway(bends[a], bends[b]));
    sizes.push((sizes[a] + sizes[b]) / 2);
    return draft.add(
      a,
      b,
      plus(halfway(draft.points[a], draft.points[b]), -(norm(draft.edge(a, b)) ** 2) / 8, bend),
    );
  };
  const split = (vertices: readonly number[]): number[] =>
    vertices.flatMap((a, k) => {
      const b = vertices[(k + 1) % vertices.length];
      const isLong = (closed || k + 1 < vertices.length) && shareOf(a, b) > AIMED.most;
      changes += Number(isLong);
      return isLong ? [a, between(a, b)] : [a];
    });
  const collapse = (given: readonly number[], pass: number): number[] => {
    // Starting at another vertex brings the edge that closes a loop within reach.
    const vertices = closed && pass % 2 === 1 ? [...given.slice(1), given[0]] : given;
    const kept: number[] = [];
    for (let k = 0, left = vertices.length; k < vertices.length; k++) {
      const [a, b] = [vertices[k], vertices[k + 1]];
      if (b === undefined || left <= 4 || shareOf(a, b) >= AIMED.least) {
        kept.push(a);
        continue;
      }
      kept.push(!closed && k === 0 ? a : !closed && k + 2 === vertices.length ? b : between(a, b));
      [k, left, changes] = [k + 1, left - 1, changes + 1];
    }
    return vertices === given ? kept : [kept[kept.length - 1], ...kept.slice(0, -1)];
  };

  let chains = chainsOf(curve);
  for (let pass = 0, quiet = 0; quiet < 2 && pass < MOST_PASSES; pass++) {
    const before = changes;
    chains = chains.map((chain) => ({ ...chain, vertices: split(collapse(chain.vertices, pass)) }));
    quiet = changes === before ? quiet + 1 : 0;
  }
  if (changes === 0) return undefined;
  const remeshed = curveOf(draft, chains);
  return dimension === 2 ? keepEachVolume(curve, remeshed) : remeshed;
}
