// Concentric circles and spheres, with the exact solutions that they have.
import {
  Curve,
  Mesh,
  type Point,
  type Simulation,
  stefan,
  type StefanOptions,
  Surface,
} from "meniscus";

/** (-half, half)^d with `coarse` cells along each axis, refined at the front to the size of `fine`. */
export function bulk(
  d: number,
  coarse: number,
  fine: number,
  half = 4,
): { mesh: Mesh; refine: number } {
  const all = (value: number): number[] => new Array<number>(d).fill(value);
  const mesh = Mesh.box({
    min: all(-half),
    max: all(half),
    cells: all(coarse),
    diagonals: "alternating",
  });
  return { mesh, refine: Math.log2(fine / coarse) };
}

/** The twelve triangles of a cube, bisected some times, with each new vertex put on the sphere. */
function bisectedCube(rounds: number): { points: number[][]; triangles: number[][] } {
  const onSphere = (point: number[]): number[] => point.map((x) => x / Math.hypot(...point));
  const points = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) =>
    onSphere([0, 1, 2].map((axis) => ((bits >> axis) & 1) - 0.5)),
  );
  const faces = [
    [0, 1, 3, 2],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 3, 7, 6],
    [0, 2, 6, 4],
    [1, 3, 7, 5],
  ];
  let triangles = faces.flatMap(([a, b, c, d]) => [
    [a, c, b],
    [c, a, d],
  ]);
  for (let round = 0; round < rounds; round++) {
    const middles = new Map<string, number>();
    triangles = triangles.flatMap(([a, b, c]) => {
      const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
      const middle =
        middles.get(key) ?? points.push(onSphere(points[a].map((x, k) => x + points[b][k]))) - 1;
      middles.set(key, middle);
      return [
        [c, a, middle],
        [b, c, middle],
      ];
    });
  }
  return { points, triangles };
}

/** `fineness` is the number of vertices of each circle, or the rounds of bisection of each sphere. */
export function concentric(d: number, radii: number[], fineness: number): Curve | Surface {
  if (d === 2)
    return Curve.fromLoops(
      radii.map((radius) => Curve.circle({ radius, vertices: fineness }).points),
    );
  const { points, triangles } = bisectedCube(fineness);
  return Surface.fromTriangles(
    radii.flatMap((radius) => points.map((point) => point.map((x) => radius * x))),
    radii.flatMap((_, k) => triangles.map((corners) => corners.map((v) => v + k * points.length))),
  );
}

export interface RadialSolution {
  radii(t: number): number[];
  u(point: Point): number;
}

/** The shell between two radii under Mullins-Sekerka flow: (5.2) and (5.3) of Nürnberg (2022). */
export function shell(d: number, [inner, outer]: number[]): RadialSolution {
  const outerOf = (r: number): number => (r ** d + outer ** d - inner ** d) ** (1 / d);
  const speed = (r: number, R = outerOf(r)): number =>
    d === 2 ? -(1 / r + 1 / R) / (r * Math.log(R / r)) : (-2 * (r + R)) / (r * r * (R - r));
  const known = new Map<number, number[]>();
  const radii = (t: number): number[] => {
    let r = inner;
    for (let k = 0, h = t / 2000; k < 2000 && !known.has(t); k++) {
      const k1 = speed(r);
      const k2 = speed(r + (h * k1) / 2);
      const k3 = speed(r + (h * k2) / 2);
      r += (h * (k1 + 2 * k2 + 2 * k3 + speed(r + h * k3))) / 6;
    }
    if (!known.has(t)) known.set(t, [r, outerOf(r)]);
    return known.get(t) ?? [];
  };
  const u = ({ x, y, z, t }: Point): number => {
    const [r, R] = radii(t);
    const s = Math.max(r, Math.min(Math.sqrt(x * x + y * y + z * z), R));
    return d === 2
      ? 1 / r - ((1 / r + 1 / R) * Math.log(s / r)) / Math.log(R / r)
      : ((2 * (r + R)) / s - 4) / (R - r);
  };
  return { radii, u };
}

/** v(s) = -(e^(1/4) / 2) ∫₁ˢ exp(-z² / 4) z^(1 - d) dz, by Simpson's rule on a fine grid. */
function similarityProfile(d: number): (s: number) => number {
  const slope = (z: number): number => -0.5 * Math.exp((1 - z * z) / 4) * z ** (1 - d);
  const across = (a: number, b: number): number =>
    ((b - a) * (slope(a) + 4 * slope((a + b) / 2) + slope(b))) / 6;
  const table = [0];
  for (let k = 0; k < 2000; k++) table.push(table[k] + across(1 + k / 100, 1 + (k + 1) / 100));
  return (s) => {
    const k = Math.floor(100 * (s - 1));
    return s <= 1 ? 0 : table[k] + across(1 + k / 100, s);
  };
}

type Bulk = Pick<StefanOptions<unknown>, "mesh" | "refine" | "dt" | "coupling" | "scheme">;

/** The growing ball (6.5) of Barrett, Garcke and Nürnberg (2010), with 1/4 in both exponents of v. */
export function growingBall(
  options: Bulk,
  fineness: number,
): [Simulation<Curve | Surface>, RadialSolution] {
  const d = options.mesh.dimension;
  const v = similarityProfile(d);
  const radius = (t: number): number => Math.sqrt(0.25 + t);
  const w = (t: number): number => (-1e-3 * (d - 0.5)) / radius(t);
  const u = ({ x, y, z, t }: Point): number =>
    w(t) + v(Math.sqrt(x * x + y * y + z * z) / radius(t));
  const flow = stefan({
    ...options,
    shape: concentric(d, [0.5], fineness),
    surfaceTension: 1e-3,
    kineticCoefficient: 1e-3,
    source: ({ t }) => -w(t) / (2 * radius(t) ** 2),
    initial: u,
    walls: { value: u },
  });
  return [flow, { radii: (t) => [radius(t)], u }];
}

export interface RunErrors {
  /** The largest errors over all steps, at the nodes of the mesh and at the vertices of the front. */
  readonly u: number;
  readonly x: number;
  /** The relative loss of area or volume. */
  readonly loss: number;
}

export function errorsOfRun(
  flow: Simulation<Curve | Surface>,
  exact: RadialSolution,
  until: number,
): RunErrors {
  const size = ({ shape } = flow): number => (shape instanceof Curve ? shape.area : shape.volume);
  const first = size();
  let [u, x] = [0, 0];
  const onStep = (): void => {
    const { points, dimension: d } = flow.shape;
    u = Math.max(u, flow.error(exact.u).max);
    for (let at = 0; at < points.length; at += d) {
      const r = Math.hypot(...points.subarray(at, at + d));
      x = Math.max(x, Math.min(...exact.radii(flow.time).map((radius) => Math.abs(r - radius))));
    }
  };
  const { status } = flow.run({ until, onStep });
  return status === "done" ? { u, x, loss: 1 - size() / first } : { u: NaN, x: NaN, loss: NaN };
}
