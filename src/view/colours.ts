// Values as colours.
import { element } from "../support/markup.js";
import { type Block, text } from "./layout.js";

/** Evenly spaced samples of viridis (van der Walt and Smith, CC0). */
const VIRIDIS = [
  [68, 1, 84],
  [71, 45, 123],
  [59, 82, 139],
  [44, 114, 142],
  [33, 145, 140],
  [40, 174, 128],
  [94, 201, 98],
  [173, 220, 48],
  [253, 231, 37],
];

export const BANDS = 24;

/** The values that the ends of a scale stand for. */
export type Range = readonly [low: number, high: number];

/** A range that is wider than rounding error. */
export function rangeOf(lists: readonly Iterable<number>[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  return high - low > 1e-12 * size ? [low, high] : [low - (size || 1) / 2, high + (size || 1) / 2];
}

/** A value in units of bands. */
export function levelOf(value: number, [low, high]: Range): number {
  return (BANDS * (value - low)) / (high - low);
}

export function bandOf(level: number): number {
  return Math.max(0, Math.min(BANDS - 1, Math.floor(level)));
}

/** Red, green and blue, from 0 to 255. */
export function channelsOf(band: number): number[] {
  const place = ((band + 0.5) / BANDS) * (VIRIDIS.length - 1);
  const [from, to] = VIRIDIS.slice(Math.floor(place));
  return from.map((own, k) => own + (place % 1) * (to[k] - own));
}

export function colourOf(band: number, brightness = 1): string {
  const channels = channelsOf(band).map((channel) => Math.round(brightness * channel));
  return `rgb(${channels.join(",")})`;
}

/** Round numbers within a range, with their labels. */
export function ticksOf([low, high]: Range): [number, string][] {
  const rough = (high - low) / 6;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => {
    const value = Number(((first + k) * step).toPrecision(14));
    const isPlain = value === 0 || (step >= 1e-4 && step < 1e5);
    return [value, isPlain ? String(value) : value.toExponential()];
  });
}

export function colourBar(range: Range, label: string, width: number): Block {
  const [left, length] = [0.2 * width, 0.6 * width];
  const bands = Array.from({ length: BANDS }, (_, band) => {
    const x = left + (band * length) / BANDS;
    return element("path", { d: `M${x} 4H${left + length}v12H${x}Z`, fill: colourOf(band) });
  });
  const ticks = ticksOf(range).map(([value, name]) => {
    const x = left + (length * levelOf(value, range)) / BANDS;
    return element("path", { d: `M${x} 16v4`, stroke: "#223" }) + text(name, x, { y: 34 });
  });
  const name = text(label, left - 10, { y: 15, "text-anchor": "end" });
  return { markup: [...bands, ...ticks, name].join(""), height: 46 };
}
