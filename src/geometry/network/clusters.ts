// The curves of the standard double and triple bubble: circular arcs that meet at 120 degrees.

/** A circular arc, which leaves its chord to the right by `bulge` radians at each end. */
export interface Arc {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly bulge: number;
}

const THIRD_TURN = (2 * Math.PI) / 3;

/** The left arc, the wall and the right arc, each from the upper junction to the lower. */
export function doubleBubbleArcs([left, right]: readonly number[]): Arc[] {
  // The wall bulges by b, and the half chord is left sin(120° + b) = right sin(120° - b).
  const bulge = Math.atan((Math.sqrt(3) * (left - right)) / (left + right));
  const half = left * Math.sin(THIRD_TURN + bulge);
  return [THIRD_TURN, 0, -THIRD_TURN].map((turn) => ({
    from: [0, half],
    to: [0, -half],
    bulge: bulge + turn,
  }));
}

/** Three straight walls from the centre, and then the three semicircles between their ends. */
export function tripleBubbleArcs(radius: number): Arc[] {
  const tips = [0, 1, 2].map((k) =>
    [-Math.sin(k * THIRD_TURN), Math.cos(k * THIRD_TURN)].map(
      (x) => (2 * radius * x) / Math.sqrt(3),
    ),
  );
  return [
    ...tips.map((to) => ({ from: [0, 0], to, bulge: 0 })),
    ...tips.map((from, k) => ({ from, to: tips[(k + 1) % 3], bulge: Math.PI / 2 })),
  ];
}

/** Points at about equal distances on each arc: `vertices` in all, and at least three on each. */
export function sampleArcs(arcs: Arc[], center: number[], vertices: number): number[][][] {
  const lengths = arcs.map(({ from, to, bulge }) => {
    const chord = Math.hypot(to[0] - from[0], to[1] - from[1]);
    return bulge === 0 ? chord : (chord * bulge) / Math.sin(bulge);
  });
  const total = lengths.reduce((a, b) => a + b);
  const spare = vertices - 3 * arcs.length;
  const edges = lengths.map((length) => Math.max(2, Math.floor((spare * length) / total)));
  while (edges.reduce((a, b) => a + b) + arcs.length < vertices) {
    const steps = lengths.map((length, k) => length / edges[k]);
    edges[steps.indexOf(Math.max(...steps))]++;
  }
  return arcs.map((arc, k) =>
    Array.from({ length: edges[k] + 1 }, (_, i) =>
      pointOn(arc, i / edges[k]).map((x, axis) => center[axis] + x),
    ),
  );
}

/** The chord to the point at the share s of an arc is its whole chord, shortened and turned. */
function pointOn({ from, to, bulge }: Arc, s: number): readonly number[] {
  if (s === 1) return to;
  const scale = bulge === 0 ? s : Math.sin(s * bulge) / Math.sin(bulge);
  const [cos, sin] = [Math.cos((1 - s) * bulge), Math.sin((1 - s) * bulge)];
  const [x, y] = [to[0] - from[0], to[1] - from[1]];
  return [from[0] + scale * (cos * x + sin * y), from[1] + scale * (cos * y - sin * x)];
}
