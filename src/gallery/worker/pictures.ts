// Turns a scene into what the page shows.
import { withDimension } from "../../geometry/coordinates.js";
import type { Shape } from "../../geometry/shape.js";
import { drawOnCanvas } from "../../view/canvas.js";
import { bandOf, channelsOf, colourBar, levelOf, rangeOf } from "../../view/colours.js";
import { documentOf } from "../../view/layout.js";
import type { Scene } from "../../view/scene.js";
import { toSvg } from "../../view/svg.js";
import { tilesOf } from "../../view/tiles.js";
import type { Display, Frame } from "../messages.js";

export interface Motif {
  readonly scene: Scene;
  /** The shape at the start. */
  readonly first?: Shape;
  readonly quantity?: string;
}

export function flatPicture({ scene, first, quantity }: Motif, display: Display): string {
  const { field, shape } = scene;
  const { width } = display;
  if (!field) {
    const isCurve = first && shape && shape.topology.kind !== "surface";
    return toSvg(isCurve ? [first, shape] : scene, { width });
  }
  // Without its mesh, the frame would follow a moving domain, and hide the motion.
  const { mesh, parts } = field.space;
  const isPart =
    parts.copies.length === 1 && parts.copies[0].region.cells.length < (mesh?.cellCount ?? 0);
  const hasMesh = mesh?.dimension === 2 && (display.showsMesh || isPart);
  return toSvg({ ...scene, mesh: hasMesh ? mesh : undefined }, { width, quantity });
}

export function render(motif: Motif, display: Display): Pick<Frame, "picture" | "solid"> {
  const { field, shape } = motif.scene;
  const bitmapOf = (picture: string): ImageBitmap => {
    const canvas = new OffscreenCanvas(1, 1);
    // This keeps the painting off the graphics card, which is slow at many small paths.
    canvas.getContext("2d", { willReadFrequently: true });
    drawOnCanvas(canvas, picture, display.scale);
    return canvas.transferToImageBitmap();
  };
  if (!display.hasSpace || shape?.dimension !== 3)
    return { picture: bitmapOf(flatPicture(motif, display)) };
  const regions = field?.space.parts.copies.map(({ region }) => region);
  if (regions?.[0].parts.kind !== "interface") {
    const { cells, kind } = shape.topology;
    const points = Float32Array.from(withDimension(shape.points, shape.dimension, 3));
    return { solid: { points, cells: Uint32Array.from(cells), isCurve: kind !== "surface" } };
  }
  const { points, values, ends } = tilesOf(regions, field);
  const range = rangeOf([values]);
  const fans = ends.flatMap((end, tile) => {
    const start = ends[tile - 1] ?? 0;
    return Array.from({ length: end - start - 2 }, (_, k) => [start, start + k + 1, start + k + 2]);
  });
  const colours = Array.from(values).flatMap((value) => channelsOf(bandOf(levelOf(value, range))));
  const bar = colourBar(range, motif.quantity ?? "", display.width);
  return {
    picture: bitmapOf(documentOf([bar], "", display.width)),
    solid: {
      points: Float32Array.from(points),
      cells: Uint32Array.from(fans.flat()),
      isCurve: false,
      colours: Uint8Array.from(colours),
    },
  };
}
