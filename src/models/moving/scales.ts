// The sizes of a problem beside its interface, from which the defaults of a step are set.
import { draw } from "../../fem/drawing.js";
import { abs, dot, norm, scalar } from "../../fem/forms/algebra.js";
import { cellSize, normal } from "../../fem/forms/calculus.js";
import type { Region } from "../../fem/regions/region.js";
import type { Scalar, Transport } from "./forms.js";

/** Each is the largest on the interface, and zero if there is none. */
export interface Scales {
  readonly diffusivity: number;
  readonly speed: number;
  readonly normalSpeed: number;
  /** The number of cells that the interface crosses in unit time. */
  readonly crossingRate: number;
  readonly cellSize: number;
}

/** The largest value of each of some expressions at the corners of the pieces of some regions. */
export function largestOn(
  regions: readonly Region[],
  expressions: readonly Scalar[],
  time?: number,
): number[] {
  const largest = expressions.map(() => 0);
  for (const region of regions) {
    const d = region.mesh.dimension;
    for (const { samples } of draw(region, expressions, { subdivisions: 1, time })) {
      for (let at = d; at < samples.length; at += d + largest.length) {
        for (let k = 0; k < largest.length; k++) largest[k] = Math.max(largest[k], samples[at + k]);
      }
    }
  }
  return largest;
}

/** The coefficients are taken at some time, or by default at that of each interface. */
export function scalesOn(
  interfaces: readonly Region[],
  transport: Transport,
  time?: number,
): Scales {
  const across = abs(dot(transport.velocity, normal));
  const [diffusivity, speed, normalSpeed, crossingRate, size] = largestOn(
    interfaces,
    [
      scalar(transport.diffusivity),
      norm(transport.velocity),
      across,
      across.over(cellSize),
      cellSize,
    ],
    time,
  );
  return { diffusivity, speed, normalSpeed, crossingRate, cellSize: size };
}
