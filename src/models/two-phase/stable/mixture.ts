// Density and viscosity as constants on each cell, from the share that the inner fluid has in it.
import { momentsOf } from "../../../fem/problems/integrate.js";
import { regionOf } from "../../../fem/regions/cells.js";
import type { Phases } from "../../../fem/regions/region.js";
import type { Expression } from "../../../fem/forms/expression.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import { overlappingCells } from "../../../geometry/mesh/adaptation.js";
import type { Mesh } from "../../../geometry/mesh/mesh.js";
import { weightOf } from "../forms.js";
import type { FlowProblem } from "../problem.js";
import type { Variant } from "./options.js";
import type { Fluid } from "../fluids.js";

/** (4.5a) or (4.5b) of Barrett, Garcke and Nürnberg (2015), with exact fractions. */
export function insideShares(
  problem: FlowProblem,
  rule: Variant["cutCells"],
  { inside, outside }: Phases,
): Float64Array {
  const { mesh, active } = inside;
  if (rule === "mean")
    return mesh.cellMeasures.map((_, cell) => active[cell] / (1 + outside.active[cell]));
  const space = Space.discontinuous(mesh, { degree: 0 });
  const [parts, wholes] = [inside, regionOf(problem.name, mesh)].map((region) =>
    region === inside || problem.isAxisymmetric
      ? momentsOf(problem.name, space, [region], weightOf(problem))
      : mesh.cellMeasures,
  );
  return parts.map((part, cell) => Math.min(Math.max(part / wholes[cell], 0), 1));
}

/** The means over the cells of another bisection of the same mesh. */
export function cellMeans(values: Float64Array, from: Mesh, to: Mesh): Float64Array {
  if (from === to) return values;
  const ranges = overlappingCells(to.lineage.generations, from.lineage.generations);
  const sizes = from.cellMeasures;
  return to.cellMeasures.map((_, cell) => {
    let [total, size] = [0, 0];
    for (let old = ranges[2 * cell]; old <= ranges[2 * cell + 1]; old++) {
      total += sizes[old] * values[old];
      size += sizes[old];
    }
    return total / size;
  });
}

export function sharesOn(mesh: Mesh, shares: Float64Array): Field<0> {
  return Field.of(Space.discontinuous(mesh, { degree: 0 }), shares);
}

export function mixed(
  { inside, outside }: FlowProblem,
  name: keyof Fluid,
  share: Field<0>,
): Expression<0> {
  return share.times(inside[name]).plus(share.negated().plus(1).times(outside[name]));
}
