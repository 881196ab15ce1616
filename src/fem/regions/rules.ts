// Quadrature rules on reference cells. All weights are positive, and sum to 1.
import type { Rule } from "../../engine/cut.js";
import { type CellShape, latticeOf } from "../../engine/mesh.js";
import { lazyFor } from "../../support/lazy.js";

/** The Jacobi polynomial P_n^(α, β), by the three-term recurrence. */
function jacobi(n: number, alpha: number, beta: number, x: number): number {
  let [before, value] = [1, (alpha - beta + (alpha + beta + 2) * x) / 2];
  if (n === 0) return before;
  for (let k = 2; k <= n; k++) {
    const c = 2 * k + alpha + beta;
    const next =
      (c - 1) * (c * (c - 2) * x + alpha ** 2 - beta ** 2) * value -
      2 * (k + alpha - 1) * (k + beta - 1) * c * before;
    [before, value] = [value, next / (2 * k * (k + alpha + beta) * (c - 2))];
  }
  return value;
}

function jacobiSlope(n: number, alpha: number, beta: number, x: number): number {
  return ((n + alpha + beta + 1) / 2) * jacobi(n - 1, alpha + 1, beta + 1, x);
}

/** By Newton's method, dividing out the roots that are known. */
function jacobiRoots(n: number, alpha: number, beta: number): number[] {
  const roots: number[] = [];
  for (let k = 0; k < n; k++) {
    const guess = -Math.cos((Math.PI * (2 * k + 1)) / (2 * n));
    let x = k > 0 ? (guess + roots[k - 1]) / 2 : guess;
    for (let step = 0, shift = 1; step < 100 && Math.abs(shift) > 1e-16; step++) {
      const value = jacobi(n, alpha, beta, x);
      const known = roots.reduce((sum, root) => sum + 1 / (x - root), 0);
      shift = value / (jacobiSlope(n, alpha, beta, x) - value * known);
      x -= shift;
    }
    roots.push(x);
  }
  return roots;
}

function onUnitInterval(roots: number[], weightAt: (x: number) => number): Rule {
  const weights = Float64Array.from(roots, weightAt);
  const total = weights.reduce((sum, weight) => sum + weight);
  return {
    points: Float64Array.from(roots, (x) => (1 + x) / 2),
    weights: weights.map((weight) => weight / total),
  };
}

/** Gauss's rule on [0, 1] for the weight (1 - x)^α. It is exact to degree 2n - 1. */
export function gaussRule(n: number, alpha = 0): Rule {
  const weightAt = (x: number): number => 1 / ((1 - x * x) * jacobiSlope(n, alpha, 0, x) ** 2);
  return onUnitInterval(jacobiRoots(n, alpha, 0), weightAt);
}

/** Lobatto's rule, which has both ends among its points. It is exact to degree 2n - 3. */
export function lobattoRule(n: number): Rule {
  return onUnitInterval([-1, ...jacobiRoots(n - 2, 1, 1), 1], (x) => jacobi(n - 1, 0, 0, x) ** -2);
}

/** A weight, and barycentric coordinates of which every order is a point. */
type Orbit = readonly [weight: number, ...coordinates: number[]];

const nearCorner = (weight: number, a: number, d: number): Orbit => [
  weight,
  ...new Array<number>(d).fill(a),
  1 - d * a,
];

const ROOT_15 = Math.sqrt(15);

/** By their degree: Dunavant (1985) for triangles, and Walkington (2000) for tetrahedra. */
const SYMMETRIC: Record<number, Record<number, Orbit[]>> = {
  2: {
    2: [nearCorner(1 / 3, 1 / 6, 2)],
    4: [
      nearCorner(0.22338158967801147, 0.4459484909159649, 2),
      nearCorner(0.10995174365532187, 0.09157621350977074, 2),
    ],
    5: [
      [9 / 40, 1 / 3, 1 / 3, 1 / 3],
      nearCorner((155 + ROOT_15) / 1200, (6 + ROOT_15) / 21, 2),
      nearCorner((155 - ROOT_15) / 1200, (6 - ROOT_15) / 21, 2),
    ],
    6: [
      nearCorner(0.11678627572637937, 0.24928674517091043, 2),
      nearCorner(0.05084490637020682, 0.06308901449150223, 2),
      [0.08285107561837357, 0.3103524510337844, 0.053145049844816945, 0.6365024991213987],
    ],
  },
  3: {
    2: [nearCorner(1 / 4, (5 - Math.sqrt(5)) / 20, 3)],
    5: [
      nearCorner(0.11268792571801585, 0.3108859192633006, 3),
      nearCorner(0.07349304311636196, 0.09273525031089122, 3),
      [
        0.042546020777081466, 0.04550370412564965, 0.04550370412564965, 0.45449629587435036,
        0.45449629587435036,
      ],
    ],
  },
};

function orders(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return [...new Set(items)].flatMap((first) =>
    orders(items.toSpliced(items.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}

type WeightedPoint = { readonly point: number[]; readonly weight: number };

/** On a simplex the axes are collapsed one after the other (Stroud's conical product). */
function productRule({ dimension, isBox }: CellShape, n: number): WeightedPoint[] {
  if (dimension === 0) return [{ point: [], weight: 1 }];
  const { points, weights } = gaussRule(n, isBox ? 0 : dimension - 1);
  return productRule({ dimension: dimension - 1, isBox }, n).flatMap(({ point, weight }) =>
    Array.from(points, (x, k) => ({
      point: [...point.map((y) => (isBox ? y : y * (1 - x))), x],
      weight: weight * weights[k],
    })),
  );
}

const rules = lazyFor((key: string): Rule => {
  const [dimension, isBox, degree] = key.split(" ").map(Number);
  const listed = isBox || degree < 2 ? {} : (SYMMETRIC[dimension] ?? {});
  const orbits = listed[degree] ?? listed[degree + 1];
  const weighted =
    orbits?.flatMap(([weight, ...coordinates]) =>
      orders(coordinates).map((point) => ({ point: point.slice(1), weight })),
    ) ?? productRule({ dimension, isBox: isBox > 0 }, Math.floor(degree / 2) + 1);
  return {
    points: Float64Array.from(weighted.flatMap(({ point }) => point)),
    weights: Float64Array.from(weighted, ({ weight }) => weight),
  };
});

/** Exact to a total degree on a simplex, and to that degree along each axis on a box. */
export function ruleFor({ dimension, isBox }: CellShape, degree: number): Rule {
  return rules(`${dimension} ${Number(isBox)} ${degree}`);
}

/** The trapezoidal rule, which lumps a mass matrix. */
export function cornerRule(shape: CellShape): Rule {
  const { steps } = latticeOf(shape, 1);
  return {
    points: Float64Array.from(steps.flat()),
    weights: Float64Array.from(steps, () => 1 / steps.length),
  };
}
