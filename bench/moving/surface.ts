// Transport on moving curves and surfaces, alone and coupled to the bulk.
import type { BulkSurfaceTransportOptions, Point, SurfaceTransportOptions } from "meniscus";
import { orbit } from "./bulk.js";

const { PI, cos, sin, exp, hypot } = Math;

export interface SurfaceProblem {
  readonly min: number[];
  readonly max: number[];
  readonly statement: Omit<SurfaceTransportOptions, "mesh" | "dt">;
  readonly exact: (point: Point) => number;
}

const boxOf = (dimension: number): Pick<SurfaceProblem, "min" | "max"> => ({
  min: new Array<number>(dimension).fill(-2),
  max: new Array<number>(dimension).fill(2),
});

/** Example 1 of Frachon and Zahedi. */
export function oscillatingEllipse(): SurfaceProblem {
  const A = (t: number): number => 1 + 0.25 * sin(2 * PI * t);
  const b = (t: number): number => (PI * cos(2 * PI * t)) / (4 * A(t));
  const exact = ({ x, y, t }: Point): number => x * y * exp(-4 * t);
  return {
    ...boxOf(2),
    exact,
    statement: {
      levelSet: ({ x, y, t }) => (x * x) / A(t) + y * y - 1,
      velocity: ({ x, t }) => [b(t) * x, 0],
      initial: exact,
      source(point) {
        const { x, y, t } = point;
        const a = A(t);
        const q = x * x + a * a * y * y;
        const diffusion = (2 * a) / q + (a * a * (1 + a)) / (q * q);
        return exact(point) * (-4 + b(t) * (1 + (a * a * y * y) / q) + diffusion);
      },
    },
  };
}

/** Their example 2. */
export function shrinkingSphere(): SurfaceProblem {
  const exact = ({ x, y, z, t }: Point): number => (1 + x * y * z) * exp(t);
  return {
    ...boxOf(3),
    exact,
    statement: {
      levelSet: ({ x, y, z, t }) => x * x + y * y + z * z - 2.25 * exp(-t),
      velocity({ x, y, z, t }) {
        const factor = (-0.75 * exp(-t / 2)) / Math.sqrt(x * x + y * y + z * z);
        return [factor * x, factor * y, factor * z];
      },
      initial: exact,
      source: ({ x, y, z, t }) => (-1.5 * exp(t) + (16 / 3) * exp(2 * t)) * x * y * z,
    },
  };
}

/** Their example 3, which has no exact solution. */
export function deformingSurface(): Omit<SurfaceProblem, "exact"> {
  const start = (x: number, y: number, z: number): number => (x - z * z) ** 2 + y * y + z * z - 1;
  return {
    ...boxOf(3),
    statement: {
      levelSet: ({ x, y, z, t }) =>
        start(x * exp(-0.1 * sin(t)), y * exp(-0.2 * (1 - cos(t))), z * exp(-0.2 * sin(t))),
      velocity: ({ x, y, z, t }) => [0.1 * x * cos(t), 0.2 * y * sin(t), 0.2 * z * cos(t)],
      initial: ({ x, y, z }) => 1 + x * y * z,
    },
  };
}

/** A circle or sphere of the radius R = 1 + t. A harmonic of degree 2 decays, and all is diluted. */
export function expandingSphere(dimension: number, diffusivity = 0.2): SurfaceProblem {
  const exact = ({ x, y, z, t }: Point): number => {
    const decay = exp((-2 * dimension * diffusivity * t) / (1 + t));
    return (1 + (2 * decay * x * y) / (x * x + y * y + z * z)) / (1 + t) ** (dimension - 1);
  };
  return {
    ...boxOf(dimension),
    exact,
    statement: {
      levelSet: ({ x, y, z, t }) => x * x + y * y + z * z - (1 + t) ** 2,
      velocity: ({ x, y, z, t }) => [x, y, z].slice(0, dimension).map((own) => own / (1 + t)),
      diffusivity,
      initial: exact,
    },
  };
}

export interface CoupledProblem extends Pick<SurfaceProblem, "min" | "max"> {
  readonly statement: Omit<BulkSurfaceTransportOptions, "mesh" | "dt">;
  readonly exact: Record<"bulk" | "surface", (point: Point) => number>;
}

/** The first and second derivative at 0, by differences of fourth order. */
function derivatives(f: (s: number) => number, step: number): number[] {
  const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((k) => f(k * step));
  return [
    (a - 8 * b + 8 * d - e) / (12 * step),
    (16 * (b + d) - 30 * c - a - e) / (12 * step * step),
  ];
}

function turned({ x, y, z, t }: Point, [cx, cy]: number[], angle: number, later = 0): Point {
  const [dx, dy, c, s] = [x - cx, y - cy, cos(angle), sin(angle)];
  return { x: cx + c * dx - s * dy, y: cy + s * dx + c * dy, z, t: t + later };
}

/** The coupled example of Myrbäck and Zahedi. u_S is chosen so that the exchange is the bulk's flux. */
export function solubleSurfactant(adsorption = 1, desorption = 1, capacity = 1): CoupledProblem {
  const D = 0.01;
  const bulk = ({ x, y, t }: Point): number =>
    0.5 + 0.4 * cos(PI * x) * cos(PI * y) * cos(2 * PI * t);
  const slopeAlong = ({ x, y, t }: Point, [a, b]: number[]): number =>
    -0.4 * PI * cos(2 * PI * t) * (a * sin(PI * x) * cos(PI * y) + b * cos(PI * x) * sin(PI * y));
  const influx = (point: Point): number => {
    const offset = orbit.offset(point);
    return (D * slopeAlong(point, offset)) / hypot(offset[0], offset[1]);
  };
  const surface = (point: Point): number =>
    (adsorption * bulk(point) + influx(point)) /
    (desorption + (adsorption * bulk(point)) / capacity);
  const bulkSource = (point: Point): number => {
    const { x, y, t } = point;
    const rate = -0.8 * PI * cos(PI * x) * cos(PI * y) * sin(2 * PI * t);
    return rate + slopeAlong(point, orbit.velocity(point)) + 2 * PI * PI * D * (bulk(point) - 0.5);
  };
  const surfaceSource = (point: Point): number => {
    const [dx, dy] = orbit.offset(point);
    const centre = [point.x - dx, point.y - dy];
    const [rate] = derivatives((s) => surface(turned(point, [0.5, 0.5], PI * s, s)), 1e-3);
    const [, bend] = derivatives((angle) => surface(turned(point, centre, angle)), 1e-2);
    return rate - bend / (dx * dx + dy * dy) + influx(point);
  };
  const { min, max, levelSet, velocity } = orbit;
  return {
    min,
    max,
    exact: { bulk, surface },
    statement: {
      levelSet,
      velocity,
      adsorption,
      desorption,
      capacity,
      bulk: { diffusivity: D, source: bulkSource, initial: bulk },
      surface: { source: surfaceSource, initial: surface },
    },
  };
}
