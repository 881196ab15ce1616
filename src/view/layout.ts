// Text, and blocks that are stacked into a picture.
import { element, escapeXml } from "../support/markup.js";

export const MARGIN = 16;
export const TEXT_HEIGHT = 28;

/** Markup, and the height that it takes. */
export interface Block {
  readonly markup: string;
  readonly height: number;
}

/** Lays items of one size out in centred rows. */
export function rows(
  items: string[],
  perRow: number,
  across: number,
  height: number,
  width: number,
): Block[] {
  return Array.from({ length: Math.ceil(items.length / perRow) }, (_, row) => {
    const own = items.slice(row * perRow, (row + 1) * perRow);
    const left = (width - own.length * across) / 2;
    return { markup: own.map((item, k) => shifted(left + k * across, 0, item)).join("\n"), height };
  });
}

export function shifted(x: number, y: number, markup: string): string {
  return element("g", { transform: `translate(${x} ${y})` }, markup);
}

export function text(
  content: string,
  x: number,
  style: Record<string, string | number> = {},
): string {
  const attributes = { x, y: 20, fill: "#223", "text-anchor": "middle", ...style };
  return element("text", attributes, escapeXml(content));
}

const LABEL_WIDTH = 110;

/** Labels beside lines of their colours. */
export function legend(labels: string[], colourOf: (k: number) => string, width: number): Block[] {
  const keys = labels.map((label, k) => {
    const swatch = element("path", { d: "M8 15h14", stroke: colourOf(k), "stroke-width": 3 });
    return swatch + text(label, 27, { "text-anchor": "start" });
  });
  const perRow = Math.max(1, Math.floor(width / LABEL_WIDTH));
  return rows(keys, perRow, LABEL_WIDTH, TEXT_HEIGHT, width);
}

export function documentOf(blocks: readonly Block[], title: string, width: number): string {
  const heading = { markup: text(title, width / 2, { "font-size": 17 }), height: TEXT_HEIGHT };
  let height = 0;
  const content = [...(title ? [heading] : []), ...blocks].map((block) => {
    height += block.height;
    return shifted(0, height - block.height, block.markup);
  });
  if (title) content.unshift(element("title", {}, escapeXml(title)));
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": "sans-serif",
    "font-size": 13,
  };
  const background = element("rect", { width, height, fill: "white" });
  return `${element("svg", attributes, [background, ...content].join("\n"))}\n`;
}
