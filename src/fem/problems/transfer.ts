import { overlappingCells } from "../../geometry/mesh/adaptation.js";
import { Mesh } from "../../geometry/mesh/mesh.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { describe } from "../../support/wording.js";
import { inner } from "../forms/algebra.js";
import type { Coefficient, Expression } from "../forms/expression.js";
import { integral, type IntegralOptions, readIntegralOptions } from "../forms/integral.js";
import { activeCells, regionOf } from "../regions/cells.js";
import { Region, thinDomain, wholeCells } from "../regions/region.js";
import { Field } from "../spaces/field.js";
import { nodesOn } from "../spaces/nodes.js";
import { checkSpace, Space } from "../spaces/space.js";
import { interpolate } from "./interpolate.js";
import { solve } from "./solve.js";

/**
 * The cells of a region, split where another bisection of its mesh is finer, so that the functions
 * of both meshes are polynomials on each piece.
 */
export function overlay(region: Region, other: Mesh): Region[] {
  const { mesh, phase } = region.parts;
  const [own, others] = [mesh, other].map(({ lineage }) => lineage.generations);
  const ranges = overlappingCells(own, others);
  const pairs = Array.from(region.cells).flatMap((cell) =>
    Array.from({ length: ranges[2 * cell + 1] - ranges[2 * cell] + 1 }, (_, k) => [
      cell,
      ranges[2 * cell] + k,
    ]),
  );
  return [mesh, other].map((finer, k) => {
    const chosen = pairs.filter(([i, j]) => (own[i] >= others[j] ? 0 : 1) === k);
    const [cells, foreignCells] = [k, 1 - k].map((side) =>
      Int32Array.from(chosen, (pair) => pair[side]),
    );
    const domain = thinDomain(finer, () => [{ ...wholeCells(finer, cells), foreignCells }]);
    const foreignMesh = k === 0 ? other : mesh;
    return Region.of({
      mesh: finer,
      foreignMesh,
      phase,
      kind: "cells",
      layers: [{ domain, weight: 1 }],
    });
  });
}

function areRelated(first?: Mesh, second?: Mesh): boolean {
  return first !== second && first?.lineage.root === second?.lineage.root;
}

/** The L² projection onto a space, over the whole of its active cells. */
export function project<R extends 0 | 1>(
  space: Space<R>,
  coefficient: Coefficient<R>,
  options: IntegralOptions = {},
): Field<R> {
  const { copies, time } = checkSpace("project: the space", space).parts;
  const settings = readIntegralOptions(new Options("project", options, ["degree", "time"]));
  if (time || copies.length === 0) {
    throw new MeniscusError("unsupported", "project takes a space on a mesh, without time.");
  }
  const source = coefficient instanceof Field ? coefficient.space.mesh : undefined;
  const regions = copies.flatMap(({ region }) =>
    source && areRelated(source, region.mesh) ? overlay(region, source) : [activeCells(region)],
  );
  const form = (u: Expression, v: Expression): ReturnType<typeof integral> =>
    integral(regions, inner(u.minus(coefficient), v), settings);
  return solve(space as Space, form) as Field<R>;
}

/**
 * A field on another mesh, or in another space. It is interpolated, except that a discontinuous
 * field is projected between two bisections of one mesh, which keeps its integral.
 */
export function transfer<R extends 0 | 1>(field: Field<R>, target: Mesh | Space<R>): Field<R> {
  if (!(field instanceof Field)) {
    throw new MeniscusError(
      "invalid-option",
      `transfer takes a Field, but got ${describe(field)}.`,
    );
  }
  const space = target instanceof Mesh ? spaceLike(field.space, target) : target;
  const { copies, time } = checkSpace("transfer: the target, unless it is a Mesh,", space).parts;
  const projects =
    !time && copies.at(0)?.isContinuous === false && areRelated(field.space.mesh, space.mesh);
  return projects ? project(space, field) : interpolate(space, field);
}

function spaceLike<R extends 0 | 1>({ parts }: Space<R>, mesh: Mesh): Space<R> {
  const [nodes] = parts.copies;
  if (parts.copies.length !== 1 || nodes.region.cells.length < nodes.region.mesh.cellCount) {
    const message =
      "transfer: the field is not one on a whole mesh. Give the new space, not the new mesh.";
    throw new MeniscusError("invalid-option", message);
  }
  const copies = [
    nodesOn(regionOf("transfer: the mesh", mesh), nodes.lattice.degree, nodes.isContinuous),
  ];
  return Space.of({ ...parts, copies });
}
