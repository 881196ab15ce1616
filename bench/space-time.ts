// The examples of Wang and Deng, each with its exact solution and the paper's parameters.
import {
  difference,
  intersection,
  Mesh,
  type Point,
  type SpaceTimeDiffusionOptions,
} from "meniscus";

const { PI, sin, cos, exp, sqrt, hypot } = Math;

type Exact = (point: Point) => number;

export interface Example {
  readonly exact: Exact;
  readonly options: SpaceTimeDiffusionOptions;
}

/** On a box of cells with the side 1 / n, up to t = 1. */
function example(
  n: number,
  [min, max]: number[][],
  exact: Exact,
  rest: Omit<SpaceTimeDiffusionOptions, "mesh" | "dt" | "until">,
): Example {
  const mesh = Mesh.box({ min, max, cells: max.map((high, k) => Math.round((high - min[k]) * n)) });
  const given = { value: exact };
  const shared = { mesh, dt: 1 / n, until: 1, initial: exact, boundary: given, walls: given };
  return { exact, options: { ...shared, ghostPenalty: 0.1, ...rest } };
}

/** By its Taylor series, for |x| < 1. */
function erf(x: number): number {
  let total = 0;
  for (let k = 0, term = x; k < 20; k++, term *= (-x * x) / k) total += term / (2 * k + 1);
  return (2 * total) / sqrt(PI);
}

export function meltingLayer(n: number): Example {
  const exact: Exact = ({ x, t }) => 1 - erf(x / (2 * sqrt(t + 1.2))) / erf(0.5);
  return example(n, [[0], [1.5]], exact, {
    levelSet: ({ x, t }) => x * (x - sqrt(t + 1.2)),
    boundaryPenalty: 50,
    upwinding: 0.2,
  });
}

const wave: Exact = ({ x, t }) => exp(-t) * cos(2 * PI * (x - t));
const waveDiffusivity: Exact = ({ x, t }) => 0.5 * t * cos(x) ** 2 + 0.1;
const waveSource: Exact = (point) => {
  const { x, t } = point;
  const slope = -2 * PI * exp(-t) * sin(2 * PI * (x - t));
  return (
    (4 * PI ** 2 * waveDiffusivity(point) - 1) * wave(point) + (0.5 * t * sin(2 * x) - 1) * slope
  );
};

function interval(
  n: number,
  ends: (t: number) => number[],
  boundaryPenalty: number,
  upwinding: number,
): Example {
  return example(n, [[0], [1]], wave, {
    levelSet: intersection(
      ({ x, t }) => ends(t)[0] - x,
      ({ x, t }) => x - ends(t)[1],
    ),
    diffusivity: waveDiffusivity,
    source: waveSource,
    boundaryPenalty,
    upwinding,
  });
}

export const oscillatingEnds = (t: number): number[] =>
  [0.3, 0.7].map((end) => end + (PI * sin(2 * PI * t)) / 20);

export function oscillatingInterval(n: number): Example {
  return interval(n, oscillatingEnds, 100, 0.1);
}

export function driftingInterval(shift: number): Example {
  return interval(9, (t) => [PI / 24, PI / 6].map((end) => end + shift + t / 7), 50, 0.2);
}

/** (6.1), with its gradient and its derivative in time. */
function pattern({ x, y, t }: Point): Record<"u" | "uX" | "uY" | "uT", number> {
  const [sx, sy, st] = [sin(2 * PI * x), sin(2 * PI * y), sin(2 * PI * t)];
  const [cx, cy, ct] = [cos(2 * PI * x), cos(2 * PI * y), cos(2 * PI * t)];
  const [decay, k] = [exp(-t), 2 * PI * exp(-t)];
  const u = decay * (sx * sy * st + cx * cy * ct);
  return {
    u,
    uX: k * (cx * sy * st - sx * cy * ct),
    uY: k * (sx * cy * st - cx * sy * ct),
    uT: k * (sx * sy * ct - cx * cy * st) - u,
  };
}

const patternValue: Exact = (point) => pattern(point).u;

export function orbitingDisc(n: number): Example {
  return example(
    n,
    [
      [0, 0],
      [1, 1],
    ],
    patternValue,
    {
      levelSet: ({ x, y, t }) =>
        hypot(x - 0.5 - 0.15 * cos(2 * PI * t), y - 0.5 - 0.15 * sin(2 * PI * t)) - PI / 12,
      source(point) {
        const { u, uT } = pattern(point);
        return uT + 8 * PI ** 2 * u;
      },
      boundaryPenalty: 50,
      upwinding: 0.2,
    },
  );
}

export function flowerWithHole(n: number): Example {
  const around =
    (phi: (r: number, theta: number, t: number) => number): Exact =>
    ({ x, y, t }) => {
      const [X, Y] = [x - 0.1 * cos(PI * t), y - 0.1 * sin(PI * t)];
      return phi(hypot(X, Y), Math.atan2(Y, X), t);
    };
  const diffusivity: Exact = ({ x, y, t }) => 0.5 * sin(x * y * t) ** 2 + 0.1;
  return example(
    n,
    [
      [-1, -1],
      [1, 1],
    ],
    patternValue,
    {
      levelSet: difference(
        around((r, theta, t) => r - sqrt(0.49 - 0.2 * cos(5 * theta) * cos((2 * PI * t) / 3))),
        around((r, _, t) => r - (0.7 - (t * t) / 8 - PI / 10)),
      ),
      diffusivity,
      source(point) {
        const { x, y, t } = point;
        const { u, uX, uY, uT } = pattern(point);
        return (
          uT +
          8 * PI ** 2 * diffusivity(point) * u -
          0.5 * t * sin(2 * x * y * t) * (y * uX + x * uY)
        );
      },
      boundaryPenalty: 100,
      upwinding: 0.02,
    },
  );
}
