// Fields with a copy on the whole mesh for each phase, which stay valid when the interface moves.
import { extendNodal } from "../../engine/nodal.js";
import { PHASES } from "../../fem/regions/region.js";
import { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { concatenate } from "../../geometry/coordinates.js";

/** The space with a copy on the whole mesh for each phase. */
export function doubled<R extends 0 | 1>({ parts }: Space<R>): Space<R> {
  return Space.of({ ...parts, copies: [parts.copies[0], parts.copies[0]] });
}

/** Beyond the layers, a phase takes the other's values. So both are valid on the whole mesh. */
export function extended<R extends 0 | 1>(field: Field<R>, layers: number): Field<R> {
  const { degree, parts } = field.space;
  const { mesh } = parts.copies[0].region;
  const { copies } = Space.continuous(mesh, { degree }).parts;
  const space = Space.of({ ...parts, copies, contains: undefined });
  const blank = Field.of(space, new Float64Array(space.size)).nodal();
  const halves = PHASES.map((_, own) => {
    const values = extendNodal(mesh, field.nodal(1 - own), blank, 0);
    return extendNodal(mesh, field.nodal(own), { ...blank, values }, layers);
  });
  return Field.of(doubled(space), concatenate(halves));
}
