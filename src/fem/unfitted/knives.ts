// What cuts a mesh: level sets as piecewise polynomials, or a front.
import { type Knife, signedDistances, snapToZero } from "../../engine/cut.js";
import { concatenate } from "../../geometry/coordinates.js";
import { meshOfFront } from "../../geometry/mesh/front.js";
import type { Piece } from "../../geometry/topology.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import type { Point } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { lazy, lazyFor } from "../../support/lazy.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { evaluateAt, type Callback } from "../forms/callback.js";
import { interpolatedValues } from "../problems/interpolate.js";
import type { Knives } from "../regions/cutting.js";
import { gaussRule } from "../regions/rules.js";
import { Field } from "../spaces/field.js";
import { Space } from "../spaces/space.js";
import type { CombinedLevelSet } from "./level-set.js";

export interface Divider extends Knives {
  /** Whether each point lies inside. */
  contains(points: Float64Array): boolean[];
  /** One level set for it all. That of a front is its signed distance at the vertices. */
  levelSet(): Field<0>;
}

/**
 * The parts that all cut cells together may be split into, and the bounds for one cell. The most
 * goes by dimension, and is enough for a whole circle or sphere.
 */
const BUDGET = { total: 200_000, least: 16, most: [16, 2048, 16_384] };

const spaces = new WeakMap<Mesh, (degree: number) => Space<0>>();

function spaceOn(mesh: Mesh, degree: number): Space<0> {
  const ofDegree =
    spaces.get(mesh) ?? lazyFor((own: number) => Space.continuous(mesh, { degree: own }));
  spaces.set(mesh, ofDegree);
  return ofDegree(degree);
}

function valuesOf(space: Space<0>, levelSet: unknown, time?: number): Float64Array {
  const name = "cut: the level set";
  const [nodes] = space.parts.copies;
  if (levelSet instanceof Field && levelSet.rank === 0 && levelSet.space.size === space.size) {
    const [own] = levelSet.space.parts.copies;
    const isAlike =
      own?.region.mesh === space.mesh && own.isContinuous && own.lattice === nodes.lattice;
    if (isAlike && levelSet.slots.length === 1 && !levelSet.space.parts.time)
      return levelSet.values;
  }
  if (typeof levelSet !== "function") return interpolatedValues(name, space, levelSet, time);
  // A function gets the very coordinates of the vertices, so that it can vanish there exactly.
  const callback = { call: levelSet as (point: Point) => unknown, name, shape: [] };
  return callAtNodes(callback, nodes.places().points, nodes.region.mesh.dimension, time);
}

function callAtNodes(
  callback: Callback,
  points: Float64Array,
  d: number,
  time?: number,
): Float64Array {
  const values = new Float64Array(points.length / d);
  for (let i = 0, at = 0; i < values.length; i++, at += d) {
    const point = {
      x: points[at],
      y: d > 1 ? points[at + 1] : 0,
      z: d > 2 ? points[at + 2] : 0,
      t: time ?? 0,
    };
    evaluateAt(callback, point, values, i, 1);
  }
  return values;
}

/** With `isCurved`, the level sets are polynomials of the degree; else linear between its nodes. */
export function levelSetDivider(
  mesh: Mesh,
  combined: CombinedLevelSet,
  { degree, isCurved, time }: { degree: number; isCurved: boolean; time?: number },
): Divider {
  const space = spaceOn(mesh, degree);
  const { size } = space;
  const count = combined.members.length;
  checkLimit("cut: the number of values of the level sets", count * size, LIMITS.matrixEntries);
  const values = combined.members.map((member) => valuesOf(space, member, time));
  const levelSets = snapToZero(mesh, {
    degree,
    count,
    nodes: space.parts.copies[0].table.nodes,
    values: count === 1 ? values[0] : concatenate(values),
    program: Int32Array.from(combined.program),
  });
  const straight: Knife = { kind: "linear", levelSets };
  const curved = lazyFor((budget: number) =>
    lazyFor((points: number): Knife => ({
      kind: "curved",
      levelSets,
      gauss: gaussRule(points),
      budget,
    })),
  );
  const fields = lazy(() =>
    combined.members.map((_, k) =>
      Field.of(space, levelSets.values.subarray(k * size, (k + 1) * size)),
    ),
  );
  return {
    straight,
    curved: isCurved
      ? (wanted, unsure) => {
          const share = Math.floor(BUDGET.total / unsure);
          const budget = Math.max(BUDGET.least, Math.min(share, BUDGET.most[mesh.dimension - 1]));
          if (wanted === undefined) return curved(budget)(2);
          // Each axis that is swept over raises the degree of the next by one.
          return curved(budget)(Math.max(Math.ceil((wanted + mesh.dimension) / 2), degree + 1));
        }
      : undefined,
    contains(points) {
      const values = fields().map((field) => field.valuesAt(points));
      return Array.from(values[0], (_, i) => combined.evaluate(values.map((own) => own[i])) < 0);
    },
    levelSet: lazy(() => {
      const members = fields();
      if (combined.program.length === 1) return members[0];
      const valueAt = (i: number): number => combined.evaluate(members.map((own) => own.values[i]));
      return Field.of(
        space,
        new Float64Array(size).map((_, i) => valueAt(i)),
      );
    }),
  };
}

/** `orient` gives the front with the side that is to be inside. */
export function frontDivider(mesh: Mesh, given: Mesh, orient: () => Piece): Divider {
  if (given.dimension !== mesh.dimension) {
    const message = `cut: the mesh has ${mesh.dimension} dimensions, and the shape ${given.dimension}.`;
    throw new MeniscusError("invalid-option", message);
  }
  if (mesh.dimension === 3 && !mesh.isAffine) {
    const message =
      "cut: a surface can cut tetrahedra, and hexahedra with parallel sides. Use a level set.";
    throw new MeniscusError("unsupported", message);
  }
  const front = meshOfFront("cut", orient());
  const straight: Knife = { kind: "front", front };
  return {
    straight,
    contains: (points) => Array.from(signedDistances(front, points), (distance) => distance < 0),
    levelSet: lazy(() => {
      const space = spaceOn(mesh, 1);
      return Field.of(space, signedDistances(front, space.points));
    }),
  };
}
