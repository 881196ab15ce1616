import type { Density } from "../../engine/front.js";
import { MeniscusError } from "../../support/error.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { Options } from "../../support/options.js";
import { describe, isList } from "../../support/wording.js";
import { pointAt } from "../coordinates.js";
import { Curve } from "../curve.js";
import { Surface } from "../surface.js";
import { angularEnergy, isStrong, tabulate } from "./angular.js";
import { axisMetric, type Matrix, metricEnergy, readMetric } from "./metrics.js";
import { type Energy, wulffPoints, wulffRadius } from "./wulff.js";

/** The table of an energy holds about ninety nodes in each period of this many. */
const MOST_FOLDS = 64;
/** A metric with ε² below this is singular to rounding. */
const LEAST_REGULARIZATION = 1e-6;

/**
 * A surface energy γ(n) that depends on the outward normal n. In the plane, n = (cos θ, sin θ).
 */
export class Anisotropy {
  private constructor(
    /** 2 for curves, and 3 for surfaces. */
    readonly dimension: number,
    /** @internal */
    readonly density: Density,
  ) {}

  /** γ = 1 + strength cos(folds (θ - angle)). It is strong if |strength| > 1 / (folds² - 1). */
  static kFold(options: { folds: number; strength: number; angle?: number }): Anisotropy {
    const read = new Options("Anisotropy.kFold", options, ["folds", "strength", "angle"]);
    const folds = read.integer("folds", 1);
    if (folds > MOST_FOLDS) throw read.invalid("folds", `at most ${MOST_FOLDS}`);
    const strength = read.number("strength");
    if (Math.abs(strength) >= 1) throw read.invalid("strength", "between -1 and 1");
    const angle = read.number("angle", 0);
    const gamma = (theta: number): number => 1 + strength * Math.cos(folds * (theta - angle));
    return new Anisotropy(2, tabulate(read.owner, gamma));
  }

  /** Any positive γ(θ) with the period 2π. It is sampled once, at every sixteenth of a degree. */
  static fromFunction(gamma: (theta: number) => number): Anisotropy {
    const owner = "Anisotropy.fromFunction";
    if (typeof gamma === "function") return new Anisotropy(2, tabulate(owner, gamma));
    const message = `${owner} takes a function of the normal's angle, but got ${describe(gamma)}.`;
    throw new MeniscusError("invalid-option", message);
  }

  /** γ = sqrt(n · G n), for a symmetric, positive definite G of size 2 or 3. */
  static metric(matrix: Matrix): Anisotropy {
    return Anisotropy.ofMetrics("Anisotropy.metric", [matrix], 1);
  }

  /** γ = (Σ sqrt(n · G n)^exponent)^(1/exponent), which is a plain sum by default. */
  static metrics(matrices: readonly Matrix[], options: { exponent?: number } = {}): Anisotropy {
    const read = new Options("Anisotropy.metrics", options, ["exponent"]);
    if (isList(matrices) && matrices.length > 0) {
      return Anisotropy.ofMetrics(read.owner, Array.from(matrices), readExponent(read));
    }
    const message = `${read.owner} takes an array of matrices, but got ${describe(matrices)}.`;
    throw new MeniscusError("invalid-option", message);
  }

  /**
   * The sum of |n · a| over some axes a, each smoothed by `regularization`. The Wulff shape is
   * nearly a polygon or polyhedron, with its edges along the axes.
   */
  static crystalline(options: {
    axes: Matrix;
    regularization: number;
    exponent?: number;
  }): Anisotropy {
    const names = ["axes", "regularization", "exponent"] as const;
    const read = new Options("Anisotropy.crystalline", options, names);
    const expected = "an array of nonzero vectors, all with 2 or all with 3 coordinates";
    const axes = Array.from(read.matching<Matrix>("axes", expected, areAxes));
    const epsilon = read.number("regularization");
    if (epsilon < LEAST_REGULARIZATION || epsilon > 1) {
      throw read.invalid("regularization", `from ${LEAST_REGULARIZATION} to 1`);
    }
    const matrices = axes.map((axis) => axisMetric(Array.from(axis), epsilon));
    return Anisotropy.ofMetrics(read.owner, matrices, readExponent(read));
  }

