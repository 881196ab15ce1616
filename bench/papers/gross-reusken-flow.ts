import { Mesh, type Point, twoPhaseFlow } from "meniscus";
import {
  byPhase,
  cut,
  enrichment,
  integral,
  integrate,
  interpolate,
  solve,
  Space,
} from "meniscus/fem";
import {
  cube,
  type Force,
  Laplacian,
  normalForce,
  stokesErrors,
  tension,
} from "../extended-stokes.js";
import { CASES, TANK } from "../bubbles.js";
import { atLeast, atMost, type Figure, near, order, type Paper } from "./paper.js";

const LEVELS = [0, 1, 2];
const NORMS = ["‖u‖", "‖u‖₁", "‖e_p‖"];
const UNIFORM = "Our meshes are uniform, and the book's are refined near the interface only.";

const sphere =
  (radius: number) =>
  ({ x, y, z }: Point): number =>
    Math.hypot(x, y, z) - radius;

function* row(
  label: string,
  ours: number[],
  published: number[],
  relative: number,
): Iterable<Figure> {
  for (const [k, value] of published.entries())
    yield near(`${label}: ${NORMS[k]}`, ours[k], value, { relative });
}

/** The error and the dimension of the L² projection, with the constant ĉ of (7.110). */
function projection(level: number, constant: number): number[] {
  const mesh = cube(4 << level);
  const parts = cut(mesh, ({ y, z }) => y + z - 0.05);
  const exact = byPhase(
    ({ x, y, z }) => x * x + y * y + z * z,
    ({ x, y, z }) => 3 * x * x + y * y + 2 * z * z + 2,
  );
  // A hat function has the norm √(h³ / 60) on a cell.
  const extra = enrichment(parts, { cutoff: (h) => constant * Math.sqrt(60) * h * h });
  const [smooth, jump] = solve([Space.continuous(mesh), extra.space], ([p, e], [q, f]) => [
    integral(parts, p.plus(e).minus(exact).times(q.plus(f)), { degree: 3 }),
    extra.condition(e),
  ]);
  const error = smooth.plus(jump).minus(exact);
  return [
    Math.sqrt(integrate(parts, error.times(error), { degree: 4 })),
    mesh.vertexCount + extra.size,
  ];
}

const PROJECTIONS = [
  { constant: Infinity, errors: [1.6, 1.2, 8.88e-1], sizes: [125, 729, 4913] },
  { constant: 10, errors: [1.6, 1.2, 8.88e-1], sizes: [125, 729, 4913] },
  { constant: 1, errors: [1.6, 2.69e-1, 4.72e-2], sizes: [125, 872, 5730] },
  { constant: 0.1, errors: [1.77e-1, 4.01e-2, 9.37e-3], sizes: [186, 954, 6001] },
  { constant: 0, errors: [1.44e-1, 3.71e-2, 9.37e-3], sizes: [205, 1017, 6001] },
];

const PLANES = [
  {
    name: "z = 0",
    levelSet: ({ z }: Point): number => z,
    size: 150,
    linear: [
      [4.26e-2, 4.26e-1, 5.32e-1],
      [1.85e-2, 3.41e-1, 3.78e-1],
      [7.09e-3, 2.55e-1, 2.68e-1],
    ],
  },
  {
    name: "y + z = 0",
    levelSet: ({ y, z }: Point): number => y + z,
    size: 190,
    linear: [
      [2.53e-2, 2.56e-1, 5.44e-1],
      [1.24e-2, 2.25e-1, 3.99e-1],
      [5.03e-3, 1.75e-1, 2.88e-1],
    ],
    constant: [
      [3.98e-2, 3.49e-1, 7.3e-1],
      [1.64e-2, 2.75e-1, 4.89e-1],
      [6.14e-3, 2.04e-1, 3.35e-1],
    ],
  },
];

const DROP = {
  linear: [1.6, 1.07, 8.23e-1],
  plain: [3.12e-1, 1e-1, 6.24e-2],
  improved: [
    [7.16e-3, 1.1e-1, 1.64e-1],
    [1.57e-3, 4.26e-2, 4.97e-2],
    [3.25e-4, 1.7e-2, 1.66e-2],
  ],
};

