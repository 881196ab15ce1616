// What the checks of the geometric flows share.
import { Curve, type Simulation } from "meniscus";
import { type Figure, near, order, type Source } from "./paper.js";

/** The shape that a simulation has at some time. */
export function shapeAt<S>(flow: Simulation<S, unknown, unknown>, until: number): S {
  const { status } = flow.run({ until });
  if (status !== "done") throw new Error(`The run ended with "${status}" at t = ${flow.time}.`);
  return flow.shape;
}

/** A figure that must agree with all of its printed digits, but for one unit of the last. */
export function toDigits(
  label: string,
  ours: number,
  reference: number,
  digits: number,
  source: Source = "published",
): Figure {
  const absolute = 10 ** (Math.floor(Math.log10(Math.abs(reference))) - digits + 1);
  return near(label, ours, reference, { absolute }, source);
}

/** The distance between each item and the next. */
export function successive<T>(items: T[], distance: (a: T, b: T) => number): number[] {
  return items.slice(1).map((item, k) => distance(items[k], item));
}

/** The order of convergence from the first error to the last, with `ratio` between neighbours. */
export function meanOrder(errors: number[], ratio = 2): number {
  return order(errors[0], errors[errors.length - 1], ratio ** (errors.length - 1));
}

/** The angle 2πρ + 0.1 sin 2πρ, which spreads vertices unevenly round a circle. */
export function unevenAngle(rho: number): number {
  return 2 * Math.PI * rho + 0.1 * Math.sin(2 * Math.PI * rho);
}

export function unevenCircle(vertices: number): Curve {
  const path = (rho: number): number[] => [Math.cos(unevenAngle(rho)), Math.sin(unevenAngle(rho))];
  return Curve.parametric({ path, vertices });
}

/** A figure of eight whose right lobe is twice the size of the left. */
export function lemniscate(vertices: number): Curve {
  const path = (rho: number): number[] => {
    const [cos, sin] = [Math.cos(2 * Math.PI * rho), Math.sin(2 * Math.PI * rho)];
    const size = (cos > 0 ? 2 : 1) / (1 + sin * sin);
    return [size * cos, size * cos * sin];
  };
  return Curve.parametric({ path, vertices });
}

/** The distance of each vertex of a plane curve from the origin. */
export function radii({ points, vertexCount }: Curve): number[] {
  return Array.from({ length: vertexCount }, (_, i) =>
    Math.hypot(points[2 * i], points[2 * i + 1]),
  );
}

export function largestGap(values: Iterable<number>, exact: number): number {
  return Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value - exact)), 0);
}

/** Runs to some time, and gives the greatest rise of the energy in one step, relative to it. */
export function largestRise(
  flow: Simulation<unknown, unknown, { energy: number }>,
  until: number,
  onStep?: () => void,
): number {
  let last = flow.measure().energy;
  let most = -Infinity;
  flow.run({
    until,
    onStep() {
      const { energy } = flow.measure();
      most = Math.max(most, energy / last - 1);
      last = energy;
      onStep?.();
    },
  });
  return most;
}

/** What rounding can add to an energy. */
export const ROUNDING = 1e-14;
