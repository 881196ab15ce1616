// Paints our own pictures on a canvas. They use a small part of SVG, which needs no document, so
// this works at once, and in a worker too.
import { MeniscusError } from "../support/error.js";
import { unescapeXml } from "../support/markup.js";

type Style = Readonly<Record<string, string | undefined>>;
type Pen = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

const TAG = /<(\/?)(\w+)([^>]*)>([^<]*)/g;
const ALIGNMENTS: Record<string, CanvasTextAlign> = {
  start: "left",
  middle: "center",
  end: "right",
};

/** Draws a picture from `toSvg` or `plotHistory`. The canvas takes its size, times `scale`. */
export function drawOnCanvas(
  canvas: HTMLCanvasElement | OffscreenCanvas,
  picture: string,
  scale = 1,
): void {
  const pen = canvas?.getContext?.("2d") as Pen | null | undefined;
  if (
    !pen ||
    typeof picture !== "string" ||
    !picture.startsWith("<svg") ||
    !(scale > 0 && scale < Infinity)
  ) {
    const message =
      "drawOnCanvas takes a canvas that can draw in 2D, a picture from toSvg or plotHistory, and a positive scale.";
    throw new MeniscusError("invalid-option", message);
  }
  const styles: Style[] = [{}];
  for (const [, isEnd, name, attributes, content] of picture.matchAll(TAG)) {
    if (isEnd) {
      if (name === "g" && styles.pop()) pen.restore();
      continue;
    }
    const own = Object.fromEntries(
      Array.from(attributes.matchAll(/([\w-]+)="([^"]*)"/g), ([, key, value]) => [key, value]),
    );
    const style = { ...styles[styles.length - 1], ...own };
    if (name === "svg") {
      [canvas.width, canvas.height] = [own.width, own.height].map((size) =>
        Math.round(scale * Number(size)),
      );
      pen.scale(scale, scale);
    } else if (name === "g") {
      const [x = 0, y = 0] = own.transform?.match(/[-+.\de]*\d/g)?.map(Number) ?? [];
      pen.save();
      pen.translate(x, y);
    } else if (name === "text") {
      write(pen, unescapeXml(content), style);
    } else if (name !== "title") {
      paint(pen, new Path2D(own.d ?? `M0 0H${own.width}V${own.height}H0Z`), style);
    }
    if (name === "svg" || name === "g") styles.push(style);
  }
}

function paint(pen: Pen, path: Path2D, style: Style): void {
  const { fill = "black", stroke = "none" } = style;
  pen.fillStyle = fill;
  pen.globalAlpha = Number(style["fill-opacity"] ?? 1);
  if (fill !== "none") pen.fill(path, style["fill-rule"] === "evenodd" ? "evenodd" : "nonzero");
  pen.strokeStyle = stroke;
  pen.globalAlpha = Number(style["stroke-opacity"] ?? 1);
  pen.lineWidth = Number(style["stroke-width"] ?? 1);
  pen.lineJoin = "round";
  pen.lineCap = style["stroke-linecap"] === "round" ? "round" : "butt";
  if (stroke !== "none") pen.stroke(path);
}

function write(pen: Pen, content: string, style: Style): void {
  pen.globalAlpha = 1;
  pen.fillStyle = style.fill ?? "black";
  pen.font = `${style["font-size"]}px ${style["font-family"]}`;
  pen.textAlign = ALIGNMENTS[style["text-anchor"] ?? "start"];
  pen.fillText(content, Number(style.x), Number(style.y));
}
