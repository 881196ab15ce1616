import {
  type Field,
  levelSetTransport,
  type LevelSetTransportOptions,
  Mesh,
  type Point,
  signedDistance,
} from "meniscus";
import { cut, errorNorms, integrate, interpolate, Space } from "meniscus/fem";
import { reversedVortex, zalesak } from "../level-sets.js";
import { atLeast, type Figure, near, order, type Paper } from "./paper.js";

const PERCENT = { relative: 0.01 };

const cube = (cells: number, low = 0, high = 1): Mesh =>
  Mesh.box({ min: [low, low, low], max: [high, high, high], cells: [cells, cells, cells] });

const ball = ({ x, y, z }: Point): number => Math.hypot(x - 0.5, y - 0.25, z - 0.5) - 0.2;

function swirl({ x, y, z, t }: Point): number[] {
  const r = Math.sqrt((x - 0.5) ** 2 + (y - 0.5) ** 2 + (z - 0.5) ** 2);
  // The last step before the reversal may end at 10 plus rounding.
  const c = 4 * r * Math.max(0.5 - r, 0) * (t <= 10 + 1e-9 ? 1 : -1);
  return [c * (y - 0.5), -c * (x - 0.5), 0];
}

/** `interval` is the time between volume corrections. The first is at t = 0. */
function carried(
  mesh: Mesh,
  until: number,
  weight: number,
  interval: number,
  changes: Partial<LevelSetTransportOptions>,
): Field<0> {
  const flow = levelSetTransport({
    mesh,
    levelSet: ball,
    velocity: swirl,
    dt: 1,
    streamlineDiffusion: { weight, leastSpeed: 1e-3 },
    preserveVolume: { volume: (4 * Math.PI * 0.2 ** 3) / 3, interval, components: false },
    ...changes,
  });
  flow.run({ until });
  return flow.fields.levelSet;
}

function* errors(
  label: string,
  mesh: Mesh,
  phi: Field<0>,
  [onInterface, inBulk]: number[],
): Iterable<Figure> {
  const rim = cut(mesh, phi, { subdivisions: 2 }).interface;
  const squared = integrate(rim, (point) => ball(point) ** 2, { degree: 5 });
  yield near(`${label}: ‖d‖ on Γ_h`, Math.sqrt(squared), onInterface, PERCENT);
  yield near(`${label}: ‖d - φ_h‖`, errorNorms(phi, ball, { degree: 5 }).l2, inBulk, PERCENT);
}

const CENTRE = [0.005, 0.003, 0.001];

/** (7.50), over the cut cells of the mesh whose vertices are the nodes of the level set. */
function reinitializationErrors(
  level: number,
  options: Parameters<typeof signedDistance>[2],
): number[] {
  const h = 2 ** -level;
  const cells = 2 * Math.ceil(0.65 / h);
  const half = (cells * h) / 2;
  const levelSet = ({ x, y, z }: Point): number =>
    (x - CENTRE[0]) ** 2 + (y - CENTRE[1]) ** 2 + (z - CENTRE[2]) ** 2 - 0.36;
  const fine = cube(2 * cells, -half, half);
  const { values } = interpolate(
    Space.continuous(fine),
    signedDistance(cube(cells, -half, half), levelSet, options),
  );
  let [distance, normal] = [0, 0];
  for (let cell = 0; cell < fine.cellCount; cell++) {
    const path = Array.from(fine.cells.subarray(4 * cell, 4 * cell + 4));
    const [inner, outer] = [path.filter((v) => values[v] < 0), path.filter((v) => values[v] >= 0)];
    if (inner.length === 0 || outer.length === 0) continue;
    const at = (v: number, c: number): number => fine.points[3 * v + c] - CENTRE[c];
    for (const [a, b] of inner.flatMap((from) => outer.map((to) => [from, to]))) {
      const share = values[a] / (values[a] - values[b]);
      const radius = Math.hypot(...CENTRE.map((_, c) => at(a, c) + share * (at(b, c) - at(a, c))));
      distance = Math.max(distance, Math.abs(radius - 0.6));
    }
    // The vertices of a cell follow one another along the three axes.
    const slope = CENTRE.map((_, c) => {
      const k = path.findIndex((v) => at(v, c) > at(path[0], c));
      return values[path[k]] - values[path[k - 1]];
    });
    const middle = CENTRE.map((_, c) => path.reduce((total, v) => total + at(v, c), 0));
    const gap = slope.map((x, c) => x / Math.hypot(...slope) - middle[c] / Math.hypot(...middle));
    normal = Math.max(normal, Math.hypot(...gap));
  }
  return [distance, normal];
}

const EULER_TABLE = [
  {
    weight: 0,
    rows: [
      [1.34e-2, 3.77e-2],
      [7.04e-3, 2.14e-2],
      [3.87e-3, 1.22e-2],
      [2.2e-3, 7.54e-3],
      [1.39e-3, 5.27e-3],
      [1.07e-3, 4.21e-3],
    ],
  },
  {
    weight: 0.5,
    rows: [
      [1.42e-2, 4.15e-2],
      [1.03e-2, 2.54e-2],
      [8.84e-3, 1.66e-2],
      [8.31e-3, 1.23e-2],
      [8.11e-3, 1.02e-2],
      [8.02e-3, 9.29e-3],
    ],
  },
];

