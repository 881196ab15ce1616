import { flatten } from "../../geometry/coordinates.js";
import type { Curve } from "../../geometry/curve.js";
import { checkMesh, Mesh } from "../../geometry/mesh/mesh.js";
import type { Surface } from "../../geometry/surface.js";
import { weld } from "../../geometry/welding.js";
import { MeniscusError } from "../../support/error.js";
import { lazy } from "../../support/lazy.js";
import { Options } from "../../support/options.js";
import { regionsOfCut } from "../regions/cutting.js";
import { boundary } from "../regions/facets.js";
import { meshOf, type Phases, type Region } from "../regions/region.js";
import { Field } from "../spaces/field.js";
import { readDegree } from "../spaces/space.js";
import { contourOf } from "./contour.js";
import { type Divider, frontDivider, levelSetDivider } from "./knives.js";
import { orientIn } from "./open-front.js";
import { CombinedLevelSet, type LevelSet } from "./level-set.js";

/** The options of `cut`. */
export interface CutOptions {
  /** A level set is resolved to O(h^(order + 1)). By default it is 1, or the degree of a field. */
  order?: number;
  /** With order 1, the level set is linear on cells that are this many times finer. */
  subdivisions?: number;
  /** The time of the level set, and of the coefficients on these regions. */
  time?: number;
  /** For a curve or surface that ends on the walls, a point inside. By default that is the smaller part. */
  insidePoint?: ArrayLike<number>;
}

/** A mesh in two parts. What lies exactly on the interface is not inside. */
export interface Cut extends Phases {
  /** Its normal points from inside to outside. */
  readonly interface: Region;
  /**
   * The boundary of the inside, closed along the walls of the mesh. Its vertices lie between the
   * nodes of the level set, so it has straight sides whatever the order.
   */
  shape(): Curve | Surface;
  contains(point: ArrayLike<number>): boolean;
  /** @internal The level set on the whole mesh, as it was resolved. */
  levelSet(): Field<0>;
  /** @internal */
  containsEach(points: Float64Array): boolean[];
}

/**
 * Cuts a mesh by a level set, or exactly by a curve or surface. An open one must end on or beyond
 * the boundary.
 */
export function cut(mesh: Mesh, by: LevelSet | Curve | Surface, options: CutOptions = {}): Cut {
  checkMesh("cut: the mesh", mesh);
  const read = new Options("cut", options, ["order", "subdivisions", "time", "insidePoint"]);
  const time = read.has("time") ? read.number("time") : undefined;
  const front = by instanceof Mesh ? undefined : meshOf("cut", by);
  const combined = CombinedLevelSet.of(by);
  const subdivisions = readDegree(read, "subdivisions", 1);
  const degrees = combined.members.map((member) =>
    member instanceof Field ? member.space.degree : 1,
  );
  const order =
    read.has("order") || subdivisions > 1 ? readDegree(read, "order", 1) : Math.max(1, ...degrees);
  if (order > 1 && subdivisions > 1) {
    throw new MeniscusError("invalid-option", "cut: subdivisions go with order 1 only.");
  }
  const point = read.has("insidePoint") ? read.vector("insidePoint", mesh.dimension) : undefined;
  const divider: Divider = front
    ? frontDivider(mesh, front, () => orientIn(mesh, by as Curve | Surface, point))
    : levelSetDivider(mesh, combined, { degree: order * subdivisions, isCurved: order > 1, time });
  const regions = regionsOfCut(mesh, divider, { order: front ? 1 : order, time, front });
  const { inside } = regions;
  return {
    ...regions,
    contains: (point) => divider.contains(flatten("contains", "point", [point], mesh.dimension))[0],
    containsEach: divider.contains,
    levelSet: divider.levelSet,
    shape: lazy(() =>
      front && inside.cells.length > 0 && boundary(inside).cells.length === 0
        ? (by as Curve | Surface)
        : shapeOf(divider.levelSet(), !front && order > 1 && combined.members.length === 1),
    ),
  };
}

/** Whether some node of the level set is inside, as it must be for the cut to have a shape. */
export function hasInside({ values }: Field<0>): boolean {
  return values.some((value) => value < 0);
}

function shapeOf(levelSet: Field<0>, isCurved: boolean): Curve | Surface {
  if (levelSet.space.mesh?.dimension === 1) {
    throw new MeniscusError("unsupported", "A cut has a shape in two and three dimensions only.");
  }
  if (hasInside(levelSet)) return weld(contourOf(levelSet, isCurved));
  throw new MeniscusError(
    "degenerate-shape",
    "The cut has no shape, since no node of the mesh is inside. A level set is negative inside; " +
      "if it is so only between the nodes, refine the mesh.",
  );
}
