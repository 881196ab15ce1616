// A level set as a continuous field on a whole mesh of simplices.
import { signedDistances } from "../../engine/cut.js";
import { Expression } from "../../fem/forms/expression.js";
import { interpolatedValues } from "../../fem/problems/interpolate.js";
import { Field } from "../../fem/spaces/field.js";
import type { Nodes } from "../../fem/spaces/nodes.js";
import { Space } from "../../fem/spaces/space.js";
import { cut, type Cut } from "../../fem/unfitted/cut.js";
import { CombinedLevelSet, type LevelSet } from "../../fem/unfitted/level-set.js";
import { orientIn } from "../../fem/unfitted/open-front.js";
import { Curve } from "../../geometry/curve.js";
import { meshOfFront } from "../../geometry/mesh/front.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { Surface } from "../../geometry/surface.js";
import { MeniscusError } from "../../support/error.js";
import type { Options } from "../../support/options.js";
import { unsupported } from "../front/options.js";

/** A shape stands for its signed distance. */
export type GivenLevelSet = LevelSet | Curve | Surface;

export function isShape(value: unknown): value is Curve | Surface {
  return value instanceof Curve || value instanceof Surface;
}

export function readGivenLevelSet(read: Options<"levelSet">, mesh: Mesh): GivenLevelSet {
  if (mesh.shape.isBox || mesh.dimension === 1) {
    throw unsupported(read, "a level set needs a mesh of triangles or tetrahedra.");
  }
  const isLevelSet = (value: unknown): boolean =>
    typeof value === "function" ||
    (value instanceof Expression && value.rank === 0) ||
    value instanceof CombinedLevelSet ||
    (isShape(value) && value.topology.dimension === mesh.dimension);
  const expected = `a function of { x, y, z }, a field, or a shape in ${mesh.dimension} dimensions`;
  return read.matching("levelSet", expected, isLevelSet);
}

export function interpolateLevelSet(
  owner: string,
  mesh: Mesh,
  given: GivenLevelSet,
  degree: number,
): Field<0> {
  if (given instanceof CombinedLevelSet)
    return cut(mesh, given, { subdivisions: degree }).levelSet();
  const space = Space.continuous(mesh, { degree });
  const values = isShape(given)
    ? signedDistances(meshOfFront(owner, orientIn(mesh, given)), space.points)
    : interpolatedValues(`${owner}: levelSet`, space, given, 0);
  return Field.of(space, values);
}

export function checkInterface(owner: string, { values }: Field<0>): void {
  const hasInside = values.some((value) => value < 0);
  if (hasInside && values.some((value) => value >= 0)) return;
  throw new MeniscusError(
    "degenerate-shape",
    `${owner}: the level set is negative at ${hasInside ? "every" : "no"} node, so there is no ` +
      "interface. It must be negative inside; if the shape lies between the nodes, refine the mesh.",
  );
}

export function nodesOf({ space }: Field): Nodes {
  return space.parts.copies[0];
}

const cuts = new WeakMap<Field<0>, Cut>();

/** By Γ_h, the zero set of the function that is linear between the nodes. */
export function cutBy(phi: Field<0>): Cut {
  const parts =
    cuts.get(phi) ??
    cut(nodesOf(phi).region.mesh, phi, { order: 1, subdivisions: phi.space.degree });
  cuts.set(phi, parts);
  return parts;
}
