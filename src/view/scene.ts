// What one panel of a picture shows.
import { type Places, regionsOf } from "../fem/regions/cells.js";
import { isPhases, Region } from "../fem/regions/region.js";
import { Field } from "../fem/spaces/field.js";
import { Mesh } from "../geometry/mesh/mesh.js";
import { checkShape, type Shape } from "../geometry/shape.js";
import { Options } from "../support/options.js";
import { arrowsOf } from "./arrows.js";
import { turnToViewer, type Viewpoint } from "./camera.js";
import type { Range } from "./colours.js";
import { drawCurve, drawOutline, drawSurface } from "./drawing.js";
import { paintArrows, paintEdges, paintValues } from "./painting.js";
import { type Tiles, tilesOf } from "./tiles.js";

/** Things that are drawn over one another. Solid cells in space are shown by a slice. */
export interface Scene {
  /** As colours. Of a vector, the length is shown. */
  field?: Field;
  /** The edges of a mesh, a region or a cut. */
  mesh?: Places;
  arrows?: Field<1>;
  shape?: Shape;
}

export type Subject = Shape | Field | Places | Scene;

export interface Panel {
  /** The points of everything, which are moved to pixels before `paint` is called. */
  readonly clouds: Float64Array[];
  readonly colours?: Tiles;
  /** Whether the field is a function of x alone. */
  readonly isGraph: boolean;
  paint(range: Range): string;
}

/** For the inside and the outside of a cut. */
const TINTS = ["#cfe3f5", "#f6f6f2"];

export function sceneOf(subject: unknown): Scene {
  if (subject instanceof Field) return { field: subject };
  if (subject instanceof Mesh || subject instanceof Region || isPhases(subject))
    return { mesh: subject };
  if (Object(subject).constructor !== Object || !subject)
    return { shape: checkShape("toSvg: each shape", subject) };
  const read = new Options("toSvg: a scene", subject, ["field", "mesh", "arrows", "shape"]);
  for (const name of ["field", "arrows"] as const) {
    const value = read.raw(name);
    if (read.has(name) && !(value instanceof Field && value.space.mesh))
      throw read.invalid(name, "a Field on a mesh");
  }
  if (read.has("shape") || Object.values(subject).every((value) => value === undefined)) {
    checkShape("toSvg: the shape of a scene", read.raw("shape"));
  }
  return subject;
}

export function panelOf({ field, mesh, arrows, shape }: Scene, view: Viewpoint): Panel {
  const turned = (tiles: Tiles): Tiles =>
    tiles.isSpatial
      ? { ...tiles, points: turnToViewer({ points: tiles.points, dimension: 3 }, view) }
      : tiles;
  const regions = field?.space.parts.copies.map(({ region }) => region);
  const colours = regions && turned(tilesOf(regions, field));
  const edges = mesh ? regionsOf("toSvg: the mesh", mesh).map((own) => turned(tilesOf([own]))) : [];
  const tips = arrows && arrowsOf(arrows);
  const isOverlaid = Boolean(colours ?? mesh ?? tips);
  // A surface would hide a slice, or its own colours.
  const shown = isOverlaid && shape?.dimension !== 2 ? undefined : shape;
  const outline = shown && turnToViewer(shown, view);
  const drawShape = (own: Shape, points: Float64Array): string => {
    if (own.topology.kind === "surface") return drawSurface(own, points);
    return isOverlaid ? drawOutline(own, points) : drawCurve(own, points, 1);
  };
  const hasOwnCurve =
    regions?.[0].parts.kind === "interface" || field?.space.mesh?.shape.dimension === 1;
  return {
    colours,
    isGraph: field?.space.mesh?.dimension === 1,
    clouds: [colours?.points, ...edges.map(({ points }) => points), tips, outline].filter(
      (cloud) => cloud !== undefined,
    ),
    paint: (range) =>
      [
        colours && paintValues(colours, range),
        ...edges.map((tiles, k) => paintEdges(tiles, colours ? "none" : TINTS[k % 2])),
        tips && paintArrows(tips),
        shown && outline && !hasOwnCurve && drawShape(shown, outline),
      ]
        .filter(Boolean)
        .join("\n"),
  };
}
