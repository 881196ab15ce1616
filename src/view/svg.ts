import type { Shape } from "../geometry/shape.js";
import { MeniscusError } from "../support/error.js";
import { Options } from "../support/options.js";
import { fitToPanel, turnToViewer, type Viewpoint } from "./camera.js";
import { colourBar, type Range, rangeOf } from "./colours.js";
import { drawCurve, strokeOf } from "./drawing.js";
import { drawGraph } from "./graph.js";
import { type Block, documentOf, legend, MARGIN, rows, shifted, text } from "./layout.js";
import { type Panel, panelOf, type Scene, sceneOf, type Subject } from "./scene.js";

/** The options of `toSvg`. */
export interface SvgOptions {
  title?: string;
  /** One for each snapshot. */
  labels?: readonly string[];
  /** In pixels, 720 by default. The height follows from what is drawn. */
  width?: number;
  /** The axis that points up in space: z by default, though OBJ files usually mean y. */
  up?: "y" | "z";
  /** The direction from which shapes in space are seen, in radians. */
  azimuth?: number;
  elevation?: number;
  /** The values at the ends of the colour bar; by default the least and the greatest. */
  range?: readonly [number, number];
  /** The text beside the colour bar. */
  quantity?: string;
}

const NAMES = [
  "title",
  "labels",
  "width",
  "up",
  "azimuth",
  "elevation",
  "range",
  "quantity",
] as const;

interface Settings {
  readonly labels: string[];
  readonly width: number;
  readonly view: Viewpoint;
  readonly range?: Range;
  readonly quantity: string;
}

/**
 * A picture of a shape, a field, a mesh or a scene of them, or of several snapshots in order. Curves
 * and graphs are drawn over one another, and all else side by side at one scale.
 */
export function toSvg(subjects: Subject | readonly Subject[], options: SvgOptions = {}): string {
  const read = new Options("toSvg", options, NAMES);
  const scenes = [subjects].flat().map(sceneOf);
  if (scenes.length === 0)
    throw new MeniscusError("invalid-option", "toSvg needs something to draw.");
  const settings = readSettings(read, scenes.length);
  const curves = scenes.map(bareCurveOf).filter((curve) => curve !== undefined);
  const blocks =
    curves.length === scenes.length
      ? overlay(curves, settings)
      : arrange(
          scenes.map((scene) => panelOf(scene, settings.view)),
          settings,
        );
  return documentOf(blocks, read.string("title", ""), settings.width);
}

function readSettings(read: Options<(typeof NAMES)[number]>, count: number): Settings {
  const fits = (value: unknown): boolean => Array.isArray(value) && value.length === count;
  const [low, high] = read.vector("range", 2, [0, 1]);
  if (!(low < high)) throw read.invalid("range", "a low and then a high value");
  return {
    labels: read.matching<unknown[]>("labels", "one text for each snapshot", fits, []).map(String),
    width: read.integer("width", 100, 720),
    view: {
      up: read.choice("up", ["y", "z"], "z"),
      azimuth: read.number("azimuth", -1.05),
      elevation: read.number("elevation", 0.4),
    },
    range: read.has("range") ? [low, high] : undefined,
    quantity: read.string("quantity", ""),
  };
}

function bareCurveOf({ shape, field, mesh, arrows }: Scene): Shape | undefined {
  return (field ?? mesh ?? arrows) || shape?.topology.kind === "surface" ? undefined : shape;
}

/** From 0 for the first snapshot to 1 for the last. */
function ageOf(k: number, count: number): number {
  return count > 1 ? k / (count - 1) : 1;
}

function overlay(curves: Shape[], { labels, width, view }: Settings): Block[] {
  const clouds = curves.map((curve) => turnToViewer(curve, view));
  const height = fitToPanel(clouds, width, MARGIN);
  const markup = curves.map((curve, k) => drawCurve(curve, clouds[k], ageOf(k, curves.length)));
  const keys = legend(labels, (k) => strokeOf(ageOf(k, curves.length)), width);
  return [{ markup: markup.join("\n"), height }, ...keys];
}

function arrange(panels: Panel[], settings: Settings): Block[] {
  const { labels, width } = settings;
  const fields = panels.map(({ colours }) => colours).filter((tiles) => tiles !== undefined);
  if (panels.every(({ isGraph }) => isGraph)) {
    const colourOf = (k: number): string => strokeOf(ageOf(k, panels.length));
    const traces = fields.map(({ points, values }, k) => ({
      x: points.filter((_, at) => at % 3 === 0),
      y: values,
      colour: colourOf(k),
    }));
    return [drawGraph(traces, width, settings.range), ...legend(labels, colourOf, width)];
  }
  const range = settings.range ?? rangeOf(fields.map(({ values }) => values));
  const bar = fields.length > 0 ? [colourBar(range, settings.quantity, width)] : [];
  return [...sideBySide(panels, range, settings), ...bar];
}

function sideBySide(panels: Panel[], range: Range, { labels, width }: Settings): Block[] {
  const perRow = Math.ceil(Math.sqrt(panels.length));
  const across = width / perRow;
  const height = fitToPanel(
    panels.flatMap(({ clouds }) => clouds),
    across,
    Math.min(MARGIN, across / 10),
  );
  const pictures = panels.map(
    (panel, k) =>
      panel.paint(range) +
      (labels[k] ? shifted(0, height - MARGIN, text(labels[k], across / 2)) : ""),
  );
  return rows(pictures, perRow, across, height + (labels.length > 0 ? MARGIN : 0), width);
}
