// Rising bubbles and oscillating drops, for the papers' tables, the tests and the benchmarks.
import { Curve, Mesh, type Simulation, Surface, type TwoPhaseFlowOptions } from "meniscus";

type Physics = Pick<TwoPhaseFlowOptions<Curve>, "inside" | "outside" | "surfaceTension">;

/** Cases 1 and 2 of Hysing et al. (2009). */
export const CASES: Record<1 | 2, Physics> = {
  1: {
    inside: { density: 100, viscosity: 1 },
    outside: { density: 1000, viscosity: 10 },
    surfaceTension: 24.5,
  },
  2: {
    inside: { density: 1, viscosity: 0.1 },
    outside: { density: 1000, viscosity: 10 },
    surfaceTension: 1.96,
  },
};

export const TANK = { gravity: [0, -0.98], walls: { left: "slip", right: "slip" } } as const;

/** The regular polygon with the area of a circle. */
export function disc(center: number[], radius: number, vertices: number): Curve {
  const angle = (2 * Math.PI) / vertices;
  return Curve.circle({ center, radius: radius * Math.sqrt(angle / Math.sin(angle)), vertices });
}

/** The right half of a curve about a point of the axis x = 0, by its distance at each latitude. */
export function meridian(
  height: number,
  radius: (latitude: number) => number,
  edges: number,
): Curve {
  const points = Array.from({ length: edges + 1 }, (_, k) => {
    const latitude = Math.PI * (k / edges - 0.5);
    return [radius(latitude) * Math.cos(latitude), height + radius(latitude) * Math.sin(latitude)];
  });
  return Curve.fromPoints(points, { closed: false });
}

/** The benchmark's box in squares of side 1 / n, whose inner lines are shifted by shares of a side. */
export function tank(n: number, shift = [0, 0]): Mesh {
  const lines = [n, 2 * n].map((count, axis) =>
    Array.from({ length: count + 1 }, (_, k) => (k + (k % count === 0 ? 0 : shift[axis])) / n),
  );
  return Mesh.grid({ lines, diagonals: "alternating" });
}

/** Measures at equal steps of time, from 0 on. */
export class Series {
  readonly rows: Record<string, number>[];
  /** The sum over the rows of their steps' unknowns. */
  readonly work: number;
  private readonly interval: number;

  constructor(
    flow: Simulation<unknown, unknown>,
    until: number,
    every = 1,
    measure: () => Record<string, number> = () => flow.measure(),
  ) {
    this.rows = [measure()];
    const { status } = flow.run({
      until,
      onStep: () => void (flow.steps % every === 0 && this.rows.push(measure())),
    });
    if (status !== "done") throw new Error(`The run ended with "${status}" at t = ${flow.time}.`);
    this.interval = until / (this.rows.length - 1);
    this.work = this.rows.reduce((sum, { unknowns, substeps }) => sum + unknowns * substeps, 0);
  }

  last(name: string): number {
    return this.rows[this.rows.length - 1][name];
  }

  /** The relative change from the first row to the last. */
  change(name: string): number {
    return this.last(name) / this.rows[0][name] - 1;
  }

  /** By the cubic through the four nearest rows. */
  at(name: string, time: number): number {
    const place = time / this.interval;
    const first = Math.max(0, Math.min(Math.floor(place) - 1, this.rows.length - 4));
    const four = [0, 1, 2, 3];
    const weight = (i: number): number =>
      four.reduce(
        (product, j) => (i === j ? product : (product * (place - first - j)) / (i - j)),
        1,
      );
    return four.reduce((sum, i) => sum + weight(i) * this.rows[first + i][name], 0);
  }

  /** The greatest value, or with the sign -1 the least, within a span of time. */
  extreme(
    name: string,
    sign: 1 | -1,
    [from, to] = [0, this.interval * (this.rows.length - 1)],
  ): { value: number; time: number } {
    const samples = Array.from({ length: 3001 }, (_, k) => {
      const time = from + ((to - from) * k) / 3000;
      return { value: this.at(name, time), time };
    });
    return samples.reduce((best, own) => (sign * own.value > sign * best.value ? own : best));
  }
}

/**
 * The part with x, y ≥ 0 of a sphere about a point of the z axis. The whole is a cube whose faces
 * have n by n squares of four triangles, blown up; n is even.
 */
export function quarterSphere(height: number, radius: number, n: number): Surface {
  const numbers = new Map<string, number>();
  const points: number[][] = [];
  const numberOf = (place: number[]): number => {
    const [x, y, z] = place.map((k) => Math.tan((Math.PI * k) / (4 * n)));
    const scale = radius / Math.hypot(x, y, z);
    if (!numbers.has(`${place}`))
      numbers.set(`${place}`, points.push([scale * x, scale * y, height + scale * z]) - 1);
    return numbers.get(`${place}`) as number;
  };
  const centres = Array.from({ length: n }, (_, k) => 2 * k + 1 - n);
  const around = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ];
  const triangles = [0, 1, 2].flatMap((axis) =>
    [-n, n].flatMap((side) =>
      centres.flatMap((a) =>
        centres.flatMap((b) => {
          const at = ([da, db]: number[]): number[] => [a + da, b + db].toSpliced(axis, 0, side);
          if (Math.min(...at([0, 0]).slice(0, 2)) < 0) return [];
          return [0, 1, 2, 3].map((k) => [[0, 0], around[k], around[k + 1]].map(at).map(numberOf));
        }),
      ),
    ),
  );
  return Surface.fromTriangles(points, triangles, { closed: false });
}

/** The ω and λ with which c + exp(-λ t) (a cos ω t + b sin ω t) fits a series best, near some ω. */
export function fitOscillation(
  series: Series,
  name: string,
  until: number,
  near: number,
): { omega: number; lambda: number } {
  const times = Array.from({ length: 201 }, (_, k) => (k * until) / 200);
  const values = times.map((t) => series.at(name, t));
  const dot = (a: number[], b: number[]): number => a.reduce((sum, x, k) => sum + x * b[k], 0);
  const without = (a: number[], b: number[]): number[] => {
    const share = dot(a, b) / dot(b, b);
    return a.map((x, k) => x - share * b[k]);
  };
  const misfit = ([omega, lambda]: number[]): number => {
    const waves = [Math.cos, Math.sin].map((wave) =>
      times.map((t) => Math.exp(-lambda * t) * wave(omega * t)),
    );
    const basis: number[][] = [];
    for (const own of [times.map(() => 1), ...waves]) basis.push(basis.reduce(without, own));
    const rest = basis.reduce(without, values);
    return dot(rest, rest);
  };
  let best = [near, 0];
  for (let reach = near / 16; reach > 1e-6 * near;) {
    const [omega, lambda] = best;
    const trials = [-reach, reach].flatMap((step) => [
      [omega + step, lambda],
      [omega, lambda + step],
    ]);
    const better = trials.find((trial) => misfit(trial) < misfit(best));
    if (better) best = better;
    else reach /= 2;
  }
  return { omega: best[0], lambda: best[1] };
}
