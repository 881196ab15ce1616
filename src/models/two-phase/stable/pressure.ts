// The pressure of the stable schemes: elements on the whole mesh, and a jump across each drop.
import { sum } from "../../../fem/forms/algebra.js";
import type { Expression } from "../../../fem/forms/expression.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import { cutByFront } from "../../../fem/regions/cutting.js";
import { Field } from "../../../fem/spaces/field.js";
import { Space } from "../../../fem/spaces/space.js";
import { firstVertices } from "../../../geometry/measures.js";
import { meshOfFront } from "../../../geometry/mesh/front.js";
import type { Mesh } from "../../../geometry/mesh/mesh.js";
import { keepComponents } from "../../../geometry/rebuilding.js";
import { cellComponents, type Piece } from "../../../geometry/topology.js";
import type { FrontCut } from "../tracked.js";
import type { Variant } from "./options.js";

/** The spaces whose sum is that of the pressure, without its jumps. */
export function pressureSpaces({ pressure }: Variant, mesh: Mesh): Space<0>[] {
  return [
    ...(pressure === "constant" ? [] : [Space.continuous(mesh)]),
    ...(pressure === "linear" ? [] : [Space.discontinuous(mesh, { degree: 0 })]),
  ];
}

/** Functions that are constant on each component of a front. */
export function jumpSpace({ topology }: Piece, gamma: Mesh): Space<0> {
  const { parts } = Space.discontinuous(gamma, { degree: 0 });
  const [own] = parts.copies;
  const nodes = cellComponents(topology);
  const table = { ...own.table, nodes, count: topology.holes.length };
  return Space.of({ ...parts, copies: [{ ...own, table }] });
}

/** The whole pressure as one field. `jumps` has that of its component at each vertex of the front. */
export function joinPressure(
  variant: Variant,
  front: Piece,
  phases: FrontCut,
  { pressure, jumps }: { pressure: Float64Array; jumps: Float64Array },
): Field<0> {
  const { mesh } = phases.inside;
  let end = 0;
  const parts: Expression<0>[] = pressureSpaces(variant, mesh).map((space) =>
    Field.of(space, pressure.subarray(end, (end += space.size))),
  );
  const field = interpolate(Space.discontinuous(phases), sum(...parts).times(1));
  firstVertices(front.topology).forEach((vertex, component) => {
    const isOwn = Array.from(front.topology.holes, (_, k) => k === component);
    const { inside } = cutByFront(mesh, meshOfFront("pressure", keepComponents(front, isOwn)));
    field.slots.forEach(({ table, first }, phase) => {
      const isBehind = phase === 0 ? inside.active : inside.full;
      table.nodes.forEach((node, k) => {
        if (node >= 0 && isBehind[Math.floor(k / table.stride)])
          field.values[first + node] += jumps[vertex];
      });
    });
  });
  return field;
}
