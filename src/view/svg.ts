import { checkShape, type Shape } from "../geometry/shape.js";
import { MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import { fitToPanel, turnToViewer } from "./camera.js";
import { drawCurve, drawSurface, strokeOf } from "./drawing.js";
import { element, escapeXml } from "../support/markup.js";

export interface SvgOptions {
  title?: string;
  /** One for each shape. */
  labels?: readonly string[];
  /** In pixels, 720 by default. The height follows from the shapes. */
  width?: number;
  /** The axis that points up in space: z by default, though OBJ files usually mean y. */
  up?: "y" | "z";
  /** The direction from which shapes in space are seen, in radians. */
  azimuth?: number;
  elevation?: number;
}

const MARGIN = 16;
const TEXT_HEIGHT = 28;
const LABEL_WIDTH = 110;

/** Markup, and the height that it takes. */
interface Block {
  readonly markup: string;
  readonly height: number;
}

/**
 * A picture of a shape, or of several snapshots in order. Curves are drawn over one another, and
 * surfaces side by side at one scale.
 */
export function toSvg(shapes: Shape | readonly Shape[], options: SvgOptions = {}): string {
  const read = new Options("toSvg", options, [
    "title",
    "labels",
    "width",
    "up",
    "azimuth",
    "elevation",
  ]);
  const list = [shapes].flat().map((shape) => checkShape("toSvg: each shape", shape));
  if (list.length === 0) throw new MeniscusError("invalid-option", "toSvg needs a shape to draw.");
  const fits = (value: unknown): boolean => Array.isArray(value) && value.length === list.length;
  const labels = read
    .matching<unknown[]>("labels", "one text for each shape", fits, [])
    .map(String);
  const title = read.string("title", "");
  const width = read.integer("width", 100, 720);
  const view = {
    up: read.choice("up", ["y", "z"], "z"),
    azimuth: read.number("azimuth", -1.05),
    elevation: read.number("elevation", 0.4),
  };

  const clouds = list.map((shape) => turnToViewer(shape, view));
  const arrange = list.every(({ topology }) => topology.kind !== "surface") ? overlay : sideBySide;
  const blocks = arrange(list, clouds, labels, width);
  if (title)
    blocks.unshift({ markup: text(title, width / 2, { "font-size": 17 }), height: TEXT_HEIGHT });

  let height = 0;
  const content = blocks.map((block) => {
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

function overlay(
  curves: Shape[],
  clouds: Float64Array[],
  labels: string[],
  width: number,
): Block[] {
  const height = fitToPanel(clouds, width, MARGIN);
  const age = (k: number): number => (curves.length > 1 ? k / (curves.length - 1) : 1);
  const markup = curves.map((curve, k) => drawCurve(curve, clouds[k], age(k))).join("\n");
  const keys = labels.map((label, k) => {
    const swatch = element("path", { d: "M8 15h14", stroke: strokeOf(age(k)), "stroke-width": 3 });
    return swatch + text(label, 27, { "text-anchor": "start" });
  });
  const perRow = Math.max(1, Math.floor(width / LABEL_WIDTH));
  return [{ markup, height }, ...rows(keys, perRow, LABEL_WIDTH, TEXT_HEIGHT, width)];
}

function sideBySide(
  shapes: Shape[],
  clouds: Float64Array[],
  labels: string[],
  width: number,
): Block[] {
  const perRow = Math.ceil(Math.sqrt(shapes.length));
  const panel = width / perRow;
  const height = fitToPanel(clouds, panel, Math.min(MARGIN, panel / 10));
  const panels = shapes.map((shape, k) => {
    const isCurve = shape.topology.kind !== "surface";
    const picture = isCurve ? drawCurve(shape, clouds[k], 1) : drawSurface(shape, clouds[k]);
    return picture + (labels[k] ? shifted(0, height - MARGIN, text(labels[k], panel / 2)) : "");
  });
  return rows(panels, perRow, panel, height + (labels.length > 0 ? MARGIN : 0), width);
}

/** Lays items of one size out in centred rows. */
function rows(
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

function shifted(x: number, y: number, markup: string): string {
  return element("g", { transform: `translate(${x} ${y})` }, markup);
}

function text(content: string, x: number, style: Record<string, string | number> = {}): string {
  const attributes = { x, y: 20, fill: "#223", "text-anchor": "middle", ...style };
  return element("text", attributes, escapeXml(content));
}
