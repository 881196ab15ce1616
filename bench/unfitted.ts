// Stationary problems on cut meshes, each with an exact solution.
import {
  boundary,
  byPhase,
  cellSize,
  cut,
  dirichlet,
  div,
  dot,
  errorNorms,
  type ErrorNorms,
  type Form,
  ghostPenalty,
  type GhostOptions,
  grad,
  inner,
  integral,
  integrate,
  jump,
  mean,
  Mesh,
  nitsche,
  normal,
  normalDerivative,
  type Point,
  pow,
  solve,
  Space,
  tangentialGrad,
} from "meniscus/fem";

export function cube(cellType: Mesh["cellType"], n: number, half = 1.21): Mesh {
  const dimension = { interval: 1, triangle: 2, quadrilateral: 2, tetrahedron: 3, hexahedron: 3 };
  const all = (value: number): number[] => new Array<number>(dimension[cellType]).fill(value);
  return Mesh.box({ min: all(-half), max: all(half), cells: all(n), cellType });
}

export const unitBall = ({ x, y, z }: Point): number => x * x + y * y + z * z - 1;

export interface Posed {
  readonly space: Space<0>;
  readonly form: Form<Space<0>>;
  readonly exact: (point: Point) => number;
}

export function errorsOf({ space, form, exact }: Posed): ErrorNorms {
  return errorNorms(solve(space, form), exact);
}

/** -Δu = f with u = sin 2x cos 3y cos z, whose values are given on the zero set. */
export function poisson(
  mesh: Mesh,
  degree: number,
  { levelSet = unitBall, ...ghost }: GhostOptions & { levelSet?: (point: Point) => number } = {},
): Posed {
  const exact = ({ x, y, z }: Point): number => Math.sin(2 * x) * Math.cos(3 * y) * Math.cos(z);
  const eigenvalue = [4, 13, 14][mesh.dimension - 1];
  const { inside, interface: rim } = cut(mesh, levelSet, { order: degree });
  return {
    exact,
    space: Space.continuous(inside, { degree }),
    form: (u, v) => [
      integral(inside, dot(grad(u), grad(v)).minus(v.times(exact).times(eigenvalue))),
      nitsche(rim, u, v, { value: exact }),
      ghostPenalty(inside, u, v, ghost),
    ],
  };
}

/** -div(α ∇u) = f with u and its flux continuous across a ball, by Hansbo and Hansbo (2002). */
export function twoPhaseDiffusion(mesh: Mesh, degree: number, [a, b]: number[]): Posed {
  const [radius, d] = [0.7, mesh.dimension];
  const s = ({ x, y, z }: Point): number => x * x + y * y + z * z - radius ** 2;
  const exact = (point: Point): number => Math.sin(s(point)) / (s(point) < 0 ? a : b);
  const f = (point: Point): number =>
    4 * (s(point) + radius ** 2) * Math.sin(s(point)) - 2 * d * Math.cos(s(point));
  const phases = cut(mesh, s, { order: degree });
  const alpha = byPhase(a, b);
  // Harmonic weights take the flux from the poor conductor, so that the contrast does no harm.
  const penalty = (20 * degree ** 2 * 2 * a * b) / (a + b);
  return {
    exact,
    space: Space.continuous(phases, { degree }),
    form(u, v) {
      const [fluxU, fluxV] = [u, v].map((w) => mean(alpha.times(normalDerivative(w)), b / (a + b)));
      const coupling = jump(u).times(jump(v)).times(penalty).over(cellSize);
      return [
        integral(phases, dot(grad(u), grad(v)).times(alpha).minus(v.times(f))),
        integral(
          phases.interface,
          coupling.minus(fluxU.times(jump(v))).minus(fluxV.times(jump(u))),
        ),
        ghostPenalty(phases, u, v, { weight: alpha }),
        dirichlet(u, boundary(mesh), exact),
      ];
    },
  };
}

/** -Δ_Γ u + u = f on the unit sphere, where u is a spherical harmonic of degree 3. */
export function laplaceBeltrami(mesh: Mesh, degree: number): Posed {
  const exact = ({ x, y, z }: Point): number => (3 * x * x * y - y ** 3) / Math.hypot(x, y, z) ** 3;
  const eigenvalue = mesh.dimension === 3 ? 12 : 9;
  const sphere = cut(mesh, unitBall, { order: degree }).interface;
  return {
    exact,
    space: Space.continuous(sphere, { degree }),
    form: (u, v) => [
      integral(sphere, dot(tangentialGrad(u), tangentialGrad(v)).plus(u.times(v))),
      integral(sphere, v.times(exact).times(-1 - eigenvalue)),
      // These two determine u off the surface (Larson and Zahedi 2020).
      integral(sphere, normalDerivative(u).times(normalDerivative(v))),
      ghostPenalty(sphere, u, v, { weight: pow(cellSize, -1).times(0.1) }),
    ],
  };
}

/**
 * Stokes flow past a cylinder of radius a at rest, with Taylor-Hood elements. The walls have the
 * velocity of the stream function ψ = (r ln(r/a) - r/2 + a²/(2r)) sin θ, whose drag is 4π.
 */
export function stokesPastCylinder(mesh: Mesh): {
  velocity: number;
  pressure: number;
  drag: number;
} {
  const a = 0.4;
  const velocity = ({ x, y }: Point): number[] => {
    const r2 = x * x + y * y;
    const slope = (1 - (a * a) / r2) / r2;
    return [(Math.log(r2 / (a * a)) - 1 + (a * a) / r2) / 2 + y * y * slope, -x * y * slope];
  };
  const pressure = ({ x, y }: Point): number => (-2 * x) / (x * x + y * y);
  const parts = cut(mesh, ({ x, y }) => a * a - x * x - y * y, { order: 2 });
  const { inside: fluid, interface: cylinder } = parts;
  const spaces = {
    u: Space.continuous(fluid, { degree: 2 }).vector(),
    p: Space.continuous(fluid),
    level: Space.constant(),
  };
  const { u, p } = solve(spaces, ({ u, p, level }, { u: v, p: q, level: mu }) => [
    integral(
      fluid,
      inner(grad(u), grad(v))
        .minus(p.times(div(v)))
        .minus(q.times(div(u))),
    ),
    integral(fluid, level.times(q).plus(mu.times(p))),
    nitsche(cylinder, u, v),
    integral(cylinder, dot(v.times(p).plus(u.times(q)), normal)),
    ghostPenalty(fluid, u, v),
    ghostPenalty(fluid, p, q, { weight: pow(cellSize, 2).times(-0.1) }),
    dirichlet(u, boundary(mesh), velocity),
  ]);
  return {
    velocity: errorNorms(u, velocity).l2,
    pressure: errorNorms(p, pressure).l2,
    drag: integrate(cylinder, normal.times(p).minus(normalDerivative(u)))[0],
  };
}
