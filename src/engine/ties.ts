// Constraints on the unknowns of the front step: see assembly/front/ties.ts.

/** Unknown c of vertex v has the number (d + 1) v + c, where c = d is the curvature. */
export interface Tie {
  readonly unknown: number;
  /** It equals the sum of these unknowns times their factors. They must not be tied themselves. */
  readonly terms: readonly (readonly [unknown: number, factor: number])[];
}

/** A wall whose normal lies this nearly in the span of the others adds nothing to them. */
const DEPENDENT = 1e-12;

/** Lets a vertex slide only along flat walls: a line or plane, or where several of them meet. */
export function slidingTies(vertex: number, normals: readonly (readonly number[])[]): Tie[] {
  // Gauss-Jordan elimination, with the largest entry of each row as its pivot.
  const rows = normals.map((normal) => normal.map((x) => x / Math.hypot(...normal)));
  const pivots = rows.map((row) => {
    const magnitudes = row.map(Math.abs);
    const pivot = magnitudes.indexOf(Math.max(...magnitudes));
    if (magnitudes[pivot] < DEPENDENT) return -1;
    for (const other of rows.filter((candidate) => candidate !== row)) {
      const factor = other[pivot] / row[pivot];
      row.forEach((x, c) => (other[c] = c === pivot ? 0 : other[c] - factor * x));
    }
    return pivot;
  });
  return rows.flatMap((row, k) => {
    if (pivots[k] < 0) return [];
    const first = (row.length + 1) * vertex;
    const terms = row.flatMap((x, c) =>
      x === 0 || c === pivots[k] ? [] : [[first + c, -x / row[pivots[k]]] as const],
    );
    return [{ unknown: first + pivots[k], terms }];
  });
}

/** Makes vertices move as one. */
export function joiningTies(dimension: number, [first, ...others]: readonly number[]): Tie[] {
  return others.flatMap((vertex) =>
    Array.from({ length: dimension }, (_, c) => ({
      unknown: (dimension + 1) * vertex + c,
      terms: [[(dimension + 1) * first + c, 1] as const],
    })),
  );
}

/** Σ sign κ = 0 over some vertices. */
export function balancingTie(
  dimension: number,
  vertices: readonly number[],
  signs: readonly number[],
): Tie {
  const [unknown, ...others] = vertices.map((vertex) => (dimension + 1) * vertex + dimension);
  return { unknown, terms: others.map((other, k) => [other, -signs[k + 1] / signs[0]] as const) };
}
