// The Wulff shape of an energy γ: all x with x · n <= γ(n) for every n.
import { distance } from "../coordinates.js";

export type Energy = (normal: readonly number[]) => number;

/** The boundary is first found as a polygon with sides in up to this many directions. */
const DIRECTIONS = 23040;
/** A turn of that polygon by this many radians within one edge of the result is a corner. */
const CORNER = 0.2;

/** Vertices on the boundary at about equal distances, anticlockwise, with one at each corner. */
export function wulffPoints(gamma: Energy, vertices: number): number[][] {
  const { corners, turns } = cutPlane(gamma);
  const flat = Float64Array.from([...corners, corners[0]].flat());
  const reached = [0];
  corners.forEach((_, k) => reached.push(reached[k] + distance(flat, 2, k, k + 1)));
  const spacing = reached[corners.length] / vertices;

  let side = 0;
  const points = Array.from({ length: vertices }, (_, i) => {
    while (reached[side + 1] <= i * spacing) side++;
    const share = (i * spacing - reached[side]) / (reached[side + 1] - reached[side]);
    return corners[side].map((x, axis) => x + share * (flat[2 * side + 2 + axis] - x));
  });
  // Each vertex answers for the stretch around it, and moves to where half of its turn is done.
  const stretches = points.map((): number[] => []);
  corners.forEach((_, k) => stretches[Math.round(reached[k] / spacing) % vertices].push(k));
  return points.map((point, i) => {
    const whole = stretches[i].reduce((total, k) => total + turns[k], 0);
    if (whole < CORNER + (4 * Math.PI) / vertices || i === 0) return point;
    let done = 0;
    return corners[stretches[i].find((k) => (done += turns[k]) >= whole / 2) ?? 0];
  });
}

/**
 * The corners of the intersection of the half planes, from the farthest on, and the turn at each.
 * A half plane counts if n / γ(n) lies on the convex hull of all such points (Graham's scan).
 */
function cutPlane(gamma: Energy): { corners: number[][]; turns: number[] } {
  const poles = Array.from({ length: DIRECTIONS }, (_, k) => {
    const normal = [Math.cos, Math.sin].map((f) => f((2 * Math.PI * k) / DIRECTIONS));
    const energy = gamma(normal);
    return normal.map((x) => x / energy);
  });
  const first = farthest(poles);
  const hull: number[][] = [];
  for (let k = 0; k <= DIRECTIONS; k++) {
    const pole = poles[(first + k) % DIRECTIONS];
    while (hull.length > 1 && !turnsLeft(hull[hull.length - 2], hull[hull.length - 1], pole)) {
      hull.pop();
    }
    hull.push(pole);
  }
  const pairs = hull.slice(1).map((q, k) => [hull[k], q]);
  const corners = pairs.map(([p, q]) => [q[1] - p[1], p[0] - q[0]].map((x) => x / cross(p, q)));
  const turns = pairs.map(([p, q]) => Math.atan2(cross(p, q), p[0] * q[0] + p[1] * q[1]));
  const start = farthest(corners);
  const rotated = <T>(list: T[]): T[] => [...list.slice(start), ...list.slice(0, start)];
  return { corners: rotated(corners), turns: rotated(turns) };
}

function farthest(points: number[][]): number {
  const norm = (k: number): number => Math.hypot(...points[k]);
  return points.reduce((best, _, k) => (norm(k) > norm(best) ? k : best), 0);
}

function cross(p: number[], q: number[]): number {
  return p[0] * q[1] - p[1] * q[0];
}

function turnsLeft(a: number[], b: number[], c: number[]): boolean {
  return cross([b[0] - a[0], b[1] - a[1]], [c[0] - b[0], c[1] - b[1]]) > 0;
}

/**
 * How far the boundary is along a unit vector u in space: the least γ(n) on the plane n · u = 1.
 * γ must be convex.
 */
export function wulffRadius(gamma: Energy, [x, y, z]: readonly number[]): number {
  const [p, q, r] = Math.abs(z) < 0.7 ? [-y, x, 0] : [0, -z, y];
  const [s, t, v] = [y * r - z * q, z * p - x * r, x * q - y * p];
  return leastOnLine((a) =>
    leastOnLine((b) => gamma([x + a * p + b * s, y + a * q + b * t, z + a * r + b * v])),
  );
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const SECTIONS = 32;

/** The least value of a convex function, by golden sections of the arc tangent of its argument. */
function leastOnLine(f: (x: number) => number): number {
  let [near, far] = [-Math.PI / 2, Math.PI / 2];
  let best = near + GOLDEN * (far - near);
  let least = f(Math.tan(best));
  for (let k = 0; k < SECTIONS; k++) {
    const trial = near + GOLDEN * (best - near);
    const value = f(Math.tan(trial));
    if (value < least) [far, best, least] = [best, trial, value];
    else [near, far] = [far, trial];
  }
  return least;
}
