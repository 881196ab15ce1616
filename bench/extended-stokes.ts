// The stationary problems of Gross and Reusken (2011), sections 7.8 to 7.10, in the cube (-1, 1)³.
import {
  assemble,
  boundary,
  byPhase,
  type Cut,
  dirichlet,
  dot,
  errorNorms,
  type Expression,
  Field,
  grad,
  identity,
  integral,
  integrate,
  Mesh,
  norm,
  normal,
  outer,
  Space,
  tangentialGrad,
} from "meniscus/fem";
import { factorize, type Factorization, solve } from "meniscus/linalg";

/** The integrand of a force on the interface, for component c of the test function. */
export type Force = (v: Expression<0>, c: number) => Expression<0>;

const AXES = [0, 1, 2];

export const cube = (cells: number): Mesh =>
  Mesh.box({ min: [-1, -1, -1], max: [1, 1, 1], cells: [cells, cells, cells] });

export function normalForce(strength: number): Force {
  return (v, c) => normal.component(c).times(v).times(-strength);
}

/** (7.54), or with a quadratic level set (7.60). */
export function tension(phi?: Field<0>): Force {
  const n = phi ? grad(phi).over(norm(grad(phi))) : normal;
  return (v, c) =>
    dot(identity.minus(outer(n, n)), tangentialGrad(v))
      .component(c)
      .negated();
}

/** ∫ ∇u · ∇v + m u v, for quadratic functions that vanish on the walls. */
export class Laplacian {
  readonly space: Space<0>;
  readonly factors: Factorization;
  private readonly isFree: boolean[];

  constructor(
    readonly mesh: Mesh,
    m: number,
  ) {
    this.space = Space.continuous(mesh, { degree: 2 });
    const { points } = this.space;
    const { matrix } = assemble(this.space, (u, v) => [
      integral(mesh, dot(grad(u), grad(v)).plus(u.times(v).times(m))),
      dirichlet(u, boundary(mesh)),
    ]);
    this.factors = factorize(matrix, { coordinates: points });
    this.isFree = Array.from({ length: this.space.size }, (_, i) =>
      AXES.every((c) => Math.abs(points[3 * i + c]) < 1 - 1e-9),
    );
  }

  solve(load: Float64Array): Float64Array {
    return this.factors.solve(load.map((value, i) => (this.isFree[i] ? value : 0)));
  }

  loadsOf(parts: Cut, force: Force): Float64Array[] {
    const loadOf = (c: number): Float64Array =>
      assemble(
        Space.constant(),
        (_, v) => integral(parts.interface, force(v, c).negated(), { degree: 5 }),
        { test: this.space },
      ).rightSide;
    return AXES.map(loadOf);
  }

  dualNorm(parts: Cut, force: Force): number {
    const squares = this.loadsOf(parts, force).map((load) =>
      this.solve(load).reduce((total, value, i) => total + value * load[i], 0),
    );
    return Math.sqrt(squares[0] + squares[1] + squares[2]);
  }
}

/**
 * ‖u‖, its full H¹ norm and the error of the pressure, for -Δu + ∇p = f. Conjugate gradients on the
 * scaled Schur complement give the least pressure where that is not unique.
 */
export function stokesErrors(
  laplacian: Laplacian,
  parts: Cut,
  Q: Space<0>,
  force: Force,
  exact: { inside: number; outside: number },
): number[] {
  const { space, mesh } = laplacian;
  const place = Q.size === Space.continuous(parts).size ? parts : mesh;
  const gradients = AXES.map(
    (c) =>
      assemble(Q, (p, v) => integral(place, p.times(grad(v).component(c))), { test: space }).matrix,
  );
  const divergences = gradients.map((matrix) => matrix.transpose());
  const mass = assemble(Q, (p, q) => integral(place, p.times(q))).matrix;
  const weights = new Float64Array(Q.size).map((_, i) =>
    mass.get(i, i) > 0 ? mass.get(i, i) ** -0.5 : 0,
  );
  const scaled = (x: Float64Array): Float64Array => x.map((value, i) => value * weights[i]);
  const plus = (a: Float64Array, b: Float64Array): Float64Array => a.map((x, i) => x + b[i]);
  const divergence = (u: Float64Array[]): Float64Array =>
    scaled(AXES.map((c) => divergences[c].multiply(u[c])).reduce(plus));
  const pushed = (x: Float64Array): Float64Array[] =>
    gradients.map((matrix) => laplacian.solve(matrix.multiply(scaled(x))));

  const free = laplacian.loadsOf(parts, force).map((load) => laplacian.solve(load));
  const right = divergence(free).map((value) => -value);
  const x = solve((own) => divergence(pushed(own)), right, { method: "cg", tolerance: 1e-6 });
  const norms = pushed(x).map((values, c) =>
    errorNorms(Field.fromValues(space, plus(values, free[c])), 0, { degree: 4 }),
  );
  const p = Field.fromValues(Q, scaled(x));
  const error = p
    .minus(integrate(parts, p) / mesh.measure)
    .minus(byPhase(exact.inside, exact.outside));
  const l2 = Math.hypot(...norms.map((own) => own.l2));
  return [
    l2,
    Math.hypot(l2, ...norms.map((own) => own.h1)),
    Math.sqrt(integrate(parts, error.times(error))),
  ];
}