const REINITIALIZATION_TABLE = [
  {
    name: "geometry, k = 1",
    options: { start: "geometry", rings: 1 },
    distances: [5.49e-2, 1.34e-2, 3.62e-3, 9.04e-4],
    normals: [],
  },
  {
    name: "geometry, k = 2",
    options: { start: "geometry" },
    distances: [5.49e-2, 1.34e-2, 3.62e-3, 9.04e-4],
    normals: [2.09e-1, 1.34e-1, 7.12e-2, 3.69e-2],
  },
  {
    name: "scaling",
    options: { start: "scaling" },
    distances: [3.55e-2, 1.01e-2, 2.55e-3, 6.6e-4],
    normals: [1.87e-1, 1.03e-1, 5.62e-2, 2.79e-2],
  },
] as const;

export const grossReuskenTransport: Paper = {
  name: "gross-reusken-transport",
  title: "Transport and reinitialisation of a level set",
  citation:
    "S. Gross and A. Reusken, Numerical Methods for Two-phase Incompressible Flows, Springer (2011), section 7.5.",
  checks: [
    {
      id: "gr-transport",
      description:
        "Tables 7.1 to 7.3: a ball is swirled and brought back by implicit Euler on level 3. The " +
        "volume is corrected every 4 units of time, and also at t = 0, which the text does not say.",
      *run() {
        const first = [
          [3.9e-3, 1.28e-2],
          [9.37e-4, 3.27e-3],
          [2.31e-4, 8.17e-4],
        ];
        for (const [k, row] of first.entries()) {
          const mesh = cube(4 << k);
          yield* errors(`level ${k + 2}, t = 0`, mesh, carried(mesh, 0, 0, 4, {}), row);
        }
        const mesh = cube(8);
        for (const { weight, rows } of EULER_TABLE) {
          for (const [k, row] of rows.entries()) {
            const phi = carried(mesh, 20, weight, 4, { theta: 1, dt: 1 / (2 << k) });
            yield* errors(`SD = ${weight}, dt = 1/${2 << k}`, mesh, phi, row);
          }
        }
      },
    },
    {
      id: "gr-transport-time",
      description:
        "Tables 7.4 and 7.5: the distance at t = 10 from Crank-Nicolson with dt = 1/320. For Euler, " +
        "both runs are corrected at t = 4 and 8. The printed 2.82e-5 for dt = 1/8 breaks the order " +
        "of its column, and a second implementation stands in for it.",
      *run() {
        const mesh = cube(8);
        const columns = [
          {
            name: "Euler",
            theta: 1,
            interval: 4,
            gaps: [2.88e-2, 1.54e-2, 7.85e-3, 3.93e-3, 1.96e-3, 9.65e-4],
          },
          {
            name: "Crank-Nicolson",
            theta: 0.5,
            interval: 20,
            gaps: [1.42e-3, 3.87e-4, 9.82e-5, 2.45e-5, 6.14e-6, 1.53e-6],
          },
        ];
        for (const { name, theta, interval, gaps } of columns) {
          const reference = carried(mesh, 10, 0.1, interval, { dt: 1 / 320 });
          for (const [k, gap] of gaps.entries()) {
            const { l2 } = errorNorms(
              carried(mesh, 10, 0.1, interval, { theta, dt: 2 ** -k }),
              reference,
            );
            const source = theta < 1 && k === 3 ? "independent" : "published";
            yield near(`${name}, dt = 1/${2 ** k}`, l2, gap, PERCENT, source);
          }
        }
      },
    },
    {
      id: "gr-reinit",
      description:
        "Tables 7.6 and 7.7: fast marching for a sphere about (0.005, 0.003, 0.001), on uniform " +
        "meshes. With one ring the normal does not converge, and only that is checked.",
      *run() {
        for (const { name, options, distances, normals } of REINITIALIZATION_TABLE) {
          for (const [k, published] of distances.entries()) {
            const [distance, normal] = reinitializationErrors(k + 1, options);
            const label = `${name}, level ${k + 1}`;
            yield near(`${label}: distance`, distance, published, PERCENT);
            const known = normals.at(k);
            yield known
              ? near(`${label}: normal`, normal, known, PERCENT)
              : atLeast(`${label}: normal`, normal, 0.1);
          }
        }
      },
    },
    {
      id: "zalesak",
      description:
        "One turn of a disc of radius 0.15 with a slot of width 0.05, with the default options and " +
        "dt = h / 8. The error is the area of the symmetric difference. The corners allow order 1 at least.",
      *run() {
        const [coarse, middle, fine] = [16, 32, 64].map(zalesak);
        yield atLeast(
          `order from h = 1/16 (${coarse.toExponential(2)}) to 1/32`,
          order(coarse, middle),
          1,
        );
        yield atLeast(
          `order from h = 1/32 to 1/64 (${fine.toExponential(2)})`,
          order(middle, fine),
          1,
        );
      },
    },
    {
      id: "reversed-vortex",
      description:
        "A disc in a single vortex that reverses, with the period 2, the default options and " +
        "dt = h / 2. The error is the area of the symmetric difference, whose order should be 2.",
      *run() {
        const [coarse, middle, fine] = [16, 32, 64].map((cells) => reversedVortex(cells, 2).area);
        yield atLeast(
          `order from h = 1/16 (${coarse.toExponential(2)}) to 1/32`,
          order(coarse, middle),
          1.8,
        );
        yield atLeast(
          `order from h = 1/32 to 1/64 (${fine.toExponential(2)})`,
          order(middle, fine),
          1.8,
        );
      },
    },
  ],
};