function toluene(
  pressure: "extended" | "linear",
  steps: number,
): { maxSpeed: number; jump: number } {
  const flow = twoPhaseFlow({
    mesh: Mesh.box({ min: [0, 0, 0], max: [0.012, 0.012, 0.03], cells: [4, 4, 10] }),
    refine: 4,
    levelSet: ({ x, y, z }) => Math.hypot(x - 0.006, y - 0.006, z - 0.009) - 1e-3,
    inside: { density: 867.5, viscosity: 5.96e-4 },
    outside: { density: 998.8, viscosity: 1.029e-3 },
    surfaceTension: 34.31e-3,
    gravity: [0, 0, -9.81],
    reinitialize: { threshold: 10 },
    pressure,
    dt: 5e-4,
  });
  flow.run({ steps });
  const [inside, outside] = [0.006, 0.009].map((x) => flow.fields.pressure.at([x, 0.006, 0.009]));
  return { maxSpeed: flow.measure().maxSpeed, jump: inside - outside };
}

export const grossReuskenFlow: Paper = {
  name: "gross-reusken-flow",
  title: "Surface tension and extended pressure with a level set",
  citation:
    "S. Gross and A. Reusken, Numerical Methods for Two-phase Incompressible Flows, Springer (2011), sections 7.8 to 7.11.",
  checks: [
    {
      id: "gr-tension",
      description: `Table 7.8: the dual norm of the error of the two forces on a sphere. ${UNIFORM}`,
      *run() {
        const published = [
          [1.79e-1, 1.32e-1],
          [1.4e-1, 4.43e-2],
          [1.03e-1, 1.46e-2],
        ];
        for (const level of LEVELS) {
          const laplacian = new Laplacian(cube(5 << level), 1);
          const phi = interpolate(laplacian.space, sphere(0.5));
          const parts = cut(laplacian.mesh, phi, { subdivisions: 2 });
          for (const [k, force] of [tension(), tension(phi)].entries()) {
            const error: Force = (v, c) => force(v, c).minus(normalForce(4)(v, c));
            yield near(
              `level ${level}, ${["plain", "improved"][k]}`,
              laplacian.dualNorm(parts, error),
              published[level][k],
              { relative: level > 0 ? 0.03 : 0.01 },
            );
          }
          laplacian.factors.dispose();
        }
      },
    },
    {
      id: "gr-xfem-approx",
      description:
        "Tables 7.9 to 7.11: the L² projection of a function with a jump onto reduced extended spaces.",
      *run() {
        for (const { constant, errors, sizes } of PROJECTIONS) {
          for (const level of LEVELS) {
            const [error, size] = projection(level, constant);
            yield near(`ĉ = ${constant}, level ${level}: error`, error, errors[level], {
              relative: 0.01,
            });
            yield near(`ĉ = ${constant}, level ${level}: dimension`, size, sizes[level], {
              absolute: 0,
            });
          }
        }
      },
    },
    {
      id: "gr-stokes-plane",
      description:
        "Tables 7.12 to 7.15: a constant normal force on a plane. The second plane is printed as " +
        `y + z = 1, but the dimensions in the tables are those of y + z = 0. ${UNIFORM}`,
      *run() {
        for (const level of LEVELS) {
          const laplacian = new Laplacian(cube(4 << level), 0);
          const { mesh } = laplacian;
          const relative = level > 0 ? 0.03 : 0.01;
          for (const { name, levelSet, size, linear, constant } of PLANES) {
            const parts = cut(mesh, levelSet);
            const errors = (Q: Space<0>): number[] =>
              stokesErrors(laplacian, parts, Q, normalForce(1), { inside: 0.5, outside: -0.5 });
            const label = `${name}, level ${level}`;
            yield* row(`${label}, P1`, errors(Space.continuous(mesh)), linear[level], relative);
            if (constant)
              yield* row(
                `${label}, P0`,
                errors(Space.discontinuous(mesh, { degree: 0 })),
                constant[level],
                relative,
              );
            yield atMost(
              `${label}, extended: all errors, to the solver's tolerance`,
              Math.max(...errors(Space.continuous(parts))),
              1e-4,
            );
            if (level === 0)
              yield near(
                `${label}, extended: dimension`,
                mesh.vertexCount + enrichment(parts).size,
                size,
                { absolute: 0 },
              );
          }
          laplacian.factors.dispose();
        }
      },
    },
    {
      id: "gr-static-drop",
      description:
        `Tables 7.16 to 7.18: a sphere at rest, with the full extended space. ${UNIFORM}` +
        " On level 2 the error of the pressure lies mostly in slivers of cells, and changes severalfold with the tolerance of the solver.",
      *run() {
        const outside = (-4 * Math.PI) / 27;
        const improved: number[][] = [];
        for (const level of LEVELS) {
          const laplacian = new Laplacian(cube(4 << level), 0);
          const phi = interpolate(laplacian.space, sphere(2 / 3));
          const parts = cut(laplacian.mesh, phi, { subdivisions: 2 });
          const errors = (Q: Space<0>, force: Force): number[] =>
            stokesErrors(laplacian, parts, Q, force, { inside: outside + 3, outside });
          const [linear, extended] = [Space.continuous(laplacian.mesh), Space.continuous(parts)];
          const relative = level > 0 ? 0.25 : 0.01;
          yield near(
            `level ${level}, P1: ‖e_p‖`,
            errors(linear, tension(phi))[2],
            DROP.linear[level],
            { relative },
          );
          yield near(
            `level ${level}, plain: ‖e_p‖`,
            errors(extended, tension())[2],
            DROP.plain[level],
            { relative },
          );
          improved.push(errors(extended, tension(phi)));
          yield* row(`level ${level}, improved`, improved[level], DROP.improved[level], relative);
          laplacian.factors.dispose();
        }
        for (const [k, least] of [2, 1, 1].entries()) {
          yield atLeast(
            `improved, levels 0 to 2: order of ${NORMS[k]}`,
            order(improved[0][k], improved[2][k], 4),
            least,
          );
        }
      },
    },
    {
      id: "level-set-bubble",
      description:
        "Case 1 of Hysing et al. (2009), which is not in the book, with h = 1/40 at the interface and " +
        "dt = 0.01. The scheme is of first order in time, and is held to 1 %.",
      long: true,
      *run() {
        const flow = twoPhaseFlow({
          ...CASES[1],
          ...TANK,
          mesh: Mesh.box({ min: [0, 0], max: [1, 2], cells: [10, 20] }),
          refine: 2,
          levelSet: ({ x, y }) => Math.hypot(x - 0.5, y - 0.5) - 0.25,
          dt: 0.01,
        });
        const rows = [flow.measure()];
        flow.run({ until: 3, onStep: () => rows.push(flow.measure()) });
        const percent = { relative: 0.01 };
        yield near(
          "least circularity",
          Math.min(...rows.map((own) => own.circularity)),
          0.9013,
          percent,
        );
        yield near(
          "greatest rise velocity",
          Math.max(...rows.map((own) => own.riseVelocity)),
          0.2417,
          percent,
        );
        yield near("centroid at t = 3", flow.measure().centroidY, 1.0817, percent);
        yield atMost(
          "relative change of the area",
          Math.abs(flow.measure().volume / rows[0].volume - 1),
          1e-12,
        );
      },
    },
    {
      id: "gr-toluene",
      description:
        "Section 7.11.2: ten steps of a toluene drop in water, with our default cutoff. The book gives " +
        "the speeds to one digit. The run with a continuous pressure takes one step only.",
      long: true,
      *run() {
        const { maxSpeed, jump } = toluene("extended", 10);
        yield near("greatest speed", maxSpeed, 5e-3, { relative: 0.2 });
        yield near("pressure jump", jump, 68.62, { relative: 0.01 }, "theory");
        yield atLeast(
          "greatest speed with a continuous pressure, over that",
          toluene("linear", 1).maxSpeed / maxSpeed,
          10,
          "published",
        );
      },
    },
  ],
};
