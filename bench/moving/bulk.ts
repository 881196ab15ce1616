// Convection and diffusion in moving domains, each with an exact solution.
import { type ConvectionDiffusionOptions, Mesh, type Point } from "meniscus";
import { dot, normal, scalar } from "meniscus/fem";

const { PI, cos, sin, exp, hypot } = Math;

export type Statement = Omit<ConvectionDiffusionOptions, "mesh" | "dt">;

export interface Problem {
  readonly min: number[];
  readonly max: number[];
  readonly statement: Statement;
  readonly exact: (point: Point) => number;
}

/** Cells of the size h, or just above it. */
export function meshFor(
  { min, max }: Pick<Problem, "min" | "max">,
  h: number,
  cellType?: Mesh["cellType"],
): Mesh {
  const cells = max.map((high, axis) => Math.floor((high - min[axis]) / h + 1e-9));
  return Mesh.box({ min, max, cells, cellType });
}

/** sin(k r) / r */
function sinOver(k: number, r: number): number {
  return r > 0 ? sin(k * r) / r : k;
}

/** u = cos(π r / r₀) sin πt, where r² is carried by the velocity, L = Δ(r²) / 2 and g = |∇r|². */
function pulsing(
  r0: number,
  shapeAt: (point: Point) => { r: number; L: number; g: number },
): Pick<Problem, "exact"> & Pick<Statement, "source"> {
  const a = PI / r0;
  return {
    exact: (point) => cos(a * shapeAt(point).r) * sin(PI * point.t),
    source(point) {
      const { r, L, g } = shapeAt(point);
      const diffusion = a * a * g * cos(a * r) + (L - g) * a * sinOver(a, r);
      return PI * cos(PI * point.t) * cos(a * r) + sin(PI * point.t) * diffusion;
    },
  };
}

/** The circle of Myrbäck and Zahedi, which a rotation carries round the centre of the unit square. */
export const orbit = {
  min: [0, 0],
  max: [1, 1],
  radius: 0.17,
  offset: ({ x, y, t }: Point): number[] => [
    x - 0.5 - 0.28 * sin(PI * t),
    y - 0.5 + 0.28 * cos(PI * t),
  ],
  levelSet(point: Point): number {
    const [x, y] = orbit.offset(point);
    return x * x + y * y - orbit.radius ** 2;
  },
  velocity: ({ x, y }: Point): number[] => [PI * (0.5 - y), PI * (x - 0.5)],
};

export function orbitingCircle(): Problem {
  const { min, max, levelSet, velocity, radius } = orbit;
  const { exact, source } = pulsing(radius, (point) => {
    const [x, y] = orbit.offset(point);
    return { r: Math.sqrt(x * x + y * y), L: 2, g: 1 };
  });
  return { min, max, exact, statement: { levelSet, velocity, source } };
}

export function kite(): Problem {
  const along = ({ x, y, t }: Point): number => x - (1 - y * y) * t;
  const { exact, source } = pulsing(1, (point) => {
    const { x, y, t } = point;
    const s = along(point);
    const squared = s * s + y * y;
    const g = squared > 0 ? (s * s + (2 * s * y * t + y) ** 2) / squared : 1;
    return { r: Math.sqrt(squared), L: 2 * (1 + t * x - t * t + 3 * t * t * y * y), g };
  });
  const levelSet = (point: Point): number => along(point) ** 2 + point.y ** 2 - 1;
  const velocity = ({ y }: Point): number[] => [1 - y * y, 0];
  return { min: [-3.5, -1.5], max: [3.5, 1.5], exact, statement: { levelSet, velocity, source } };
}

/** The distance from the centre of the travelling circle of Lehrenfeld and Olshanskii. */
export function fromTraveller({ x, y, t }: Point): number {
  return Math.sqrt((x - sin(2 * PI * t) / PI) ** 2 + y * y);
}

export function travellingCircle(): Problem {
  const exact = (point: Point): number => cos(PI * fromTraveller(point)) ** 2;
  return {
    min: [-0.7, -0.7],
    max: [0.9, 0.7],
    exact,
    statement: {
      levelSet: (point) => fromTraveller(point) - 0.5,
      velocity: ({ t }) => [2 * cos(2 * PI * t), 0],
      initial: exact,
      source(point) {
        const r = fromTraveller(point);
        return 2 * PI * PI * cos(2 * PI * r) + PI * sinOver(2 * PI, r);
      },
    },
  };
}

/** A disc or ball of the radius R₀ exp(rate t), with u = cos(π r / R). */
export function swellingBall(dimension: number, R0: number, rate: number): Problem {
  const diffusivity = 0.2;
  const radiusAt = (t: number): number => R0 * exp(rate * t);
  const exact = ({ x, y, z, t }: Point): number => cos((PI * hypot(x, y, z)) / radiusAt(t));
  return {
    min: new Array<number>(dimension).fill(-1.25),
    max: new Array<number>(dimension).fill(1.25),
    exact,
    statement: {
      levelSet: ({ x, y, z, t }) => hypot(x, y, z) - radiusAt(t),
      velocity: ({ x, y, z }) => [rate * x, rate * y, rate * z].slice(0, dimension),
      diffusivity,
      initial: exact,
      source(point) {
        const [k, r] = [PI / radiusAt(point.t), hypot(point.x, point.y, point.z)];
        const diffusion = k * k * cos(k * r) + (dimension - 1) * k * sinOver(k, r);
        return dimension * rate * cos(k * r) + diffusivity * diffusion;
      },
    },
  };
}

/**
 * An ellipse that drifts and stretches, with a level set that is no distance, div w = 1/2, and
 * u = 1 + sin(2x - t) cos 3y. Its boundary has the values of u, or its flux.
 */
export function stretchingEllipse(condition: "value" | "flux", diffusivity = 0.5): Problem {
  const exact = ({ x, y, t }: Point): number => 1 + sin(2 * x - t) * cos(3 * y);
  const slope = ({ x, y, t }: Point): number[] => [
    2 * cos(2 * x - t) * cos(3 * y),
    -3 * sin(2 * x - t) * sin(3 * y),
  ];
  const flux = scalar(diffusivity).times(dot(slope, normal));
  return {
    min: [-1, -1],
    max: [1, 1],
    exact,
    statement: {
      levelSet: ({ x, y, t }) => 30 * ((x * exp(-t / 2)) ** 2 + 2 * (y - 0.6 * t) ** 2 - 0.4),
      velocity: ({ x }) => [x / 2, 0.6],
      diffusivity,
      initial: exact,
      boundary: condition === "value" ? { value: exact } : { flux },
      source(point) {
        const [u, [ux, uy]] = [exact(point), slope(point)];
        return ((point.x - 1) * ux) / 2 + 0.6 * uy + u / 2 + 13 * diffusivity * (u - 1);
      },
    },
  };
}
