// The problems of Fu, Frachon, Kreiss and Zahedi (2022), and their ways to measure an error.
import {
  acoustics,
  advection,
  type AdvectionOptions,
  type Field,
  Mesh,
  type Point,
} from "meniscus";
import { Slab } from "meniscus/fem";

const { PI, sin } = Math;
const GHOST = { mass: 0.25, flux: 0.75 };
/** The Courant number for each degree. */
const COURANT = [NaN, 0.3, 0.2, 0.1];

export type Exact = (point: Point) => number;
type Changes = Partial<AdvectionOptions>;
export type Advection = ReturnType<typeof advection>;

/** The speeds 2 and 1 on (-1, 1), on either side of a point. */
export function onLine(cells: number, place: (t: number) => number, changes: Changes): Advection {
  return advection({
    mesh: Mesh.box({ min: [-1], max: [1], cells: [cells] }),
    levelSet: ({ x, t }) => x - place(t),
    inside: { velocity: 2 },
    outside: { velocity: 1 },
    dt: COURANT[changes.degree ?? 1] / cells,
    ghostPenalty: GHOST,
    ...changes,
  });
}

/** (4.25): a sine wave through a point that moves steadily. With no speed, it is (3.46). */
export function sineWave(start: number, speed: number): { inflow: Exact; exact: Exact } {
  const beta = (2 - speed) / (1 - speed);
  const inflow: Exact = ({ x, t }) => sin(2 * PI * (x - 2 * t));
  const beyond: Exact = ({ x, t }) => beta * sin(2 * PI * (beta * (x - t) + start * (1 - beta)));
  return { inflow, exact: (p) => (p.x < start + speed * p.t ? inflow(p) : beyond(p)) };
}

export const suddenInflow = ({ t }: { t: number }): number => sin(4 * PI * (3 * t - 1));

/** (3.47): what that inflow becomes, behind a point that stands still. */
export function suddenWave(place: number): Exact {
  return ({ x, t }) => {
    const delay = x < place ? (x + 1) / 2 : x - (place - 1) / 2;
    return t < delay ? 0 : (x < place ? 1 : 2) * suddenInflow({ t: t - delay });
  };
}

/** The largest change of the mass that the flux through the walls does not account for. */
export function massError(flow: Advection, until: number, every = 1): number {
  const first = flow.measure().balance;
  let largest = 0;
  while (flow.time < until) {
    flow.run({ until, steps: every });
    largest = Math.max(largest, Math.abs(flow.measure().balance - first));
  }
  return largest;
}

export const LAYER = 96.3;
const WATER = { density: 1000, soundSpeed: 1500 };
const ROCK = { density: 1200, soundSpeed: 2800 };

/** The pulse of section 3.4.3, with its reflected and transmitted parts. */
export function pulse({ x, t }: Point): { pressure: number; velocity: number } {
  const [z1, z2] = [WATER, ROCK].map(({ density, soundSpeed }) => density * soundSpeed);
  const R = (z2 - z1) / (z2 + z1);
  const P = (delay: number): number => {
    const a = 100 * PI * (0.051 + t - delay);
    if (a <= 0 || a >= 2 * PI) return 0;
    return -1000 * (sin(a) - (21 / 32) * sin(2 * a) + (63 / 768) * sin(4 * a) - sin(8 * a) / 512);
  };
  if (x >= LAYER) {
    const pressure = (1 + R) * P(LAYER / WATER.soundSpeed + (x - LAYER) / ROCK.soundSpeed);
    return { pressure, velocity: pressure / z2 };
  }
  const [forth, back] = [P(x / WATER.soundSpeed), R * P((2 * LAYER - x) / WATER.soundSpeed)];
  return { pressure: forth + back, velocity: (forth - back) / z1 };
}

export function sound(cells: number, degree: number): ReturnType<typeof acoustics> {
  return acoustics({
    mesh: Mesh.box({ min: [0], max: [300], cells: [cells] }),
    levelSet: ({ x }) => x - LAYER,
    inside: WATER,
    outside: ROCK,
    initial: { pressure: (p) => pulse(p).pressure, velocity: (p) => pulse(p).velocity },
    degree,
    dt: (COURANT[degree] * 300) / cells / ROCK.soundSpeed,
    ghostPenalty: GHOST,
  });
}

/** The velocity (3, 1) on (-1, 1)² below the line x + y = level, and another above it. */
export function onSquare(
  cells: number,
  level: number,
  beyond: number[],
  changes: Changes,
): Advection {
  return advection({
    mesh: Mesh.box({ min: [-1, -1], max: [1, 1], cells: [cells, cells] }),
    levelSet: ({ x, y }) => x + y - level,
    inside: { velocity: [3, 1] },
    outside: { velocity: beyond },
    dt: 1 / (cells * (2 * (changes.degree ?? 1) + 1) * Math.sqrt(10)),
    ghostPenalty: GHOST,
    ...changes,
  });
}

/** (5.12) and (5.13), for the level 0.5 and the velocity (2, 1). */
export const planeWave: Exact = ({ x, y, t }) =>
  x + y < 0.5 ? sin(PI * (x + y - 4 * t)) : (4 / 3) * sin(((4 * PI) / 3) * (x + y - 3 * t - 1 / 8));

export type Norms = Record<"l1" | "l2" | "max" | "rms", number>;

/** On a line, by some Gauss points in each part of a cell. The last two take its ends as well. */
export function sampledErrors(
  field: Field,
  exact: Exact,
  t: number,
  place: number,
  count: number,
): Norms {
  const { times, weights } = Slab.between(0, 1, { rule: "gauss", points: count });
  const norms = { l1: 0, l2: 0, max: 0, rms: 0 };
  let samples = 0;
  for (const phase of ["inside", "outside"] as const) {
    const { space, values } = field.inPhase(phase);
    const { points, degree } = space;
    for (let first = 0; first < values.length; first += degree + 1) {
      const nodes = Array.from(points.subarray(first, first + degree + 1));
      const basis = (k: number, x: number): number =>
        nodes.reduce((own, node, j) => (j === k ? own : (own * (x - node)) / (nodes[k] - node)), 1);
      const low = Math.max(Math.min(...nodes), phase === "inside" ? -Infinity : place);
      const length = Math.min(Math.max(...nodes), phase === "inside" ? place : Infinity) - low;
      // The ends are taken a little within, where the exact solution is that of this phase.
      [...times, 1e-9, 1 - 1e-9].forEach((share, q) => {
        const x = low + share * length;
        const value = nodes.reduce((sum, _, k) => sum + values[first + k] * basis(k, x), 0);
        const error = Math.abs(value - exact({ x, y: 0, z: 0, t }));
        norms.l1 += length * (weights[q] ?? 0) * error;
        norms.l2 += length * (weights[q] ?? 0) * error ** 2;
        norms.max = Math.max(norms.max, error);
        norms.rms += error ** 2;
        samples++;
      });
    }
  }
  return { ...norms, l2: Math.sqrt(norms.l2), rms: Math.sqrt(norms.rms / samples) };
}