  private static ofMetrics(owner: string, matrices: Matrix[], exponent: number): Anisotropy {
    const metrics = matrices.flatMap((matrix, k) => {
      const name = `${owner}: ${matrices.length > 1 ? `matrix ${k}` : "the matrix"}`;
      return readMetric(name, matrix, k > 0 ? matrices[0].length : undefined);
    });
    const density = { kind: "metric", metrics: Float64Array.from(metrics), exponent } as const;
    return new Anisotropy(matrices[0].length, density);
  }

  /** Whether γ is not convex, so that equilibria have corners that leave out some directions. */
  get strong(): boolean {
    return this.density.kind === "angular" && isStrong(this.density);
  }

  /** γ of a unit normal. For another vector, this grows with its length. */
  at(normal: ArrayLike<number>): number {
    const read = new Options("Anisotropy.at", { normal }, ["normal"]);
    return energyOf(this.density, read.vector("normal", this.dimension));
  }

  /**
   * The shape of least energy for its size: all x with x · n <= γ(n) for every n. It is scaled if
   * an `area` or `volume` is given. A surface has the triangles of `Surface.sphere`.
   */
  wulffShape(options: { center?: ArrayLike<number>; vertices: number; area?: number }): Curve;
  wulffShape(options: {
    center?: ArrayLike<number>;
    subdivisions: number;
    volume?: number;
  }): Surface;
  wulffShape(options: unknown): Curve | Surface {
    const gamma = (normal: readonly number[]): number => energyOf(this.density, normal);
    return this.dimension === 2 ? wulffCurve(gamma, options) : wulffSurface(gamma, options);
  }
}

/** γ of a vector of any length. */
export function energyOf(density: Density, normal: readonly number[]): number {
  return density.kind === "angular"
    ? angularEnergy(density, normal)
    : metricEnergy(density, normal);
}

function readExponent(read: Options<"exponent">): number {
  const exponent = read.number("exponent", 1);
  if (exponent >= 1) return exponent;
  throw read.invalid("exponent", "at least 1");
}

function areAxes(axes: unknown): boolean {
  if (!isList(axes) || !isList(axes[0]) || ![2, 3].includes(axes[0].length)) return false;
  const { length } = axes[0];
  return Array.from(axes).every((axis) => {
    const coordinates = isList(axis) ? Array.from(axis) : [];
    return (
      coordinates.length === length &&
      coordinates.every(Number.isFinite) &&
      coordinates.some(Boolean)
    );
  });
}

function wulffCurve(gamma: Energy, options: unknown): Curve {
  const read = new Options("wulffShape in the plane", options, ["center", "vertices", "area"]);
  const vertices = read.integer("vertices", 3);
  checkLimit(`${read.owner}: the number of vertices`, vertices, LIMITS.vertices);
  const { points, area } = Curve.fromPoints(wulffPoints(gamma, vertices));
  const scale = Math.sqrt(read.positive("area", area) / area);
  const center = read.vector("center", 2, [0, 0]);
  return Curve.fromPoints(points.map((x, k) => center[k % 2] + scale * x));
}

function wulffSurface(gamma: Energy, options: unknown): Surface {
  const read = new Options("wulffShape in space", options, ["center", "subdivisions", "volume"]);
  const sphere = Surface.sphere({ radius: 1, subdivisions: read.integer("subdivisions", 0) });
  const radii = Array.from({ length: sphere.vertexCount }, (_, vertex) =>
    wulffRadius(gamma, Array.from(pointAt(sphere.points, 3, vertex))),
  );
  const points = sphere.points.map((x, k) => radii[Math.floor(k / 3)] * x);
  const { volume } = Surface.fromTriangles(points, sphere.triangles);
  const scale = Math.cbrt(read.positive("volume", volume) / volume);
  const center = read.vector("center", 3, [0, 0, 0]);
  return Surface.fromTriangles(
    points.map((x, k) => center[k % 3] + scale * x),
    sphere.triangles,
  );
}
