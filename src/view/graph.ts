// Lines in a pair of axes.
import { element } from "../support/markup.js";
import { type Range, rangeOf, ticksOf } from "./colours.js";
import { type Block, MARGIN, text } from "./layout.js";

const ROOM_FOR_TICKS = { left: 70, below: 30 };

/** Straight segments: entries 2k and 2k + 1 are the ends of one. */
export interface Trace {
  readonly x: ArrayLike<number> & Iterable<number>;
  readonly y: ArrayLike<number> & Iterable<number>;
  readonly colour: string;
}

/** `aspect` is the height over the width. */
export function drawGraph(
  traces: readonly Trace[],
  width: number,
  range?: Range,
  aspect = 0.5,
): Block {
  const across = rangeOf(traces.map(({ x }) => x));
  const upward = range ?? rangeOf(traces.map(({ y }) => y));
  const [left, right, top, bottom] = [
    ROOM_FOR_TICKS.left,
    width - 2 * MARGIN,
    MARGIN,
    aspect * width,
  ];
  const share = (value: number, [low, high]: Range): number => (value - low) / (high - low);
  const toX = (x: number): number => Number((left + (right - left) * share(x, across)).toFixed(2));
  const toY = (y: number): number =>
    Number((bottom + (top - bottom) * share(y, upward)).toFixed(2));
  const rule = (d: string): string => element("path", { d, stroke: "#dde" });
  const axes = [
    ...ticksOf(across).map(
      ([x, name]) => rule(`M${toX(x)} ${top}V${bottom}`) + text(name, toX(x), { y: bottom + 20 }),
    ),
    ...ticksOf(upward).map(
      ([y, name]) =>
        rule(`M${left} ${toY(y)}H${right}`) +
        text(name, left - 8, { y: toY(y) + 4, "text-anchor": "end" }),
    ),
  ];
  const lines = traces.map(({ x, y, colour }) => {
    const d = Array.from(x, (own, k) => `${k % 2 ? "L" : "M"}${toX(own)} ${toY(y[k])}`).join("");
    const style = { "stroke-width": 2, "stroke-linecap": "round", fill: "none" };
    return element("path", { d, stroke: colour, ...style });
  });
  return {
    markup: [...axes, ...lines].join("\n"),
    height: Math.ceil(bottom + ROOM_FOR_TICKS.below),
  };
}
