// Drawing a curve with a finger or a mouse.
import { area, EndType, FillRule, inflatePaths, JoinType, union } from "clipper2-ts";
import { writeCsv } from "../../io/csv.js";

type Pixel = { x: number; y: number };

/** The clipping library counts in whole numbers. */
const SUBPIXELS = 64;
/** In pixels: the length of an edge, and the area of a loop that is only a slip of the hand. */
const SPACING = 5;
const LEAST_AREA = 300;

/** Calls back with the outline of each stroke, as CSV. A stroke may cross itself. */
export function listenForStrokes(canvas: HTMLCanvasElement, done: (outline: string) => void): void {
  let stroke: Pixel[] | undefined;
  canvas.onpointerdown = ({ pointerId, offsetX: x, offsetY: y }) => {
    canvas.setPointerCapture(pointerId);
    [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight];
    stroke = [{ x, y }];
  };
  canvas.onpointermove = ({ offsetX: x, offsetY: y }) => {
    if (stroke?.push({ x, y })) paint(canvas, stroke);
  };
  canvas.onpointerup = () => {
    const loops = loopsOf(stroke ?? []);
    stroke = undefined;
    paint(canvas, []);
    const rows = loops.flatMap((own, loop) =>
      own.map(({ x, y }) => ({ x: x / 100, y: -y / 100, loop })),
    );
    if (rows.length > 0) done(writeCsv(rows));
  };
}

function paint(canvas: HTMLCanvasElement, stroke: Pixel[]): void {
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.reset();
  Object.assign(pen, { strokeStyle: "#1565c0", fillStyle: "#1565c01f", lineWidth: 2.5 });
  for (const { x, y } of stroke) pen.lineTo(x, y);
  pen.fill();
  pen.stroke();
}

function loopsOf(stroke: Pixel[]): Pixel[][] {
  const scaled = (path: Pixel[], factor: number): Pixel[] =>
    path.map(({ x, y }) => ({ x: x * factor, y: y * factor }));
  const whole = scaled(stroke, SUBPIXELS).map(({ x, y }) => ({ x: x | 0, y: y | 0 }));
  // Where the stroke crosses itself, its loops would touch. A pen of some width joins them.
  const filled = union([whole], FillRule.NonZero);
  return inflatePaths(filled, SPACING * SUBPIXELS, JoinType.Round, EndType.Polygon)
    .filter((path) => Math.abs(area(path)) > LEAST_AREA * SUBPIXELS ** 2)
    .map((path) => evenlySpaced(scaled(path, 1 / SUBPIXELS)));
}

function evenlySpaced(loop: Pixel[]): Pixel[] {
  const points: Pixel[] = [];
  let ahead = SPACING / 2;
  loop.forEach((from, k) => {
    const to = loop[(k + 1) % loop.length];
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    for (; ahead < length; ahead += SPACING) {
      const share = ahead / length;
      points.push({ x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
    }
    ahead -= length;
  });
  return points;
}
